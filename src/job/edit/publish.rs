//! Records the prices of an adjustment as a `published` block.

use super::draft::{Draft, would_be_wrong};
use crate::audit::verify::{Check, verify};
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Figure;
use crate::base::text::{Lang, Localize, text};
use crate::engine::analysis::{ChangeOutcome, Derivation, PriceList};
use crate::engine::prices::{Evaluator, PriceSource, Rate};
use crate::job::key_days::is_priced;
use crate::job::support::Opened;
use crate::language::compile::Document;
use crate::language::model::{Givens, RoleKind, Tariff};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Readiness {
    LacksData,
    /// Some price fails for another reason, such as values that contradict each other.
    Faulty,
    Ready,
    /// Every price that could be recorded already is.
    Done,
    /// Each price depends on the customer, or has no formula.
    NothingToRecord,
}

/// Those that have a formula and are the same for all customers.
fn unrecorded(opened: &Opened<'_>, day: Date) -> Vec<Derivation> {
    let (tariff, market) = (opened.tariff, opened.real_market());
    let list = PriceList::of(&Evaluator::for_customer(&market, &Givens::default(), day), day, &[]);
    let is_open = |derived: &Derivation| {
        let (value, price) = (&derived.quote.value, &tariff[derived.quote.value.id]);
        value.version(tariff).formula.is_some()
            && price.rate_inputs.is_empty()
            && price.row_inputs().next().is_none()
            && value.rates.iter().all(Result::is_ok)
            && tariff.published_on(value.id, day).is_none()
    };
    list.prices.into_iter().filter_map(|(_, derived)| derived.ok()).filter(is_open).collect()
}

pub fn readiness(opened: &Opened<'_>, day: Date) -> Readiness {
    let market = opened.real_market();
    let list = PriceList::of(&Evaluator::for_customer(&market, &opened.givens, day), day, &[]);
    match is_priced(opened, day) {
        _ if list.prices.iter().any(|(_, derived)| derived.as_ref().is_err_and(|why| !why.errors().is_empty())) => {
            Readiness::Faulty
        }
        false => Readiness::LacksData,
        true if !unrecorded(opened, day).is_empty() => Readiness::Ready,
        true if opened.tariff.published.iter().any(|block| block.days.contains(day)) => Readiness::Done,
        true => Readiness::NothingToRecord,
    }
}

pub fn run(opened: &Opened<'_>, day: Date) -> Result<String, Diagnostic> {
    if readiness(opened, day) != Readiness::Ready {
        let message = text!(
            "For {day}, index values are missing or the prices are already recorded",
            "Zum {day} fehlen Indexwerte, oder die Preise sind schon eingetragen",
            day
        );
        return Err(Diagnostic::error(Code::Usage, message));
    }
    let (tariff, prices, mut draft) = (opened.tariff, unrecorded(opened, day), Draft::of(&opened.document.source.text));
    let days_of = |Derivation { quote, .. }: &Derivation| {
        quote.value.days.within(quote.vat.days).within(tariff.published_days(quote.value.id, day))
    };
    let steady = prices.iter().map(days_of).fold(tariff.valid, Days::within);
    let year = Days::of_year(day.year());
    let [first, last] = [steady.start().unwrap_or(year.first), steady.end().unwrap_or(year.last)]
        .map(|day| day.localize(draft.lang.pick(Lang::En, Lang::De)));
    let rows: String = prices.iter().map(|derived| rows_of(tariff, derived, steady.first, &draft)).collect();
    let block = format!("published {first} to {last} {{\n{rows}}}");
    draft.append(tariff, tariff.published.last().map(|last| last.head.extent), &block);
    let text = draft.finish()?;
    check_agrees(opened, &text).map(|()| text)
}

fn rows_of(tariff: &Tariff, derived: &Derivation, start: Date, draft: &Draft<'_>) -> String {
    let (quote, version) = (&derived.quote, derived.quote.value.version(tariff));
    let share = fuel_share(tariff, derived).filter(|_| derived.adjustment == Some(start));
    let row = |(row, rate): (usize, &Rate)| {
        let (net, gross) = (draft.figure(&rate.net), draft.figure(&quote.gross(rate)));
        let figures = if version.statement.included_vat().is_some() { gross } else { format!("{net} gross {gross}") };
        let share = share.as_ref().filter(|_| row == 0).map(|share| format!(" fuel share {} %", draft.figure(share)));
        format!("  {} {figures}{}\n", version.head.name, share.unwrap_or_default())
    };
    quote.value.priced_rows().map(row).collect()
}

/// As the sheet shows it.
fn fuel_share(tariff: &Tariff, derived: &Derivation) -> Option<Figure> {
    let ChangeOutcome::Known(change) = &derived.change else { return None };
    let is_fuel = |(element, _): &(_, _)| tariff.role_of(*element).is_some_and(|role| role.kind == RoleKind::Fuel);
    change.fuel_share(tariff).filter(|_| change.parts.iter().any(is_fuel)).map(|share| Figure::percent(&share))
}

/// The new block must pass the file's own test.
fn check_agrees(opened: &Opened<'_>, text: &str) -> Result<(), Diagnostic> {
    let failures = |document: &Document| -> Vec<Diagnostic> {
        let own = document.tariffs.iter().filter(|tariff| tariff.head.name == opened.tariff.head.name);
        let checks = own.flat_map(|tariff| verify(tariff, &opened.loaded.data, PriceSource::Auto, &Givens::default()));
        checks.collect::<Vec<_>>().iter().flat_map(Check::diagnostics).filter(Diagnostic::is_error).collect()
    };
    let (before, after) = (failures(opened.document), failures(&Document::compile("", text)));
    let new = after.iter().find(|failure| before.iter().all(|old| old.message != failure.message));
    new.map_or(Ok(()), |failure| Err(would_be_wrong(failure)))
}
