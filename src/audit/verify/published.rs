//! Published figures: against the clause where there is data, and against each other where there is none.

use std::sync::Arc;

use super::printed::{gross_like, is_gross_of};
use super::{Check, Outcome, doubts, favours};
use crate::base::calendar::Days;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{Figure, Number, Rounding, RoundingMode};
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Quantity;
use crate::engine::prices::{Customer, Evaluator, Market, Origin, PriceValue};
use crate::language::model::{Footing, Givens, Published, PublishedPrice, PublishedRate, Version};

/// The clause's value for each adjustment within a block's days, or the outcome of having none.
type Computed = Result<Vec<Arc<PriceValue>>, Outcome>;

/// One price of one `published` block.
struct Listed<'a> {
    evaluator: &'a Evaluator<'a>,
    block: &'a Published,
    price: &'a PublishedPrice,
    version: &'a Version,
    /// The block's days on which the price exists.
    days: Days,
}

pub fn check_published(market: &Market<'_>, givens: &Givens) -> Vec<Check> {
    let (tariff, mut checks) = (market.tariff, Vec::new());
    for block in &tariff.published {
        let evaluator = Evaluator::new(market, Customer::on(tariff, givens, block.days.first));
        for price in &block.prices {
            let mut versions = tariff[price.price].versions.iter();
            if let Some((version, days)) =
                versions.find_map(|version| Some((version, version.valid.overlap(block.days)?)))
            {
                checks.extend(Listed { evaluator: &evaluator, block, price, version, days }.checks());
            }
        }
    }
    checks
}

