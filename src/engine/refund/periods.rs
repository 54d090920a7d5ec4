//! Which rises can still be contested, and which claims are time-barred.

use std::collections::HashMap;

use crate::base::calendar::{Date, Days, Duration, TimeUnit};
use crate::base::text::Text;
use crate::engine::term::count;
use crate::language::model::{Counting, Deadline, Right, Tariff};

/// The end of three years.
#[derive(Clone, Copy)]
pub struct LastDay {
    pub by_calendar: Date,
    /// After § 193 BGB.
    pub day: Date,
}

impl LastDay {
    /// Whether a day is in time only because of § 193 BGB.
    pub fn decides(self, day: Date) -> bool {
        self.by_calendar < day && day <= self.day
    }
}

/// Counts each period once, since a list has few different days.
pub struct Periods<'p> {
    tariff: &'p Tariff,
    known: HashMap<Date, LastDay>,
}

#[derive(Clone)]
pub struct Objection {
    pub day: Date,
    /// None was made that still counts, so one on the day of the calculation is assumed.
    pub is_assumed: bool,
    pub lapsed: Vec<Date>,
    /// For an early one.
    pub repeated: Option<Date>,
    /// Until when an early one must be repeated, if it has not been.
    pub repeat_by: Option<Date>,
    pub rests_on_moved_day: bool,
}

impl<'p> Periods<'p> {
    pub fn new(tariff: &'p Tariff) -> Periods<'p> {
        Periods { tariff, known: HashMap::new() }
    }

    pub fn three_years_from(&mut self, event: Date) -> LastDay {
        *self.known.entry(event).or_insert_with(|| {
            let counting = Counting::After(Duration::new(3, TimeUnit::Years), None);
            let deadline = Deadline {
                head: self.tariff.head.clone(),
                counting,
                next_working_day: true,
                saturday_counts: false,
                counts_from_end_of_term: false,
            };
            let right = Right {
                deadline,
                title: Text::default(),
                remark: Text::default(),
                is_statutory: true,
                excluded_by: None,
            };
            let by_calendar = event.plus_months(36);
            LastDay { by_calendar, day: count(self.tariff, &right, event).map_or(by_calendar, |counted| counted.date) }
        })
    }

    /// §§ 195 and 199 BGB, from the end of the year in which the bill arrived.
    pub fn last_day_to_sue(&mut self, received: Date) -> LastDay {
        self.three_years_from(Days::of_year(received.year()).last)
    }

    /// `made` is in order of time. One within three years of the first bill lapses unless it is repeated within three.
    pub fn objection(&mut self, made: &[Date], first_receipt: Date, today: Date) -> Objection {
        let mut objection = Objection {
            day: today,
            is_assumed: true,
            lapsed: Vec::new(),
            repeated: None,
            repeat_by: None,
            rests_on_moved_day: false,
        };
        let early_until = self.three_years_from(first_receipt).day;
        for (position, day) in made.iter().copied().enumerate() {
            if day > early_until {
                return Objection { day, is_assumed: false, ..objection };
            }
            let (limit, next) = (self.three_years_from(day), made.get(position + 1).copied());
            if next.unwrap_or(today) <= limit.day {
                let (repeat_by, rests_on_moved_day) =
                    (next.is_none().then_some(limit.day), limit.decides(next.unwrap_or(today)));
                return Objection {
                    day,
                    is_assumed: false,
                    repeated: next,
                    repeat_by,
                    rests_on_moved_day,
                    ..objection
                };
            }
            objection.lapsed.push(day);
        }
        objection
    }
}
