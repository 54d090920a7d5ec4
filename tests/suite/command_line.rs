//! Flags, exit statuses and what reaches the terminal.

use crate::support::{Folder, json, run};

#[test]
fn the_exit_status_tells_a_wrong_call_from_a_wrong_file() {
    assert_eq!(run("check contracts").status, 0);
    assert_eq!(run("check tests/inputs/compiling").status, 1);
    for call in [
        "check absent.tariff",
        "price",
        "price contracts/erfurt.tariff --on 2026-02-30",
        "price contracts/erfurt.tariff --only XY",
    ] {
        assert_eq!(json(call).status, 2, "{call}");
        assert_eq!(json(call).codes().len(), 1, "{call}");
    }
}

#[test]
fn set_takes_either_decimal_mark_and_refuses_what_could_be_both() {
    let with = |value: &str| {
        json(&format!("price contracts/enbw-stuttgart.tariff --on 2026-01-01 --only LP2 --set capacity={value}"))
    };
    // A twelfth of 10 % of 111,41, or of 102,72 above 50 kW.
    assert_eq!(["50", "50,5", "50.5", "0,06MW"].map(|value| with(value).net("LP2")), ["0.93", "0.86", "0.86", "0.86"]);
    for refused in ["27.000", "-1", "20kWh", "viel"] {
        assert_eq!(with(refused).codes(), ["invalid-value"], "{refused}");
    }
}

#[test]
fn a_title_cannot_steer_the_terminal() {
    let folder = Folder::new();
    folder.write(
        "t.tariff",
        "tariff \"a\u{1b}[2Jb\" { }\nprice AP \"\u{1b}]0;x\u{7}\": ct/kWh { base 7 }\nlet x = 1.000 kW # \u{1b}[2J\n",
    );
    let run = folder.run("price t.tariff");
    assert!(run.stderr.contains("number-style") && !(run.stdout + &run.stderr).contains('\u{1b}'));
}

#[test]
fn columns_count_characters_even_far_to_the_right() {
    let folder = Folder::with_tariff(&format!("let ä = {}x", " ".repeat(70_000)));
    assert!(folder.run("check t.tariff").stderr.contains("t.tariff:2:70009"));
}
