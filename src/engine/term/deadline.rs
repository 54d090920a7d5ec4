//! A named deadline, counted from a day.

use super::Outlook;
use super::counting::{end_of_period, last_day_in_time, within_calendar};
use crate::base::calendar::{Date, Month, State};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::suggestion;
use crate::base::statute::holidays::{self, holidays_on};
use crate::base::text::{Text, quoted, text};
use crate::language::model::{Boundary, Counting, Right, Tariff};

pub struct Counted {
    pub date: Date,
    /// Where the period itself runs out, if that is another day.
    pub runs_out: Option<Date>,
    /// The days that did not count, each with its reason.
    pub skipped: Vec<(Date, Text)>,
    pub warnings: Vec<Diagnostic>,
}

pub fn find_right<'t>(tariff: &'t Tariff, name: &str) -> Result<Right<'t>, Diagnostic> {
    let names: Vec<String> = tariff.rights().into_iter().map(|right| right.deadline.head.name).collect();
    tariff.rights().into_iter().find(|right| right.deadline.head.name == name).ok_or_else(|| {
        let message = text!("There is no deadline {name}", "Es gibt keine Frist {name}", name = quoted(name));
        Diagnostic::error(Code::Usage, message).help(suggestion(name, names.iter().map(String::as_str)))
    })
}

pub struct DatedRight<'t> {
    pub right: Right<'t>,
    pub from: Date,
    /// `None` for one that is excluded or cannot be counted.
    pub date: Option<Date>,
}

/// The contract's and the statute's deadlines: from the earliest end where they count from that, else from the day asked for.
pub fn dated_rights<'t>(tariff: &'t Tariff, outlook: &Outlook<'_>) -> Vec<DatedRight<'t>> {
    let dated = |right: Right<'t>| {
        let from = if right.deadline.counts_from_end_of_term { outlook.earliest_end } else { outlook.day };
        DatedRight { date: count(tariff, &right, from).ok().map(|counted| counted.date), from, right }
    };
    tariff.rights().into_iter().map(dated).collect()
}

struct WorkingDays<'r> {
    right: &'r Right<'r>,
    state: Option<State>,
    skipped: Vec<(Date, Text)>,
    warnings: Vec<Diagnostic>,
}

impl WorkingDays<'_> {
    /// The day on which the period itself runs out.
    fn end_of_period(&mut self, from: Date) -> Result<Date, Diagnostic> {
        Ok(match self.right.deadline.counting {
            Counting::After(length, _) => end_of_period(from, length),
            Counting::Before(length) => last_day_in_time(from.previous(), length),
            Counting::DayOfMonth(day) => from.month().day_or_last(day),
            Counting::By(day) => {
                let in_year = |year| day.month.of(year).day_or_last(day.day);
                Some(in_year(from.year())).filter(|date| *date >= from).unwrap_or(in_year(from.year() + 1))
            }
            Counting::WorkingDay(number) => self.numbered(number, from.month())?,
        })
    }

    fn numbered(&mut self, number: u32, month: Month) -> Result<Date, Diagnostic> {
        let deadline = &self.right.deadline;
        let days = (0..month.days().count()).map(|offset| month.first_day().plus_days(offset));
        days.filter(|day| self.is_one(*day, deadline.saturday_counts)).nth(number as usize - 1).ok_or_else(|| {
            let message = text!(
                "{month} has fewer than {number} working days",
                "{month} hat weniger als {number} Werktage",
                month
            );
            let help = text!("Name an earlier working day.", "Nennen Sie einen früheren Werktag.");
            Diagnostic::error(Code::InvalidDate, message).at(deadline.head.span).help(help)
        })
    }

    fn on_or_after(&mut self, mut date: Date) -> Result<Date, Diagnostic> {
        let deadline = &self.right.deadline;
        // A Saturday may count on the way to the n-th working day, but § 193 still moves a deadline off it.
        let may_end_on_saturday = deadline.saturday_counts && !matches!(deadline.counting, Counting::WorkingDay(_));
        while !self.is_one(within_calendar(date, deadline.head.span)?, may_end_on_saturday) {
            date = date.next();
        }
        Ok(date)
    }

    fn is_one(&mut self, day: Date, saturday_counts: bool) -> bool {
        let (holidays, head) = (holidays_on(day), &self.right.deadline.head);
        let reason = match holidays.iter().find(|holiday| holiday.holds_in(self.state)) {
            Some(holiday) => Some(holiday.name.clone()),
            None if day.is_sunday() => Some(text!("Sunday", "Sonntag")),
            None => (day.is_saturday() && !saturday_counts).then(|| text!("Saturday", "Samstag")),
        };
        if let (None, Some(local)) = (&reason, holidays.iter().find(|holiday| holiday.may_hold_in(self.state))) {
            let message = text!(
                "{day} is a public holiday in some places ({name}), and was counted as a working day",
                "Der {day} ist mancherorts Feiertag ({name}) und wurde als Werktag gezählt",
                day,
                name = local.name
            );
            let help = match self.state {
                Some(_) => text!(
                    "Where it is one, the deadline ends a working day later.",
                    "Wo er Feiertag ist, endet die Frist einen Werktag später."
                ),
                None => text!(
                    "Name the state in the tariff's header, such as: state BY",
                    "Nennen Sie das Bundesland im Kopf des Tarifs, etwa: state BY"
                ),
            };
            self.warnings
                .push(Diagnostic::warning(Code::LocalHoliday, message).at(head.span).about(&head.name).help(help));
        }
        self.skipped.extend(reason.clone().map(|reason| (day, reason)));
        reason.is_none()
    }
}

