//! The review of one tariff: each price's structure, then the findings sentence by sentence.

use super::drawing::tally;
use super::page::{Align, Bar, Block, Card, Chart, Page, RowStyle, Shape, Table, Tone};
use crate::audit::review::{Examined, Review, Topic};
use crate::base::calendar::Date;
use crate::base::diagnostic::Finding;
use crate::base::hash::FileHash;
use crate::base::keyword::Keyword;
use crate::base::number::Number;
use crate::base::text::{Localize, Text, text};
use crate::engine::eval::Structure;
use crate::language::compile::Document;
use crate::language::model::{Reference, RoleKind, Tariff};
use crate::language::phrase::formula;

/// What the review was made from.
pub struct Record {
    pub day: Date,
    pub files: Vec<FileHash>,
}

pub fn page(document: &Document, review: &Review<'_>, record: &Record) -> Page {
    let mut page = Page::about(
        review.tariff,
        text!("Review under § 24 Abs. 4 AVBFernwärmeV", "Prüfung nach § 24 Abs. 4 AVBFernwärmeV"),
    );
    let (accepted, open): (Vec<Finding>, Vec<Finding>) =
        document.locate(review.diagnostics()).into_iter().partition(|finding| finding.diagnostic.accepted.is_some());
    let accepted =
        (!accepted.is_empty()).then(|| text!("{count} accepted", "{count} hingenommen", count = accepted.len()));
    page.say(text!("Findings", "Befunde").labelling(Text::join([Some(tally(open.iter())), accepted], "; ")).sentence());
    page.remark(text!(
        "This is an aid to review. It does not say whether a clause is valid or void.",
        "Dies ist eine Hilfe für die Prüfung. Sie sagt nicht, ob eine Klausel wirksam oder unwirksam ist."
    ));
    if !review.prices.is_empty() {
        page.section(text!("Structure of the prices", "Aufbau der Preise"));
    }
    review.prices.iter().for_each(|price| show_price(&mut page, review.tariff, price));
    Topic::ALL.iter().for_each(|topic| show_topic(&mut page, document, review, *topic));
    page.section(text!("Record", "Nachweis"));
    page.remark(text!(
        "Made by tariff {version} as of {day}, from these files (SHA-256):",
        "Erstellt mit tariff {version}, Stand {day}, aus diesen Dateien (SHA-256):",
        version = env!("CARGO_PKG_VERSION"),
        day = record.day
    ));
    page.push(Block::List(record.files.iter().map(|hash| hash.file.text().labelling(&hash.sha256)).collect()));
    page
}

fn show_price(page: &mut Page, tariff: &Tariff, price: &Examined<'_>) {
    let head = &price.version.head;
    page.push(Block::Subsection(Text::join([head.caption().text(), price.scope()], ", "), head.notes.clause.clone()));
    page.push(Block::Equation(
        vec![formula::name(&head.name)],
        price.version.formula.iter().map(|expr| formula::with_names(tariff, expr)).collect(),
    ));
    let lets = price
        .version
        .reads
        .all()
        .filter_map(|read| if let Reference::Let(id) = read { Some(&tariff[id]) } else { None });
    lets.for_each(|own| {
        page.push(Block::Equation(vec![formula::name(&own.head.name)], vec![formula::with_names(tariff, &own.formula)]))
    });
    match &price.structure {
        Some(structure) => show_structure(page, tariff, structure),
        None => {
            let elements = price.moving.iter().map(|element| {
                Text::join([tariff.element_head(*element).caption().text(), tariff.role_of(*element).text()], ": ")
            });
            page.say(text!(
                "The formula has no fixed weights. It is moved by:",
                "Die Formel hat keine festen Gewichte. In sie gehen ein:"
            ));
            page.push(Block::List(elements.collect()));
        }
    }
}

