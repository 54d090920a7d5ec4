//! A customer's prices worked out from the rules in docs/prices.md and docs/refund.md, with none of the engine's code.
//!
//! All figures are in the unit that the price is declared in.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use chrono::{Datelike, Months, NaiveDate};
use num_rational::BigRational as Ratio;
use num_traits::Signed;

use super::clauses::{Formula, Price, Version};
use super::contract::{Contract, Index};
use super::tables::{Base, Quantity, Shape, Table};
use super::{ratio, whole};

/// What a customer's prices depend on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Values {
    pub capacity: Ratio,
    /// Of the bill or the month, and how many years that is.
    pub heat: Ratio,
    pub years: Ratio,
    pub cubic_metres: Ratio,
    pub flow: Option<Ratio>,
    pub agreed: Ratio,
    pub is_komfort: bool,
}

/// Which prices count.
#[derive(Clone, Default)]
pub struct Source {
    /// A published figure counts in place of the clause's.
    pub is_as_billed: bool,
    /// The prices whose clause is void.
    pub void: Vec<&'static str>,
    /// The first bill's first day, and perhaps the last day of the last bill that is not open.
    pub ceiling_days: Vec<NaiveDate>,
}

/// A price as somebody asks for it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Asked {
    name: &'static str,
    day: NaiveDate,
    /// The month whose season counts.
    month: u32,
    is_capped: bool,
    /// A published figure counts.
    is_as_billed: bool,
}

#[derive(Clone)]
struct Rate {
    rounded: Ratio,
    unrounded: Ratio,
}

/// What a customer pays by tiers.
pub struct Sum {
    /// In the price's unit times the quantity's.
    pub amount: Ratio,
    /// All that a line of the bill goes by.
    pub parts: Vec<Ratio>,
}

pub struct Prices<'p> {
    contract: &'p Contract,
    source: &'p Source,
    values: Values,
    /// By what is asked, the version and the row.
    clauses: RefCell<HashMap<(Asked, usize, usize), Rate>>,
    has_read_flow: Cell<bool>,
}

fn round_to(value: &Ratio, steps: i64) -> Ratio {
    (value * whole(steps)).round() / whole(steps)
}

fn eve(day: NaiveDate) -> NaiveDate {
    day.pred_opt().unwrap()
}

fn starts_own_chain(version: &Version) -> bool {
    version.formula.chains() && version.table.is_some() && !version.formula.reads_base()
}

