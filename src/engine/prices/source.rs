//! A price as it is billed: the clause's, unless a charged or a published figure takes its place.

use std::sync::Arc;

use super::evaluator::Evaluator;
use super::frame::PriceKey;
use super::market::PriceSource;
use super::rates::{Rates, RowRate, Stage};
use super::trace::Trace;
use super::value::Origin;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Figure;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Quantity;
use crate::engine::program::Value;
use crate::language::model::{Charged, InputId, Operator, Version};

impl Evaluator<'_> {
    pub(super) fn billed(&self, key: PriceKey) -> Arc<Rates> {
        let stated = match (self.charged_for(key), self.published(key)) {
            (Some(charged), _) => self.charged(key, charged),
            (None, Some(published)) => self.published_or_clause(key, published),
            (None, None) => return self.unpublished(key),
        };
        Arc::new(self.following_ceilings(key, stated))
    }

    pub(super) fn charged_for(&self, key: PriceKey) -> Option<&Charged> {
        self.version_of(key).charged_on(self.tariff.stating_day(key.price, key.day, key.outlook.season)?)
    }

    /// It needs no index data, so the clause's price beside it may be lacking.
    fn charged(&self, key: PriceKey, charged: &Charged) -> Rates {
        self.name_dropped_values(key.price, key.day);
        let version = self.version_of(key);
        let rate = |(row, figure)| RowRate::of_figure(figure, version.row_unit(row));
        let rows: Vec<RowRate> = charged.figures.iter().enumerate().map(rate).collect();
        let clause = self.rates(Stage::Clause, key.uncapped());
        let is_carried = clause.trace.holds(&self.program, |part| part.carried && !self.market.is_forecast());
        let clause = Some(clause).filter(|_| is_carried != Value::YES);
        let mut trace = self.market.trace().during(self.tariff.steady_days(key.price, key.day));
        for (row, (figure, rate)) in charged.figures.iter().zip(&rows).enumerate() {
            let Some(own) = clause.as_ref().map(|clause| clause.row(row)) else { break };
            let is_above = self.program.binary(Operator::Greater, &rate.stated, &own.stated);
            let is_above = self.program.and(&is_above, &self.program.not(&is_carried));
            if is_above.varies() || is_above == Value::YES {
                let figures = own.figure(version.row_unit(row)).ok().map(|own| [figure.clone(), own]);
                trace.warn_if(&self.program, &is_above, above_clause(version, charged, row, figures));
            }
        }
        Rates { clause, ..Rates::new(key, Origin::Charged, rows, trace) }
    }

    fn published(&self, key: PriceKey) -> Option<Rates> {
        let day = self.tariff.stating_day(key.price, key.day, key.outlook.season)?;
        let (position, block) = self.tariff.published_on(key.price, day)?;
        let published = block.of(key.price).filter(|_| self.market.source != PriceSource::Computed)?;
        let version = self.version_of(key);
        let fewest = version.fewest_decimals();
        let rows = published.rates.iter().enumerate().map(|(row, rate)| {
            let figure = Figure::new(rate.stated.value.clone(), rate.stated.decimals.max(fewest));
            RowRate::of_figure(&figure, version.row_unit(row))
        });
        let days = self.tariff.steady_days(key.price, key.day).within(self.tariff.published_days(key.price, key.day));
        let mut trace = self.market.trace().during(days);
        trace.published = true;
        Some(Rates::new(key, Origin::Published(position), rows.collect(), trace))
    }

    fn published_or_clause(&self, key: PriceKey, mut published: Rates) -> Rates {
        let program = &*self.program;
        let stands_in = self.takes_published(key, published.rows.len());
        let some_stand_in = stands_in.iter().fold(Value::NO, |any, own| program.or(&any, own));
        let all_stand_in = stands_in.iter().fold(Value::YES, |all, own| program.and(&all, own));
        if some_stand_in != Value::NO {
            self.name_dropped_values(key.price, key.day);
        }
        // One customer's values are named above; in a list they are registers.
        for (row, stands_in) in stands_in.iter().enumerate().filter(|(_, stands_in)| **stands_in != Value::NO) {
            let has_own_values = program.not(&self.has_usual_values(key, row));
            if has_own_values.varies() {
                let is_dropped = program.and(stands_in, &has_own_values);
                published.trace.warn_if(program, &is_dropped, own_values_dropped(self.version_of(key)));
            }
        }
        if all_stand_in == Value::YES {
            return published;
        }
        let clause = self.rates(Stage::Clause, key);
        let (mut trace, mut rows) = (Trace::default(), Vec::new());
        trace.absorb_if(program, &some_stand_in, &published.trace);
        trace.absorb_if(program, &program.not(&all_stand_in), &clause.trace);
        for (stated, (row, stands_in)) in published.rows.iter().zip(stands_in.iter().enumerate()) {
            let rate = stated.clone().where_else(program, stands_in, clause.row(row));
            if key.outlook.is_as_billed && !key.outlook.is_capped {
                let differs = program.binary(Operator::NotEqual, &rate.stated, &stated.stated);
                trace.warn_if(program, &differs, not_taken_as_billed(self.version_of(key)));
            }
            rows.push(rate);
        }
        Rates::new(key, clause.origin, rows, trace)
    }

    /// For each row, whether its published figure takes the place of the clause's.
    fn takes_published(&self, key: PriceKey, rows: usize) -> Vec<Value> {
        let clause_yields = || self.yields_to_published(&self.rates(Stage::Clause, key));
        // Whoever has a value of their own was billed by the clause, so no sheet says what they paid.
        let paid_the_sheet = (0..rows).map(|row| self.has_usual_values(key, row));
        match (self.market.source, self.market.is_as_billed) {
            (PriceSource::Published, _) => vec![Value::YES; rows],
            (_, false) => vec![clause_yields(); rows],
            (_, true) if key.outlook.is_as_billed => paid_the_sheet.collect(),
            (_, true) => {
                let clause_yields = clause_yields();
                paid_the_sheet.map(|paid| self.program.and(&clause_yields, &paid)).collect()
            }
        }
    }

    /// A sheet shows the price for the defaults of all inputs.
    fn has_usual_values(&self, key: PriceKey, row: usize) -> Value {
        let is_usual =
            |id: InputId| self.program.alike(&self.customer.value(id), &self.tariff[id].default.clone().into());
        let inputs = self.tariff.inputs_of_row(key.price, key.day, row).into_iter();
        inputs.fold(Value::YES, |all, id| self.program.and(&all, &is_usual(id)))
    }

    /// Whether a published figure is better than what the clause gives. None hides an error.
    fn yields_to_published(&self, clause: &Rates) -> Value {
        if clause.fault().is_some_and(|fault| !fault.errors().is_empty()) {
            return Value::NO;
        }
        let follows_others = self.version_in(clause).schedule.is_none();
        clause.trace.holds(&self.program, |part| part.lacks_data || part.carried || (part.published && follows_others))
    }

    fn unpublished(&self, key: PriceKey) -> Arc<Rates> {
        let version = self.version_of(key);
        let source = self.market.source;
        // Where published prices are asked for, only one that no index moves may be worked out.
        if source == PriceSource::Published && version.schedule.is_some() && !version.waits_on(key.day) {
            return Arc::new(Rates::failed(key, version.row_count(), not_published(version, key).into()));
        }
        let clause = self.rates(Stage::Clause, key);
        let would_yield = || self.market.is_as_billed || self.yields_to_published(&clause) != Value::NO;
        if source == PriceSource::Computed || (source != PriceSource::Published && !would_yield()) {
            return clause;
        }
        // It holds only until a figure is published.
        let mut rates = Rates::clone(&clause);
        rates.trace.days = rates.trace.days.within(self.tariff.published_days(key.price, key.day));
        Arc::new(rates)
    }
}

