//! JSON of `term` and `deadline`.

use schemars::JsonSchema;
use serde::Serialize;

use super::Day;
use crate::base::calendar::Date;
use crate::engine::term::{DatedRight, Outlook};
use crate::language::model::Right;
use crate::report::term::NoticeDate;

#[derive(Serialize, JsonSchema)]
pub struct Term {
    on: Day,
    earliest_end: Day,
    /// Null for a contract that ends by itself.
    notice_by: Option<Day>,
    clause: Option<String>,
    /// The running term and the renewals ahead.
    terms: Vec<Stage>,
    /// Each counted from the earliest end where the file says so. The others are as if they began on `on`.
    deadlines: Vec<Deadline>,
}

#[derive(Serialize, JsonSchema)]
struct Stage {
    /// 0 for the initial term.
    renewal: usize,
    from: Option<Day>,
    to: Option<Day>,
    notice_by: Option<Day>,
}

#[derive(Serialize, JsonSchema)]
pub struct Deadline {
    name: String,
    from: Day,
    /// Null for a right that the contract excludes.
    date: Option<Day>,
    clause: Option<String>,
    statutory: bool,
    excluded: bool,
    counts_from_end_of_term: bool,
}

impl Deadline {
    pub fn of(right: &Right<'_>, from: Date, date: Option<Date>) -> Deadline {
        let (head, date) = (&right.deadline.head, date.map(Day::from));
        Deadline {
            name: head.name.clone(),
            from: from.into(),
            date,
            clause: head.notes.clause.clone(),
            statutory: right.is_statutory,
            excluded: right.excluded_by.is_some(),
            counts_from_end_of_term: right.deadline.counts_from_end_of_term,
        }
    }
}

impl Term {
    pub fn of(outlook: &Outlook<'_>, rights: &[DatedRight<'_>]) -> Term {
        let stages = outlook.stages.iter().map(|stage| Stage {
            renewal: stage.renewal,
            from: stage.days.start().map(Day::from),
            to: stage.days.end().map(Day::from),
            notice_by: stage.notice_by.map(Day::from),
        });
        Term {
            on: outlook.day.into(),
            earliest_end: outlook.earliest_end.into(),
            notice_by: outlook.notice_by.map(Day::from),
            clause: outlook.term.head.notes.clause.clone(),
            terms: stages.collect(),
            deadlines: rights.iter().map(|dated| Deadline::of(&dated.right, dated.from, dated.date)).collect(),
        }
    }
}

#[derive(Serialize, JsonSchema)]
pub struct NoticeDates {
    customers: Vec<Customer>,
}

#[derive(Serialize, JsonSchema)]
struct Customer {
    id: String,
    earliest_end: Day,
    notice_by: Option<Day>,
}

impl NoticeDates {
    pub fn of(dates: &[NoticeDate]) -> NoticeDates {
        NoticeDates {
            customers: dates
                .iter()
                .map(|date| Customer {
                    id: date.id.clone(),
                    earliest_end: date.earliest_end.into(),
                    notice_by: date.notice_by.map(Day::from),
                })
                .collect(),
        }
    }
}
