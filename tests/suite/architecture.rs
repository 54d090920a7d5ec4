//! The shape of the code.

use crate::support::{files_under, project, read};

#[test]
fn modules_import_only_from_those_above_them() {
    let root = read(project("src/lib.rs"));
    let order: Vec<&str> = root.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    assert!(order.len() > 10);
    for file in files_under(&project("src"), "rs") {
        let top = file
            .strip_prefix(project("src"))
            .unwrap()
            .iter()
            .next()
            .unwrap()
            .to_str()
            .unwrap()
            .trim_end_matches(".rs")
            .to_owned();
        let Some(own) = order.iter().position(|module| *module == top) else { continue };
        for path in read(&file).split("crate::").skip(1) {
            let used: String = path.chars().take_while(|c| c.is_ascii_lowercase() || *c == '_').collect();
            let position = order.iter().position(|module| *module == used);
            assert!(position.is_some_and(|position| position <= own), "{} imports crate::{used}", file.display());
        }
    }
}

#[test]
fn the_source_names_no_supplier() {
    for file in files_under(&project("src"), "") {
        let source = read(&file).to_lowercase();
        for supplier in ["enbw", "stuttgart", "tübingen", "tuebingen", "erfurt", "reutlingen", "tölz", "toelz"] {
            assert!(!source.contains(supplier), "{} names {supplier}", file.display());
        }
    }
}
