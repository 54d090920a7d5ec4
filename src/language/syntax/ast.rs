//! What a file says, with names and units not yet checked against each other.

use super::vocabulary::{
    BaseYear, CalendarUnit, Counting, Frequency, Fuel, Metering, Notice, Operator, PriceKind, Proration, Reason,
    Rebase, Reserved, Role, Sampling, Schedule, VatMethod, Weighting, Window,
};
use crate::base::calendar::{Date, Days, Duration, Period, State};
use crate::base::number::{Figure, Number, Rounding};
use crate::base::source::{Span, Spanned};
use crate::base::statute::VatClass;
use crate::base::unit::{Quantity, Unit};

pub type Name = Spanned<String>;

#[derive(Debug)]
pub struct File {
    pub sections: Vec<Section>,
}

/// A `tariff` header and all that follows it.
#[derive(Debug, Default)]
pub struct Section {
    pub header: Option<Header>,
    pub inputs: Vec<Input>,
    pub indices: Vec<Index>,
    pub lets: Vec<Let>,
    pub prices: Vec<Price>,
    pub charges: Vec<Charge>,
    pub terms: Vec<Term>,
    pub deadlines: Vec<Deadline>,
    pub reservations: Vec<Reservation>,
    pub exclusions: Vec<Exclusion>,
    pub fuel_mix: Option<FuelMix>,
    pub acceptances: Vec<Acceptance>,
    pub published: Vec<Published>,
    pub examples: Vec<Example>,
    /// Names from declarations too broken to read; using one is no further error.
    pub unreadable_names: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Notes {
    pub clause: Option<String>,
    pub remarks: Vec<String>,
    pub assumptions: Vec<Assumption>,
}

#[derive(Clone, Debug)]
pub struct Assumption {
    /// The property that is assumed.
    pub span: Span,
    pub why: String,
}

/// What every declaration has.
#[derive(Clone, Debug, Default)]
pub struct Head {
    /// Empty for a declaration that has none.
    pub name: String,
    /// Of the name, or else of the first line.
    pub span: Span,
    pub extent: Span,
    pub title: Option<String>,
    pub notes: Notes,
    /// Some line of it could not be read, so what seems missing may not be.
    pub broken: bool,
}

impl Head {
    pub fn title_or_name(&self) -> &str {
        self.title.as_deref().unwrap_or(&self.name)
    }

    /// Whether its name may be the contract's own, like `AP` or `EP_nEHS`, and not the file's, like `setting_fee`.
    pub fn has_symbol(&self) -> bool {
        let is_word = |part: &str| {
            part.chars().count() > 2 && !part.chars().any(char::is_uppercase) && part.starts_with(char::is_alphabetic)
        };
        self.title.is_none() || !self.name.split('_').any(is_word)
    }

    pub fn symbol_or_title(&self) -> &str {
        if self.has_symbol() { &self.name } else { self.title_or_name() }
    }

    /// For readers who have not seen the file: the caption, without a name that is only the file's.
    pub fn label(&self) -> String {
        if self.has_symbol() { self.caption() } else { self.title_or_name().to_owned() }
    }

