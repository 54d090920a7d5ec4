//! The prices that a generated contract has: versions, chains, followers, waivers and published figures.

use chrono::{Datelike, Months, NaiveDate};
use fastrand::Rng;

use super::tables::{Base, Shape, Table, hundredths};
use super::{date, pick};

/// The first nine are their base, or the price before, while all indices stand at their base.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Formula {
    Weighted,
    WithRole,
    MeanOfTwo,
    Lagging,
    InnerRounding,
    Chain,
    ChainOnLevel,
    Ratchet,
    OwnThreshold,
    /// A tenth more than that price.
    Reads(&'static str),
    /// What 100 kWh of the energy price cost.
    PerCubicMetre,
    TakesFactor,
    ChainOnEnergy,
}

use Formula::{Chain, ChainOnLevel, InnerRounding, Lagging, MeanOfTwo, OwnThreshold, Ratchet, Weighted, WithRole};

const OF_INDICES: [Formula; 9] =
    [Weighted, WithRole, MeanOfTwo, Lagging, InnerRounding, Chain, ChainOnLevel, Ratchet, OwnThreshold];
/// These keep a lump sum's unit.
const PROPORTIONAL: [Formula; 6] = [Weighted, WithRole, MeanOfTwo, Lagging, Chain, ChainOnLevel];

impl Formula {
    /// `P` stands for the price itself.
    fn written(self) -> String {
        let formula = match self {
            Weighted => "$P₀ * (0.2 + 0.5 * $G/$G₀ + 0.3 * $W/$W₀)",
            WithRole => "$P₀ * (0.6 * $mix + 0.4 * $W/$W₀)",
            MeanOfTwo => "$P₀ * (0.5 * ($G + previous($G)) / 2 / $G₀ + 0.5 * $W/$W₀)",
            Lagging => "$P₀ * previous($G) / $G₀",
            InnerRounding => "$P₀ * round(0.7 * $G/$G₀, 3) + $P₀ * 0.3 * $L/$L₀",
            Chain => "previous($P) * (0.1 + 0.6 * $G/previous($G) + 0.3 * $W/previous($W))",
            ChainOnLevel => "previous($P) * $level/previous($level)",
            Ratchet => "max(previous($P), $P₀ * $level)",
            OwnThreshold => {
                "if $P₀ * $level > previous($P) * 1.03 or $P₀ * $level < previous($P) * 0.97 then $P₀ * $level else previous($P)"
            }
            Formula::Reads(other) => return format!("${other} * 1.1"),
            Formula::PerCubicMetre => "$AP * 100 kWh/m³",
            Formula::TakesFactor => "$P₀ * factor($AP)",
            Formula::ChainOnEnergy => "previous($P) * (0.25 + 0.75 * $AP/previous($AP))",
        };
        formula.to_owned()
    }

    pub fn chains(self) -> bool {
        self.written().contains("previous($P)")
    }

    /// The price that it is worked out from.
    pub fn leader(self) -> Option<&'static str> {
        match self {
            Formula::Reads(other) => Some(other),
            Formula::PerCubicMetre | Formula::ChainOnEnergy => Some("AP"),
            _ => None,
        }
    }

    pub fn reads_base(self) -> bool {
        self.written().contains("$P₀")
    }

    /// It follows both fuel and the heat market, and moves both ways.
    pub fn is_sound(self) -> bool {
        self.written().contains("$W")
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Rhythm {
    written: &'static str,
    months: u32,
    /// One month in which it adjusts.
    month: u32,
}

const RHYTHMS: [Rhythm; 5] = [
    Rhythm { written: "yearly on 1 Jan", months: 12, month: 1 },
    Rhythm { written: "yearly on 1 Oct", months: 12, month: 10 },
    Rhythm { written: "half-yearly on 1 Apr", months: 6, month: 10 },
    Rhythm { written: "quarterly", months: 3, month: 10 },
    Rhythm { written: "monthly", months: 1, month: 10 },
];

impl Rhythm {
    fn day_in(self, year: i32) -> NaiveDate {
        NaiveDate::from_ymd_opt(year, self.month, 1).unwrap()
    }

    /// The last adjustment up to a day.
    pub fn latest(self, day: NaiveDate) -> NaiveDate {
        day.with_day(1).unwrap() - Months::new((day.month() + 12 - self.month) % self.months)
    }
}

/// Figures that hold on some days, one for each row, in hundredths.
#[derive(Clone, Debug)]
pub struct Stated {
    pub days: [NaiveDate; 2],
    pub figures: Vec<i64>,
}

impl Stated {
    fn of(days: [&str; 2], figures: &[i64]) -> Stated {
        Stated { days: days.map(date), figures: figures.to_vec() }
    }

    pub fn on(&self, day: NaiveDate, row: usize) -> Option<i64> {
        (self.days[0]..=self.days[1]).contains(&day).then(|| self.figures[row])
    }
}

#[derive(Clone, Debug)]
pub struct Version {
    pub start: NaiveDate,
    pub table: Option<Table>,
    pub formula: Formula,
    pub rhythm: Option<Rhythm>,
    pub first_adjustment: Option<NaiveDate>,
}

#[derive(Clone, Debug)]
pub struct Price {
    pub name: &'static str,
    unit: &'static str,
    pub versions: Vec<Version>,
    /// It includes 19 % VAT, and changes only beyond 8 %.
    pub is_gross: bool,
    /// Within the first version.
    pub charged: Option<Stated>,
    pub published: Option<Stated>,
}

/// Picks the prices of one contract.
pub struct Picker<'r> {
    pub rng: &'r mut Rng,
    /// Prices change only on 1 January, and nothing is charged or published in their place.
    pub is_yearly: bool,
}

