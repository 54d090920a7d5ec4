//! A bill worked out day by day from the rules in docs/bills.md, with none of the engine's code.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use chrono::{Datelike, Months, NaiveDate};
use num_rational::BigRational as Ratio;
use num_traits::{ToPrimitive, Zero};
use tariffc::Decimal;

use super::charges::{Amount, Charge, Condition, OWN_DAYS, REBATE_DAYS, Rebate, Time};
use super::contract::Contract;
use super::customer::{Customer, HEAT_OF_QUARTER, OTHER_CAPACITY};
use super::prices::{Prices, Source, Values};
use super::{Amounts, date, ratio, whole};

fn exact(value: Decimal) -> Ratio {
    Ratio::new(value.mantissa().into(), 10_i128.pow(value.scale()).into())
}

fn is_within([first, last]: [&str; 2], day: NaiveDate) -> bool {
    (date(first)..=date(last)).contains(&day)
}

fn days_between(first: NaiveDate, last: NaiveDate) -> Vec<NaiveDate> {
    first.iter_days().take_while(|day| *day <= last).collect()
}

/// The days of `name@first..last`.
fn days_of(dated: &str) -> Vec<NaiveDate> {
    let (first, last) = dated.split_once('@').unwrap().1.split_once("..").unwrap();
    days_between(date(first), date(last))
}

fn in_months(days: &[NaiveDate]) -> Ratio {
    days.iter().map(|day| ratio(1, day.num_days_in_month().into())).sum()
}

fn by_calendar(days: &[NaiveDate]) -> Ratio {
    days.iter().map(|day| ratio(1, 365 + i64::from(day.leap_year()))).sum()
}

fn in_years(days: &[NaiveDate]) -> Ratio {
    let (first, end) = (days[0], days[days.len() - 1].succ_opt().unwrap());
    let anniversary = |years: u32| {
        let day = first + Months::new(12 * years);
        if day.day() == first.day() { day } else { day.succ_opt().unwrap() }
    };
    let years = (0..).take_while(|years| anniversary(*years) <= end).last().unwrap();
    whole(years.into()) + by_calendar(&days_between(anniversary(years), days[days.len() - 1]))
}

/// Whole kWh or litres for each day.
struct Meter {
    months: [i64; 12],
    used: BTreeMap<NaiveDate, Ratio>,
}

impl Meter {
    fn weight(&self, day: NaiveDate) -> i64 {
        const ALL_LENGTHS: i64 = 28 * 29 * 15 * 31;
        match self.months[day.month0() as usize] {
            -1 => 1,
            share => share * ALL_LENGTHS / i64::from(day.num_days_in_month()),
        }
    }

    fn spread(&mut self, quantity: &Ratio, days: &[NaiveDate]) {
        let is_weightless = days.iter().all(|day| self.weight(*day) == 0);
        let weights: Vec<i64> = days.iter().map(|day| if is_weightless { 1 } else { self.weight(*day) }).collect();
        let (all, mut so_far, mut before) = (weights.iter().sum(), 0, whole(0));
        for (day, weight) in days.iter().zip(weights) {
            so_far += weight;
            let total = (quantity * ratio(so_far, all)).round();
            self.used.insert(*day, &total - std::mem::replace(&mut before, total.clone()));
        }
    }

    fn during(&self, days: &[NaiveDate]) -> Ratio {
        days.iter().map(|day| &self.used[day]).sum()
    }

    fn share(&self, line: &[NaiveDate], of: &[NaiveDate]) -> Ratio {
        let weight = |days: &[NaiveDate]| days.iter().map(|day| self.weight(*day)).sum();
        if self.during(of).is_zero() { ratio(weight(line), weight(of)) } else { self.during(line) / self.during(of) }
    }
}

/// The days whose quantities count: the bill, or a month of it.
struct Span<'s> {
    days: &'s [NaiveDate],
    heat: Ratio,
    extra: Ratio,
    cubic_metres: Ratio,
    years: Ratio,
}

/// A line's cents, and the percent of VAT that they bear.
#[derive(Clone, Copy)]
struct Line {
    vat: i64,
    cents: i64,
}

pub struct Naive<'n> {
    contract: &'n Contract,
    source: &'n Source,
    customer: &'n Customer,
    days: Vec<NaiveDate>,
    heat: Meter,
    extra: Meter,
    water: Meter,
    capacity: BTreeMap<NaiveDate, Ratio>,
    prices: RefCell<HashMap<Values, Rc<Prices<'n>>>>,
}

fn number(customer: &Customer, name: &str) -> Option<Ratio> {
    customer.value(name).split(' ').next().unwrap().parse().ok().map(exact)
}

