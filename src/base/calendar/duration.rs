//! Lengths of time as contracts state them.

use crate::base::keyword::keywords;
use crate::base::text::{Lang, Localize, text};

keywords! {
    TimeUnit { Days = "days", Weeks = "weeks", Months = "months", Years = "years" }
}

impl TimeUnit {
    /// How many of this make about a century.
    pub fn most(self) -> i32 {
        match self {
            TimeUnit::Days => 36_500,
            TimeUnit::Weeks => 5_200,
            TimeUnit::Months => 1_200,
            TimeUnit::Years => 100,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Duration {
    pub count: i32,
    pub unit: TimeUnit,
}

impl Duration {
    pub const fn new(count: i32, unit: TimeUnit) -> Duration {
        Duration { count, unit }
    }

    /// In days or months, so that equal lengths are equal.
    pub fn normalized(self) -> Duration {
        match self.unit {
            TimeUnit::Weeks => Duration::new(self.count * 7, TimeUnit::Days),
            TimeUnit::Years => Duration::new(self.count * 12, TimeUnit::Months),
            TimeUnit::Days | TimeUnit::Months => self,
        }
    }

    /// For a length in days: whether it is longer than so many months are on average.
    pub fn exceeds_months(self, months: i32) -> bool {
        self.in_months().map_or(self.normalized().count * 48 > months * 1461, |own| own > months)
    }

    pub fn in_months(self) -> Option<i32> {
        Some(self.normalized()).filter(|length| length.unit == TimeUnit::Months).map(|length| length.count)
    }
}

impl Localize for Duration {
    fn localize(&self, lang: Lang) -> String {
        let count = self.count;
        match (self.unit, count) {
            (TimeUnit::Days, 1) => text!("1 day", "1 Tag"),
            (TimeUnit::Days, _) => text!("{count} days", "{count} Tage"),
            (TimeUnit::Weeks, 1) => text!("1 week", "1 Woche"),
            (TimeUnit::Weeks, _) => text!("{count} weeks", "{count} Wochen"),
            (TimeUnit::Months, 1) => text!("1 month", "1 Monat"),
            (TimeUnit::Months, _) => text!("{count} months", "{count} Monate"),
            (TimeUnit::Years, 1) => text!("1 year", "1 Jahr"),
            (TimeUnit::Years, _) => text!("{count} years", "{count} Jahre"),
        }
        .localize(lang)
    }
}