impl Picker<'_> {
    pub fn prices(&mut self) -> Vec<Price> {
        let mut prices = vec![self.energy_price()];
        let units = [
            ("ZP", "ct/kWh"),
            ("BP", "ct/kWh"),
            ("GP", "EUR/kW/year"),
            ("LP", "EUR/kW/year"),
            ("MP", "EUR/year"),
            ("WP", "ct/kWh"),
            ("SP", "EUR/month"),
        ];
        prices.extend(units.map(|(name, unit)| self.with_table(name, unit)));
        // A version without a base has no factor.
        let has_factor = prices[0].versions.iter().all(|version| version.table.is_some());
        prices.extend(self.followers(has_factor));
        let formula = pick(self.rng, &PROPORTIONAL);
        let gross = Price::of("XP", "ct/kWh", self.adjusting(Some(Table::single(Base::Agreed)), formula));
        let charged = (!self.is_yearly).then(|| Stated::of(["2024-02-01", "2024-07-31"], &[499]));
        prices.push(Price { is_gross: true, charged, ..gross });
        prices
    }

    fn rhythm(&mut self) -> Rhythm {
        if self.is_yearly { RHYTHMS[0] } else { pick(self.rng, &RHYTHMS) }
    }

    fn perhaps(&mut self, days: [&str; 2], figures: &[i64]) -> Option<Stated> {
        (!self.is_yearly && self.rng.u8(..3) == 0).then(|| Stated::of(days, figures))
    }

    fn adjusting(&mut self, table: Option<Table>, formula: Formula) -> Version {
        let rhythm = self.rhythm();
        let first_adjustment = table.is_some().then(|| rhythm.day_in(2022));
        Version { start: date("2021-01-01"), table, formula, rhythm: Some(rhythm), first_adjustment }
    }

    /// From 2025 on. One without a table goes on from the version before.
    fn later(&mut self, table: Option<Table>, formula: Formula) -> Version {
        let version = self.adjusting(table, formula);
        let start = version.rhythm.unwrap().day_in(2025);
        Version { start, first_adjustment: version.first_adjustment.or(Some(start)), ..version }
    }

    fn energy_price(&mut self) -> Price {
        let formula = pick(self.rng, &OF_INDICES);
        let table = Table::single(Base::Fixed(self.rng.i64(600..1500)));
        let mut price = Price::of("AP", "«ct/kWh|EUR/MWh»", self.adjusting(Some(table.clone()), formula));
        if self.rng.bool() {
            price.versions.push(self.later(formula.reads_base().then_some(table), formula));
        }
        let figure = self.rng.i64(600..2500);
        price.charged = self.perhaps(["2023-03-01", "2023-08-31"], &[777]);
        price.published = self.perhaps(["2024-01-01", "2024-12-31"], &[figure]);
        price
    }

    /// A second version has another table, a single rate, or none at all.
    fn with_table(&mut self, name: &'static str, unit: &'static str) -> Price {
        let first = Table::of(name, self.rng);
        let formula = pick(self.rng, &PROPORTIONAL);
        let mut price = Price::of(name, unit, self.adjusting(Some(first.clone()), formula));
        let (table, formulas) = match self.rng.u8(..8) {
            0..=2 => (Some(Table::of(name, self.rng)), PROPORTIONAL.as_slice()),
            3 if !first.has_tiers() => (Some(Table::of(name, self.rng)), [Ratchet, OwnThreshold].as_slice()),
            4 if !first.has_tiers() => (Some(Table::single(Base::Fixed(1_111))), OF_INDICES.as_slice()),
            5 if !first.has_tiers() => (None, [Chain, ChainOnLevel].as_slice()),
            _ => (None, [].as_slice()),
        };
        if !formulas.is_empty() {
            let formula = pick(self.rng, formulas);
            price.versions.push(self.later(table, formula));
        }
        price.charged = self.perhaps(["2023-05-01", "2024-05-31"], &[111, 666]).filter(|_| first.shape == Shape::Plans);
        price
    }

    /// Prices that are worked out from others.
    fn followers(&mut self, has_factor: bool) -> [Price; 6] {
        let at_once = |table, formula| Version {
            start: date("2021-01-01"),
            table,
            formula,
            rhythm: None,
            first_adjustment: None,
        };
        let base = |figure| Some(Table::single(Base::Fixed(figure)));
        let chain = Price::of("TW", "EUR/m³", self.adjusting(base(1_234), Formula::ChainOnEnergy));
        let derived = Price::of("DP", "EUR/m³", at_once(None, Formula::PerCubicMetre));
        let by_factor = match has_factor {
            true => at_once(Some(Table::single(Base::Agreed)), Formula::TakesFactor),
            false => at_once(None, Formula::Reads("AP")),
        };
        [
            Price::of("FIX", "ct/kWh", self.adjusting(None, Formula::Reads("AP"))),
            Price::of("FS", "ct/kWh", self.adjusting(None, Formula::Reads("WP"))),
            Price::of("DS", "ct/kWh", at_once(None, Formula::Reads("WP"))),
            Price::of("FP", "ct/kWh", by_factor),
            Price { published: self.perhaps(["2025-01-01", "2025-12-31"], &[1_717]), ..chain },
            Price { charged: self.perhaps(["2026-01-01", "2026-06-30"], &[1_313]), ..derived },
        ]
    }
}

