//! A new test is a new file in `tests/inputs`; `docs/architecture.md` has its form.

use std::path::Path;

use crate::support::{Folder, files_under, project, read, run};

/// The further files that a case brings: after `# --- NAME`, each comment line is a line of that file.
fn attached_files(source: &str) -> Vec<(&str, String)> {
    let file = |section| {
        let (name, rest) = str::split_once(section, '\n').unwrap();
        let lines =
            rest.lines().map_while(|line| line.strip_prefix('#')).map(|line| format!("{}\n", line.trim_start()));
        (name, lines.collect())
    };
    source.split("\n# --- ").skip(1).map(file).collect()
}

/// The source, and what a user sees for each of its calls.
fn transcript(path: &Path) -> String {
    let (source, folder) = (read(path), Folder::new());
    folder.write("t.tariff", &source);
    attached_files(&source).into_iter().for_each(|(name, content)| _ = folder.write(name, content));
    let calls: Vec<&str> = source.lines().filter_map(|line| line.strip_prefix("# $ tariff ")).collect();
    assert!(!calls.is_empty(), "{} has no line “# $ tariff …”", path.display());
    let result = |call: &&str| {
        let run = folder.run(call);
        format!("\n$ tariff {call}\n{}{}(status {})\n", run.stdout, run.stderr, run.status)
    };
    source.clone() + &calls.iter().map(result).collect::<String>()
}

#[test]
fn each_input_gives_its_snapshot() {
    insta::glob!("../inputs", "*/*.tariff", |path| {
        let settings = (path.parent().unwrap(), path.file_stem().unwrap().to_str().unwrap());
        insta::with_settings!({
            snapshot_path => settings.0, prepend_module_to_snapshot => false, snapshot_suffix => "", omit_expression => true
        }, {
            insta::assert_snapshot!(settings.1, transcript(path));
        });
    });
}

#[test]
fn every_finding_code_has_a_snapshot() {
    let snapshots: String = files_under(&project("tests/inputs"), "snap").iter().map(read).collect();
    let rules = run("rule --format json").json();
    let codes = rules["rules"].as_array().unwrap().iter().map(|rule| rule["code"].as_str().unwrap());
    let lacking: Vec<&str> = codes.filter(|code| !snapshots.contains(&format!(" [{code}]\n"))).collect();
    assert!(lacking.is_empty(), "add a file to tests/inputs that gives {lacking:?}");
}

#[test]
fn the_published_energy_price_is_derived_in_german() {
    insta::assert_snapshot!(
        run("price contracts/enbw-stuttgart.tariff --on 2026-04-01 --only AP --explain --lang de").stdout
    );
}
