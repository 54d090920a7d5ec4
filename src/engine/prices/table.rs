//! A customer's place in a price's tiers, bands or options.

use super::evaluator::Evaluator;
use super::frame::{Frame, Outlook, PriceKey};
use super::rates::{RowRate, Stage};
use super::trace::Trace;
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::Number;
use crate::base::source::Span;
use crate::base::text::{Localize, text};
use crate::engine::failure::{Failure, no_row};
use crate::engine::program::Value;
use crate::language::model::{Expr, Extreme, Operator, PriceId, RowKey, Selector, TableKind, Version};

/// The value for a row.
pub(super) type OfRow<'r> = &'r dyn Fn(usize) -> Value;

/// The part of a quantity that falls into one tier; in base units.
#[derive(Clone, Debug)]
pub struct Slice {
    pub row: usize,
    pub quantity: Number,
    pub amount: Number,
}

/// All that `total(…)` is worked out from.
pub struct Tiers {
    pub quantity: Value,
    /// The highest that the customer reaches.
    pub row: Value,
    /// Each one's price, and where it starts.
    pub rows: Vec<[Value; 2]>,
}

/// How a value must compare with a row's limit to stop there.
fn bound(key: &RowKey) -> Option<(Operator, Number)> {
    match key {
        RowKey::UpTo(limit) => Some((Operator::LessOrEqual, limit.base_value())),
        RowKey::Below(limit) => Some((Operator::Less, limit.base_value())),
        RowKey::Option { position, .. } | RowKey::Case { position, .. } => Some((Operator::Equal, position.clone())),
        RowKey::Only | RowKey::Above => None,
    }
}

fn tier_starts(version: &Version) -> impl Iterator<Item = Number> {
    let limits = version.rows().iter().filter_map(|row| Some(row.key.limit()?.base_value()));
    std::iter::once(Number::ZERO).chain(limits)
}

