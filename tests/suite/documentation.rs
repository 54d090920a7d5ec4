//! What the docs show must work.

use std::path::PathBuf;

use crate::support::{Folder, files_under, project, read};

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
