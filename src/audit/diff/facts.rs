//! A tariff as a list of things with their properties, each in a form that does not depend on its spelling.

use std::collections::{BTreeSet, HashMap};

use super::clause_parts::ClauseParts;
use super::fingerprint::Fingerprints;
use super::thing::{Thing, Weight};
use crate::base::calendar::{Days, Period};
use crate::base::keyword::Keyword;
use crate::base::number::Number;
use crate::base::statute::VatClass;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::{Dimension, Quantity};
use crate::engine::bill::accruing;
use crate::language::model::{
    Afterwards, Base, Counting, Expr, Index, IndexId, Initial, InputId, Metering, Node, PriceId, Rebase, Reference,
    TableKind, Tariff, Version, Window,
};
use crate::language::phrase::{self, formula};
use crate::language::syntax::name_key;
use crate::language::syntax::vocabulary::{PriceKind, Proration};

fn flag(holds: bool) -> Option<Text> {
    holds.then(|| text!("yes", "ja"))
}

pub struct Lister<'t> {
    tariff: &'t Tariff,
    prints: Fingerprints<'t>,
    clause: ClauseParts,
}

impl<'t> Lister<'t> {
    pub fn things(tariff: &'t Tariff, renamed: &'t HashMap<String, String>) -> Vec<Thing<'t>> {
        let mut lister = Lister { tariff, prints: Fingerprints::new(tariff, renamed), clause: ClauseParts::of(tariff) };
        let mut things = vec![lister.header()];
        for id in tariff.price_ids() {
            things.extend(
                tariff[id].versions.iter().enumerate().map(|(position, version)| lister.price(id, position, version)),
            );
        }
        things.extend(tariff.index_ids().map(|id| lister.index(id)));
        things.extend(
            [
                lister.inputs(),
                lister.lets(),
                lister.charges(),
                lister.terms(),
                lister.deadlines(),
                super::statements::for_review(tariff),
                super::statements::evidence(tariff),
            ]
            .into_iter()
            .flatten(),
        );
        things
    }

    fn formula(&mut self, thing: &mut Thing<'_>, weight: Weight, aspect: Text, expr: Option<&Expr>) {
        let Some(expr) = expr else { return };
        thing.keyed(weight, aspect, formula::with_lets(self.tariff, expr), self.prints.of(expr));
    }

    fn header(&self) -> Thing<'t> {
        let (tariff, mut thing) = (self.tariff, Thing::new("tariff", "", text!("Tariff", "Tarif"), &self.tariff.head));
        thing.say(Weight::Meaning, text!("name", "Name"), &tariff.head.name);
        thing.say(Weight::Wording, text!("supplier", "Versorger"), &tariff.supplier);
        thing.say(Weight::Wording, text!("address", "Anschrift"), &tariff.letterhead.address);
        thing.say(Weight::Wording, text!("website", "Internetseite"), &tariff.letterhead.website);
        thing.say(Weight::Wording, text!("logo", "Logo"), tariff.letterhead.logo.as_ref().map(|logo| &logo.value));
        thing.say(
            Weight::Wording,
            text!("text", "Vertragstext"),
            Text::join(tariff.texts.iter().map(|path| &path.value), ", "),
        );
        thing.say(Weight::Meaning, text!("validity", "Gültigkeit"), tariff.valid);
        thing.say(Weight::Meaning, text!("state", "Bundesland"), tariff.state.map(Keyword::word));
        thing.say(
            Weight::Meaning,
            text!("data", "Daten"),
            Text::join(tariff.data_paths.iter().map(|path| &path.value), ", "),
        );
        thing.say(Weight::Meaning, text!("VAT method", "Umsatzsteuer bei Satzwechsel"), tariff.vat_method);
        for row in &tariff.vat.0 {
            thing.keyed(
                Weight::Meaning,
                text!("VAT for {period}", "Umsatzsteuer für {period}", period = row.period),
                row.figure.text().then("%"),
                &row.figure.value,
            );
        }
        thing
    }

    fn price(&mut self, id: PriceId, position: usize, version: &'t Version) -> Thing<'t> {
        let (head, number) = (&version.head, position + 1);
        let name = head.name.text().then((position > 0).then(|| text!("(version {number})", "({number}. Fassung)")));
        let mut thing = Thing::new("price", format!("{} {position}", name_key(&head.name)), name, head);
        let weight = if self.clause.prices.contains(&id) { Weight::Clause } else { Weight::Meaning };
        thing.keyed(
            Weight::Meaning,
            text!("unit", "Einheit"),
            &version.unit,
            (version.unit.dimension(), version.unit.size()),
        );
        thing.say(Weight::Meaning, text!("kind", "Art"), version.kind.map(Keyword::word));
        thing.say(weight, text!("validity", "Gültigkeit"), version.valid);
        thing.say(Weight::Meaning, text!("exempt from VAT", "umsatzsteuerfrei"), flag(version.vat == VatClass::Exempt));
        self.base_of_price(&mut thing, weight, version);
        departures(&mut thing, weight, version);
        if let Some(schedule) = version.schedule {
            let from = schedule.from.map(|from| text!("from {from}", "ab {from}", from));
            thing.keyed(
                Weight::Clause,
                text!("adjustment", "Anpassung"),
                schedule.text().then(from),
                (schedule.sample_dates().collect::<Vec<_>>(), schedule.from),
            );
        }
        self.formula(&mut thing, Weight::Clause, formula_aspect(), version.formula.as_ref());
        thing.rounding(weight, version.rounding.as_ref(), &version.unit);
        for (element, stated) in &version.stated_weights {
            let aspect = text!(
                "weight of {name} in the prose",
                "Gewicht von {name} im Text",
                name = self.tariff.element_head(element.value).name
            );
            thing.keyed(Weight::Meaning, aspect, stated.as_percent(), stated);
        }
        thing
    }

    fn base_of_price(&mut self, thing: &mut Thing<'_>, weight: Weight, version: &Version) {
        // Decimals count where they are the price's own, since the gross price is rounded to them.
        let fewest = (version.rounding.is_none() && version.formula.is_none()).then_some(2);
        if let Base::Values(values) = &version.base {
            thing.timeline(weight, values, &version.unit, fewest);
        }
        if let Some(selector) = version.selector() {
            let kind = match selector.kind {
                TableKind::Tiers => text!("tiers of", "Stufen nach"),
                TableKind::Bands => text!("bands of", "Gruppen nach"),
                TableKind::Options | TableKind::Cases => text!("by", "je nach"),
            };
            let shown = kind.then(Text::all_of(
                selector.criteria.iter().map(|criterion| formula::with_lets(self.tariff, criterion)),
            ));
            thing.keyed(weight, text!("table", "Tabelle"), shown, (selector.kind, self.prints.of(&selector.quantity)));
        }
        let decimals = fewest.map(|fewest| version.rows().iter().map(|row| row.decimals).fold(fewest, u32::max));
        for (position, row) in version.rows().iter().enumerate() {
            let (label, rate) = (version.row_label(position), formula::with_lets(self.tariff, &row.rate));
            let place = (row.key.limit().map(Quantity::base_value), std::mem::discriminant(&row.key));
            let key = (place, row.flat.then(|| row.unit.size()), self.prints.of(&row.rate), decimals);
            match version.selector().map(|selector| selector.kind) {
                None | Some(TableKind::Options) => {
                    thing.keyed(weight, text!("base price", "Basispreis").then(label), rate, key)
                }
                Some(_) => thing.keyed(
                    weight,
                    text!("row {number}", "Stufe {number}", number = position + 1),
                    label.labelling(rate),
                    key,
                ),
            }
        }
    }

    fn index(&self, id: IndexId) -> Thing<'t> {
        let index: &'t Index = &self.tariff[id];
        let (mut thing, series) = (Thing::named("index", &index.head), index.series.as_ref());
        thing.keyed(Weight::Clause, text!("unit", "Einheit"), &index.unit, (index.unit.dimension(), index.unit.size()));
        thing.say(Weight::Meaning, text!("role", "Rolle"), index.role);
        thing.say(Weight::Wording, text!("source", "Quelle"), &index.source);
        thing.say(Weight::Wording, text!("link", "Link"), &index.link);
        thing.say(
            Weight::Clause,
            text!("series", "Reihe"),
            series.map(|series| format!("{} ({})", series.name, index.frequency.word())),
        );
        thing.say(Weight::Clause, text!("table", "Tabelle"), series.and_then(|series| series.table.as_ref()));
        thing.say(
            Weight::Clause,
            text!("measure", "ausgewiesener Wert"),
            series.and_then(|series| series.measure.as_ref()),
        );
        if let Some(base) = &index.base {
            let decimals = index.rebases.contains(&Rebase::LongSeries).then_some(base.figure.decimals);
            thing.keyed(
                Weight::Clause,
                text!("base value", "Basiswert"),
                Quantity::new(base.figure.clone(), &index.unit),
                (index.unit.to_base(&base.figure.value), decimals),
            );
            thing.say(Weight::Clause, text!("base year", "Basisjahr"), base.year.map(|year| year.to_string()));
            thing.say(Weight::Clause, text!("base period", "Basiszeitraum"), base.over.map(Period::span));
        }
        for (price, base) in &index.further_bases {
            let aspect =
                text!("base value for {price}", "Basiswert für {price}", price = self.tariff[*price].head.name);
            let shown = Quantity::new(base.figure.clone(), &index.unit)
                .text()
                .then(base.over.map(Period::span).text().bracketed());
            thing.keyed(Weight::Clause, aspect, shown, (index.unit.to_base(&base.figure.value), base.over, base.year));
        }
        let replaced = index.replacement.as_ref().map(|own| {
            text!("{by} from {from}", "{by} ab {from}", by = self.tariff[own.by].head.name, from = own.from)
        });
        thing.say(Weight::Clause, text!("replaced by", "ersetzt durch"), replaced);
        self.reading_of_index(&mut thing, id);
        thing
    }

    fn reading_of_index(&self, thing: &mut Thing<'_>, id: IndexId) {
        let index = &self.tariff[id];
        // Two windows are the same if they hold the same months at every adjustment that reads them.
        let window = index.window.as_ref().map_or(Window::InForce, |window| window.value);
        let mut windows: Vec<Days> =
            self.tariff.sample_adjustments(id).into_iter().map(|date| window.days(date)).collect();
        windows.sort();
        windows.dedup();
        thing.keyed(
            Weight::Clause,
            window_aspect(),
            window,
            (windows, !index.values.is_empty() && matches!(window, Window::ValueOf(_))),
        );
        thing.say(
            Weight::Clause,
            text!("sampling", "Stichtage"),
            Some(&index.sampling).filter(|_| index.frequency == crate::language::model::Frequency::Daily),
        );
        thing.say(Weight::Clause, text!("delivery", "Lieferzeitraum"), index.delivery);
        thing.keyed(Weight::Clause, text!("weighting", "Gewichtung"), &index.weighting, &index.weighting);
        thing.rounding(Weight::Clause, index.rounding.as_ref(), &index.unit);
        thing.say(Weight::Clause, text!("carrying forward", "Fortschreibung"), flag(index.carry_forward));
        let mut rebases: Vec<&Rebase> = index.rebases.iter().collect();
        rebases.sort_by_key(|rebase| rebase.year());
        let key = |rebase: &&Rebase| match rebase {
            Rebase::LongSeries => None,
            Rebase::Factor { year, factor: figure } | Rebase::Base { year, base: figure } => {
                Some((*year, rebase.moves_base(), figure.value.clone()))
            }
        };
        thing.keyed(
            Weight::Clause,
            text!("rebasing", "Umbasierung"),
            Text::join(&rebases, "; "),
            rebases.iter().map(key).collect::<Vec<_>>(),
        );
        thing.timeline(Weight::Clause, &index.values, &index.unit, None);
    }

    fn inputs(&self) -> Vec<Thing<'t>> {
        let of_input = |id: InputId| {
            let (input, mut thing) = (&self.tariff[id], Thing::named("input", &self.tariff[id].head));
            let mut options = input.kind.options().to_vec();
            options.sort();
            thing.keyed(
                Weight::Meaning,
                text!("kind", "Art"),
                &input.kind,
                (std::mem::discriminant(&input.kind), input.kind.unit().dimension(), input.kind.unit().size(), options),
            );
            let metering = input.metering.as_ref().map(|metering| {
                if let Metering::ByMonths(weights) = metering { weights.text() } else { text!("days", "Tagen") }
            });
            thing.keyed(Weight::Meaning, text!("split by", "Aufteilung nach"), metering, &input.metering);
            thing.say(Weight::Meaning, text!("optional", "freiwillig"), flag(input.optional));
            let shown = input.default.as_ref().map(|default| input.kind.type_of(id).show(default, self.tariff));
            // An option means its name, wherever it stands in its list.
            let key = input
                .default
                .as_ref()
                .map(|value| if input.kind.options().is_empty() { Ok(value) } else { Err(input.option_name(value)) });
            let weight = if self.clause.inputs.contains(&id) { Weight::Clause } else { Weight::Meaning };
            thing.keyed(weight, text!("default", "Vorgabewert"), &shown, key);
            thing
        };
        self.tariff.input_ids().map(of_input).collect()
    }

    /// A `let` is part of the formulas that read it; only a role or a description is its own.
    fn lets(&mut self) -> Vec<Thing<'t>> {
        let tariff = self.tariff;
        let of_let = |definition: &'t crate::language::model::Let| {
            let mut thing = Thing::named("let", &definition.head);
            thing.say(Weight::Meaning, text!("role", "Rolle"), definition.role);
            self.formula(
                &mut thing,
                Weight::Meaning,
                text!("content", "Inhalt"),
                definition.role.map(|_| &definition.formula),
            );
            thing
        };
        tariff.lets.iter().map(of_let).filter(|thing| !thing.facts.is_empty()).collect()
    }

    /// The largest parts of an amount that are money and grow with no meter.
    fn fixed_sums(&mut self, amount: &'t Expr) -> BTreeSet<u64> {
        let (mut sums, mut seen, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![amount]);
        while let Some(expr) = pending.pop() {
            match expr.node {
                _ if expr.ty.unit().dimension() != Dimension::MONEY => {}
                _ if accruing(self.tariff, expr).is_empty() => _ = sums.insert(self.prints.of(expr)),
                Node::Reference(Reference::Let(id)) if seen.insert(id) => pending.push(&self.tariff[id].formula),
                _ => pending.extend(expr.children()),
            }
        }
        sums
    }

    fn charges(&mut self) -> Vec<Thing<'t>> {
        let tariff = self.tariff;
        let of_charge = |charge: &'t crate::language::model::Charge| {
            let mut thing = Thing::named("charge", &charge.head);
            // What it reads ends its lines and spreads it, even where that cancels out as arithmetic.
            let read = charge.amount_reads.all().filter(|read| !matches!(read, Reference::Let(_)));
            let read: BTreeSet<String> = read.map(|read| name_key(&read.symbol(tariff))).collect();
            let amount = formula::with_lets(tariff, &charge.amount);
            // A part month cuts a fixed sum down but not a fixed quantity, so multiplying out makes a difference.
            let shape = (charge.proration == Some(Proration::EachMonth)).then(|| self.fixed_sums(&charge.amount));
            thing.keyed(
                Weight::Meaning,
                text!("amount", "Betrag"),
                amount,
                (self.prints.of(&charge.amount), read, shape),
            );
            self.formula(&mut thing, Weight::Meaning, text!("condition", "Bedingung"), charge.when.as_ref());
            thing.say(
                Weight::Meaning,
                text!("validity", "Gültigkeit"),
                Some(charge.valid).filter(|days| *days != Days::ALWAYS),
            );
            thing.say(Weight::Meaning, text!("includes VAT", "einschließlich Umsatzsteuer"), flag(charge.is_gross));
            thing.say(Weight::Meaning, text!("part of a year", "Zeitanteil"), charge.proration);
            thing.keyed(Weight::Meaning, text!("VAT", "Umsatzsteuer"), charge.vat, (charge.vat, charge.recurs));
            thing
        };
        tariff.charges.iter().map(of_charge).collect()
    }

    fn terms(&mut self) -> Vec<Thing<'t>> {
        let tariff = self.tariff;
        let several = tariff.terms.len() > 1;
        let of_term = |(position, term): (usize, &'t crate::language::model::Term)| {
            let mut thing = Thing::new(
                "term",
                position,
                text!("Term", "Laufzeit").then(several.then(|| Text::verbatim(position + 1))),
                &term.head,
            );
            self.formula(&mut thing, Weight::Meaning, text!("condition", "Bedingung"), term.when.as_ref());
            self.formula(&mut thing, Weight::Meaning, text!("start", "Beginn"), term.begins.as_ref());
            match term.initial.as_ref().map(|initial| &initial.value) {
                Some(Initial::Lasting(length)) => {
                    thing.keyed(Weight::Meaning, text!("initial term", "Erstlaufzeit"), length, length.normalized())
                }
                Some(Initial::Until(end)) => {
                    self.formula(&mut thing, Weight::Meaning, text!("initial term", "Erstlaufzeit"), Some(end))
                }
                None => {}
            }
            match &term.afterwards {
                Afterwards::Renews { by, .. } => {
                    thing.keyed(Weight::Meaning, text!("renewal", "Verlängerung"), by.value, by.value.normalized())
                }
                Afterwards::Indefinite { .. } => {
                    thing.say(Weight::Meaning, text!("renewal", "Verlängerung"), text!("indefinite", "unbefristet"))
                }
                Afterwards::Ends => {}
            }
            let notice = term.afterwards.notice().map(|notice| notice.value);
            thing.keyed(
                Weight::Meaning,
                text!("notice", "Kündigungsfrist"),
                notice,
                notice.map(|notice| (notice.length.normalized(), notice.to_end_of)),
            );
            thing
        };
        tariff.terms.iter().enumerate().map(of_term).collect()
    }

    fn deadlines(&self) -> Vec<Thing<'t>> {
        let of_deadline = |deadline: &'t crate::language::model::Deadline| {
            let counting = match deadline.counting {
                Counting::After(length, to) => Counting::After(length.normalized(), to),
                Counting::Before(length) => Counting::Before(length.normalized()),
                other => other,
            };
            let mut thing = Thing::named("deadline", &deadline.head);
            thing.keyed(
                Weight::Meaning,
                text!("period", "Frist"),
                phrase::deadline(deadline),
                (counting, deadline.next_working_day, deadline.saturday_counts),
            );
            thing.say(
                Weight::Meaning,
                text!("counts from", "läuft ab"),
                deadline.counts_from_end_of_term.then(|| text!("the end of the term", "Vertragsende")),
            );
            thing
        };
        self.tariff.deadlines.iter().map(of_deadline).collect()
    }
}

