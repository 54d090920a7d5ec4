//! Made-up index values for the five contracts, for tests and the benchmark. None of them was ever published.

use std::fmt::Write;

use fastrand::Rng;

/// Name, periods a year, and the value that it varies around.
const SERIES: [(&str, u32, u32); 26] = [
    ("WZ08-D", 4, 117),
    ("WZ08-35", 4, 115),
    ("GP-X008", 12, 118),
    ("GP-X002", 12, 125),
    ("CC13-77", 12, 165),
    ("ECarbix", 12, 75),
    ("THE-quarter", 12, 35),
    ("power-base-quarter", 12, 90),
    ("THE-year", 12, 35),
    ("EUA-december", 12, 75),
    ("HEL", 12, 85),
    ("EGIX", 12, 37),
    ("GP19-352221", 12, 185),
    ("GP19-253", 12, 125),
    ("GP09-352228100", 12, 210),
    ("AVEU-wage", 12, 3400),
    ("gas-storage-levy", 12, 3),
    ("RLM-levy", 12, 1),
    ("free-allocation", 1, 20),
    ("BEHG", 1, 60),
    ("GP19-3530", 1, 165),
    ("GP19-161025030", 1, 170),
    ("GP19-35222", 1, 200),
    ("GP19-28", 1, 114),
    ("share-wood", 1, 70),
    ("share-gas", 1, 25),
];

/// A plain table for the years 2022 to 2029.
pub fn index_data() -> String {
    let (mut rng, mut table) = (Rng::with_seed(7), "series,period,value,delivery\n".to_owned());
    for (name, periods, level) in SERIES {
        for (year, number) in (2022..=2029).flat_map(|year| (1..=periods).map(move |number| (year, number))) {
            let period = match periods {
                1 => year.to_string(),
                4 => format!("{year}-Q{number}"),
                _ => format!("{year}-{number:02}"),
            };
            let quarter_after_next = (number - 1) / 3 + 2;
            let delivery = match name {
                "THE-quarter" | "power-base-quarter" => {
                    format!("{}-Q{}", year + quarter_after_next / 4, quarter_after_next % 4 + 1)
                }
                "THE-year" => (year + 1 + u32::from(number > 10)).to_string(),
                "EUA-december" => (year + 1).to_string(),
                _ => String::new(),
            };
            let hundredths = level * rng.u32(95..105) + rng.u32(..50);
            writeln!(table, "{name},{period},{}.{:02},{delivery}", hundredths / 100, hundredths % 100).unwrap();
        }
    }
    table
}
