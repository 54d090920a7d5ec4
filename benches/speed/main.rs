//! Times the program as whole processes, on made-up workloads: `cargo bench`, or `cargo bench -- bill` for a part.

#![allow(clippy::disallowed_methods, clippy::print_stdout, clippy::unwrap_used, clippy::indexing_slicing)]

#[path = "../../tests/suite/made_up.rs"]
mod made_up;
#[path = "../../tests/suite/oversized.rs"]
mod oversized;
mod workloads;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use wait4::Wait4;

const PROGRAM: &str = env!("CARGO_BIN_EXE_tariff");
const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
const YEAR: &str = "--from 2026-01-01 --to 2026-12-31";

struct Bench<'f> {
    folder: &'f Path,
    /// What each run must end with.
    status: i32,
    /// Of a run's address space, in KiB.
    cap: Option<u32>,
}

impl Bench<'_> {
    fn command(&self, program: &str) -> Command {
        let Some(cap) = self.cap else { return Command::new(program) };
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("ulimit -v {cap} && exec \"$0\" \"$@\""), program]);
        shell
    }

    /// Prints the median time and the highest peak memory; `None` if the program is not installed.
    fn time(&self, name: &str, runs: usize, program: &str, arguments: &[&str]) -> Option<Duration> {
        let (mut times, mut memory) = (Vec::new(), 0);
        for _ in 0..runs {
            // Replacing a large file costs the file system more than writing it.
            for ending in ["csv", "html", "json", "md", "txt"] {
                _ = std::fs::remove_file(self.folder.join("out").with_extension(ending));
            }
            let start = Instant::now();
            let child = self
                .command(program)
                .args(arguments)
                .current_dir(self.folder)
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn();
            let usage = child.ok()?.wait4().unwrap();
            times.push(start.elapsed());
            assert_eq!(usage.status.code(), Some(self.status), "{name}");
            memory = memory.max(usage.rusage.maxrss);
        }
        times.sort();
        println!("{name:<58} {:>9.1?} {:>6} MiB", times[runs / 2], memory.div_ceil(1024 * 1024));
        Some(times[runs / 2])
    }

    fn tariff(&self, name: &str, runs: usize, call: &str) {
        let words: Vec<String> =
            call.split(' ').map(|word| word.replace("contracts", &format!("{PROJECT}/contracts"))).collect();
        self.time(name, runs, PROGRAM, &words.iter().map(String::as_str).collect::<Vec<_>>()).unwrap();
    }

    fn commands(&self) {
        let enbw = "contracts/enbw-stuttgart.tariff";
        self.tariff("check, five contracts", 21, "check contracts");
        self.tariff("price --explain", 21, &format!("price {enbw} --on 2026-04-01 --explain"));
        for page in [
            "sheet --on 2026-04-01",
            "doc",
            "review --format html",
            "history --from 2026-01-01 --to 2026-06-30 --format html",
        ] {
            self.tariff(page, 21, &format!("{page} {enbw}"));
        }
        self.tariff("sheet as a workbook", 21, &format!("sheet {enbw} --on 2026-04-01 --out out.xlsx"));
        self.tariff("diff", 21, &format!("diff {enbw} {enbw} --on 2026-04-01 --format html"));
        self.tariff("review, five contracts", 21, "review contracts");
        workloads::copies(&Path::new(PROJECT).join("contracts"), &self.folder.join("many"), 200);
        self.tariff("review, 1,000 contracts", 5, "review many");
    }

    fn growth(&self) {
        workloads::flat_file(&self.folder.join("flat.csv"), 1);
        for prices in [20, 200] {
            workloads::contract(&self.folder.join("one.tariff"), prices);
            self.tariff(&format!("review of {prices} prices, indices and charges"), 11, "review one.tariff");
            self.tariff(&format!("doc of {prices} prices, indices and charges"), 11, "doc one.tariff");
        }
        for years in [20, 200] {
            workloads::chain(self.folder, years);
            let call = format!("history chain.tariff --data chain.csv --from 1950-01-01 --to {}-12-31", 1949 + years);
            self.tariff(&format!("history of a monthly chain over {years} years"), 11, &call);
        }
    }

    fn limits(&self) {
        let capped = Bench { status: 1, cap: cfg!(target_os = "linux").then_some(512 * 1024), ..*self };
        workloads::years(&self.folder.join("years.csv"), 190);
        workloads::years(&self.folder.join("one-year.csv"), 1);
        for case in
            [oversized::cases(), oversized::beyond_the_budget(), lists_beyond_the_budget()].into_iter().flatten()
        {
            std::fs::write(self.folder.join(case.file), &case.content).unwrap();
            capped.tariff(&format!("refusal: {}", case.name), 1, case.call);
        }
    }

    fn data(&self) {
        for megabytes in [5, 50] {
            workloads::flat_file(&self.folder.join("flat.csv"), megabytes);
            workloads::contract(&self.folder.join("one.tariff"), 1);
            self.tariff(
                &format!("price from a flat file of {megabytes} MB"),
                5,
                "price one.tariff --on 2026-01-01 --data flat.csv",
            );
            self.tariff(&format!("data list of a flat file of {megabytes} MB"), 5, "data list flat.csv");
        }
    }

    /// Lists whose customers differ in more than their quantities.
    fn lists(&self) {
        let bill = |name: &str, contract: &str, more: &str| {
            let days = "--data made-up.csv --prices computed --from 2028-01-01 --to 2028-12-31";
            let call = format!("bill contracts/{contract}.tariff {days} {more}");
            self.tariff(&format!("200,000 customers: {name}"), 7, &call);
        };
        for list in workloads::LISTS {
            workloads::list(&self.folder.join("list.csv"), &list, 200_000);
            bill(list.name, list.contract, format!("--customers list.csv --out out.csv {}", list.flags).trim_end());
            if list.name == "plain" {
                workloads::workbook(&self.folder.join("list.xlsx"), 200_000);
                bill("plain, from xlsx", list.contract, "--customers list.xlsx --out out.csv");
                bill("plain, to xlsx", list.contract, "--customers list.csv --out out.xlsx");
                bill("plain, from xlsx to xlsx", list.contract, "--customers list.xlsx --out out.xlsx");
            }
        }
    }

    /// The jobs that work out two costs for each customer, beside the same list's bills.
    fn costs(&self) {
        let enbw = std::fs::read_to_string(Path::new(PROJECT).join("contracts/enbw-stuttgart.tariff")).unwrap();
        std::fs::write(self.folder.join("revised.tariff"), enbw.replacen("round 2", "round 1", 1)).unwrap();
        let (enbw, reutlingen) = ("contracts/enbw-stuttgart.tariff", "contracts/reutlingen-hagenweg.tariff");
        let compare = format!("compare {enbw} {reutlingen} --on 2026-04-01");
        let diff = format!("diff {enbw} revised.tariff --on 2026-04-01");
        let merge = format!("sheet {enbw} --on 2026-04-01 --letter");
        for count in [100_000, 1_000_000] {
            workloads::customers(&self.folder.join("list.csv"), count, false);
            let time = |name: &str, call: &str, format: &str| {
                let call = format!("{call} --data made-up.csv --customers list.csv --out out.{format}");
                self.tariff(&format!("{count} customers: {name} as {format}"), 7, &call);
            };
            time("bill, one price period,", &format!("bill {reutlingen} {YEAR}"), "csv");
            time("bill, four price periods,", &format!("bill {enbw} {YEAR}"), "csv");
            for format in ["txt", "json", "html", "md"] {
                time("compare of two tariffs", &compare, format);
                time("diff", &diff, format);
            }
            time("mail merge", &merge, "csv");
            if count == 100_000 {
                time("bill", &format!("bill {reutlingen} {YEAR}"), "xlsx");
                time("mail merge", &merge, "xlsx");
            }
        }
    }

    fn refunds(&self) {
        workloads::yearly_bills(self.folder, 125_000);
        self.tariff("refund, a million bills", 5, "refund refund.tariff --void AP --bills bills.csv --on 2026-12-20");
    }

    fn bills(&self) {
        let bill = |name: &str, runs, contract: &str, more: &str| {
            self.tariff(
                name,
                runs,
                &format!("bill contracts/{contract}.tariff --customers list.csv --out out.csv {more}"),
            )
        };
        let (list, made_up) = (self.folder.join("list.csv"), format!("--data made-up.csv {YEAR}"));
        workloads::customers(&list, 1_000_000, false);
        bill("bill, a million customers, one price period", 7, "reutlingen-hagenweg", YEAR);
        std::fs::rename(self.folder.join("out.csv"), self.folder.join("ours.csv")).unwrap();
        if self
            .time("  the same in DuckDB", 7, "duckdb", &["-f", &format!("{PROJECT}/benches/speed/duckdb.sql")])
            .is_some()
        {
            assert!(
                workloads::same_lines(&self.folder.join("out.csv"), &self.folder.join("ours.csv")),
                "DuckDB has other results"
            );
        }
        bill("bill, a million customers, four price periods", 7, "enbw-stuttgart", &made_up);
        workloads::named_customers(&list, 1_000_000);
        bill("bill, a million with names, from German Excel", 7, "reutlingen-hagenweg", YEAR);
        workloads::customers(&list, 1_000_000, true);
        bill("bill, a million with their own dates, one price period", 7, "reutlingen-hagenweg", YEAR);
        bill("bill, a million with their own dates, four price periods", 7, "enbw-stuttgart", &made_up);
        workloads::customers(&list, 10_000_000, false);
        bill("bill, ten million customers, one price period", 3, "reutlingen-hagenweg", YEAR);
    }
}