fn refuse_if_excluded(right: &Right<'_>) -> Result<(), Diagnostic> {
    let head = &right.deadline.head;
    if let Some(exclusion) = right.excluded_by {
        let message = text!(
            "The contract excludes {provision}",
            "Der Vertrag schließt {provision} aus",
            provision = head.notes.clause
        );
        let help = text!(
            "Whether that holds is a question of § 1 Abs. 3 AVBFernwärmeV; take advice.",
            "Ob das wirksam ist, richtet sich nach § 1 Abs. 3 AVBFernwärmeV; holen Sie Rat ein."
        );
        return Err(Diagnostic::error(Code::StatuteExcluded, message)
            .at(exclusion.head.span)
            .about(&head.name)
            .help(help));
    }
    Ok(())
}

pub fn count(tariff: &Tariff, right: &Right<'_>, from: Date) -> Result<Counted, Diagnostic> {
    refuse_if_excluded(right)?;
    let (deadline, head) = (&right.deadline, &right.deadline.head);
    let mut days = WorkingDays { right, state: tariff.state, skipped: Vec::new(), warnings: Vec::new() };
    let runs_out = days.end_of_period(from)?;
    let mut date = match deadline.counting {
        Counting::After(_, Some(Boundary::EndOf(unit))) => unit.around(runs_out).days.last,
        Counting::After(_, Some(Boundary::StartOf(unit))) => unit.around(runs_out).days.last.next(),
        _ => runs_out,
    };
    if deadline.next_working_day {
        date = days.on_or_after(date)?;
    }
    if date.year() < holidays::FIRST_YEAR
        && (deadline.next_working_day || matches!(deadline.counting, Counting::WorkingDay(_)))
    {
        let year = holidays::FIRST_YEAR;
        let message =
            text!("Public holidays are on record only from {year}", "Feiertage sind erst ab {year} hinterlegt");
        days.warnings.push(
            Diagnostic::warning(Code::LocalHoliday, message)
                .at(head.span)
                .help(text!("Check this date by hand.", "Prüfen Sie diesen Termin von Hand.")),
        );
    }
    days.warnings.dedup();
    Ok(Counted {
        date: within_calendar(date, head.span)?,
        runs_out: Some(runs_out).filter(|day| *day != date),
        skipped: days.skipped,
        warnings: days.warnings,
    })
}