impl<'n> Naive<'n> {
    pub fn new(contract: &'n Contract, source: &'n Source, customer: &'n Customer) -> Naive<'n> {
        let days = days_between(date(&customer.from.iso()), date(&customer.to.iso()));
        let number = |name: &str| number(customer, name);
        let meter = |months, name| {
            let mut meter = Meter { months, used: BTreeMap::new() };
            meter.spread(&number(name).unwrap_or_default(), &days);
            meter
        };
        let mut heat = meter([510, 450, 390, 240, 120, 40, 40, 40, 90, 240, 360, 480], "heat");
        if let Some(known) = number(HEAT_OF_QUARTER) {
            let quarter = days_of(HEAT_OF_QUARTER);
            let others: Vec<NaiveDate> = days.iter().copied().filter(|day| !quarter.contains(day)).collect();
            heat.spread(&(number("heat").unwrap() - &known), &others);
            heat.spread(&known, &quarter);
        }
        let other_days = days_of(OTHER_CAPACITY);
        let capacity =
            |day| number(OTHER_CAPACITY).filter(|_| other_days.contains(day)).or(number("capacity")).unwrap();
        Naive {
            contract,
            source,
            customer,
            heat,
            extra: meter([5, 4, 3, 2, 1, 0, 0, 0, 1, 2, 3, 4], "extra"),
            water: meter([-1; 12], "water"),
            capacity: days.iter().map(|day| (*day, capacity(day))).collect(),
            prices: RefCell::default(),
            days,
        }
    }

    fn prices(&self, span: &Span<'_>, day: NaiveDate) -> Rc<Prices<'n>> {
        let values = Values {
            capacity: self.capacity[&day].clone(),
            heat: span.heat.clone(),
            years: span.years.clone(),
            cubic_metres: span.cubic_metres.clone(),
            flow: number(self.customer, "flow"),
            agreed: number(self.customer, "agreed").unwrap(),
            is_komfort: self.customer.value("plan") == "komfort",
        };
        let new = |values: &Values| Rc::new(Prices::new(self.contract, self.source, values.clone()));
        self.prices.borrow_mut().entry(values).or_insert_with_key(new).clone()
    }

    fn vat(&self, amount: Amount, day: NaiveDate) -> i64 {
        let day = if self.contract.has_vat_of_last_day { self.days[self.days.len() - 1] } else { day };
        if amount != Amount::Fee && day <= date("2024-03-31") { 7 } else { 19 }
    }

    /// The price that a charge reads on a day, or the sum of its tiers; then all else of it that ends a line.
    fn price(&self, amount: Amount, span: &Span<'_>, day: NaiveDate) -> (Ratio, Vec<Ratio>) {
        let prices = self.prices(span, day);
        let total = |name, lump_sum: Ratio| {
            let sum = prices.total(name, day, &lump_sum);
            (sum.amount, sum.parts)
        };
        let rate = match amount {
            // A lump sum is in euros, and shrinks with the bill.
            Amount::Zones => return total("ZP", &span.years * whole(100)),
            Amount::Standing => return total("GP", whole(1)),
            Amount::Top => prices.rate("LP", day),
            Amount::ByRatio => prices.rate("BP", day),
            Amount::Meter if self.customer.value("flow").is_empty() => {
                // The charge reads the price all the same, so its line ends where that changes.
                return (ratio(9010, 100), prices.rate_without_flow("MP", day).into_iter().collect());
            }
            Amount::Meter => prices.rate("MP", day),
            Amount::Service => prices.rate("SP", day),
            Amount::Fee => whole(if day < date("2025-07-01") { 50 } else { 60 }),
            Amount::Gross => prices.gross("XP", day, self.vat(amount, day)),
            Amount::Seasonal => prices.rate("WP", day),
            Amount::Heat(name) | Amount::Water(name) => prices.rate(name, day),
            Amount::MonthlySum => whole(30),
            Amount::Bonus => whole(if span.heat > whole(20_000) { -100 } else { -50 }),
            _ => prices.rate("AP", day),
        };
        (rate, Vec::new())
    }

    /// In cents. `own` are the charge's days in the span, and `years` is the line's share of a yearly amount.
    fn line(&self, charge: &Charge, span: &Span<'_>, [own, days]: [&[NaiveDate]; 2], years: Ratio) -> Ratio {
        let (rate, _) = self.price(charge.amount, span, days[0]);
        let by_heat = || self.heat.share(days, span.days);
        let heat = self.heat.during(days);
        let energy = &heat + self.extra.during(days);
        match charge.amount {
            Amount::Energy | Amount::ByRatio | Amount::Seasonal | Amount::Gross | Amount::Heat(_) => rate * heat,
            Amount::Water(_) => rate * self.water.during(days) / whole(10),
            Amount::Banded if span.heat > whole(8_000) * &span.years => rate * heat * ratio(93, 100),
            Amount::Banded => rate * heat,
            Amount::YearlyMinimum => rate * span.heat.clone().max(whole(9_000) * &span.years) * by_heat(),
            Amount::Zones => rate * by_heat(),
            Amount::Minimum => rate * span.heat.clone().max(whole(9_000)) * by_heat(),
            Amount::SumOfMeters => rate * (energy + self.water.during(days) * ratio(125, 1000)),
            Amount::NetOfWater => match &span.heat + &span.extra - &span.cubic_metres * whole(50) {
                net if net > whole(0) => rate * net * energy / (&span.heat + &span.extra),
                _ => whole(0),
            },
            Amount::Standing | Amount::Meter => rate * years * whole(100),
            Amount::Top => rate * &self.capacity[&days[0]] * years * whole(100),
            Amount::Service => rate * years * whole(1200),
            Amount::Fee => rate * whole(100),
            Amount::Bonus => rate * self.heat.share(days, own) * whole(100),
            Amount::MonthlySum => rate * in_months(days) * whole(100),
            Amount::MonthlyMinimum => (rate * &span.heat).max(whole(30_000) * in_months(span.days)) * by_heat(),
        }
    }

    fn applies(&self, condition: Condition, span: &Span<'_>, day: NaiveDate) -> bool {
        match condition {
            Condition::Always => true,
            Condition::Komfort => self.customer.value("plan") == "komfort",
            Condition::Large => self.capacity[&day] > whole(20),
            Condition::Heats => !span.heat.is_zero(),
        }
    }

    fn has_rebate(&self, charge: &Charge, day: NaiveDate) -> bool {
        match charge.rebate {
            Rebate::None => false,
            Rebate::Always => true,
            Rebate::ForMuchHeat => number(self.customer, "heat").unwrap() > whole(20_000),
            Rebate::OnOwnDays => is_within(REBATE_DAYS, day),
        }
    }

    /// Its own lines, and those of its rebate.
    fn charge(&self, charge: &Charge) -> [Vec<Line>; 2] {
        let holds = |day: &NaiveDate| !charge.has_own_days || is_within(OWN_DAYS, *day);
        let (mut own_lines, mut rebates, mut started) = (Vec::new(), Vec::new(), Vec::new());
        for days in self.days.chunk_by(|day, next| charge.time != Time::EachMonth || day.month() == next.month()) {
            let (heat, extra) = (self.heat.during(days), self.extra.during(days));
            let cubic_metres = self.water.during(days) / whole(1000);
            let span = Span { days, heat, extra, cubic_metres, years: in_years(days) };
            let reads_capacity = charge.condition == Condition::Large || charge.amount == Amount::Top;
            let state = |day: NaiveDate| {
                let capacity = reads_capacity.then(|| &self.capacity[&day]);
                let price = self.price(charge.amount, &span, day);
                (day.year(), self.vat(charge.amount, day), capacity, self.has_rebate(charge, day), price)
            };
            // Prices change only on the first of a month.
            let is_plain = |day: NaiveDate, next: NaiveDate| {
                next.day() > 1
                    && self.capacity[&day] == self.capacity[&next]
                    && self.has_rebate(charge, day) == self.has_rebate(charge, next)
            };
            let own: Vec<NaiveDate> = days.iter().copied().filter(holds).collect();
            let due = if charge.amount == Amount::Fee { &own[own.len().saturating_sub(1)..] } else { &own };
            let lines = due.chunk_by(|day, next| is_plain(*day, *next) || state(*day) == state(*next));
            for line in lines.filter(|line| self.applies(charge.condition, &span, line[0])) {
                let before = started.len();
                started.extend(line.iter().map(|day| day.with_day(1)));
                started.dedup();
                let years = match charge.time {
                    Time::Whole | Time::Day => by_calendar(line),
                    Time::DayOf365 => ratio(line.len() as i64, 365),
                    Time::Month | Time::EachMonth => in_months(line) / whole(12),
                    Time::StartedMonth => ratio((started.len() - before) as i64, 12),
                };
                let vat = self.vat(charge.amount, line[0]);
                let cents = self.line(charge, &span, [&own, line], years).round().to_i64().unwrap();
                own_lines.push(Line { vat, cents });
                let rebate = Line { vat, cents: ratio(-33 * cents, 1000).round().to_i64().unwrap() };
                rebates.extend(self.has_rebate(charge, line[0]).then_some(rebate));
            }
        }
        [own_lines, rebates]
    }

    pub fn bill(&self) -> Amounts {
        let (mut amounts, mut net_lines, mut included) = (BTreeMap::<&str, i64>::new(), Vec::new(), 0);
        let vat_in = |lines: &[Line], share: fn(i64) -> Ratio| -> i64 {
            let sum = |rate| lines.iter().filter(|line| line.vat == rate).map(|line| line.cents).sum();
            [7, 19].into_iter().map(|rate| (whole(sum(rate)) * share(rate)).round().to_i64().unwrap()).sum()
        };
        for charge in &self.contract.charges {
            let [lines, rebates] = self.charge(charge);
            amounts.insert(charge.name(), lines.iter().map(|line| line.cents).sum());
            if charge.amount == Amount::Gross {
                included = vat_in(&lines, |rate| ratio(rate, 100 + rate));
                amounts.entry(charge.name()).and_modify(|sum| *sum -= included);
            } else {
                net_lines.extend(lines.into_iter().chain(rebates));
            }
        }
        let net = net_lines.iter().map(|line| line.cents).sum::<i64>() + amounts.get("with_vat").unwrap_or(&0);
        let vat = vat_in(&net_lines, |rate| ratio(rate, 100)) + included;
        amounts.extend([("net", net), ("vat", vat), ("gross", net + vat)]);
        amounts.into_iter().map(|(name, cents)| (name.to_owned(), Decimal::new(cents, 2))).collect()
    }
}
