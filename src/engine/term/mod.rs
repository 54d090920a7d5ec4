//! Term, notice and deadlines by the rules of the BGB.

mod counting;
mod deadline;

pub use counting::end_of_term;
pub use deadline::{Counted, DatedRight, count, dated_rights, find_right};

use counting::{end_of_period, last_day_in_time, within_calendar};

use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::engine::failure::Failure;
use crate::engine::prices::Evaluator;
use crate::language::model::{Afterwards, Expr, Initial, Tariff, Term};

/// Renewals that are listed after the earliest end.
const RENEWALS_AHEAD: usize = 2;

/// The initial term or a renewal.
#[derive(Clone, Copy)]
pub struct Stage {
    /// 0 for the initial term.
    pub renewal: usize,
    pub days: Days,
    /// The last day for a notice that ends the contract with this stage.
    pub notice_by: Option<Date>,
}

/// What a notice received on `day` brings about.
pub struct Outlook<'t> {
    pub term: &'t Term,
    pub day: Date,
    /// The one that runs on that day, or the first, and those ahead.
    pub stages: Vec<Stage>,
    pub earliest_end: Date,
    /// `None` for a contract that ends by itself.
    pub notice_by: Option<Date>,
}

fn date_of(evaluator: &Evaluator<'_>, expr: &Expr) -> Result<Date, Failure> {
    evaluator.customer_value(expr).map(|value| Date::from_number(&value))
}

/// The first block whose condition holds.
fn applicable<'t>(tariff: &'t Tariff, evaluator: &Evaluator<'_>) -> Result<&'t Term, Failure> {
    for term in &tariff.terms {
        if term
            .when
            .as_ref()
            .map(|when| evaluator.customer_value(when))
            .transpose()?
            .is_none_or(|holds| !holds.is_zero())
        {
            return Ok(term);
        }
    }
    let (span, message, help) = match tariff.terms.first() {
        Some(first) => (
            first.head.span,
            text!("No “term” block applies to this customer", "Für diesen Kunden gilt kein Block „term“"),
            text!(
                "Check the values, or add a block without “when”.",
                "Prüfen Sie die Werte, oder ergänzen Sie einen Block ohne „when“."
            ),
        ),
        None => (
            tariff.head.span,
            text!("The tariff states no term", "Der Tarif nennt keine Laufzeit"),
            text!("Add a “term” block.", "Ergänzen Sie einen Block „term“."),
        ),
    };
    Err(Diagnostic::error(Code::NoTerm, message).at(span).help(help).into())
}

/// The start is needed only to count from. Without it, the days have no first.
pub fn initial_days(evaluator: &Evaluator<'_>, term: &Term) -> Result<Days, Failure> {
    let begins = term.begins.as_ref().map_or(Ok(Date::EARLIEST), |begins| date_of(evaluator, begins));
    let if_given = || {
        begins.clone().or_else(|failure| if failure.lacks_only_inputs() { Ok(Date::EARLIEST) } else { Err(failure) })
    };
    let Some(initial) = &term.initial else { return Ok(Days::starting(if_given()?)) };
    let (first, last) = match &initial.value {
        Initial::Lasting(length) => begins.clone().map(|first| (first, end_of_term(first, *length)))?,
        Initial::Until(end) => Failure::both(if_given(), date_of(evaluator, end))?,
    };
    Days::new(first, last).ok_or_else(|| {
        let message = text!(
            "The term ends on {last}, before it begins on {first}",
            "Die Laufzeit endet am {last}, vor ihrem Beginn am {first}",
            first,
            last
        );
        Diagnostic::error(Code::InvalidDate, message)
            .at(initial.span)
            .help(text!("Correct the dates.", "Berichtigen Sie die Daten."))
            .into()
    })
}

pub fn outlook<'t>(tariff: &'t Tariff, evaluator: &Evaluator<'_>, day: Date) -> Result<Outlook<'t>, Failure> {
    let term = applicable(tariff, evaluator)?;
    let initial = initial_days(evaluator, term)?;
    let notice_for = |days: Days| {
        term.afterwards.notice().zip(days.end()).map(|(notice, end)| last_day_in_time(end, notice.value.length))
    };
    let first = Stage { renewal: 0, days: initial, notice_by: notice_for(initial) };
    let (stages, end) = match &term.afterwards {
        Afterwards::Ends => (vec![first], initial.last),
        Afterwards::Renews { by, .. } => {
            let renew = |stage: &Stage| {
                let days = Days { first: stage.days.last.next(), last: end_of_term(stage.days.last.next(), by.value) };
                Some(Stage { renewal: stage.renewal + 1, days, notice_by: notice_for(days) })
            };
            let from_now = || std::iter::successors(Some(first), renew).skip_while(|stage| stage.days.last < day);
            let missed = from_now().take_while(|stage| stage.notice_by.is_some_and(|by| by < day)).count();
            let stages: Vec<Stage> = from_now().take(missed + 1 + RENEWALS_AHEAD).collect();
            let end = stages.get(missed).map_or(Date::LATEST, |stage| stage.days.last);
            (stages, end)
        }
        Afterwards::Indefinite { notice } => {
            let soonest = end_of_period(day, notice.value.length).max(initial.end().unwrap_or(initial.first));
            (
                vec![Stage { notice_by: None, ..first }],
                notice.value.to_end_of.map_or(soonest, |unit| unit.around(soonest).days.last),
            )
        }
    };
    Ok(Outlook {
        term,
        day,
        stages,
        earliest_end: within_calendar(end, term.head.span)?,
        notice_by: notice_for(Days::single(end)),
    })
}
