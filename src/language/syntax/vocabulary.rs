//! What the language's fixed words and phrases stand for. The tree and the checked model share these.

use crate::base::calendar::{Date, DayOfYear, Days, Duration, Grain, Month, MonthOfYear, Period};
use crate::base::keyword::keywords;
use crate::base::number::{Figure, Number};
use crate::base::statute::MonthWeights;
use crate::base::text::{Text, text};

keywords! {
    RoleKind {
        Fuel = "fuel", Wages = "wages", Capital = "capital", Emissions = "emissions", Levy = "levy",
        Revenue = "revenue", Cost = "cost", Market = "market",
    }
}

keywords! {
    Fuel { Gas = "gas", Oil = "oil", Wood = "wood", Coal = "coal", Power = "power", Heat = "heat", Other = "other" }
}

impl Fuel {
    pub fn name(self) -> Text {
        match self {
            Fuel::Gas => text!("gas", "Erdgas"),
            Fuel::Oil => text!("oil", "Heizöl"),
            Fuel::Wood => text!("wood", "Holz"),
            Fuel::Coal => text!("coal", "Kohle"),
            Fuel::Power => text!("electricity", "Strom"),
            Fuel::Heat => text!("bought-in heat", "bezogene Wärme"),
            Fuel::Other => text!("other", "Sonstiges"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Role {
    pub kind: RoleKind,
    pub fuel: Option<Fuel>,
}

keywords! {
    PriceKind { Energy = "energy", Capacity = "capacity", Meter = "meter", Emission = "emission", Levy = "levy", Fee = "fee" }
}

keywords! {
    Frequency { Daily = "daily", Monthly = "monthly", Quarterly = "quarterly", Yearly = "yearly", Dated = "dated" }
}

impl Frequency {
    /// The periods that a mean runs over; a daily series is averaged month by month.
    pub fn grain(self) -> Grain {
        match self {
            Frequency::Daily | Frequency::Monthly => Grain::Month,
            Frequency::Quarterly => Grain::Quarter,
            Frequency::Yearly => Grain::Year,
            Frequency::Dated => Grain::Day,
        }
    }
}

keywords! {
    CalendarUnit { Month = "month", Quarter = "quarter", Year = "year" }
}

impl CalendarUnit {
    pub fn around(self, day: Date) -> Period {
        let grain = match self {
            CalendarUnit::Month => Grain::Month,
            CalendarUnit::Quarter => Grain::Quarter,
            CalendarUnit::Year => Grain::Year,
        };
        Period::around(day, grain)
    }
}

keywords! {
    Interval { Yearly = "yearly", HalfYearly = "half-yearly", Quarterly = "quarterly", Monthly = "monthly" }
}

impl Interval {
    pub fn months(self) -> i32 {
        match self {
            Interval::Yearly => 12,
            Interval::HalfYearly => 6,
            Interval::Quarterly => 3,
            Interval::Monthly => 1,
        }
    }
}

/// When a price adjusts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Schedule {
    pub interval: Interval,
    pub on: DayOfYear,
    /// The base holds before this day.
    pub from: Option<Date>,
}

impl Schedule {
    fn in_month(&self, month: Month) -> Date {
        month.day_or_last(self.on.day)
    }

    /// The last adjustment date on or before `day`, whatever `from` says.
    pub fn latest(&self, day: Date) -> Date {
        let past = day.month().since(self.on.month.of(day.year())).rem_euclid(self.interval.months());
        let candidate = self.in_month(day.month().plus(-past));
        if candidate <= day { candidate } else { self.before(candidate) }
    }

    pub fn before(&self, adjustment: Date) -> Date {
        self.in_month(adjustment.month().plus(-self.interval.months()))
    }

    pub fn after(&self, adjustment: Date) -> Date {
        self.in_month(adjustment.month().plus(self.interval.months()))
    }

    /// Windows repeat every year, so any year's dates show how one behaves.
    pub fn sample_dates(self) -> impl Iterator<Item = Date> {
        self.in_year(Date::SAMPLE.year())
    }

    /// The adjustment dates of one year.
    pub fn in_year(self, year: i32) -> impl Iterator<Item = Date> {
        let first = self.after(self.latest(Days::of_year(year).first.previous()));
        std::iter::successors(Some(first), move |date| Some(self.after(*date)))
            .take_while(move |date| date.year() == year)
    }
}

/// `Nov Y-2`, `Q3 Y` or `Y`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RelativePeriod {
    pub grain: Grain,
    pub first_month: MonthOfYear,
    pub years: i32,
}

impl RelativePeriod {
    pub fn at(self, adjustment: Date) -> Period {
        Period::around(self.first_month.of(adjustment.year() + self.years).first_day(), self.grain)
    }
}

/// Which values an index reads, relative to an adjustment date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Window {
    Trailing { months: i32, lag: i32 },
    Between(RelativePeriod, RelativePeriod),
    ValueOf(RelativePeriod),
    InForce,
}

impl Window {
    /// The end lies before the start if the window is empty.
    pub fn days(self, adjustment: Date) -> Days {
        match self {
            Window::Trailing { months, lag } => {
                adjustment.month().plus(-lag - months).through(adjustment.month().plus(-lag - 1))
            }
            Window::Between(first, last) => {
                Days { first: first.at(adjustment).days.first, last: last.at(adjustment).days.last }
            }
            Window::ValueOf(period) => period.at(adjustment).days,
            Window::InForce => Days::single(adjustment),
        }
    }
}

/// Which quotes of a daily series count.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Sampling {
    #[default]
    MonthlyMeans,
    AllDays,
    DayOfMonth(u32),
    On(Vec<DayOfYear>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Weighting {
    Months(MonthWeights),
    Series(String),
}

/// The year in `2021 = 100`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BaseYear(pub i32);

impl std::fmt::Display for BaseYear {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{} = 100", self.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rebase {
    LongSeries,
    Factor { year: BaseYear, factor: Figure },
    Base { year: BaseYear, base: Figure },
}

impl Rebase {
    /// `None` for one that serves any.
    pub fn year(&self) -> Option<BaseYear> {
        match self {
            Rebase::LongSeries => None,
            Rebase::Factor { year, .. } | Rebase::Base { year, .. } => Some(*year),
        }
    }

    /// Whether it changes the base value, and leaves the data as it is.
    pub fn moves_base(&self) -> bool {
        !matches!(self, Rebase::Factor { .. })
    }
}

keywords! {
    /// Which VAT a bill bears where the rate changes within it.
    VatMethod { Split = "split", End = "end" }
}

/// How a metered quantity is split over time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Metering {
    ByDays,
    ByMonths(MonthWeights),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proration {
    Day,
    DayOf365,
    Month,
    StartedMonth,
    EachMonth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notice {
    pub length: Duration,
    pub to_end_of: Option<CalendarUnit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    StartOf(CalendarUnit),
    EndOf(CalendarUnit),
}

/// How a deadline is counted from a given day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counting {
    After(Duration, Option<Boundary>),
    Before(Duration),
    WorkingDay(u32),
    DayOfMonth(u32),
    /// The next such day.
    By(DayOfYear),
}

keywords! {
    /// What a supplier reserves the right to change.
    Reserved { Formula = "formula", Price = "price", Terms = "terms" }
}

keywords! {
    /// What a reserved change is tied to.
    Reason { Discretion = "discretion", Taxes = "taxes", IndexEnds = "index ends", Costs = "costs" }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
}

impl Operator {
    pub fn symbol(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "−",
            Operator::Multiply => "×",
            Operator::Divide => "/",
            Operator::Less => "<",
            Operator::LessOrEqual => "≤",
            Operator::Greater => ">",
            Operator::GreaterOrEqual => "≥",
            Operator::Equal => "=",
            Operator::NotEqual => "≠",
            Operator::And => "and",
            Operator::Or => "or",
        }
    }

    /// `None` for a division by zero.
    pub fn apply(self, left: &Number, right: &Number) -> Option<Number> {
        Some(match self {
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply | Operator::And => left * right,
            Operator::Divide => left.checked_div(right)?,
            Operator::Or => left.max(right).clone(),
            comparison => comparison.accepts(left.cmp(right)).into(),
        })
    }

    /// Higher binds tighter.
    pub fn precedence(self) -> u8 {
        match self {
            Operator::Or => 1,
            Operator::And => 2,
            Operator::Add | Operator::Subtract => 4,
            Operator::Multiply | Operator::Divide => 5,
            _ => 3,
        }
    }

    /// For a comparison: whether it holds where the left side compares so with the right.
    #[inline]
    pub fn accepts(self, ordering: std::cmp::Ordering) -> bool {
        // A table in place of branches, since a list asks this for every customer.
        let less_equal_greater: u8 = match self {
            Operator::Less => 0b100,
            Operator::LessOrEqual => 0b110,
            Operator::Greater => 0b001,
            Operator::GreaterOrEqual => 0b011,
            Operator::NotEqual => 0b101,
            _ => 0b010,
        };
        less_equal_greater >> (1 - ordering as i8) & 1 == 1
    }
}
