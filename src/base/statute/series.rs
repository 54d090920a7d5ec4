//! Series that the law sets, so that nobody has to type them in.

/// A plain table, as users write them.
pub const TABLE: &str = "\
series;period;value;unit;source
BEHG;2021;25;EUR/t;§ 10 Abs. 2 BEHG
BEHG;2022;30;EUR/t;§ 10 Abs. 2 BEHG
BEHG;2023;30;EUR/t;§ 10 Abs. 2 BEHG
BEHG;2024;45;EUR/t;§ 10 Abs. 2 BEHG
BEHG;2025;55;EUR/t;§ 10 Abs. 2 BEHG
BEHG;2026;60;EUR/t;Mitte des Korridors von 55 bis 65 (§ 10 Abs. 2 BEHG, § 4 CO2KostAufG)
gas-storage-levy;2022-10-01;0,59;EUR/MWh;Gasspeicherumlage, nach Fach- und Presseberichten
gas-storage-levy;2023-07-01;1,45;EUR/MWh;Gasspeicherumlage, nach Fach- und Presseberichten
gas-storage-levy;2024-01-01;1,86;EUR/MWh;Gasspeicherumlage, nach Fach- und Presseberichten
gas-storage-levy;2024-07-01;2,50;EUR/MWh;Gasspeicherumlage, nach Fach- und Presseberichten
gas-storage-levy;2025-01-01;2,99;EUR/MWh;Gasspeicherumlage, nach Fach- und Presseberichten
gas-storage-levy;2025-07-01;2,89;EUR/MWh;Gasspeicherumlage, nach Fach- und Presseberichten
gas-storage-levy;2026-01-01;0,00;EUR/MWh;Gasspeicherumlage, nach Fach- und Presseberichten
";

/// The name that the table has for a series.
pub fn name_for(written: &str) -> &str {
    names_of(written).first().copied().unwrap_or(written)
}

/// Every name that users' data may have for a series.
pub fn names_of(written: &str) -> Vec<&str> {
    const LEVY: [&str; 2] = ["gas-storage-levy", "Gasspeicherumlage"];
    if LEVY.iter().any(|name| name.eq_ignore_ascii_case(written)) { LEVY.to_vec() } else { vec![written] }
}