/// Each year that a list asks for stays compiled.
fn lists_beyond_the_budget() -> Vec<oversized::Case> {
    let case = |name, [prices, rows]: [usize; 2], formula, call| oversized::Case {
        call,
        ..oversized::contract(name, oversized::monthly_prices(prices, rows, formula, "round 2"))
    };
    let (years, one_year) = ("bill t.tariff --customers years.csv", "bill t.tariff --customers one-year.csv");
    vec![
        case("900 prices, a list of 190 years", [900, 5], "P0 * 1.01", years),
        case("40 prices of 100 rows, a list of 190 years", [40, 100], "P0 * 1.01", years),
        case("900 chains, a list of one year", [900, 1], "previous(P) + P0", one_year),
    ]
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("made-up.csv"), made_up::index_data()).unwrap();
    let (bench, wanted) = (
        Bench { folder: folder.path(), status: 0, cap: None },
        std::env::args().skip(1).find(|word| !word.starts_with('-')),
    );
    let parts: [(&str, &dyn Fn()); 8] = [
        ("commands", &|| bench.commands()),
        ("data", &|| bench.data()),
        ("growth", &|| bench.growth()),
        ("limits", &|| bench.limits()),
        ("lists", &|| bench.lists()),
        ("costs", &|| bench.costs()),
        ("refund", &|| bench.refunds()),
        ("bill", &|| bench.bills()),
    ];
    parts
        .into_iter()
        .filter(|(name, _)| wanted.as_deref().is_none_or(|wanted| wanted == *name))
        .for_each(|(_, run)| run());
}
