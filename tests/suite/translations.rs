//! Every message exists in both languages. `text!` does not compile with one; this finds one that is only copied.

use std::collections::BTreeSet;

use crate::support::{files_under, project, read, run};

/// Words that really are the same in German.
const SAME: &[&str] = &["Name", "Index", "Code", "Version", "Status"];

/// The string literal at the start of `source`, and what follows it.
fn literal(source: &str) -> Option<(&str, &str)> {
    let inner = source.trim_start().strip_prefix('"')?;
    let end = inner.char_indices().find(|(at, c)| *c == '"' && !inner[..*at].ends_with('\\'))?.0;
    Some((&inner[..end], &inner[end + 1..]))
}

fn placeholders(message: &str) -> BTreeSet<String> {
    message.replace("{{", "").split('{').skip(1).map(|rest| rest.split(['}', ':']).next().unwrap().to_owned()).collect()
}

#[test]
fn every_message_is_translated() {
    let mut count = 0;
    for file in files_under(&project("src"), "rs") {
        for call in read(&file).split("text!(").skip(1) {
            let Some((english, rest)) = literal(call) else { continue };
            let (german, _) = literal(rest.trim_start().strip_prefix(',').unwrap()).unwrap();
            let place = format!("{}: {english}", file.display());
            assert!(!english.is_empty() && !german.is_empty(), "{place}");
            assert!(english != german || SAME.contains(&english), "not translated in {place}");
            assert_eq!(placeholders(english), placeholders(german), "{place}");
            count += 1;
        }
    }
    assert!(count > 400, "only {count} messages were found");
}

#[test]
fn german_has_its_own_numbers_and_dates() {
    let page = run("price contracts/reutlingen-hagenweg.tariff --on 2026-01-01 --lang de").stdout;
    assert!(
        page.contains("1.152,96") && page.contains("01.01.2026 bis 31.12.2026") && page.contains("EUR/Jahr"),
        "{page}"
    );
}

#[test]
fn help_and_usage_errors_are_translated() {
    let help = run("price --help --lang de").stdout;
    assert!(help.contains("Aufruf:") && !help.contains("Usage") && !help.contains("Print help"), "{help}");
    assert!(run("prise --lang de").stderr.contains("Meinten Sie „price“?"));
}
