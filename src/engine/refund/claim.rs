//! What a refund is asked for, and what that means for all customers alike.

use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::number::Figure;
use crate::base::text::text;
use crate::data::customer::{BillRow, Columns};
use crate::engine::prices::{Ceiling, Ceilings, Market, PriceSource};
use crate::language::model::{Givens, PriceId, PublishedPrice};

pub struct VoidClause {
    pub price: PriceId,
    /// One for each row, where they are not those of the first bill's first day.
    pub initial: Option<Vec<Figure>>,
}

/// What holds for all customers.
pub struct Claim<'c> {
    pub market: &'c Market<'c>,
    pub columns: &'c Columns<'c>,
    pub givens: &'c Givens,
    pub void: &'c [VoidClause],
    /// Besides each customer's own.
    pub objections: &'c [Date],
    pub today: Date,
}

impl Claim<'_> {
    /// Each day is moved to the start of its price's period. So customers share a plan, and that plan is the same
    /// whichever of them comes first.
    pub fn ceilings(&self, first_day: Date, settled_on: Option<Date>) -> Ceilings {
        let tariff = self.market.tariff;
        let start = |id: PriceId, day: Date| {
            let blocks = tariff.published.iter().map(|block| block.days.or_beside(day));
            blocks.fold(tariff.steady_days(id, day), Days::within).first
        };
        let ceiling = |void: &VoidClause| {
            let price = &tariff[void.price];
            let initial_day = price.first_day_from(first_day).or(price.last_day_until(first_day)).unwrap_or(first_day);
            Ceiling {
                price: void.price,
                initial_day: start(void.price, initial_day),
                initial_figures: void.initial.clone(),
                settled_day: settled_on.and_then(|day| price.last_day_until(day)).map(|day| start(void.price, day)),
            }
        };
        let is_void = |id| self.void.iter().any(|void| void.price == id);
        let chains =
            tariff.versions().filter(|(id, own)| own.looks_back(*id) && tariff.is_worked_out_from(*id, own, &is_void));
        let last_closed_day = settled_on.unwrap_or(first_day.previous());
        let chains_from = chains.filter_map(|(_, own)| Some(own.schedule?.latest(last_closed_day))).max();
        Ceilings { prices: self.void.iter().map(ceiling).collect(), chains_from: chains_from.unwrap_or(Date::EARLIEST) }
    }

    pub(super) fn at(&self, bill: &BillRow, error: Diagnostic) -> Diagnostic {
        error.in_table(TablePlace { line: Some(bill.line), ..TablePlace::whole(&self.columns.account.file) })
    }

    /// Nothing can have happened after the day of the calculation.
    pub(super) fn check_is_past(&self, day: Date) -> Result<(), Diagnostic> {
        if day <= self.today {
            return Ok(());
        }
        let message = text!(
            "{day} lies after the day of the calculation, {today}",
            "Der {day} liegt nach dem Tag der Berechnung, dem {today}",
            day,
            today = self.today
        );
        let help = text!(
            "Correct the date, or choose a later day with --on.",
            "Berichtigen Sie das Datum, oder wählen Sie mit --on einen späteren Tag."
        );
        Err(Diagnostic::error(Code::InvalidDate, message).help(help))
    }

    /// One may object when signing, but hardly a year before the supply begins.
    pub(super) fn check_objection(&self, first: &BillRow, day: Date) -> Result<(), Diagnostic> {
        if day < first.days.first.plus_months(-12) {
            let message = text!(
                "The objection of {day} lies more than a year before the first bill, which begins on {start}",
                "Der Widerspruch vom {day} liegt mehr als ein Jahr vor der ersten Rechnung, die am {start} beginnt",
                day,
                start = first.days.first
            );
            let help = text!(
                "Correct the date, or add the earlier bills.",
                "Berichtigen Sie das Datum, oder ergänzen Sie die früheren Rechnungen."
            );
            return Err(self.at(first, Diagnostic::error(Code::InvalidDate, message).help(help)));
        }
        self.check_is_past(day)
            .map_err(|error| if self.objections.contains(&day) { error } else { self.at(first, error) })
    }

    pub(super) fn gap_between(&self, earlier: &BillRow, later: &BillRow) -> Option<Diagnostic> {
        let gap = Days::new(earlier.days.last.next(), later.days.first.previous())?;
        let message = text!("No bill is listed for {gap}", "Für {gap} ist keine Rechnung aufgeführt", gap);
        let help = text!(
            "If there was one, add it: it can change the ceiling and the sum.",
            "Wenn es eine gab, ergänzen Sie sie: Sie kann Obergrenze und Summe ändern."
        );
        Some(self.at(later, Diagnostic::warning(Code::MissingData, message).help(help)))
    }

    /// Where the file knows that a published figure is not the clause's, it matters which of them was billed.
    pub fn differing_publications(&self) -> Vec<Diagnostic> {
        let tariff = self.market.tariff;
        let prices = tariff.published.iter().flat_map(|block| self.void.iter().filter_map(|void| block.of(void.price)));
        let warning = |price: &PublishedPrice| {
            let rate = price.rates.iter().find(|rate| rate.differs.is_some())?;
            let name = &tariff[price.price].head.name;
            let differs = text!(
                "A published figure of {name} differs from the clause's",
                "Ein veröffentlichter Wert von {name} weicht von dem der Klausel ab"
            );
            let help = match self.market.source {
                PriceSource::Computed => text!(
                    "This calculation takes the clause's as billed. If the published one was, leave out --prices computed.",
                    "Hier gilt der Wert der Klausel als abgerechnet. War es der veröffentlichte, lassen Sie --prices computed weg."
                ),
                _ => text!(
                    "This calculation takes the published one as billed. If the clause's was, use --prices computed.",
                    "Hier gilt der veröffentlichte Wert als abgerechnet. War es der nach der Klausel, verwenden Sie --prices computed."
                ),
            };
            Some(Diagnostic::warning(Code::PublishedDiffers, differs).at(rate.span).about(name).help(help))
        };
        prices.filter(|_| self.market.source != PriceSource::Published).filter_map(warning).collect()
    }
}
