//! A price, its versions and its table of base values.

use std::collections::BTreeSet;

use super::gross::Statement;
use super::{Element, Expr, Head, InputId, Node, Operator, PriceId, PriceKind, Reads, Reference, Schedule, Timeline};
use crate::base::calendar::{Date, Days, MonthOfYear};
use crate::base::number::{Figure, Number, Rounding};
use crate::base::source::{Span, Spanned};
use crate::base::statute::VatClass;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::{Quantity, Unit};

#[derive(Debug)]
pub struct Price {
    /// Of the version that stands first in the file.
    pub head: Head,
    /// In order of time, without overlaps.
    pub versions: Vec<Version>,
    /// The inputs that its rates depend on, through other prices too. Choosing a row is not among them.
    pub rate_inputs: BTreeSet<InputId>,
}

impl Price {
    pub fn version_on(&self, day: Date) -> Option<&Version> {
        self.versions.iter().find(|version| version.valid.contains(day))
    }

    /// Whether its factor is the same for every row.
    pub fn has_one_factor(&self) -> bool {
        self.versions.iter().all(|version| version.has_one_factor() && version.charged.is_empty())
    }

    pub fn position_on(&self, day: Date) -> Option<usize> {
        self.versions.iter().position(|version| version.valid.contains(day))
    }

    pub fn is_charged_on(&self, day: Date) -> bool {
        self.version_on(day).is_some_and(|version| version.charged_on(day).is_some())
    }

    /// The first day from `day` on on which it is in force.
    pub fn first_day_from(&self, day: Date) -> Option<Date> {
        self.versions.iter().find(|version| version.valid.last >= day).map(|version| day.max(version.valid.first))
    }

    /// The last day up to `day` on which it is in force.
    pub fn last_day_until(&self, day: Date) -> Option<Date> {
        self.versions.iter().rfind(|version| version.valid.first <= day).map(|version| day.min(version.valid.last))
    }

    /// The earlier version whose last price a chain or a threshold goes on from.
    pub fn predecessor(&self, own: PriceId, version: &Version) -> Option<&Version> {
        let eve = version.schedule?.latest(version.valid.start()?).previous();
        let goes_on = version.looks_back(own) && !version.starts_own_chain(own) && !version.is_at_base_on(eve);
        self.versions.iter().rfind(|earlier| earlier.valid.first <= eve).filter(|_| goes_on)
    }

    /// The inputs that stand in its rows.
    pub fn row_inputs(&self) -> impl Iterator<Item = InputId> + '_ {
        self.versions.iter().flat_map(Version::rows).flat_map(|row| row.inputs.iter().copied())
    }

    pub fn selector_inputs(&self) -> impl Iterator<Item = InputId> + '_ {
        self.versions.iter().filter_map(Version::selector).flat_map(|selector| selector.inputs.iter().copied())
    }
}

#[derive(Debug)]
pub struct Version {
    pub head: Head,
    pub unit: Unit,
    pub kind: Option<PriceKind>,
    pub valid: Days,
    pub base: Base,
    pub schedule: Option<Schedule>,
    pub formula: Option<Expr>,
    /// Of the formula.
    pub reads: Reads,
    /// The formula is the base, or the price's own previous value, times a factor.
    pub proportional: bool,
    pub stated_weights: Vec<(Spanned<Element>, Number)>,
    /// `None` for a price that is exact or has no formula.
    pub rounding: Option<Rounding>,
    /// The price stays unless the formula's result differs from it by more than this share.
    pub threshold: Option<Number>,
    /// In order of time, without overlaps.
    pub charged: Vec<Charged>,
    pub vat: VatClass,
    pub statement: Statement,
    /// The months in which its figures change with seasons that it reads or goes on from.
    pub inherited_seasons: BTreeSet<MonthOfYear>,
}

/// What the supplier charges in place of the clause's price.
#[derive(Debug)]
pub struct Charged {
    pub days: Days,
    /// One for each row, in its unit.
    pub figures: Vec<Figure>,
    pub span: Span,
}

impl Version {
    /// Of a price that has no rounding.
    pub const FEWEST_DECIMALS: u32 = 2;

    /// That a published figure is taken to have.
    pub fn fewest_decimals(&self) -> u32 {
        self.rounding.as_ref().map_or(Version::FEWEST_DECIMALS, |rounding| rounding.decimals)
    }

    pub fn table(&self) -> Option<&Table> {
        if let Base::Table(table) = &self.base { Some(table) } else { None }
    }

    /// The price whose factor it takes, where its formula is its base times that and no more.
    pub fn follows(&self) -> Option<PriceId> {
        let Node::Binary(Operator::Multiply, sides) =
            &self.formula.as_ref().filter(|_| self.schedule.is_none())?.ungrouped().node
        else {
            return None;
        };
        match sides.each_ref().map(|side| &side.ungrouped().node) {
            [Node::Reference(Reference::PriceBase(own)), Node::Reference(Reference::Factor(leader))]
            | [Node::Reference(Reference::Factor(leader)), Node::Reference(Reference::PriceBase(own))]
                if own != leader =>
            {
                Some(*leader)
            }
            _ => None,
        }
    }

    /// A threshold may hold one row back and not another.
    pub fn has_one_factor(&self) -> bool {
        self.proportional && self.threshold.is_none()
    }

    pub fn charged_on(&self, day: Date) -> Option<&Charged> {
        self.charged.iter().find(|charged| charged.days.contains(day))
    }

    pub fn has_seasons(&self) -> bool {
        self.season_starts().next().is_some()
    }

    /// By its own table, or by what it reads.
    pub fn is_seasonal(&self) -> bool {
        self.has_seasons() || self.inherits_seasons()
    }

