//! Whole made-up contracts from a seed: versions, chains, rebasing, tables and several meters.
//!
//! A declaration is written once for all spellings: `$name` can be renamed, and `«a|b»` is the same in two units.

use fastrand::Rng;

use super::charges::Charge;

pub struct Contract {
    declarations: Vec<String>,
    pub charges: Vec<Charge>,
    /// It has a price `FIX` that reads `AP` at another rhythm.
    pub has_reader: bool,
    pub has_vat_of_last_day: bool,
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

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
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

const RHYTHMS: [&str; 5] = ["yearly on 1 Jan", "yearly on 1 Oct", "half-yearly on 1 Apr", "quarterly", "monthly"];

/// Each is its base, or the price before, while all indices stand at their base.
const FORMULAS: [&str; 9] = [
    "$AP₀ * (0.2 + 0.5 * $G/$G₀ + 0.3 * $W/$W₀)",
    "$AP₀ * (0.6 * $mix + 0.4 * $W/$W₀)",
    "$AP₀ * (0.5 * ($G + previous($G)) / 2 / $G₀ + 0.5 * $W/$W₀)",
    "$AP₀ * previous($G) / $G₀",
    "$AP₀ * round(0.7 * $G/$G₀, 3) + $AP₀ * 0.3 * $L/$L₀",
    "previous($AP) * (0.1 + 0.6 * $G/previous($G) + 0.3 * $W/previous($W))",
    "previous($AP) * $level/previous($level)",
    "max(previous($AP), $AP₀ * $level)",
    "if $AP₀ * $level > previous($AP) * 1.03 or $AP₀ * $level < previous($AP) * 0.97 then $AP₀ * $level else previous($AP)",
];

/// The formulas from here on read the price before.
const FIRST_CHAIN: usize = 5;
/// These keep a lump sum's unit.
const PROPORTIONAL: [usize; 6] = [0, 1, 2, 3, 5, 6];

fn indices(rng: &mut Rng) -> Vec<String> {
    let mut window = || format!("mean of {} months lag {} months", pick(rng, &[2, 4, 5, 10]), pick(rng, &[1, 3]));
    let (gas, heat, wages) = (window(), window(), window());
    let rebase = pick(rng, &["rebase by long series", "rebase to 2021 = 100 by factor 2"]);
    vec![
        format!(
            "index $G {{\nrole fuel gas\nseries \"gas\" monthly\nbase 100.0 (2015 = 100) over 2020-01 to 2020-12\n{gas}\n{rebase}\n}}"
        ),
        format!("index $W {{\nrole market\nseries \"heat\" monthly\nbase 100\n{heat}\nround 1\n}}"),
        format!("index $L {{\nrole wages\nseries \"wages\" monthly\nbase 100\n{wages}\n}}"),
        "let $mix {\nrole fuel\nformula 0.25 + 0.75 * $G/$G₀\n}".to_owned(),
        "let $level = 0.3 + 0.5 * $G/$G₀ + 0.2 * $W/$W₀".to_owned(),
    ]
}

/// One version, or two with a rhythm each.
fn energy_price(rng: &mut Rng) -> String {
    let shape = rng.usize(..FORMULAS.len());
    let cents = rng.u32(600..1500);
    let base = format!("base «{}.{:02}|{}.{}»\n", cents / 100, cents % 100, cents / 10, cents % 10);
    let version = |valid: &str, base: &str, rhythm: &str, from: &str| {
        let formula = FORMULAS[shape];
        format!(
            "price $AP: «ct/kWh|EUR/MWh» {{\n{valid}{base}adjusts {rhythm} from {from}\nformula {formula}\nround «2|1»\n}}"
        )
    };
    let start = |rhythm: &str, year: i32| format!("{year}-{}-01", if rhythm.contains("Jan") { "01" } else { "10" });
    let (first, second) = (pick(rng, &RHYTHMS), pick(rng, &RHYTHMS));
    if rng.bool() {
        return version("", &base, first, &start(first, 2022));
    }
    let (change, last_day) =
        if second.contains("Jan") { ("2025-01-01", "2024-12-31") } else { ("2025-10-01", "2025-09-30") };
    let needs_base = shape < FIRST_CHAIN || FORMULAS[shape].contains("$AP₀");
    let earlier = version(&format!("valid from 2021-01-01 to {last_day}\n"), &base, first, &start(first, 2022));
    let from = if needs_base { start(second, 2022) } else { change.to_owned() };
    format!(
        "{earlier}\n{}",
        version(&format!("valid from {change}\n"), if needs_base { &base } else { "" }, second, &from)
    )
}

fn adjusted(rng: &mut Rng, name: &str, head: &str, base: &str) -> String {
    let formula = FORMULAS[pick(rng, &PROPORTIONAL)].replace("$AP", &format!("${name}"));
    let rhythm = pick(rng, &RHYTHMS[1..4]);
    format!("price ${name}: {head} {{\n{base}\nadjusts {rhythm} from 2022-10-01\nformula {formula}\nround 2\n}}")
}

fn tables(rng: &mut Rng) -> Vec<String> {
    let first_zone = pick(rng, &["9.10", "700 EUR flat"]);
    let last_zone = pick(rng, &["6.30", "$agreed"]);
    let first_step = pick(rng, &["31.20", "420 EUR/year flat"]);
    let large_meter = pick(rng, &["240", "200 EUR/year + $flow * 0.01 EUR*h/l/year"]);
    let tables = [
        (
            "ZP",
            "ct/kWh",
            format!(
                "tiers of $heat {{\nup to «8000 kWh|8 MWh»: {first_zone}\nup to «50 MWh|180 GJ»: 8.20\nabove: {last_zone}\n}}"
            ),
        ),
        (
            "BP",
            "ct/kWh",
            "bands of $heat / max($water, «1 m³|10 hl») {\nbelow «200 kWh/m³|0.2 MWh/m³»: 12\nabove: 10\n}".to_owned(),
        ),
        ("GP", "EUR/kW/year", format!("tiers of $capacity {{\nup to «15 kW|0.015 MW»: {first_step}\nabove: 25.00\n}}")),
        ("MP", "EUR/year", format!("bands of $flow {{\nup to «1500 l/h|1.5 m³/h»: 0.40\nabove: {large_meter}\n}}")),
        (
            "WP",
            "ct/kWh",
            "by month {\nNov to Feb: by $plan {\nbasis: 9.10\nkomfort: 8.70\n}\nMar to Oct: 5.55\n}".to_owned(),
        ),
        ("SP", "EUR/month", "by $plan {\n«basis: 0\nkomfort: 7.77|komfort: 7.77\nbasis: 0»\n}".to_owned()),
    ];
    tables.iter().map(|(name, unit, table)| adjusted(rng, name, unit, &format!("base {table}"))).collect()
}

impl Contract {
    pub fn of(seed: u64) -> Contract {
        let rng = &mut Rng::with_seed(seed);
        let has_reader = rng.bool();
        let reader = format!(
            "price $FIX: «ct/kWh|EUR/MWh» {{\nadjusts {}\nformula $AP * 1.1\nround «2|1»\n}}",
            pick(rng, &RHYTHMS)
        );
        let fee = "price $fee: EUR {\nkind fee\nvalues { 2020-01-01: 50, 2025-07-01: 60 }\n}".to_owned();
        let mut declarations =
            [INPUTS.map(str::to_owned).to_vec(), indices(rng), tables(rng), vec![energy_price(rng), fee]].concat();
        declarations.extend(has_reader.then_some(reader));
        let departures =
            "base $agreed\nincludes vat 19 %\nchanges only beyond 8 %\ncharged { 2024-02 to 2024-07: 4.99 }";
        declarations.push(adjusted(rng, "XP", "ct/kWh", departures));
        declarations.push("let $share: % = bands of $heat {\nup to «8 MWh|8000 kWh»: 100\nabove: 93\n}".to_owned());
        let charges = Charge::some(rng);
        declarations.extend(charges.iter().map(Charge::declaration));
        let has_vat_of_last_day =
            rng.u8(..3) == 0 && charges.iter().all(|charge| charge.amount != super::charges::Amount::Gross);
        Contract { declarations, charges, has_reader, has_vat_of_last_day }
    }

