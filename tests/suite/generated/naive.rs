//! A bill worked out day by day from the rules in docs/bills.md, with none of the engine's code. Only the prices are
//! the library's.

use std::collections::BTreeMap;

use chrono::{Datelike, Months, NaiveDate};
use num_rational::BigRational as Ratio;
use num_traits::{ToPrimitive, Zero};
use tariffc::{Date, Decimal, Tariff};

use super::charges::{Amount, Charge, Condition, OWN_DAYS, Time};
use super::contract::Contract;
use super::customer::{Customer, HEAT_OF_QUARTER, OTHER_CAPACITY};

fn ratio(numerator: i64, denominator: i64) -> Ratio {
    Ratio::new(numerator.into(), denominator.into())
}

fn whole(value: i64) -> Ratio {
    ratio(value, 1)
}

fn exact(value: Decimal) -> Ratio {
    Ratio::new(value.mantissa().into(), 10_i128.pow(value.scale()).into())
}

fn date(iso: &str) -> NaiveDate {
    iso.parse().unwrap()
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

pub struct Naive<'n> {
    text: &'n str,
    customer: &'n Customer,
    days: Vec<NaiveDate>,
    heat: Meter,
    extra: Meter,
    water: Meter,
    capacity: BTreeMap<NaiveDate, Ratio>,
    /// The generated prices change only on the first of a month.
    prices: BTreeMap<(&'static str, NaiveDate), BTreeMap<usize, Ratio>>,
}

impl<'n> Naive<'n> {
    pub fn new(text: &'n str, tariff: &Tariff<'_>, customer: &'n Customer) -> Naive<'n> {
        let days = days_between(date(&customer.from.iso()), date(&customer.to.iso()));
        let number = |name: &str| customer.value(name).split(' ').next().unwrap().parse().ok().map(exact);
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
        let mut prices = BTreeMap::new();
        for month in days.iter().map(|day| day.with_day(1).unwrap()) {
            for name in ["AP", "ZP", "BP", "GP", "MP", "SP", "WP", "XP", "fee"] {
                prices.entry((name, month)).or_insert_with(|| {
                    let price = tariff.price(name, Date::new(month.year(), month.month(), 1).unwrap());
                    price
                        .iter()
                        .flat_map(|price| &price.rates)
                        .map(|rate| (rate.row, exact(if name == "XP" { rate.gross } else { rate.net })))
                        .collect()
                });
            }
        }
        Naive {
            text,
            customer,
            heat,
            extra: meter([5, 4, 3, 2, 1, 0, 0, 0, 1, 2, 3, 4], "extra"),
            water: meter([-1; 12], "water"),
            capacity: days.iter().map(|day| (*day, capacity(day))).collect(),
            prices,
            days,
        }
    }

    fn rate(&self, name: &'static str, row: usize, day: NaiveDate) -> Ratio {
        self.prices[&(name, day.with_day(1).unwrap())][&row].clone()
    }

    /// The rates that a charge reads on a day, in the order of their rows.
    fn rates(&self, amount: Amount, span: &Span<'_>, day: NaiveDate) -> Vec<Ratio> {
        let rows = |name, rows: std::ops::RangeInclusive<usize>| rows.map(|row| self.rate(name, row, day)).collect();
        let only = |name, is_second: bool| rows(name, is_second.into()..=is_second.into());
        match amount {
            Amount::Zones => {
                rows("ZP", 0..=[8_000, 50_000].iter().filter(|limit| span.heat > whole(**limit) * &span.years).count())
            }
            Amount::ByRatio => only("BP", &span.heat / span.cubic_metres.clone().max(whole(1)) >= whole(200)),
            Amount::Standing => rows("GP", 0..=(self.capacity[&day] > whole(15)).into()),
            Amount::Meter if self.customer.value("flow").is_empty() => vec![ratio(9010, 100)],
            Amount::Meter => only("MP", self.customer.value("flow") == "2500 l/h"),
            Amount::Service => only("SP", self.customer.value("plan") == "komfort"),
            Amount::Fee => only("fee", false),
            Amount::Gross => only("XP", false),
            Amount::Seasonal if (3..=10).contains(&day.month()) => rows("WP", 2..=2),
            Amount::Seasonal => only("WP", self.customer.value("plan") == "komfort"),
            Amount::MonthlySum => vec![whole(30)],
            _ => only("AP", false),
        }
    }

    fn tiers(rates: &[Ratio], quantity: &Ratio, limits: &[Ratio], lump_sum: Option<Ratio>) -> Ratio {
        let edge = |row: usize| limits.get(row).unwrap_or(quantity).min(quantity).clone();
        let first = &rates[0] * lump_sum.unwrap_or_else(|| edge(0));
        first + (1..rates.len()).map(|row| &rates[row] * (edge(row) - edge(row - 1))).sum::<Ratio>()
    }

    /// In cents. `years` is the line's share of a yearly amount.
    fn line(&self, amount: Amount, span: &Span<'_>, days: &[NaiveDate], years: Ratio) -> Ratio {
        let (rates, by_heat) = (self.rates(amount, span, days[0]), self.heat.share(days, span.days));
        let (rate, energy) = (&rates[0], self.heat.during(days) + self.extra.during(days));
        match amount {
            Amount::Energy | Amount::ByRatio | Amount::Seasonal | Amount::Gross => rate * self.heat.during(days),
            Amount::Banded if span.heat > whole(8_000) * &span.years => rate * self.heat.during(days) * ratio(93, 100),
            Amount::Banded => rate * self.heat.during(days),
            Amount::YearlyMinimum => rate * span.heat.clone().max(whole(9_000) * &span.years) * by_heat,
            Amount::Zones => {
                let lump_sum = self.text.contains("700 EUR flat").then(|| &span.years * whole(100));
                let limits = [8_000, 50_000].map(|limit| whole(limit) * &span.years);
                Naive::tiers(&rates, &span.heat, &limits, lump_sum) * by_heat
            }
            Amount::Minimum => rate * span.heat.clone().max(whole(9_000)) * by_heat,
            Amount::SumOfMeters => rate * (energy + self.water.during(days) * ratio(125, 1000)),
            Amount::NetOfWater => match &span.heat + &span.extra - &span.cubic_metres * whole(50) {
                net if net > whole(0) => rate * net * energy / (&span.heat + &span.extra),
                _ => whole(0),
            },
            Amount::Standing => {
                let lump_sum = self.text.contains("420 EUR/year flat").then(|| whole(1));
                Naive::tiers(&rates, &self.capacity[&days[0]], &[whole(15)], lump_sum) * years * whole(100)
            }
            Amount::Meter => rate * years * whole(100),
            Amount::Service => rate * years * whole(1200),
            Amount::Fee => rate * whole(100),
            Amount::MonthlySum => rate * in_months(days) * whole(100),
            Amount::MonthlyMinimum => (rate * &span.heat).max(whole(30_000) * in_months(span.days)) * by_heat,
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

    /// The cents of each line of a charge, after the percent of VAT that they bear.
    fn charge(&self, charge: &Charge, has_vat_of_last_day: bool) -> Vec<(i64, i64)> {
        let vat_day = |day: NaiveDate| if has_vat_of_last_day { self.days[self.days.len() - 1] } else { day };
        let vat =
            |day: NaiveDate| if charge.amount != Amount::Fee && vat_day(day) <= date("2024-03-31") { 7 } else { 19 };
        let holds = |day: &NaiveDate| !charge.has_own_days || (date(OWN_DAYS[0])..=date(OWN_DAYS[1])).contains(day);
        let (mut cents, mut started) = (Vec::new(), Vec::new());
        for days in self.days.chunk_by(|day, next| charge.time != Time::EachMonth || day.month() == next.month()) {
            let (heat, extra) = (self.heat.during(days), self.extra.during(days));
            let cubic_metres = self.water.during(days) / whole(1000);
            let span = Span { days, heat, extra, cubic_metres, years: in_years(days) };
            let reads_capacity = charge.condition == Condition::Large || charge.amount == Amount::Standing;
            let state = |day: &NaiveDate| {
                let capacity = reads_capacity.then(|| &self.capacity[day]);
                (day.year(), vat(*day), capacity, self.rates(charge.amount, &span, *day))
            };
            let own: Vec<NaiveDate> = days.iter().copied().filter(holds).collect();
            let due = if charge.amount == Amount::Fee { &own[own.len().saturating_sub(1)..] } else { &own };
            let lines = due.chunk_by(|day, next| state(day) == state(next));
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
                let net = self.line(charge.amount, &span, line, years).round();
                cents.push((vat(line[0]), net.to_i64().unwrap()));
            }
        }
        cents
    }

    pub fn bill(&self, contract: &Contract) -> BTreeMap<String, Decimal> {
        let (mut amounts, mut net_lines, mut included) = (BTreeMap::<&str, i64>::new(), Vec::new(), 0);
        let vat_in = |lines: &[(i64, i64)], share: fn(i64) -> Ratio| -> i64 {
            let sum = |rate| lines.iter().filter(|line| line.0 == rate).map(|line| line.1).sum();
            [7, 19].into_iter().map(|rate| (whole(sum(rate)) * share(rate)).round().to_i64().unwrap()).sum()
        };
        for charge in &contract.charges {
            let lines = self.charge(charge, contract.has_vat_of_last_day);
            amounts.insert(charge.name(), lines.iter().map(|line| line.1).sum());
            if charge.amount == Amount::Gross {
                included = vat_in(&lines, |rate| ratio(rate, 100 + rate));
                amounts.entry(charge.name()).and_modify(|sum| *sum -= included);
                continue;
            }
            let rebate = |(rate, cents): &(i64, i64)| (*rate, ratio(-33 * cents, 1000).round().to_i64().unwrap());
            net_lines.extend(lines.iter().map(rebate).filter(|_| charge.has_rebate).chain(lines.clone()));
        }
        let net = net_lines.iter().map(|line| line.1).sum::<i64>() + amounts.get("with_vat").unwrap_or(&0);
        let vat = vat_in(&net_lines, |rate| ratio(rate, 100)) + included;
        amounts.extend([("net", net), ("vat", vat), ("gross", net + vat)]);
        amounts.into_iter().map(|(name, cents)| (name.to_owned(), Decimal::new(cents, 2))).collect()
    }
}
