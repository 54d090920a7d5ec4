//! The shapes of charge that a generated contract can have.

use fastrand::Rng;

use super::pick;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Amount {
    Energy,
    Zones,
    ByRatio,
    Minimum,
    SumOfMeters,
    NetOfWater,
    Standing,
    Meter,
    Service,
    Fee,
    MonthlySum,
    MonthlyMinimum,
    YearlyMinimum,
    Seasonal,
    Banded,
    Gross,
    Top,
    Bonus,
    /// That price times the heat.
    Heat(&'static str),
    /// That price times the water.
    Water(&'static str),
}

/// A further charge that takes 3.3 % off each line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rebate {
    None,
    Always,
    /// Above 20 MWh in the whole bill.
    ForMuchHeat,
    /// On the days of [`REBATE_DAYS`].
    OnOwnDays,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Time {
    Whole,
    Day,
    DayOf365,
    Month,
    StartedMonth,
    EachMonth,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Condition {
    Always,
    Komfort,
    Large,
    Heats,
}

#[derive(Clone, Copy, Debug)]
pub struct Charge {
    pub amount: Amount,
    pub time: Time,
    pub condition: Condition,
    /// It holds only on the days of [`OWN_DAYS`].
    pub has_own_days: bool,
    pub rebate: Rebate,
}

pub const OWN_DAYS: [&str; 2] = ["2023-11-12", "2025-06-20"];
pub const REBATE_DAYS: [&str; 2] = ["2024-06-10", "2025-11-30"];

const AMOUNTS: [(Amount, &str, &str); 24] = [
    (Amount::Top, "top_rate", "top($LP) * $capacity"),
    (Amount::Bonus, "bonus", "if $heat > «20 MWh|20000 kWh» then -100 EUR else -50 EUR"),
    (Amount::Heat("FIX"), "fixed", "$FIX * $heat"),
    (Amount::Heat("FS"), "frozen", "$FS * $heat"),
    (Amount::Heat("DS"), "by_season", "$DS * $heat"),
    (Amount::Heat("FP"), "by_factor", "$FP * $heat"),
    (Amount::Water("TW"), "chained", "$TW * $water"),
    (Amount::Water("DP"), "derived", "$DP * $water"),
    (Amount::YearlyMinimum, "yearly_minimum", "$AP * max($heat, «9 MWh/year|9000 kWh/year»)"),
    (Amount::Seasonal, "seasonal", "$WP * $heat"),
    (Amount::Banded, "banded", "$AP * $heat * $share"),
    (Amount::Gross, "with_vat", "$XP * $heat"),
    (Amount::Energy, "energy", "$AP * $heat"),
    (Amount::Zones, "zones", "total($ZP)"),
    (Amount::ByRatio, "by_ratio", "$BP * $heat"),
    (Amount::Minimum, "minimum", "$AP * max($heat, «9 MWh|9000 kWh»)"),
    (Amount::SumOfMeters, "sum", "$AP * ($heat + $extra + $water * «125 kWh/m³|0.125 kWh/l»)"),
    (Amount::NetOfWater, "net_of_water", "$AP * max($heat + $extra - $water * 50 kWh/m³, 0)"),
    (Amount::Standing, "standing", "total($GP)"),
    (Amount::Meter, "meter", "if given($flow) then $MP else 90.10 EUR/year"),
    (Amount::Service, "service", "$SP"),
    (Amount::Fee, "fees", "$fee"),
    (Amount::MonthlySum, "monthly", "«30 EUR|3000 ct»"),
    (Amount::MonthlyMinimum, "monthly_minimum", "max($AP * $heat, «300 EUR|30000 ct»)"),
];

impl Charge {
    pub fn some(rng: &mut Rng) -> Vec<Charge> {
        let mut amounts = AMOUNTS.map(|(amount, ..)| amount);
        rng.shuffle(&mut amounts);
        amounts[..7].iter().map(|amount| Charge::of(*amount, rng)).collect()
    }

    fn of(amount: Amount, rng: &mut Rng) -> Charge {
        let time = match amount {
            Amount::Standing | Amount::Meter | Amount::Service | Amount::Top => {
                pick(rng, &[Time::Day, Time::DayOf365, Time::Month, Time::StartedMonth, Time::EachMonth])
            }
            Amount::MonthlySum | Amount::MonthlyMinimum => Time::EachMonth,
            Amount::Energy | Amount::Zones => pick(rng, &[Time::Whole, Time::Whole, Time::EachMonth]),
            _ => Time::Whole,
        };
        let conditions = [
            Condition::Always,
            Condition::Always,
            Condition::Always,
            Condition::Komfort,
            Condition::Large,
            Condition::Heats,
        ];
        Charge {
            amount,
            time,
            condition: pick(rng, &conditions),
            has_own_days: rng.u8(..4) == 0,
            rebate: if amount == Amount::Gross || rng.bool() {
                Rebate::None
            } else {
                pick(rng, &[Rebate::Always, Rebate::ForMuchHeat, Rebate::OnOwnDays])
            },
        }
    }

    fn written(&self) -> (Amount, &'static str, &'static str) {
        AMOUNTS.into_iter().find(|(amount, ..)| *amount == self.amount).unwrap()
    }

    pub fn name(&self) -> &'static str {
        self.written().1
    }

    pub fn declaration(&self) -> String {
        let condition = match self.condition {
            Condition::Always => "",
            Condition::Komfort => "when $plan = komfort\n",
            Condition::Large => "when $capacity > «20 kW|20000 W»\n",
            Condition::Heats => "when $heat > 0\n",
        };
        let time = match self.time {
            Time::Whole => "",
            Time::Day => "prorate by day\n",
            Time::DayOf365 => "prorate by day of 365\n",
            Time::Month => "prorate by month\n",
            Time::StartedMonth => "prorate by started month\n",
            Time::EachMonth => "each month\n",
        };
        let (name, [first, last]) = (self.name(), OWN_DAYS);
        let valid = if self.has_own_days { format!("valid from {first} to {last}\n") } else { String::new() };
        let rebate = |line: &str| format!("\ncharge ${name}_rebate {{\n{line}amount -3.3 % * ${name}\n}}");
        let rebate = match self.rebate {
            Rebate::None => String::new(),
            Rebate::Always => rebate(""),
            Rebate::ForMuchHeat => rebate("when $heat > «20 MWh|20000 kWh»\n"),
            Rebate::OnOwnDays => rebate(&format!("valid from {} to {}\n", REBATE_DAYS[0], REBATE_DAYS[1])),
        };
        format!("charge ${name} {{\n{valid}{condition}amount {}\n{time}}}{rebate}", self.written().2)
    }
}