/// `figures` are the charged one and the clause's, where that is the same for all customers.
fn above_clause(version: &Version, charged: &Charged, row: usize, figures: Option<[Figure; 2]>) -> Diagnostic {
    let name = &version.head.name;
    let figures = figures.map(|figures| {
        let [charged, own] = figures.map(|figure| Quantity::new(figure, version.row_unit(row)));
        text!(": {charged} for {own}", ": {charged} statt {own}", charged, own)
    });
    let figures: Text = figures.text();
    let message = text!(
        "For {days}, more is charged for {name} than its clause gives{figures}",
        "Für {days} wird für {name} mehr berechnet, als die Klausel ergibt{figures}",
        days = charged.days,
        figures
    );
    let help = text!(
        "Check the figure and its days. The customer owes no more than the clause's price.",
        "Prüfen Sie den Wert und seinen Zeitraum. Der Kunde schuldet nicht mehr als den Preis nach der Klausel."
    );
    Diagnostic::warning(Code::ChargedAboveClause, message).at(charged.span).about(name).help(help)
}

fn own_values_dropped(version: &Version) -> Diagnostic {
    let name = &version.head.name;
    let message = text!(
        "The published figure stands in for {name}, so the customers' own values in its clause play no part",
        "Für {name} gilt der veröffentlichte Preis; die eigenen Werte der Kunden in der Klausel bleiben ohne Wirkung"
    );
    let help = text!(
        "Add the index values that the clause lacks; --prices computed names them.",
        "Ergänzen Sie die Indexwerte, die der Klausel fehlen; --prices computed nennt sie."
    );
    Diagnostic::warning(Code::UnusedValue, message).at(version.head.span).about(name).help(help)
}

fn not_taken_as_billed(version: &Version) -> Diagnostic {
    let name = &version.head.name;
    let message = text!(
        "{name} depends on the customer's own values, so the clause's price is taken as billed, not the published one",
        "{name} hängt von eigenen Werten des Kunden ab; als abgerechnet gilt daher der Preis nach der Klausel, nicht der veröffentlichte"
    );
    let help = text!(
        "A published figure holds for the inputs' defaults. If it was billed to others too, put it under “charged”.",
        "Ein veröffentlichter Wert gilt für die Vorgabewerte der Angaben. Wurde er auch anderen berechnet, tragen Sie ihn unter „charged“ ein."
    );
    Diagnostic::warning(Code::PublishedDiffers, message).at(version.head.span).about(name).help(help)
}

fn not_published(version: &Version, PriceKey { day, outlook, .. }: PriceKey) -> Diagnostic {
    let name = &version.head.name;
    let day = if version.is_in_season(day, outlook.season) { day } else { outlook.season.of(day.year()).first_day() };
    let message =
        text!("No figure is published for {name} on {day}", "Für {name} ist am {day} kein Wert veröffentlicht", day);
    let help = text!(
        "Add a “published” block, or use --prices auto.",
        "Ergänzen Sie einen Block „published“, oder verwenden Sie --prices auto."
    );
    Diagnostic::error(Code::NotPublished, message).at(version.head.span).about(name).help(help)
}