impl Listed<'_> {
    fn checks(&self) -> Vec<Check> {
        let group = text!("Published for {days}", "Veröffentlicht für {days}", days = self.block.days);
        let computed = self.computed();
        let mut checks = Vec::new();
        for (row, rate) in self.price.rates.iter().enumerate() {
            let label = Text::verbatim(&self.version.head.name).then(self.version.row_label(row));
            let mut results = vec![(
                match self.version.statement.included_vat().filter(|_| rate.gross.is_none()) {
                    Some(_) => label.then(self.printed(row, &rate.net_as_printed)),
                    None => text!("{label} net {net}", "{label} netto {net}", label, net = rate.net),
                },
                self.net(row, rate, &computed),
            )];
            results.extend(rate.gross.as_ref().map(|gross| {
                let shown = self.printed(row, gross);
                (
                    text!("{label} gross {shown}", "{label} brutto {shown}", label, shown),
                    self.gross(row, rate, gross, &computed),
                )
            }));
            results.extend(rate.factor.as_ref().map(|factor| {
                (
                    text!("{label} factor {factor}", "{label} Faktor {factor}", label, factor),
                    self.factor(row, rate, factor, &computed),
                )
            }));
            if row == 0 && computed.is_err() {
                let name = &self.version.head.name;
                results.extend(self.shared_factor().map(|outcome| {
                    (text!("{name}: one factor gives all figures", "{name}: ein Faktor ergibt alle Werte"), outcome)
                }));
            }
            allow_for_known_difference(rate, &mut results, &self.version.head.name);
            let remarks: Vec<Diagnostic> = computed.iter().flatten().flat_map(|value| doubts(&value.trace)).collect();
            let check = |(name, outcome)| Check {
                group: group.clone(),
                name,
                outcome,
                span: rate.span,
                remarks: remarks.clone(),
            };
            checks.extend(results.into_iter().map(check));
        }
        checks
    }

    fn computed(&self) -> Computed {
        let (tariff, mut values, mut day) = (self.evaluator.tariff, Vec::new(), self.days.first);
        loop {
            let value = self.evaluator.charged_or_clause_price(self.price.price, day).map_err(|failure| {
                failure
                    .errors()
                    .first()
                    .cloned()
                    .map_or(Outcome::NotCheckable(failure.summary(tariff)), Outcome::Failed)
            })?;
            if let Some(outcome) = Outcome::for_carried(&value.trace) {
                return Err(outcome);
            }
            day = value.days.last.max(day).next();
            values.push(value);
            if day > self.days.last {
                return Ok(values);
            }
        }
    }

    fn differs(&self, rate: &PublishedRate, message: Text) -> Outcome {
        let help = text!(
            "Check the figure, the formula and the data. If the supplier really published this, add: differs \"why\"",
            "Prüfen Sie Wert, Formel und Daten. Hat der Versorger das wirklich so veröffentlicht, ergänzen Sie: differs \"Grund\""
        );
        let mut error =
            Diagnostic::error(Code::PublishedDiffers, message).at(rate.span).about(&self.version.head.name).help(help);
        error.clause.clone_from(&self.block.head.notes.clause);
        Outcome::Failed(error)
    }

    fn against_clause(&self, computed: &Computed, compare: impl Fn(&PriceValue) -> Option<Outcome>) -> Outcome {
        match computed {
            Ok(values) => values.iter().find_map(|value| compare(value)).unwrap_or(Outcome::Passed),
            Err(outcome) => outcome.clone(),
        }
    }

    fn net(&self, row: usize, rate: &PublishedRate, computed: &Computed) -> Outcome {
        self.against_clause(computed, |value| {
            let vat = self.evaluator.tariff.vat_on(self.version.vat, self.days.first);
            let is_gross = rate.gross.is_none() && self.version.statement.included_vat().is_some();
            let footing = vat.filter(|_| is_gross).map_or(Footing::Net, |vat| Footing::Gross(vat.rate));
            let own = &match value.rates.get(row)? {
                Ok(own) => self.version.statement.convert(&own.stated, &footing),
                Err(failure) => return Some(Outcome::NotCheckable(failure.summary(self.evaluator.tariff))),
            };
            let listed = rate.net_as_printed.figure_in(self.version.row_unit(row))?;
            // An exact price has no decimals of its own, so the printed ones count.
            let agrees = if self.version.rounding.is_none() && self.version.formula.is_some() {
                let printed = &rate.net_as_printed;
                let own = printed.unit.amount_of(&self.version.row_unit(row).to_base(&own.value));
                own.round(printed.figure.decimals) == printed.figure.value
            } else {
                own.value == listed.value
            };
            (!agrees).then(|| {
                let (name, unit) = (self.version.head.symbol_or_title(), self.version.row_unit(row));
                let (published, own) = (Quantity::new(listed.clone(), unit), Quantity::new(own.clone(), unit));
                let source = if value.origin == Origin::Charged {
                    text!("“charged” gives", "„charged“ nennt")
                } else {
                    text!("the clause gives", "die Klausel ergibt")
                };
                let (day, side) =
                    (value.days.within(self.days).first, favours(published.figure.value > own.figure.value));
                self.differs(
                    rate,
                    text!(
                        "{name} is published as {published}, but {source} {own} on {day}; {side}",
                        "{name} ist mit {published} veröffentlicht, {source} am {day} aber {own}; {side}",
                        source,
                        published,
                        own,
                        day,
                        side
                    ),
                )
            })
        })
    }

    /// With its unit only where that is not the row's.
    fn printed(&self, row: usize, figure: &Quantity) -> Text {
        if figure.unit == *self.version.row_unit(row) { figure.figure.text() } else { figure.text() }
    }

    fn gross(&self, row: usize, rate: &PublishedRate, gross: &Quantity, computed: &Computed) -> Outcome {
        let tariff = self.evaluator.tariff;
        let net = Figure::new(
            rate.net.value.clone(),
            rate.net.decimals.max(self.version.rounding.as_ref().map_or(2, |rounding| rounding.decimals)),
        );
        // A sheet that spans a change of VAT may print either rate.
        let rates = [self.days.first, self.days.last]
            .map(|day| rate.gross_at.clone().or_else(|| Some(tariff.vat_on(self.version.vat, day)?.rate)));
        let Some(first) = rates.iter().flatten().next() else {
            return Outcome::NotCheckable(text!("no VAT rate is on record", "kein Umsatzsteuersatz hinterlegt"));
        };
        let statement = &self.version.statement;
        // The net figure of a price that includes VAT is rounded, so the gross one cannot be worked out from it.
        let stated =
            match (statement.included_vat(), computed.as_ref().ok().and_then(|values| values.first()?.rate(row))) {
                (None, _) => net,
                (Some(_), Some(own)) => own.stated.clone(),
                (Some(_), None)
                    if statement
                        .convert(&Figure::new(rate.stated.value.clone(), rate.net.decimals), &Footing::Net)
                        .value
                        == rate.net.value =>
                {
                    rate.stated.clone()
                }
                (Some(_), None) => Figure::new(net.value.share_of(&statement.factor_to(&Footing::Net)), net.decimals),
            };
        let stated = Quantity::new(stated, self.version.row_unit(row));
        if rates.iter().flatten().any(|vat| is_gross_of(gross, &stated, statement, vat)) {
            return Outcome::Passed;
        }
        let (name, vat) = (self.version.head.symbol_or_title(), first.as_percent());
        let own = gross_like(gross, &stated, statement, first);
        let (side, own) = (favours(gross.figure.value > own.figure.value), self.printed(row, &own));
        let (gross, net) = (self.printed(row, gross), self.printed(row, &rate.net_as_printed));
        self.differs(
            rate,
            text!(
                "{name} is published as {gross} gross, but {net} plus {vat} VAT is {own}; {side}",
"{name} ist mit {gross} brutto veröffentlicht, {net} zuzüglich {vat} Umsatzsteuer sind aber {own}; {side}",
side,
                gross,
                net,
                vat,
                own
            ),
        )
    }

    fn factor(&self, row: usize, rate: &PublishedRate, factor: &Figure, computed: &Computed) -> Outcome {
        self.against_clause(computed, |value| {
            let Some(own) = value.clause.as_deref().unwrap_or(value).factor(row) else {
                return Some(Outcome::NotCheckable(text!("the price has no base", "der Preis hat keinen Basispreis")));
            };
            let (name, own) = (self.version.head.symbol_or_title(), Figure::new(own, factor.decimals));
            (own.shown() != factor.value).then(|| {
                self.differs(
                    rate,
                    text!(
                        "The factor of {name} is published as {factor}, but the clause gives {own}; {side}",
                        "Der Faktor von {name} ist mit {factor} veröffentlicht, die Klausel ergibt aber {own}; {side}",
                        side = favours(factor.value > own.value),
                        factor,
                        own
                    ),
                )
            })
        })
    }

    /// Whether some factor, times each row's base, rounds to every published figure.
    fn shared_factor(&self) -> Option<Outcome> {
        let (version, rounding) = (self.version, self.version.rounding.as_ref()?);
        // A chain rounds each row anew at every step, so its rows drift apart.
        if !version.has_one_factor() || version.chains(self.price.price) {
            return None;
        }
        let mut ranges = Vec::new();
        for (row, rate) in version.rows().iter().zip(&self.price.rates) {
            let base = row.unit.amount_of(&self.evaluator.customer_value(&row.rate).ok()?);
            if base.is_positive() && rate.net.value.is_positive() {
                ranges.push(unrounded_range(&rate.stated.value, rounding).map(|end| end.share_of(&base)));
            }
            ranges.extend(rate.factor.as_ref().map(|factor| {
                unrounded_range(&factor.value, &Rounding::to_decimals(factor.decimals, RoundingMode::HalfAwayFromZero))
            }));
        }
        let lowest = ranges.iter().map(|[low, _]| low).max().filter(|_| ranges.len() > 1)?;
        if ranges.iter().all(|[_, high]| lowest < high) {
            return Some(Outcome::Passed);
        }
        let name = &version.head.name;
        let message = text!(
            "No single factor turns the base prices of {name} into the published figures",
            "Kein einheitlicher Faktor führt von den Basispreisen von {name} zu den veröffentlichten Werten"
        );
        let blamed = self.price.rates.iter().find(|rate| rate.differs.is_some());
        Some(match (self.differs(blamed.or(self.price.rates.first())?, message), blamed) {
            (Outcome::Failed(error), Some(rate)) => known(error, rate),
            (outcome, _) => outcome,
        })
    }
}

