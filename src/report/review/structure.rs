//! What a price is made of, with the weight of each element.

use crate::audit::review::Examined;
use crate::base::number::Number;
use crate::base::text::{Localize, Text, text};
use crate::engine::analysis::Structure;
use crate::language::model::{Reference, RoleKind, Tariff};
use crate::language::phrase::formula;
use crate::report::page::{Align, Bar, Block, Chart, Page, RowStyle, Shape, Table, Tone};

pub fn show_price(page: &mut Page, tariff: &Tariff, price: &Examined<'_>) {
    let head = &price.version.head;
    page.push(Block::Subsection(Text::join([head.label().text(), price.scope()], ", "), head.notes.clause.clone()));
    page.push(Block::Equation(
        vec![formula::name_of(head)],
        price.version.formula.iter().map(|expr| formula::titled(tariff, expr)).collect(),
    ));
    let lets = price
        .version
        .reads
        .all()
        .filter_map(|read| if let Reference::Let(id) = read { Some(&tariff[id]) } else { None });
    lets.for_each(|own| {
        page.push(Block::Equation(vec![formula::name_of(&own.head)], vec![formula::titled(tariff, &own.formula)]))
    });
    // One that only follows other prices has their weights.
    if price.version.schedule.is_none() && price.version.reads.indices().is_empty() {
        return;
    }
    match &price.structure {
        Some(structure) => show_structure(page, tariff, structure),
        None => {
            let elements = price
                .moving
                .iter()
                .map(|element| Text::join([tariff.element_label(*element), tariff.role_of(*element).text()], ": "));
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
            let (caption, role) = (tariff.element_label(*element), tariff.role_of(*element));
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
        let names = Text::all_of(structure.left_out.iter().map(|id| tariff[*id].head.label()));
        page.remark(text!(
            "The added term with {names} has no base value, and counts as zero in these weights.",
            "Der Zuschlag mit {names} hat keinen Basiswert; in diesen Gewichten zählt er als null.",
            names
        ));
    }
    if bars.len() > 3 {
        let caption = text!(
            "Effective weights (orange: fuel, blue: other costs, green: market)",
            "Rechnerische Gewichte (orange: Brennstoff, blau: übrige Kosten, grün: Markt)"
        );
        page.push(Block::Chart(Chart { caption, shape: Shape::Bars(bars) }));
    }
}
