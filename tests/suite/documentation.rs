//! What the docs show must work.

use std::path::PathBuf;

use crate::support::{Folder, files_under, project, read, run};

pub fn pages() -> Vec<PathBuf> {
    [files_under(&project("docs"), "md"), vec![project("README.md")]].concat()
}

/// The fenced blocks of a page that are marked with `language`.
pub fn blocks(page: &str, language: &str) -> Vec<String> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .map(str::to_owned)
        .collect()
}

#[test]
fn the_language_reference_is_one_file_that_compiles_and_passes_its_examples() {
    let examples = blocks(&read(project("docs/language.md")), "tariff");
    assert!(examples.len() >= 8);
    let folder = Folder::new();
    folder.write("reference.tariff", examples.concat()).write("data/empty.csv", "series,period,value\n");
    let tested = folder.json("test reference.tariff");
    assert_eq!((tested.status, tested.codes()), (0, vec![]), "{}", tested.stdout);
    assert!(tested.json()["passed"].as_u64() > Some(2));
}

#[test]
fn the_recipes_are_one_file_that_passes_its_examples() {
    let folder = Folder::new();
    let tested = folder
        .write("recipes.tariff", blocks(&read(project("docs/recipes.md")), "tariff").concat())
        .json("test recipes.tariff");
    assert_eq!((tested.status, tested.codes()), (0, vec![]), "{}", tested.stdout);
    assert!(tested.json()["passed"].as_u64() >= Some(10));
}

#[test]
fn the_price_that_the_engines_page_follows_is_what_it_says() {
    let folder = Folder::new();
    folder.write("t.tariff", blocks(&read(project("docs/engine.md")), "tariff").concat());
    assert_eq!(folder.run("test t.tariff --deny not-checkable").status, 0);
}

#[test]
fn links_between_pages_lead_somewhere() {
    for page in pages() {
        for target in read(&page).split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap()) {
            assert!(
                target.starts_with("http") || page.parent().unwrap().join(target).exists(),
                "{}: {target}",
                page.display()
            );
        }
    }
}

#[test]
fn each_path_that_the_docs_name_exists() {
    let own = ["src/", "tests/", "docs/", "contracts/", "grammar/", "benches/", "fuzz/", "editors/", "ci/", ".ci/"];
    let mut count = 0;
    for page in pages() {
        let text = read(&page);
        let prose = text.split("```").step_by(2).flat_map(|prose| prose.split('`').skip(1).step_by(2));
        for path in prose.flat_map(str::split_whitespace).filter(|word| own.iter().any(|top| word.starts_with(top))) {
            assert!(path.contains("NAME") || project(path).exists(), "{}: {path}", page.display());
            count += 1;
        }
    }
    assert!(count > 10);
}

#[test]
fn every_command_in_the_docs_runs() {
    let (folder, mut count) = (Folder::with_contracts(), 0);
    folder.write("docs/bills.csv", read(project("docs/bills.csv")));
    let has_git = folder.write("docs/customers.csv", read(project("docs/customers.csv"))).commit();
    // The German pages are held to the English ones.
    for page in pages().into_iter().filter(|page| !page.to_string_lossy().ends_with(".de.md")) {
        for line in blocks(&read(&page), "sh").concat().lines() {
            let call = line
                .strip_prefix("tariff ")
                .or(line.strip_prefix("cargo run --release -- "))
                .map(|call| call.split("  #").next().unwrap());
            let Some(call) = call.filter(|call| !call.starts_with("serve") && (has_git || !call.contains("--against")))
            else {
                continue;
            };
            let run = folder.run(call);
            assert_eq!(run.status, 0, "{}: {call}\n{}", page.display(), run.stderr);
            count += 1;
        }
    }
    assert!(count > 25);
}

#[test]
fn every_command_has_an_example_in_its_help_and_a_row_in_the_manual() {
    let (help, manual) = (run("--help").stdout, read(project("docs/commands.md")));
    let listed = help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands: Vec<&str> =
        listed.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next()).collect();
    assert!(commands.len() > 15);
    for command in commands.into_iter().chain(["data list", "data show", "data needs"]) {
        assert!(
            run(&format!("{command} --help")).stdout.contains(&format!("Example:\n  tariff {command}")),
            "{command}"
        );
        assert!(manual.contains(&format!("`{command}")), "{command}");
    }
}

#[test]
fn the_readme_gives_the_price_that_it_shows() {
    let (folder, example) = (Folder::new(), blocks(&read(project("README.md")), "tariff").concat());
    let explained = folder.write("t.tariff", &example).run("price t.tariff --on 2026-01-01 --explain").stdout;
    for figures in ["8.40 ct/kWh × (0.4 + 0.6 × 138 / 120)", "9.156 ct/kWh", "9.16 ct/kWh", "10.90 ct/kWh"] {
        assert!(example.contains(figures) && explained.contains(figures), "{figures}");
    }
}