    /// Whether it changes with seasons that it has no rows for.
    pub fn inherits_seasons(&self) -> bool {
        !self.inherited_seasons.is_empty()
    }

    /// Of its own table.
    pub fn season_starts(&self) -> impl Iterator<Item = &MonthOfYear> {
        self.selector().into_iter().flat_map(|selector| &selector.season_starts)
    }

    pub fn selector(&self) -> Option<&Selector> {
        self.table()?.selector.as_ref()
    }

    pub fn rows(&self) -> &[Row] {
        self.table().map_or(&[], |table| &table.rows)
    }

    /// Whether each adjustment starts from the price before.
    pub fn chains(&self, own: PriceId) -> bool {
        self.reads.previous.contains_key(&Reference::Price(own))
    }

    /// Whether an adjustment depends on the price before, as in a chain or under a threshold.
    pub fn looks_back(&self, own: PriceId) -> bool {
        self.chains(own) || self.threshold.is_some()
    }

    /// A chain whose base would otherwise count for nothing starts from it, and not from the version before.
    pub fn starts_own_chain(&self, own: PriceId) -> bool {
        self.chains(own) && self.table().is_some() && !self.reads.all().any(|read| read == Reference::PriceBase(own))
    }

    /// `None` unless the base holds until a first adjustment.
    pub fn first_adjustment(&self) -> Option<Date> {
        self.schedule?.from
    }

    /// Whether the day lies before the first adjustment.
    pub fn waits_on(&self, day: Date) -> bool {
        self.first_adjustment().is_some_and(|first| day < first)
    }

    /// Whether it has a base, and no adjustment up to that day has moved it.
    pub fn is_at_base_on(&self, day: Date) -> bool {
        self.table().is_some() && self.waits_on(self.schedule.map_or(day, |schedule| schedule.latest(day)))
    }

    pub fn row_count(&self) -> usize {
        self.rows().len().max(1)
    }

    pub fn is_lump_sum(&self, row: usize) -> bool {
        self.rows().get(row).is_some_and(|row| row.flat)
    }

    pub fn row_unit(&self, row: usize) -> &Unit {
        self.rows().get(row).map_or(&self.unit, |row| &row.unit)
    }

    /// The row that stands for the whole table in a derivation: the first that is a rate and not free.
    pub fn leading_row(&self) -> usize {
        self.rows().iter().position(|row| !row.flat && row.rate.constant() != Some(Number::ZERO)).unwrap_or(0)
    }
}

#[derive(Clone, Debug)]
pub enum Base {
    None,
    Table(Table),
    Values(Timeline),
}

/// A single base value is a table of one row without a selector.
#[derive(Clone, Debug)]
pub struct Table {
    pub selector: Option<Selector>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableKind {
    Tiers,
    Bands,
    Options,
    /// Tables within each other, bands of a date, or seasons: each innermost row is a row of the price.
    Cases,
}

/// The customer's value that picks rows.
#[derive(Clone, Debug)]
pub struct Selector {
    pub kind: TableKind,
    /// For cases, the position of the row.
    pub quantity: Expr,
    /// What the file says that the rows go by.
    pub criteria: Vec<Expr>,
    pub season_starts: BTreeSet<MonthOfYear>,
    pub inputs: BTreeSet<InputId>,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub key: RowKey,
    pub rate: Expr,
    /// That the rate reads.
    pub inputs: BTreeSet<InputId>,
    /// The decimals that it is written with.
    pub decimals: u32,
    /// The price's own, except for a lump sum.
    pub unit: Unit,
    pub flat: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RowKey {
    Only,
    UpTo(Quantity),
    Below(Quantity),
    Above,
    Option { position: Number, name: String },
    Case { position: Number, label: Text },
}

impl RowKey {
    /// Whether both end at the same place, in whatever unit and wherever an option stands in its list.
    pub fn is_like(&self, other: &RowKey) -> bool {
        match (self, other) {
            (RowKey::UpTo(own), RowKey::UpTo(other)) | (RowKey::Below(own), RowKey::Below(other)) => {
                own.base_value() == other.base_value()
            }
            (RowKey::Option { name, .. }, RowKey::Option { name: other, .. }) => name == other,
            (RowKey::Case { label, .. }, RowKey::Case { label: other, .. }) => label == other,
            _ => self == other,
        }
    }

    pub fn limit(&self) -> Option<&Quantity> {
        match self {
            RowKey::UpTo(limit) | RowKey::Below(limit) => Some(limit),
            RowKey::Only | RowKey::Above | RowKey::Option { .. } | RowKey::Case { .. } => None,
        }
    }
}

impl Version {
    /// "over 50 kW up to 100 kW"; empty for a price with a single rate.
    pub fn row_label(&self, row: usize) -> Text {
        let key = |row: usize| self.rows().get(row).map(|row| &row.key);
        let lower = match row.checked_sub(1).and_then(key) {
            Some(RowKey::UpTo(limit)) => text!("over {limit}", "über {limit}", limit),
            Some(RowKey::Below(limit)) => text!("from {limit}", "ab {limit}", limit),
            _ => Text::default(),
        };
        let label = match key(row) {
            Some(RowKey::UpTo(limit)) => lower.then(text!("up to {limit}", "bis {limit}", limit)),
            Some(RowKey::Below(limit)) => lower.then(text!("below {limit}", "unter {limit}", limit)),
            Some(RowKey::Option { name, .. }) => name.text(),
            Some(RowKey::Case { label, .. }) => label.clone(),
            _ => lower,
        };
        if self.is_lump_sum(row) { label.then(text!("flat", "pauschal")) } else { label }
    }
}
