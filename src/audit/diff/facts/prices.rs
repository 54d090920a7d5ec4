//! The properties of a version of a price.

use super::lister::Lister;
use super::thing::{Thing, Weight, flag};
use crate::base::keyword::Keyword;
use crate::base::number::Number;
use crate::base::statute::VatClass;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Quantity;
use crate::language::model::{
    Base, Charged, Footing, PriceId, PriceKind, Reference, Row, RowKey, Schedule, Selector, Statement, Table,
    TableKind, Version,
};
use crate::language::phrase::formula;
use crate::language::syntax::name_key;

pub fn formula_aspect() -> Text {
    text!("formula", "Formel")
}

/// What tells a row from the others where figures are listed in the order of the rows. An option keeps its name,
/// wherever it is moved.
pub fn row_name(version: &Version, row: usize) -> Text {
    match version.rows().get(row).map(|row| &row.key) {
        Some(RowKey::Option { .. } | RowKey::Case { .. }) => version.row_label(row),
        Some(RowKey::UpTo(_) | RowKey::Below(_) | RowKey::Above) if version.row_count() > 1 => Text::verbatim(row + 1),
        Some(RowKey::UpTo(_) | RowKey::Below(_) | RowKey::Above | RowKey::Only) | None => Text::default(),
    }
}

