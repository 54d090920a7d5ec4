//! Whole made-up contracts from a seed: versions, chains, rebasing, tables and several meters.
//!
//! A declaration is written once for all spellings: `$name` can be renamed, and `«a|b»` is the same in two units.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use fastrand::Rng;

use super::charges::{Amount, Charge};
use super::clauses::{Picker, Price};
use super::pick;

pub struct Contract {
    /// Gas, the heat market and wages.
    pub indices: [Index; 3],
    pub prices: Vec<Price>,
    pub charges: Vec<Charge>,
    pub has_vat_of_last_day: bool,
    rebase: &'static str,
}

/// A mean of so many months, which end so many before the adjustment.
pub struct Index {
    pub months: u32,
    pub lag: u32,
    /// To one decimal.
    pub is_rounded: bool,
    /// Made up; by the first day of each month.
    pub levels: BTreeMap<NaiveDate, i64>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Any,
    /// Only the index of gas moves.
    OnlyFuelMoves,
    /// From 2026 on, nothing but seasons changes within a calendar year.
    Yearly,
}

#[derive(Clone, Copy, Default)]
pub struct Spelling {
    /// Shuffles the declarations.
    pub order: Option<u64>,
    pub renamed: bool,
    pub other_units: bool,
}

impl Spelling {
    /// Backwards, so that the order of the alphabet changes too.
    pub fn name(self, name: &str) -> String {
        let (own, days) = name.split_at(name.find('@').unwrap_or(name.len()));
        if self.renamed { format!("n{}{days}", own.chars().rev().collect::<String>()) } else { name.to_owned() }
    }

    fn write(self, declaration: &str) -> String {
        let in_units: String = declaration
            .split(['«', '»'])
            .enumerate()
            .map(|(at, part)| if at % 2 == 1 { part.split('|').nth(self.other_units.into()).unwrap() } else { part })
            .collect();
        let mut parts = in_units.split('$');
        let first = parts.next().unwrap().to_owned();
        parts.fold(first, |text, part| {
            let (name, rest) =
                part.split_at(part.find(|c: char| !c.is_ascii_alphabetic() && c != '_').unwrap_or(part.len()));
            text + &self.name(name) + rest
        })
    }
}

const INPUTS: [&str; 7] = [
    "input $capacity: «kW|MW»",
    "input $heat: «kWh|MWh» metered",
    "input $extra: «kWh|GJ» metered by 5, 4, 3, 2, 1, 0, 0, 0, 1, 2, 3, 4 = 0",
    "input $water: «m³|l» metered by days = 0",
    "input $flow: «l/h|m³/h» optional",
    "input $agreed: «ct/kWh|EUR/MWh»",
    "input $plan: one of «basis, komfort|komfort, basis» = basis",
];

const OTHERS: [&str; 4] = [
    "let $mix {\nrole fuel\nformula 0.25 + 0.75 * $G/$G₀\n}",
    "let $level = 0.3 + 0.5 * $G/$G₀ + 0.2 * $W/$W₀",
    "let $share: % = bands of $heat {\nup to «8 MWh|8000 kWh»: 100\nabove: 93\n}",
    "price $fee: EUR {\nkind fee\nvalues { 2020-01-01: 50, 2025-07-01: 60 }\n}",
];

impl Index {
    fn of(rng: &mut Rng, moves: bool, is_rounded: bool) -> Index {
        let months = (2019..=2029).flat_map(|year| (1..=12).map(move |month| (year, month)));
        let mut level = |year| if moves && year > 2020 { rng.i64(40..90) * 2 } else { 100 };
        let levels =
            months.map(|(year, month)| (NaiveDate::from_ymd_opt(year, month, 1).unwrap(), level(year))).collect();
        Index { months: pick(rng, &[2, 4, 5, 10]), lag: pick(rng, &[1, 3]), is_rounded, levels }
    }

    fn declaration(&self, name: &str, lines: &str) -> String {
        let rounding = if self.is_rounded { "round 1\n" } else { "" };
        format!("index ${name} {{\n{lines}\nmean of {} months lag {} months\n{rounding}}}", self.months, self.lag)
    }
}

impl Contract {
    pub fn of(seed: u64) -> Contract {
        Contract::of_kind(seed, Kind::Any)
    }

    pub fn of_kind(seed: u64, kind: Kind) -> Contract {
        let rng = &mut Rng::with_seed(seed);
        let all_move = kind != Kind::OnlyFuelMoves;
        let indices = [Index::of(rng, true, false), Index::of(rng, all_move, true), Index::of(rng, all_move, false)];
        let prices = Picker { rng, is_yearly: kind == Kind::Yearly }.prices();
        let charges = Charge::some(rng);
        let has_vat_of_last_day = rng.u8(..3) == 0 && charges.iter().all(|charge| charge.amount != Amount::Gross);
        let rebase = pick(rng, &["rebase by long series", "rebase to 2021 = 100 by factor 2"]);
        Contract { indices, prices, charges, has_vat_of_last_day, rebase }
    }

    fn declarations(&self) -> Vec<String> {
        let [gas, heat, wages] = &self.indices;
        let of_gas = "role fuel gas\nseries \"gas\" monthly\nbase 100.0 (2015 = 100) over 2020-01 to 2020-12";
        let indices = [
            gas.declaration("G", &format!("{of_gas}\n{}", self.rebase)),
            heat.declaration("W", "role market\nseries \"heat\" monthly\nbase 100"),
            wages.declaration("L", "role wages\nseries \"wages\" monthly\nbase 100"),
        ];
        let fixed = INPUTS.into_iter().chain(OTHERS).map(str::to_owned);
        let prices = self.prices.iter().flat_map(Price::declarations);
        fixed.chain(indices).chain(prices).chain(self.charges.iter().map(Charge::declaration)).collect()
    }

    pub fn text(&self, spelling: Spelling) -> String {
        let mut declarations: Vec<String> = self.declarations().iter().map(|own| spelling.write(own)).collect();
        if let Some(seed) = spelling.order {
            Rng::with_seed(seed).shuffle(&mut declarations);
        }
        let method = if self.has_vat_of_last_day { "end" } else { "split" };
        format!("tariff \"Made up\" {{\ndata \"made-up.csv\"\nvat method {method}\n}}\n{}\n", declarations.join("\n"))
    }

    /// Gas is on its old base until mid-2024, and half as much on the new one.
    pub fn index_data(&self) -> String {
        let [gas, heat, wages] = self.indices.each_ref().map(|index| &index.levels);
        let mut table = "series,period,value,base\n".to_owned();
        for (day, level) in gas {
            let period = &day.to_string()[..7];
            table += &format!("gas,{period},{},2021\n", level / 2);
            table += &format!("heat,{period},{},\nwages,{period},{},\n", heat[day], wages[day]);
            if period <= "2024-06" {
                table += &format!("gas,{period},{level},2015\n");
            }
        }
        table
    }
}
