//! Each release's files must still open, and its JSON must still be there. Nothing in `tests/frozen` is ever edited,
//! except to correct a result that was wrong.

use serde_json::Value;

use crate::support::{project, read, run_in};

/// Sentences may be reworded, and a hash follows a checkout's line ends.
const FREE_TO_CHANGE: [&str; 7] = ["message", "help", "reason", "summary", "why", "version", "sha256"];
/// A later release may have more of these.
const FREE_TO_GROW: [&str; 6] =
    ["findings", "findings_appeared", "findings_vanished", "passed", "not_checkable", "rules"];

/// The first place where `now` lacks what `then` had.
fn loss(key: &str, then: &Value, now: &Value) -> Option<String> {
    match (then, now) {
        (Value::Object(then), Value::Object(now)) => {
            then.iter().find_map(|(key, old)| now.get(key).map_or(Some(key.clone()), |new| loss(key, old, new)))
        }
        (Value::Array(then), Value::Array(now)) if FREE_TO_GROW.contains(&key) => {
            then.iter().find(|old| now.iter().all(|new| loss("", old, new).is_some())).map(Value::to_string)
        }
        (Value::Array(then), Value::Array(now)) if then.len() == now.len() => {
            then.iter().zip(now).find_map(|(old, new)| loss(key, old, new))
        }
        (Value::String(_), Value::String(_)) if FREE_TO_CHANGE.contains(&key) => None,
        _ => (then != now).then(|| format!("{key}: {then} is now {now}")),
    }
}

#[test]
fn what_earlier_releases_gave_is_still_given() {
    let mut calls = 0;
    for release in std::fs::read_dir(project("tests/frozen")).unwrap().map(|entry| entry.unwrap().path()) {
        for line in read(release.join("answers.jsonl")).lines() {
            let then: Value = serde_json::from_str(line).unwrap();
            let now = run_in(&release, then["call"].as_str().unwrap());
            assert_eq!(
                (Value::from(now.status), loss("", &then["answer"], &now.json())),
                (then["status"].clone(), None),
                "{}",
                then["call"]
            );
            calls += 1;
        }
    }
    assert!(calls > 30);
}