/// What stands between a formula's result and the price that is paid.
fn departures(thing: &mut Thing<'_>, weight: Weight, version: &Version) {
    let usual = if version.kind == Some(PriceKind::Fee) { VatClass::Standard } else { VatClass::Heat };
    thing.say(
        Weight::Meaning,
        text!("VAT", "Umsatzsteuer"),
        Some(version.vat).filter(|own| ![usual, VatClass::Exempt].contains(own)),
    );
    let (included, rounding) = (version.statement.included_vat(), &version.statement.gross_rounding);
    thing.keyed(weight, text!("VAT included", "enthaltene Umsatzsteuer"), included.map(Number::as_percent), included);
    thing.say(Weight::Meaning, text!("rounding of the gross price", "Rundung des Bruttopreises"), rounding);
    thing.keyed(
        Weight::Clause,
        text!("threshold", "Schwelle"),
        version.threshold.as_ref().map(Number::as_percent),
        &version.threshold,
    );
    for charged in &version.charged {
        let aspect = text!("charged for {days}", "berechnet für {days}", days = charged.days);
        thing.say(Weight::Meaning, aspect, Text::join(&charged.figures, " / "));
    }
}

pub fn formula_aspect() -> Text {
    text!("formula", "Formel")
}

pub fn window_aspect() -> Text {
    text!("window", "Bezugszeitraum")
}