impl Evaluator<'_> {
    /// A formula that reads only inputs and the season, and that no probe moves.
    pub(super) fn of_customer(&self, expr: &Expr, outlook: Outlook) -> Value {
        self.actual().calculate(expr, Frame::outside_prices(Date::EARLIEST, outlook), &mut Trace::default())
    }

    /// What a table's limits are multiplied by: they are per year where its quantity grows with time.
    fn limit_scale(&self, selector: &Selector) -> Value {
        let growth = selector.quantity.growth;
        let operator = if growth < 0 { Operator::Divide } else { Operator::Multiply };
        (0..growth.abs()).fold(Value::ONE, |scale, _| self.program.binary(operator, &scale, &self.customer.years))
    }

    /// The band, option or season that the customer falls in, or the highest tier reached.
    pub(super) fn customers_row(&self, version: &Version, outlook: Outlook, span: Span) -> Value {
        let Some(selector) = version.selector() else { return Value::ZERO };
        let quantity = self.of_customer(&selector.quantity, outlook);
        let per_year = self.program.binary(Operator::Divide, &quantity, &self.limit_scale(selector));
        let bounds: Vec<_> = version.rows().iter().map(|row| bound(&row.key)).collect();
        self.program.row(&per_year, &bounds).or_because(|| {
            let shown = quantity.known().map(|quantity| selector.quantity.ty.show(quantity, self.tariff));
            no_row(version.head.name.text(), shown.text()).at(span).about(&version.head.name)
        })
    }

    pub fn own_row(&self, id: PriceId, day: Date, span: Span) -> Result<usize, Failure> {
        let key = self.key(id, day, self.outlook_on(day))?;
        let row = self.customers_row(self.version_of(key), key.outlook, span);
        row.known_position().ok_or_else(|| row.failure().cloned().unwrap_or_default())
    }

    pub(super) fn pick(&self, version: &Version, row: &Value, of_row: OfRow<'_>) -> Value {
        self.program.select(row, version.row_count(), of_row)
    }

    pub(super) fn pick_own(&self, version: &Version, outlook: Outlook, span: Span, of_row: OfRow<'_>) -> Value {
        self.pick(version, &self.customers_row(version, outlook, span), of_row)
    }

    /// Whether the customer's place in the table is known, and they pay nothing by this row in any season.
    pub(super) fn is_spared(&self, key: PriceKey, row: usize) -> Value {
        let version = self.version_of(key);
        let Some(selector) = version.selector().filter(|_| !version.has_seasons()) else { return Value::NO };
        let misses = if selector.kind == TableKind::Tiers { Operator::Less } else { Operator::NotEqual };
        let own = self.customers_row(version, key.outlook, Span::default());
        self.program.surely(&self.program.binary(misses, &own, &Value::position(row)))
    }

    /// A row whose figure depends on the very value that picks the row has one only for those who pay it.
    pub(super) fn if_paid(&self, key: PriceKey, row: usize, rate: impl FnOnce() -> RowRate) -> RowRate {
        let version = self.version_of(key);
        let is_spared = if self.row_reads_selector(key, row) { self.is_spared(key, row) } else { Value::NO };
        if is_spared == Value::YES {
            return RowRate::lacking(for_others(version, row));
        }
        let rate = rate();
        let masked = |value| self.program.choose(&is_spared, &Value::lacking(), value);
        RowRate { stated: masked(&rate.stated), unrounded: masked(&rate.unrounded), ..rate }
    }

    fn row_reads_selector(&self, key: PriceKey, row: usize) -> bool {
        let version = self.version_of(key);
        let (Some(selector), Some(row)) = (version.selector(), version.rows().get(row)) else { return false };
        !selector.inputs.is_disjoint(&row.inputs)
            || !selector.inputs.is_disjoint(&self.tariff.inputs_behind(&version.reads, Some(key.price)))
    }

    pub(super) fn top(&self, version: &Version, outlook: Outlook, span: Span, rate: OfRow<'_>) -> Value {
        let rate = |row| if version.is_lump_sum(row) { only_lump_sum(version).at(span).into() } else { rate(row) };
        self.pick_own(version, outlook, span, &rate)
    }

    pub(super) fn total(&self, version: &Version, outlook: Outlook, span: Span, rate: OfRow<'_>) -> Value {
        let Some(selector) = version.selector() else { return Value::lacking() };
        let quantity = self.of_customer(&selector.quantity, outlook);
        self.sum_of_tiers(version, &self.customers_row(version, outlook, span), &quantity, rate)
    }

    /// What a quantity costs that reaches into the tier `row`.
    ///
    /// Within a tier the sum is a straight line, so a list needs no step for each tier below. With 50 up to 10 kW
    /// and 20 above, it is 20 × quantity + (50 − 20) × 10 in the second tier.
    fn sum_of_tiers(&self, version: &Version, row: &Value, quantity: &Value, price: OfRow<'_>) -> Value {
        let program = &*self.program;
        let Some(selector) = version.selector() else { return Value::lacking() };
        let rates: Vec<Value> = (0..version.row_count())
            .map(|row| if version.is_lump_sum(row) { Value::ZERO } else { price(row) })
            .collect();
        let mut offsets = vec![Value::ZERO];
        for ([below, own], start) in rates.array_windows().zip(tier_starts(version).skip(1)) {
            let saved = program.binary(Operator::Subtract, below, own).scaled(&start);
            offsets.push(program.binary(Operator::Add, offsets.last().unwrap_or(&Value::ZERO), &saved));
        }
        let of_tier =
            |values: &[Value]| self.pick(version, row, &|row| values.get(row).cloned().unwrap_or(Value::ZERO));
        let scale = self.limit_scale(selector);
        // A lump sum pays for a tier and shrinks with it, unless the charge does that by prorating.
        let lump_scale = if self.customer.line.is_prorated { &Value::ONE } else { &scale };
        let lump_sum = if version.is_lump_sum(0) { price(0) } else { Value::ZERO };
        let parts = [(of_tier(&rates), quantity), (of_tier(&offsets), &scale), (lump_sum, lump_scale)];
        let mut sum = Value::ZERO;
        for (amount, times) in parts.into_iter().filter(|(amount, _)| *amount != Value::ZERO) {
            sum = program.binary(Operator::Add, &sum, &program.binary(Operator::Multiply, &amount, times));
        }
        sum
    }

    /// `None` where the price has no tiers that day, or a refund caps their sum as a whole.
    pub(in crate::engine) fn tiers(&self, id: PriceId, day: Date) -> Option<Tiers> {
        let key = self.key(id, day, self.outlook_on(day)).ok()?;
        let rates = Some(self.rates(Stage::Owed, key)).filter(|rates| rates.ceilings.is_empty())?;
        let version = self.version_of(key);
        let row = |(rate, start): (&RowRate, Number)| [rate.stated.clone(), start.into()];
        Some(Tiers {
            quantity: self.of_customer(&version.selector()?.quantity, key.outlook),
            row: self.customers_row(version, key.outlook, Span::default()),
            rows: rates.rows.iter().zip(tier_starts(version)).map(row).collect(),
        })
    }

    /// One for each tier that the customer reaches: what the sum grows by from its start to its end.
    pub fn slices(&self, id: PriceId, day: Date, span: Span) -> Result<Vec<Slice>, Failure> {
        let key = self.key(id, day, self.outlook_on(day))?;
        let rates = self.rates(Stage::Owed, key);
        let version = self.version_of(key);
        let selector = version.selector().ok_or_else(Failure::default)?;
        let whole = self.of_customer(&selector.quantity, key.outlook);
        let price = |row| self.on_footing(version, row, &rates.row(row), &self.customer.line.footing);
        let mut slices = Vec::new();
        let mut below = Slice { row: 0, quantity: Number::ZERO, amount: Number::ZERO };
        for (row, tier) in version.rows().iter().enumerate().take(self.own_row(id, day, span)? + 1) {
            let end =
                tier.key.limit().map_or(whole.clone(), |limit| self.limit_scale(selector).scaled(&limit.base_value()));
            let reach = self.program.extreme(Extreme::Min, &end, &whole);
            let amount = self.sum_of_tiers(version, &Value::position(row), &reach, &price).number()?;
            let so_far = Slice { row, quantity: reach.number()?, amount };
            slices.push(Slice {
                row,
                quantity: &so_far.quantity - &below.quantity,
                amount: &so_far.amount - &below.amount,
            });
            below = so_far;
        }
        Ok(slices)
    }
}

pub(super) fn for_others(version: &Version, row: usize) -> Failure {
    let name = &version.head.name;
    let message = text!(
        "{name} ({row}) depends on the customer's own value, which lies in another row",
        "{name} ({row}) hängt vom Wert des Kunden ab, und der liegt in einer anderen Zeile",
        row = version.row_label(row)
    );
    let help = text!("Give a value that lies in this row.", "Geben Sie einen Wert an, der in dieser Zeile liegt.");
    Failure::for_others(Diagnostic::error(Code::OutsideTable, message).at(version.head.span).about(name).help(help))
}

fn only_lump_sum(version: &Version) -> Diagnostic {
    let message = text!(
        "The customer reaches only the lump sum of {name}, which has no rate",
        "Der Kunde erreicht nur die Pauschale von {name}, und die hat keinen Satz",
        name = version.head.name
    );
    let help = text!("Say with “if” what applies in that tier.", "Legen Sie mit „if“ fest, was in dieser Stufe gilt.");
    Diagnostic::error(Code::OutsideTable, message).help(help)
}