    pub fn text(&self, spelling: Spelling) -> String {
        let mut declarations: Vec<String> =
            self.declarations.iter().map(|declaration| spelling.write(declaration)).collect();
        if let Some(seed) = spelling.order {
            Rng::with_seed(seed).shuffle(&mut declarations);
        }
        let method = if self.has_vat_of_last_day { "end" } else { "split" };
        format!("tariff \"Made up\" {{\ndata \"made-up.csv\"\nvat method {method}\n}}\n{}\n", declarations.join("\n"))
    }
}

/// Made-up index values. Gas is on its old base until mid-2024, and half as much on the new one.
pub fn index_data(seed: u64, only_fuel_moves: bool) -> String {
    let (mut rng, mut table) = (Rng::with_seed(seed), "series,period,value,base\n".to_owned());
    for (year, month) in (2019..=2029).flat_map(|year| (1..=12).map(move |month| (year, month))) {
        let mut level = |moves: bool| if moves && year > 2020 { rng.u32(40..90) * 2 } else { 100 };
        let (gas, heat, wages) = (level(true), level(!only_fuel_moves), level(!only_fuel_moves));
        let period = format!("{year}-{month:02}");
        table += &format!("gas,{period},{},2021\nheat,{period},{heat},\nwages,{period},{wages},\n", gas / 2);
        if (year, month) <= (2024, 6) {
            table += &format!("gas,{period},{gas},2015\n");
        }
    }
    table
}