    /// "Arbeitspreis (AP)".
    pub fn caption(&self) -> String {
        match &self.title {
            Some(title) if !self.name.is_empty() => format!("{title} ({})", self.name),
            _ => self.title_or_name().to_owned(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Number(Figure, Option<Name>),
    Date(Date),
    Name(String),
    /// Follows a unit without a blank: a name, or else a mistyped unit.
    NameAfterUnit(String),
    Call(Name, Vec<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    If(Box<[Expr; 3]>),
    Group(Box<Expr>),
    /// Only as the whole of a `let`, a base or a row.
    Table(Box<Table>),
    /// Already reported.
    Unreadable,
}

#[derive(Clone, Debug, Default)]
pub struct Header {
    pub head: Head,
    pub supplier: Option<String>,
    pub letterhead: Letterhead,
    /// The files with the contract's own text.
    pub texts: Vec<Name>,
    pub valid: Option<Days>,
    pub state: Option<State>,
    pub data: Vec<Name>,
    pub vat: Vec<PeriodRow>,
    pub vat_method: Option<VatMethod>,
}

#[derive(Clone, Debug, Default)]
pub struct Letterhead {
    pub address: Option<String>,
    pub website: Option<String>,
    /// A path from the file's folder.
    pub logo: Option<Name>,
}

#[derive(Clone, Debug)]
pub struct PeriodRow {
    pub period: Period,
    pub amount: Spanned<Quantity>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum InputKind {
    Quantity(Unit),
    Count,
    YesNo,
    Date,
    Choice(Vec<String>),
}

#[derive(Debug, Default)]
pub struct Input {
    pub head: Head,
    pub kind: Option<InputKind>,
    pub metering: Option<Metering>,
    pub optional: bool,
    pub default: Option<Expr>,
}

#[derive(Debug)]
pub struct IndexBase {
    pub amount: Spanned<Quantity>,
    pub year: Option<BaseYear>,
    pub over: Option<Days>,
    /// Empty for the general base value.
    pub prices: Vec<Name>,
}

#[derive(Debug)]
pub struct Replacement {
    pub by: Name,
    pub from: Date,
}

#[derive(Debug, Default)]
pub struct Index {
    pub head: Head,
    pub unit: Option<Unit>,
    pub role: Option<Role>,
    pub series: Option<Name>,
    pub frequency: Option<Frequency>,
    pub table: Option<String>,
    pub measure: Option<String>,
    pub source: Option<String>,
    pub link: Option<String>,
    pub bases: Vec<IndexBase>,
    pub window: Option<Spanned<Window>>,
    pub sampling: Option<Spanned<Sampling>>,
    pub delivery: Option<CalendarUnit>,
    pub weighting: Option<Spanned<Weighting>>,
    pub rounding: Option<Rounding>,
    pub carry_forward: bool,
    pub rebases: Vec<Spanned<Rebase>>,
    pub replacement: Option<Replacement>,
    pub values: Vec<PeriodRow>,
}

#[derive(Clone, Debug)]
pub enum Limit {
    Amount(Spanned<Quantity>),
    Date(Spanned<Date>),
}

#[derive(Clone, Debug)]
pub struct TierRow {
    /// `None` for `above`.
    pub limit: Option<Limit>,
    pub includes_limit: bool,
    pub rate: Expr,
    pub flat: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct OptionRow {
    pub option: Name,
    /// The last month of a season.
    pub through: Option<Name>,
    pub rate: Expr,
}

#[derive(Clone, Debug)]
pub enum Table {
    Tiers(Expr, Vec<TierRow>),
    Bands(Expr, Vec<TierRow>),
    ByOption(Name, Vec<OptionRow>),
}

#[derive(Debug)]
pub enum PriceBase {
    Single(Expr),
    Table(Table),
    Values(Vec<PeriodRow>),
}

#[derive(Debug)]
pub struct ChargedRow {
    pub days: Days,
    /// It is a day that holds until the next row.
    pub is_open: bool,
    pub amounts: Vec<Spanned<Quantity>>,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct Price {
    pub head: Head,
    pub unit: Option<Unit>,
    pub kind: Option<PriceKind>,
    pub valid: Option<Days>,
    pub base: Option<Spanned<PriceBase>>,
    pub schedule: Option<Spanned<Schedule>>,
    pub formula: Option<Expr>,
    pub stated_weights: Vec<(Name, Number)>,
    pub rounding: Option<Rounding>,
    pub exact: bool,
    pub threshold: Option<Spanned<Number>>,
    pub charged: Vec<ChargedRow>,
    pub vat: Option<VatClass>,
    pub included_vat: Option<Spanned<Number>>,
    pub gross_rounding: Option<Rounding>,
}

#[derive(Debug, Default)]
pub struct Let {
    pub head: Head,
    pub unit: Option<Unit>,
    pub role: Option<Role>,
    pub formula: Option<Expr>,
}

#[derive(Debug, Default)]
pub struct Charge {
    pub head: Head,
    pub amount: Option<Expr>,
    pub when: Option<Expr>,
    pub valid: Option<Days>,
    pub proration: Option<Spanned<Proration>>,
    pub vat: Option<VatClass>,
}

#[derive(Clone, Debug)]
pub enum Initial<E> {
    Lasting(Duration),
    Until(E),
}

#[derive(Debug, Default)]
pub struct Term {
    pub head: Head,
    pub when: Option<Expr>,
    pub begins: Option<Expr>,
    pub initial: Option<Spanned<Initial<Expr>>>,
    pub renews: Option<Spanned<Duration>>,
    pub indefinite: bool,
    pub notice: Option<Spanned<Notice>>,
}

#[derive(Debug, Default)]
pub struct Deadline {
    pub head: Head,
    pub counting: Option<Spanned<Counting>>,
    pub next_working_day: Option<Span>,
    pub saturday_counts: bool,
    pub counts_from_end_of_term: bool,
}

#[derive(Clone, Debug)]
pub struct Reservation {
    pub head: Head,
    pub what: Reserved,
    pub reasons: Vec<Reason>,
}

#[derive(Clone, Debug)]
pub struct Exclusion {
    pub head: Head,
    pub provisions: Vec<Name>,
}

#[derive(Clone, Debug)]
pub struct FuelMix {
    pub head: Head,
    pub shares: Vec<(Spanned<Fuel>, Number)>,
}

#[derive(Clone, Debug)]
pub struct Acceptance {
    pub head: Head,
    pub code: Name,
    pub subject: Option<String>,
    pub because: String,
}

#[derive(Debug)]
pub struct Gross {
    pub amount: Spanned<Quantity>,
    /// The VAT rate, where it is not the day's.
    pub at: Option<Number>,
}

#[derive(Debug)]
pub struct PublishedRow {
    pub price: Name,
    pub net: Spanned<Quantity>,
    pub gross: Option<Gross>,
    pub factor: Option<Figure>,
    pub fuel_share: Option<Spanned<Quantity>>,
    pub differs: Option<String>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Published {
    pub head: Head,
    pub days: Days,
    pub rows: Vec<PublishedRow>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occasion {
    On(Date),
    Bill(Days),
}

#[derive(Debug)]
pub struct Given {
    pub name: Name,
    pub days: Option<Days>,
    pub value: Expr,
}

#[derive(Debug)]
pub enum Expected {
    Date(Date),
    Amount { net: Spanned<Quantity>, gross: Option<Gross> },
}

#[derive(Debug)]
pub struct Expectation {
    pub target: Expr,
    pub expected: Expected,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct Example {
    pub head: Head,
    pub occasion: Option<Occasion>,
    pub givens: Vec<Given>,
    pub expectations: Vec<Expectation>,
}
