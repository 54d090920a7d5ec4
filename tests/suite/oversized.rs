//! Made-up inputs just past each limit, for the tests and the benchmark.

use std::io::{Cursor, Write};

pub struct Case {
    pub name: &'static str,
    pub file: &'static str,
    pub content: Vec<u8>,
    pub call: &'static str,
}

pub fn contract(name: &'static str, declarations: String) -> Case {
    let content = format!("tariff \"Made up\" {{ }}\n{declarations}\n").into_bytes();
    Case { name, file: "t.tariff", content, call: "price t.tariff --on 2026-01-01" }
}

fn price(formula: &str) -> String {
    format!("price P: EUR {{\nbase 1\nformula P0 * {formula}\nround 2\n}}\n")
}

/// Each `let` is made from the one before.
fn chain(length: usize, first: &str, next: &str) -> String {
    let lets: String =
        (1..=length).map(|n| format!("let x{n}_ = {}\n", next.replace('x', &format!("x{}_", n - 1)))).collect();
    format!("let x0_ = {first}\n{lets}{}", price(&format!("x{length}_")))
}

fn archive(members: &[&str], mebibytes: usize) -> Vec<u8> {
    let (mut zip, filler) = (zip::ZipWriter::new(Cursor::new(Vec::new())), vec![b'\n'; 1 << 20]);
    for (position, member) in members.iter().enumerate() {
        zip.start_file(*member, zip::write::SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        (0..if position == 0 { mebibytes } else { 0 }).for_each(|_| zip.write_all(&filler).unwrap());
    }
    zip.finish().unwrap().into_inner()
}

/// Within every single limit: so many monthly prices from 1950 on, each with so many rows.
pub fn monthly_prices(prices: usize, rows: usize, formula: &str, rounding: &str) -> String {
    let rows: String = (1..=rows).map(|n| format!("up to {n} kW: {n}\n")).collect();
    let price = |n| {
        let head = format!("price P{n}_: EUR/year {{\nbase bands of c {{\n{rows}}}\nadjusts monthly from 1950-02-01");
        format!(
            "{head}\nformula {}\n{rounding}\n}}\ncharge c{n}_ {{\namount P{n}_\nprorate by day\n}}\n",
            formula.replace('P', &format!("P{n}_"))
        )
    };
    format!("input c: kW = 1\n{}", (0..prices).map(price).collect::<String>())
}

/// Files that are near several limits at once.
pub fn beyond_the_budget() -> Vec<Case> {
    let (history, bill) = (
        "history t.tariff --from 2007-01-01 --to 2199-12-31 --format json",
        "bill t.tariff --from 2007-01-01 --to 2199-12-31",
    );
    let long_formula = format!("previous(P){}", " + P0 / 7".repeat(240));
    let sums: String = (0..900).map(|n| format!("input i{n}_: kW\n")).collect();
    let sum = |range: std::ops::Range<usize>| range.map(|n| format!("i{n}_")).collect::<Vec<_>>().join(" + ");
    let readers: String = (0..1_000).map(|n| format!("let r{n}_ = a + b + a + b\n")).collect();
    let case = |name, declarations, call| Case { call, ..contract(name, declarations) };
    vec![
        case("200 prices of 200 rows, monthly", monthly_prices(200, 200, "P0 * 1.01", "round 2"), history),
        case("900 prices, billed monthly", monthly_prices(900, 1, "previous(P) + P0", "round 2"), bill),
        case("chains of long formulas", monthly_prices(100, 200, &long_formula, "round 2"), history),
        case("chains of long fractions", monthly_prices(900, 5, "previous(P) * 1.01 / 1.02", "exact"), history),
        contract(
            "lets that read 900 inputs",
            format!("{sums}let a = {}\nlet b = {}\n{readers}", sum(0..450), sum(450..900)),
        ),
    ]
}

pub fn cases() -> Vec<Case> {
    let table = |name, content| Case { name, file: "table", content, call: "data list table" };
    let rows: String = (1..=201).map(|n| format!("up to {n} kW: 1\n")).collect();
    vec![
        contract("size of a contract", "# made up\n".repeat(110_000)),
        contract("nested brackets", price(&format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000)))),
        contract("nested blocks", "x {".repeat(100_000)),
        contract("length of a formula", price(&"1 + ".repeat(200_000))),
        contract("declarations", (0..2_001).map(|n| format!("input x{n}_: kW\n")).collect()),
        contract("tariffs", (0..100).map(|n| format!("tariff t{n} \"Made up\" {{ }}\n")).collect()),
        contract("chain of lets", chain(1_000, "1", "x + 1")),
        contract("forty squarings of 3", chain(40, "3", "x * x")),
        contract("forty squarings of 1.01/1.02", chain(40, "1.01/1.02", "x * x")),
        contract("digits of a number", price(&"9".repeat(500_000))),
        contract("rows of a table", format!("input c: kW\nprice P: EUR {{\nbase bands of c {{\n{rows}}}\n}}")),
        contract("range of dates", "price P: EUR {\nbase 1\nvalid from 9999-01-01\n}".to_owned()),
        table("length of a row", format!("series,period,value\na,2025,{}\n", "1".repeat(2 << 20)).into_bytes()),
        table("columns", format!("period{}\n", ",a".repeat(6_000)).into_bytes()),
        table("unpacked archive", archive(&["a.csv"], 129)),
        table("unpacked workbook", archive(&["xl/sharedStrings.xml", "xl/workbook.xml", "[Content_Types].xml"], 33)),
    ]
}