fn show_structure(page: &mut Page, tariff: &Tariff, structure: &Structure) {
    let percent = Number::as_aligned_percent;
    let mut table = Table::new([
        (text!("Element", "Preisfaktor"), Align::Left),
        (text!("Role", "Rolle"), Align::Left),
        (text!("Effective weight", "Rechnerisches Gewicht"), Align::Right),
    ]);
    let bar = |label: Text, weight: &Number, tone| Bar {
        label,
        shown: percent(weight),
        from: Number::ZERO,
        to: weight.clone(),
        tone,
    };
    let (fixed, mut bars) = (text!("Fixed share", "Fixanteil"), Vec::new());
    table.row([fixed.clone(), Text::default(), percent(&structure.fixed_share())]);
    bars.extend(
        Some(structure.fixed_share()).filter(|share| !share.is_zero()).map(|share| bar(fixed, &share, Tone::Neutral)),
    );
    for (heading, is_market) in [
        (text!("Cost element", "Kostenelement"), Some(false)),
        (text!("Market element", "Marktelement"), Some(true)),
        (text!("Without a role", "Ohne Rolle"), None),
    ] {
        let own: Vec<_> = structure
            .weights
            .iter()
            .filter(|(element, _)| tariff.role_of(*element).map(|role| role.kind == RoleKind::Market) == is_market)
            .collect();
        if own.is_empty() && is_market.is_none() {
            continue;
        }
        let fuel = structure.weight_of(tariff, RoleKind::Fuel);
        let of_which = (is_market == Some(false) && !fuel.is_zero())
            .then(|| text!("of which fuel {share}", "davon Brennstoff {share}", share = percent(&fuel)));
        table.row([heading, of_which.text(), percent(&own.iter().map(|(_, weight)| weight).sum())]);
        for (element, weight) in own {
            let (caption, role) = (tariff.element_head(*element).caption().text(), tariff.role_of(*element));
            let tone = match role.map(|role| role.kind) {
                Some(RoleKind::Fuel) => Tone::Warm,
                Some(RoleKind::Market) => Tone::Cool,
                _ => Tone::Main,
            };
            table.add(RowStyle::Detail, [caption.clone(), role.text(), percent(weight)]);
            bars.push(bar(caption, weight, tone));
        }
    }
    table.add(RowStyle::Total, [text!("At base values", "Bei Basiswerten"), Text::default(), percent(&structure.sum)]);
    page.table(table);
    if !structure.left_out.is_empty() {
        let names = Text::all_of(structure.left_out.iter().map(|id| tariff[*id].head.caption()));
        page.remark(text!(
            "The added term with {names} has no base value, and counts as zero in these weights.",
            "Der Zuschlag mit {names} hat keinen Basiswert; in diesen Gewichten zählt er als null.",
            names
        ));
    }
    if bars.len() > 1 {
        let caption = text!(
            "Effective weights (orange: fuel, blue: other costs, green: market)",
            "Rechnerische Gewichte (orange: Brennstoff, blau: übrige Kosten, grün: Markt)"
        );
        page.push(Block::Chart(Chart { caption, shape: Shape::Bars(bars) }));
    }
}

fn show_topic(page: &mut Page, document: &Document, review: &Review<'_>, topic: Topic) {
    page.section(topic.heading());
    let verdicts = || review.verdicts.iter().filter(|(rule, _)| rule.topic == topic);
    let mut findings = document.locate(verdicts().flat_map(|(_, verdict)| verdict.findings.iter().cloned()));
    findings.sort_by_key(|finding| (finding.diagnostic.accepted.is_some(), std::cmp::Reverse(finding.severity())));
    findings.iter().for_each(|finding| page.push(Block::Finding(Card::of(finding))));
    let passed = verdicts().filter(|(_, verdict)| verdict.is_clean()).map(|(rule, _)| (rule.demands)());
    let open = verdicts()
        .flat_map(|(rule, verdict)| verdict.open.iter().map(|why| why.then(format!("[{}]", rule.code.word()))));
    for (heading, items) in [
        (text!("Passed", "Ohne Befund"), passed.collect::<Vec<_>>()),
        (text!("Could not be checked", "Nicht prüfbar"), open.collect()),
    ] {
        if !items.is_empty() {
            page.subsection(heading);
            page.push(Block::List(items));
        }
    }
    page.subsection(text!("What a program cannot judge", "Was ein Programm nicht beurteilen kann"));
    page.say(topic.left_to_the_reviewer());
}
