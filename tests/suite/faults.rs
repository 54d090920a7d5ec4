//! Limits, and what the world around the program can do to it.

use std::io::Read;
use std::process::Stdio;

use crate::support::{Folder, command};

#[test]
fn past_a_limit_comes_a_refusal_with_a_mend() {
    let folder = Folder::new();
    // The others take a debug build half a minute each; the benchmark runs them.
    for case in crate::oversized::cases().into_iter().chain(crate::oversized::beyond_the_budget().pop()) {
        let run = folder.write(case.file, &case.content).json(case.call);
        let is_refusal = |finding: &serde_json::Value| {
            ["limit-exceeded", "overflow", "invalid-date"].iter().any(|code| finding["code"] == *code)
                && finding["help"].is_string()
        };
        let is_refused = run.json()["findings"].as_array().unwrap().iter().any(is_refusal);
        assert!(run.status == 1 && is_refused, "{}: {:.600}", case.name, run.stdout);
    }
    std::fs::File::create(folder.path("large.csv")).unwrap().set_len((128 << 20) + 1).unwrap();
    assert_eq!(folder.json("data list large.csv").codes(), ["limit-exceeded"]);
}

const BILL: &str = "bill t.tariff --from 2026-01-01 --to 2026-12-31 --customers list.csv";

fn portfolio(customers: usize) -> Folder {
    let folder = Folder::with_tariff("input consumption: kWh metered\ncharge energy = 10 ct/kWh * consumption");
    folder.write(
        "list.csv",
        format!("id,consumption\n{}", (0..customers).map(|n| format!("{n},{n}\n")).collect::<String>()),
    );
    folder
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = portfolio(20_000);
    for call in [BILL, "rule --format html", "completions zsh"] {
        let mut child = command(&folder.path(""), call).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 1]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), String::from_utf8_lossy(&output.stderr).contains("rror")),
            (Some(0), false),
            "{call}"
        );
    }
}

#[test]
fn a_place_that_cannot_be_written_is_named() {
    let folder = portfolio(1);
    for call in [BILL, "sheet t.tariff", "review t.tariff"] {
        let run = folder.run(&format!("{call} --out list.csv/out"));
        assert!(run.status == 2 && run.stderr.contains("list.csv/out: It cannot be written"), "{}", run.stderr);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    let folder = portfolio(1);
    for call in [BILL, "doc t.tariff"] {
        let output =
            command(&folder.path(""), call).stdout(std::fs::File::create("/dev/full").unwrap()).output().unwrap();
        assert!(
            output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("no space left"),
            "{call}"
        );
    }
}

#[cfg(unix)]
#[test]
fn an_interrupted_portfolio_leaves_the_old_result_and_nothing_else() {
    let folder = portfolio(1_000_000);
    let files = || std::fs::read_dir(folder.path("")).unwrap().flatten().collect::<Vec<_>>();
    folder.write("out.csv", "old");
    let before = files().len();
    let mut child = command(&folder.path(""), &format!("{BILL} --out out.csv")).stderr(Stdio::null()).spawn().unwrap();
    while !files().iter().any(|file| {
        file.file_name().to_string_lossy().starts_with('.') && file.metadata().is_ok_and(|own| own.len() > 0)
    }) {
        assert!(child.try_wait().unwrap().is_none(), "it ended before it could be interrupted");
        std::thread::yield_now();
    }
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!((folder.read("out.csv").as_str(), files().len()), ("old", before));
}

#[cfg(target_os = "linux")]
#[test]
fn a_workbook_without_room_for_its_rows_is_reported() {
    let folder = portfolio(5_000);
    let call = format!("trap '' XFSZ; ulimit -f 100; exec \"$0\" {BILL} --lang en --out bills.xlsx");
    let mut shell = std::process::Command::new("sh");
    let output = shell.args(["-c", &call, env!("CARGO_BIN_EXE_tariff")]).current_dir(folder.path("")).output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && said.contains("temporary") && !said.contains("panic"), "{said}");
    assert!(!folder.path("bills.xlsx").exists());
}

#[test]
fn a_list_that_stops_midway_is_still_json() {
    let folder = portfolio(20_000);
    let run = folder.write("list.csv", folder.read("list.csv") + "id,consumption (MWh)\n1,1\n").json(BILL);
    assert!(run.status == 1 && run.json()["bills"][0]["id"] == "0" && run.json()["net"].is_null());
    assert_eq!(run.json()["findings"][0]["line"], 20_002);
}