/// The positive values that round to `rounded`.
fn unrounded_range(rounded: &Number, rounding: &Rounding) -> [Number; 2] {
    let lowest = match rounding.mode {
        RoundingMode::HalfAwayFromZero | RoundingMode::HalfEven => rounded - &(&rounding.step * &Number::ratio(1, 2)),
        RoundingMode::AwayFromZero | RoundingMode::Ceiling => rounded - &rounding.step,
        RoundingMode::TowardZero | RoundingMode::Floor => rounded.clone(),
    };
    [lowest.clone(), lowest + &rounding.step]
}

fn known(mut error: Diagnostic, rate: &PublishedRate) -> Outcome {
    error.severity = crate::base::diagnostic::Severity::Warning;
    let why = rate.differs.clone().text();
    Outcome::KnownDifference(error.help(text!(
        "The file knows of this: {why}. The clause decides what is owed; a higher figure that was billed may have to be paid back.",
        "Die Datei vermerkt das: {why}. Was geschuldet ist, bestimmt die Klausel; wurde mehr abgerechnet, kommt eine Rückzahlung in Betracht.",
        why
    )))
}

/// A row marked `differs` must differ, as far as it can be checked.
fn allow_for_known_difference(rate: &PublishedRate, results: &mut [(Text, Outcome)], name: &str) {
    if rate.differs.is_none() {
        return;
    }
    let all_agree = results.iter().all(|(_, outcome)| matches!(outcome, Outcome::Passed));
    for (_, outcome) in results.iter_mut() {
        if let Outcome::Failed(error) = outcome
            && error.code == Code::PublishedDiffers
        {
            *outcome = known(error.clone(), rate);
        }
    }
    if let (true, Some((_, outcome))) = (all_agree, results.first_mut()) {
        let message = text!(
            "{name} is marked as differing, but agrees with the clause",
            "{name} ist als abweichend vermerkt, stimmt aber mit der Klausel überein"
        );
        let help = text!(
            "If the formula or the data was corrected, remove “differs …”.",
            "Wenn Formel oder Daten berichtigt wurden, entfernen Sie „differs …“."
        );
        *outcome =
            Outcome::Failed(Diagnostic::error(Code::DifferenceGone, message).at(rate.span).about(name).help(help));
    }
}