impl<'t> Lister<'t> {
    pub fn price(&mut self, id: PriceId, position: usize, version: &'t Version) -> Thing<'t> {
        let Version {
            head,
            unit,
            kind,
            valid,
            base,
            schedule,
            formula,
            reads: _,
            proportional,
            stated_weights,
            rounding,
            threshold,
            charged,
            vat,
            statement,
            inherited_seasons: _,
        } = version;
        let number = position + 1;
        let name = head.name.text().then((position > 0).then(|| text!("(version {number})", "({number}. Fassung)")));
        let mut thing = Thing::new("price", format!("{} {position}", name_key(&head.name)), name, head);
        let weight = if self.clause.prices.contains(&id) { Weight::Clause } else { Weight::Meaning };
        // A gross figure is rounded in the price's own unit.
        let gross_weight = if self.is_read_gross(id, version) { weight } else { Weight::Meaning };
        thing.keyed(gross_weight, text!("unit", "Einheit"), unit, (unit.dimension(), unit.size()));
        thing.say(Weight::Meaning, text!("kind", "Art"), kind.map(Keyword::word));
        thing.say(weight, text!("validity", "Gültigkeit"), valid);
        thing.say(gross_weight, text!("exempt from VAT", "umsatzsteuerfrei"), flag(*vat == VatClass::Exempt));
        match base {
            Base::None => {}
            Base::Values(values) => {
                let fewest = self.decimals_count(id, version).then_some(Version::FEWEST_DECIMALS);
                thing.timeline(weight, values, unit, fewest);
            }
            Base::Table(table) => self.describe_table(&mut thing, weight, (id, version), table),
        }
        let usual = if *kind == Some(PriceKind::Fee) { VatClass::Standard } else { VatClass::Heat };
        let unusual = Some(vat).filter(|own| ![usual, VatClass::Exempt].contains(own));
        thing.say(gross_weight, text!("VAT", "Umsatzsteuer"), unusual);
        describe_statement(&mut thing, weight, statement);
        let share = threshold.as_ref().map(Number::as_percent);
        thing.keyed(Weight::Clause, text!("threshold", "Schwelle"), share, threshold);
        // A waiver leaves a formula as it is, but it is all there is to a fixed price.
        let charged_weight = if formula.is_some() { Weight::Meaning } else { weight };
        charged.iter().for_each(|charged| describe_charged(&mut thing, charged_weight, version, charged));
        schedule.iter().for_each(|schedule| describe_schedule(&mut thing, *schedule));
        if let Some(expr) = formula {
            // These go by what the formula names, even where that cancels out as arithmetic.
            let shape = (version.chains(id), version.starts_own_chain(id), version.chains(id) && *proportional);
            let shown = formula::with_lets(self.tariff, expr);
            thing.keyed(Weight::Clause, formula_aspect(), shown, (self.prints.of(expr), shape));
        }
        thing.rounding(weight, rounding.as_ref(), unit);
        for (element, stated) in stated_weights {
            let name = &self.tariff.element_head(element.value).name;
            let aspect = text!("weight of {name} in the prose", "Gewicht von {name} im Text");
            thing.keyed(Weight::Meaning, aspect, stated.as_percent(), stated);
        }
        thing
    }

    /// Whether the formula of another price converts this one between net and gross.
    fn is_read_gross(&self, id: PriceId, version: &Version) -> bool {
        self.tariff.versions().filter(|(other, _)| *other != id).any(|(_, reader)| {
            let converts = reader.statement.footing != version.statement.footing;
            reader.reads.all().any(|read| read == Reference::Gross(id) || (converts && read.price() == Some(id)))
        })
    }

    /// A conversion between net and gross is rounded to the decimals that a base is written with: where that is the
    /// price itself, or where a formula on another footing reads it.
    fn decimals_count(&self, id: PriceId, version: &Version) -> bool {
        let footing = &version.statement.footing;
        let base = Reference::PriceBase(id);
        let mut prices =
            self.tariff.versions().filter(|(other, own)| *other != id && own.statement.footing != *footing);
        let mut charges = self.tariff.charges.iter().filter(|own| own.is_gross || *footing != Footing::Net);
        (version.rounding.is_none() && version.formula.is_none())
            || prices.any(|(_, reader)| reader.reads.all().any(|read| read == base))
            || charges.any(|reader| reader.reads.all().any(|read| read == base))
    }

    fn describe_table(
        &mut self,
        thing: &mut Thing<'_>,
        weight: Weight,
        (id, version): (PriceId, &Version),
        table: &Table,
    ) {
        let Table { selector, rows } = table;
        selector.iter().for_each(|selector| self.describe_selector(thing, weight, selector));
        let decimals_count = self.decimals_count(id, version);
        for (position, row) in rows.iter().enumerate() {
            let Row { key, rate, inputs: _, decimals, unit, flat } = row;
            let season = version.has_seasons().then(|| version.row_label(position));
            let place = (key.limit().map(Quantity::base_value), std::mem::discriminant(key), season);
            let decimals = decimals_count.then_some(Version::FEWEST_DECIMALS.max(*decimals));
            let key = (place, flat.then(|| unit.size()), self.prints.of(rate), decimals);
            let (label, rate) = (version.row_label(position), formula::with_lets(self.tariff, rate));
            if selector.as_ref().is_none_or(|own| own.kind == TableKind::Options || has_only_seasons(own)) {
                thing.keyed(weight, text!("base price", "Basispreis").then(label), rate, key);
            } else {
                let aspect = text!("row {number}", "Stufe {number}", number = position + 1);
                thing.keyed(weight, aspect, label.labelling(rate), key);
            }
        }
        // Each row of a chain is rounded on its own, so their factors drift apart.
        if version.chains(id) && version.has_one_factor() && self.clause.factors.contains(&id) {
            let aspect = text!("row that gives the factor", "Zeile, die den Faktor bestimmt");
            thing.say(weight, aspect, row_name(version, version.leading_row()));
        }
    }

    fn describe_selector(&mut self, thing: &mut Thing<'_>, weight: Weight, selector: &Selector) {
        let Selector { kind, quantity, criteria, season_starts: _, inputs: _ } = selector;
        let word = match kind {
            TableKind::Tiers => text!("tiers of", "Stufen nach"),
            TableKind::Bands => text!("bands of", "Gruppen nach"),
            TableKind::Options | TableKind::Cases => text!("by", "je nach"),
        };
        let criteria = Text::all_of(criteria.iter().map(|criterion| formula::with_lets(self.tariff, criterion)));
        let key = (kind, (!has_only_seasons(selector)).then(|| self.prints.of(quantity)), quantity.growth);
        thing.keyed(weight, text!("table", "Tabelle"), word.then(criteria), key);
    }
}

/// Each row's label then says all about who pays it, wherever it stands.
fn has_only_seasons(selector: &Selector) -> bool {
    selector.criteria.len() == 1 && !selector.season_starts.is_empty()
}

fn describe_statement(thing: &mut Thing<'_>, weight: Weight, statement: &Statement) {
    let Statement { footing, gross_rounding } = statement;
    let included = statement.included_vat().map(Number::as_percent);
    thing.keyed(weight, text!("VAT included", "enthaltene Umsatzsteuer"), included, footing);
    thing.say(weight, text!("rounding of the gross price", "Rundung des Bruttopreises"), gross_rounding);
}

fn describe_charged(thing: &mut Thing<'_>, weight: Weight, version: &Version, charged: &Charged) {
    let Charged { days, figures, span: _ } = charged;
    for (row, figure) in figures.iter().enumerate() {
        let aspect = text!("charged for {days}", "berechnet für {days}", days).then(row_name(version, row).bracketed());
        thing.keyed(weight, aspect, figure, (version.row_unit(row).to_base(&figure.value), figure.decimals));
    }
}

fn describe_schedule(thing: &mut Thing<'_>, schedule: Schedule) {
    let Schedule { interval, on, from } = schedule;
    // Two schedules are the same if they have the same days, in a leap year and in another.
    let rhythm = Schedule { interval, on, from: None };
    let days: Vec<_> = rhythm.in_year(2024).chain(rhythm.in_year(2025)).collect();
    let start = from.map(|from| text!("from {from}", "ab {from}", from));
    thing.keyed(Weight::Clause, text!("adjustment", "Anpassung"), schedule.text().then(start), (days, from));
}
