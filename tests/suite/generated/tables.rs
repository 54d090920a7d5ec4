//! The tables of base prices that a generated contract can have.

use fastrand::Rng;

use super::pick;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    /// In kWh a year.
    Heat,
    /// In kW.
    Capacity,
    /// In l/h.
    Flow,
    /// In kWh for each m³ of water.
    HeatPerWater,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Base {
    /// In hundredths of the price's unit.
    Fixed(i64),
    /// In hundredths of a euro, or of a euro a year.
    LumpSum(i64),
    Agreed,
    /// 200 EUR a year, and a cent for each l/h.
    ByFlow,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Single,
    /// With the upper limits of all rows but the last.
    Tiers(Quantity, Vec<i64>),
    Bands(Quantity, Vec<i64>),
    /// Basis, then komfort.
    Plans,
    /// Winter for basis, winter for komfort, then summer from the one month to the other.
    Seasons(u32, u32),
}

#[derive(Clone, Debug)]
pub struct Table {
    pub shape: Shape,
    pub rows: Vec<Base>,
}

pub fn hundredths(figure: i64) -> String {
    format!("{}.{:02}", figure / 100, figure % 100)
}

impl Quantity {
    fn formula(self) -> &'static str {
        match self {
            Quantity::Heat => "$heat",
            Quantity::Capacity => "$capacity",
            Quantity::Flow => "$flow",
            Quantity::HeatPerWater => "$heat / max($water, «1 m³|10 hl»)",
        }
    }

    /// `below` for the heat per water, so that both kinds of limit are there.
    fn limit(self, limit: i64) -> String {
        let thousands = format!("{}.{:03}0", limit / 1_000, limit % 1_000);
        match self {
            Quantity::Heat => format!("up to «{limit} kWh|{thousands} MWh»"),
            Quantity::Capacity => format!("up to «{limit} kW|{thousands} MW»"),
            Quantity::Flow => format!("up to «{limit} l/h|{thousands} m³/h»"),
            Quantity::HeatPerWater => format!("below «{limit} kWh/m³|{thousands} MWh/m³»"),
        }
    }
}

impl Table {
    pub fn single(base: Base) -> Table {
        Table { shape: Shape::Single, rows: vec![base] }
    }

    /// One of those that the price of this name can have.
    pub fn of(name: &str, rng: &mut Rng) -> Table {
        use Base::{Agreed, ByFlow, Fixed, LumpSum};
        let (shape, rows) = match name {
            "ZP" => (
                Shape::Tiers(Quantity::Heat, pick(rng, &[[8_000, 50_000], [8_000, 50_000], [12_000, 30_000]]).to_vec()),
                vec![pick(rng, &[Fixed(910), LumpSum(70_000)]), Fixed(820), pick(rng, &[Fixed(630), Agreed])],
            ),
            "GP" => (
                Shape::Tiers(Quantity::Capacity, vec![pick(rng, &[15, 15, 10])]),
                vec![pick(rng, &[Fixed(3_120), LumpSum(42_000)]), Fixed(2_500)],
            ),
            "LP" => (Shape::Tiers(Quantity::Capacity, vec![pick(rng, &[15, 20])]), vec![Fixed(500), Fixed(333)]),
            "BP" => {
                (Shape::Bands(Quantity::HeatPerWater, vec![pick(rng, &[200, 350])]), vec![Fixed(1_200), Fixed(1_000)])
            }
            "MP" => (
                Shape::Bands(Quantity::Flow, vec![pick(rng, &[1_500, 1_000])]),
                vec![Fixed(4_040), pick(rng, &[Fixed(24_000), ByFlow])],
            ),
            "WP" => {
                let (first, last) = pick(rng, &[(3, 10), (3, 10), (5, 9)]);
                (Shape::Seasons(first, last), vec![Fixed(910), Fixed(870), Fixed(555)])
            }
            _ => (Shape::Plans, vec![Fixed(0), Fixed(777)]),
        };
        Table { shape, rows }
    }

    pub fn has_tiers(&self) -> bool {
        matches!(self.shape, Shape::Tiers(..))
    }

    pub fn has_lump_sum(&self) -> bool {
        matches!(self.rows[0], Base::LumpSum(_))
    }

    fn figure(&self, row: usize) -> String {
        match self.rows[row] {
            Base::Fixed(figure) => hundredths(figure),
            Base::LumpSum(sum) if matches!(self.shape, Shape::Tiers(Quantity::Heat, _)) => {
                hundredths(sum) + " EUR flat"
            }
            Base::LumpSum(sum) => hundredths(sum) + " EUR/year flat",
            Base::Agreed => "$agreed".to_owned(),
            Base::ByFlow => "200 EUR/year + $flow * 0.01 EUR*h/l/year".to_owned(),
        }
    }

    /// What follows `base`.
    pub fn written(&self) -> String {
        const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
        let with_limits = |kind: &str, quantity: &Quantity, limits: &[i64]| {
            let starts = limits.iter().map(|limit| quantity.limit(*limit)).chain(["above".to_owned()]);
            let rows: String =
                starts.enumerate().map(|(row, start)| format!("{start}: {}\n", self.figure(row))).collect();
            format!("{kind} of {} {{\n{rows}}}", quantity.formula())
        };
        let plans = || {
            let [basis, komfort] = [0, 1].map(|row| self.figure(row));
            format!("by $plan {{\n«basis: {basis}\nkomfort: {komfort}|komfort: {komfort}\nbasis: {basis}»\n}}")
        };
        match &self.shape {
            Shape::Single => self.figure(0),
            Shape::Tiers(quantity, limits) => with_limits("tiers", quantity, limits),
            Shape::Bands(quantity, limits) => with_limits("bands", quantity, limits),
            Shape::Plans => plans(),
            Shape::Seasons(first, last) => {
                let [before, first, last, after] =
                    [first - 2, first - 1, last - 1, *last].map(|at| MONTHS[at as usize]);
                format!("by month {{\n{after} to {before}: {}\n{first} to {last}: {}\n}}", plans(), self.figure(2))
            }
        }
    }
}