impl Price {
    fn of(name: &'static str, unit: &'static str, version: Version) -> Price {
        Price { name, unit, versions: vec![version], is_gross: false, charged: None, published: None }
    }

    /// The energy price is also written in EUR/MWh, which has a decimal less.
    fn figure(&self, figure: i64) -> String {
        if self.name == "AP" {
            format!("«{}|{}.{}»", hundredths(figure), figure / 10, figure % 10)
        } else {
            hundredths(figure)
        }
    }

    fn lines_of(&self, position: usize) -> Vec<String> {
        let version = &self.versions[position];
        let end = self.versions.get(position + 1).map(|next| format!(" to {}", next.start.pred_opt().unwrap()));
        let from = version.first_adjustment.map(|day| format!(" from {day}"));
        let base = |table: &Table| match table.rows[..] {
            [Base::Fixed(figure)] => self.figure(figure),
            _ => table.written(),
        };
        let charged = |Stated { days: [first, last], figures }: &Stated| match figures[..] {
            [basis, komfort] => {
                let [basis, komfort] = [basis, komfort].map(hundredths);
                format!("charged {{ {first} to {last}: «{basis}, {komfort}|{komfort}, {basis}» }}")
            }
            _ => format!("charged {{ {first} to {last}: {} }}", self.figure(figures[0])),
        };
        let lines = [
            (self.versions.len() > 1).then(|| format!("valid from {}{}", version.start, end.unwrap_or_default())),
            version.table.as_ref().map(|table| format!("base {}", base(table))),
            self.is_gross.then(|| "includes vat 19 %\nchanges only beyond 8 %".to_owned()),
            self.charged.as_ref().filter(|_| position == 0).map(charged),
            version.rhythm.map(|rhythm| format!("adjusts {}{}", rhythm.written, from.unwrap_or_default())),
            Some(format!("formula {}", version.formula.written().replace("$P", &format!("${}", self.name)))),
            Some(format!("round {}", if self.name == "AP" { "«2|1»" } else { "2" })),
        ];
        lines.into_iter().flatten().collect()
    }

    pub fn declarations(&self) -> Vec<String> {
        let (name, unit) = (self.name, self.unit);
        let version = |position| format!("price ${name}: {unit} {{\n{}\n}}", self.lines_of(position).join("\n"));
        let published = self.published.iter().map(|Stated { days: [first, last], figures }| {
            format!("published {first} to {last} {{\n${name} {}\n}}", self.figure(figures[0]))
        });
        (0..self.versions.len()).map(version).chain(published).collect()
    }
}
