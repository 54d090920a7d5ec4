//! A new test is a new file in `tests/inputs`. Each snapshot shows what a user sees.

use crate::support::{read, run, run_in};

#[test]
fn bad_files_get_these_messages() {
    insta::glob!("../inputs", "bad/*.tariff", |path| {
        let check = |lang| {
            run_in(path.parent().unwrap(), &format!("check {} --lang {lang}", path.file_name().unwrap().display()))
        };
        let (english, german) = (check("en"), check("de"));
        assert!(!english.stderr.is_empty());
        insta::assert_snapshot!(format!("status {}\n{}\n{}", english.status, english.stderr, german.stderr));
    });
}

#[test]
fn good_files_get_these_derivations() {
    insta::glob!("../inputs", "good/*.tariff", |path| {
        let explained = run_in(
            path.parent().unwrap(),
            &format!("price {} --on 2026-01-01 --explain", path.file_name().unwrap().display()),
        );
        assert_eq!((explained.status, explained.stderr.as_str()), (0, ""));
        insta::assert_snapshot!(format!("{}\n{}", read(path), explained.stdout));
    });
}

#[test]
fn the_published_energy_price_is_derived_in_german() {
    insta::assert_snapshot!(
        run("price contracts/enbw-stuttgart.tariff --on 2026-04-01 --only AP --explain --lang de").stdout
    );
}