impl<'p> Prices<'p> {
    pub fn new(contract: &'p Contract, source: &'p Source, values: Values) -> Prices<'p> {
        Prices { contract, source, values, clauses: RefCell::default(), has_read_flow: Cell::new(false) }
    }

    fn price(&self, name: &str) -> &'p Price {
        self.contract.prices.iter().find(|price| price.name == name).unwrap()
    }

    fn position(&self, asked: Asked) -> usize {
        self.price(asked.name).versions.iter().rposition(|version| version.start <= asked.day).unwrap_or(0)
    }

    fn table(&self, asked: Asked) -> Option<&'p Table> {
        self.price(asked.name).versions[self.position(asked)].table.as_ref()
    }

    fn flow(&self) -> Ratio {
        self.has_read_flow.set(true);
        self.values.flow.clone().unwrap_or_default()
    }

    /// A limit of the heat is per year.
    fn measure(&self, quantity: Quantity) -> (Ratio, Ratio) {
        let values = &self.values;
        match quantity {
            Quantity::Heat => (values.heat.clone(), values.years.clone()),
            Quantity::Capacity => (values.capacity.clone(), whole(1)),
            Quantity::Flow => (self.flow(), whole(1)),
            Quantity::HeatPerWater => (&values.heat / values.cubic_metres.clone().max(whole(1)), whole(1)),
        }
    }

    fn own_row(&self, table: Option<&Table>, month: u32) -> usize {
        match table.map_or(&Shape::Single, |table| &table.shape) {
            Shape::Single => 0,
            Shape::Tiers(quantity, limits) | Shape::Bands(quantity, limits) => {
                let (value, scale) = self.measure(*quantity);
                let is_passed = |limit: Ratio| value > limit || (value == limit && *quantity == Quantity::HeatPerWater);
                limits.iter().filter(|limit| is_passed(whole(**limit) * &scale)).count()
            }
            Shape::Seasons(first, last) if (*first..=*last).contains(&month) => 2,
            Shape::Seasons(..) | Shape::Plans => self.values.is_komfort.into(),
        }
    }

    fn base(&self, version: &Version, row: usize) -> Ratio {
        match version.table.as_ref().unwrap().rows[row] {
            Base::Fixed(figure) | Base::LumpSum(figure) => ratio(figure, 100),
            Base::Agreed => self.values.agreed.clone(),
            Base::ByFlow => whole(200) + self.flow() / whole(100),
        }
    }

    /// Over its base value of 100.
    fn index(&self, index: &Index, adjustment: NaiveDate) -> Ratio {
        let months = (1..=index.months).map(|back| adjustment - Months::new(index.lag + back));
        let mean = ratio(months.map(|month| index.levels[&month]).sum(), index.months.into());
        (if index.is_rounded { round_to(&mean, 10) } else { mean }) / whole(100)
    }

    fn clause(&self, asked: Asked, position: usize, row: usize) -> Rate {
        let asked = Asked { day: asked.day.with_day(1).unwrap(), ..asked };
        let known = self.clauses.borrow().get(&(asked, position, row)).cloned();
        let rate = known.unwrap_or_else(|| self.work_out(asked, position, row));
        self.clauses.borrow_mut().insert((asked, position, row), rate.clone());
        rate
    }

    fn work_out(&self, asked: Asked, position: usize, row: usize) -> Rate {
        let price = self.price(asked.name);
        let version = &price.versions[position];
        if version.first_adjustment.is_some_and(|first| asked.day < first) {
            return Rate { rounded: self.base(version, row), unrounded: self.base(version, row) };
        }
        let adjustment = version.rhythm.map_or(asked.day, |rhythm| rhythm.latest(asked.day));
        let asked = if version.formula.chains() { self.for_link_of(adjustment, asked) } else { asked };
        let before = || self.before(Asked { day: adjustment, ..asked }, position, row);
        let unrounded = self.formula(asked, version, row, adjustment, &|| before().rounded);
        let is_held = price.is_gross && (&unrounded - before().rounded).abs() <= before().rounded * ratio(8, 100);
        if is_held { before() } else { Rate { rounded: round_to(&unrounded, 100), unrounded } }
    }

    /// Links of a chain that were settled before the ceiling's day stay as they were.
    fn for_link_of(&self, adjustment: NaiveDate, asked: Asked) -> Asked {
        let is_open = match self.source.ceiling_days[..] {
            [first] => adjustment >= first,
            [_, settled] => adjustment > settled,
            _ => false,
        };
        Asked { is_capped: asked.is_capped && is_open, ..asked }
    }

    /// The price just before the adjustment on the day asked for.
    fn before(&self, adjustment: Asked, position: usize, row: usize) -> Rate {
        let (asked, price) =
            (Asked { day: eve(adjustment.day), is_as_billed: false, ..adjustment }, self.price(adjustment.name));
        let version = &price.versions[position];
        let is_first = version.table.is_some() && Some(asked.day) < version.first_adjustment;
        if is_first || starts_own_chain(version) && self.position(asked) != position {
            return self.clause(asked, position, row);
        }
        let earlier = self.position(asked);
        let row = if earlier == position { row } else { self.own_row(self.table(asked), asked.month) };
        self.clause(asked, earlier, row)
    }

    fn formula(
        &self,
        asked: Asked,
        version: &Version,
        row: usize,
        adjustment: NaiveDate,
        before: &dyn Fn() -> Ratio,
    ) -> Ratio {
        let earlier_version = &self.price(asked.name).versions[self.position(Asked { day: eve(adjustment), ..asked })];
        let goes_on = version.formula.chains() && !starts_own_chain(version);
        let rhythm = if goes_on { earlier_version.rhythm } else { version.rhythm };
        let previous = rhythm.map_or(adjustment, |rhythm| rhythm.latest(eve(adjustment)));
        let [gas, heat, wages] = self.contract.indices.each_ref().map(|index| move |day| self.index(index, day));
        let level = |day| ratio(3, 10) + gas(day) / whole(2) + heat(day) / whole(5);
        let base = || self.base(version, row);
        // A price that adjusts reads others in the season of its adjustment.
        let month = if version.rhythm.is_some() { adjustment.month() } else { asked.month };
        let other = |name| self.own(Asked { name, day: adjustment, month, ..asked });
        let now = adjustment;
        match version.formula {
            Formula::Weighted => base() * (ratio(1, 5) + gas(now) / whole(2) + heat(now) * ratio(3, 10)),
            Formula::WithRole => {
                base() * ((ratio(1, 4) + gas(now) * ratio(3, 4)) * ratio(3, 5) + heat(now) * ratio(2, 5))
            }
            Formula::MeanOfTwo => base() * ((gas(now) + gas(previous)) / whole(4) + heat(now) / whole(2)),
            Formula::Lagging => base() * gas(previous),
            Formula::InnerRounding => {
                base() * (round_to(&(gas(now) * ratio(7, 10)), 1_000) + wages(now) * ratio(3, 10))
            }
            Formula::Chain => {
                before()
                    * (ratio(1, 10)
                        + gas(now) / gas(previous) * ratio(3, 5)
                        + heat(now) / heat(previous) * ratio(3, 10))
            }
            Formula::ChainOnLevel => before() * level(now) / level(previous),
            Formula::Ratchet => before().max(base() * level(now)),
            Formula::OwnThreshold if (base() * level(now) - before()).abs() > before() * ratio(3, 100) => {
                base() * level(now)
            }
            Formula::OwnThreshold => before(),
            Formula::Reads(name) => other(name) * ratio(11, 10),
            Formula::PerCubicMetre => other("AP"),
            Formula::TakesFactor => base() * self.factor(Asked { name: "AP", is_capped: false, ..asked }),
            Formula::ChainOnEnergy => {
                let then =
                    self.for_link_of(previous, Asked { name: "AP", day: previous, is_as_billed: false, ..asked });
                before() * (ratio(1, 4) + other("AP") / self.own(then) * ratio(3, 4))
            }
        }
    }

    fn factor(&self, asked: Asked) -> Ratio {
        let position = self.position(asked);
        let price = self.charged(asked, 0).unwrap_or_else(|| self.clause(asked, position, 0).unrounded);
        price / self.base(&self.price(asked.name).versions[position], 0)
    }

    fn charged(&self, asked: Asked, row: usize) -> Option<Ratio> {
        Some(ratio(self.price(asked.name).charged.as_ref()?.on(asked.day, row)?, 100))
    }

    /// A price that is worked out from a void one is owed by its formula, and at most as it was billed.
    fn billed(&self, asked: Asked, row: usize) -> Ratio {
        let (price, position) = (self.price(asked.name), self.position(asked));
        let by_clause = || self.clause(asked, position, row).rounded;
        let leader = price.versions[position].formula.leader();
        if asked.is_capped && leader.is_some_and(|leader| self.source.void.contains(&leader)) {
            return by_clause().min(self.billed(Asked { is_capped: false, ..asked }, row));
        }
        let published = price.published.as_ref().filter(|_| asked.is_as_billed);
        let stated = self.charged(asked, row).or_else(|| Some(ratio(published?.on(asked.day, row)?, 100)));
        stated.unwrap_or_else(by_clause)
    }

    /// The earlier prices that a void one may not exceed.
    fn bounds(&self, asked: Asked) -> Vec<Asked> {
        let days =
            self.source.ceiling_days.iter().filter(|_| asked.is_capped && self.source.void.contains(&asked.name));
        days.map(|day| Asked { day: *day, is_capped: false, is_as_billed: self.source.is_as_billed, ..asked }).collect()
    }

    fn at_most(&self, asked: Asked, paid: &dyn Fn(Asked) -> Ratio) -> Ratio {
        self.bounds(asked).into_iter().map(paid).max().map_or(paid(asked), |ceiling| paid(asked).min(ceiling))
    }

    /// The rate of the customer's band, or of the highest tier that they reach.
    fn own(&self, asked: Asked) -> Ratio {
        self.at_most(asked, &|asked| self.billed(asked, self.own_row(self.table(asked), asked.month)))
    }

    fn on(&self, name: &'static str, day: NaiveDate) -> Asked {
        Asked {
            name,
            day,
            month: day.month(),
            is_capped: !self.source.void.is_empty(),
            is_as_billed: self.source.is_as_billed,
        }
    }

    pub fn rate(&self, name: &'static str, day: NaiveDate) -> Ratio {
        self.own(self.on(name, day))
    }

    /// For a customer who has given no flow. Nothing that is remembered may hide that it is read.
    pub fn rate_without_flow(&self, name: &'static str, day: NaiveDate) -> Option<Ratio> {
        let anew = Prices::new(self.contract, self.source, self.values.clone());
        Some(anew.rate(name, day)).filter(|_| !anew.has_read_flow.get())
    }

    /// Of a price that includes 19 %.
    pub fn gross(&self, name: &'static str, day: NaiveDate, vat: i64) -> Ratio {
        round_to(&(self.rate(name, day) * ratio(100 + vat, 119)), 100)
    }

    /// `lump_sum` is what a lump sum is multiplied by.
    fn sum(&self, table: &Table, lump_sum: &Ratio, rate: &dyn Fn(usize) -> Ratio) -> Sum {
        let Shape::Tiers(quantity, limits) = &table.shape else { panic!("no tiers") };
        let (quantity, scale) = self.measure(*quantity);
        let start = |row: usize| if row == 0 { whole(0) } else { whole(limits[row - 1]) * &scale };
        let end = |row: usize| if row < limits.len() { start(row + 1).min(quantity.clone()) } else { quantity.clone() };
        let mut sum = Sum { amount: whole(0), parts: vec![quantity.clone()] };
        for row in 0..=self.own_row(Some(table), 1) {
            sum.amount +=
                rate(row) * if row == 0 && table.has_lump_sum() { lump_sum.clone() } else { end(row) - start(row) };
            sum.parts.extend([rate(row), start(row)]);
        }
        sum
    }

    /// Under a ceiling with the same tiers, each is capped on its own; otherwise their sum is.
    pub fn total(&self, name: &'static str, day: NaiveDate, lump_sum: &Ratio) -> Sum {
        let asked = self.on(name, day);
        let table = |asked| self.table(asked).unwrap();
        let cut = |asked| (&table(asked).shape, table(asked).has_lump_sum());
        if self.bounds(asked).into_iter().all(|bound| cut(bound) == cut(asked)) {
            return self.sum(table(asked), lump_sum, &|row| self.at_most(asked, &|asked| self.billed(asked, row)));
        }
        let bounds = self.bounds(asked);
        // Two bounds with the same tiers are one table, with the higher of each row.
        let alike = |one| bounds.iter().copied().filter(move |bound| cut(*bound) == cut(one));
        let rate = |one, row| match one == asked {
            true => self.billed(asked, row),
            false => alike(one).map(|bound| self.billed(bound, row)).max().unwrap(),
        };
        let amount = self.at_most(asked, &|one| self.sum(table(one), lump_sum, &|row| rate(one, row)).amount);
        Sum { parts: vec![amount.clone()], amount }
    }
}
