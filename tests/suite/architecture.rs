//! The shape of the code.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::{files_under, project, read};

/// The name that follows each `prefix` in a text.
fn names_after<'t>(text: &'t str, prefix: &'t str) -> impl Iterator<Item = &'t str> {
    text.split(prefix).skip(1).map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap())
}

fn without_tests(file: &Path) -> String {
    read(file).split("#[cfg(test)]\nmod tests").next().unwrap().to_owned()
}

#[test]
fn wings_import_only_from_those_above_them() {
    let root = read(project("src/lib.rs"));
    let wings: Vec<&str> = names_after(&root, "\nmod ").collect();
    assert!((6..=9).contains(&wings.len()), "{wings:?}");
    for (position, wing) in wings.iter().enumerate() {
        for file in files_under(&project("src").join(wing), "rs") {
            for used in names_after(&read(&file), "crate::") {
                assert!(wings[..=position].contains(&used), "{} imports crate::{used}", file.display());
            }
        }
    }
}

/// For each file of a folder, the others that it imports from. A name that `mod.rs` passes on counts for its file.
fn imports_within(folder: &Path) -> BTreeMap<String, BTreeSet<String>> {
    let index = read(folder.join("mod.rs"));
    let words =
        |text: &str| text.split(|c: char| !c.is_alphanumeric() && c != '_').map(str::to_owned).collect::<Vec<_>>();
    let home_of = |name: &str| {
        let passed_on = index.split("pub use ").skip(1).map(|rest| words(rest.split(';').next().unwrap()));
        let is_file = folder.join(format!("{name}.rs")).exists() || folder.join(name).is_dir();
        let in_index = || passed_on.into_iter().find(|names| names.iter().any(|own| own == name));
        if is_file { name.to_owned() } else { in_index().map_or("mod".to_owned(), |names| names[0].clone()) }
    };
    let mut imports = BTreeMap::new();
    for file in files_under(folder, "rs").into_iter().filter(|file| file.parent() == Some(folder)) {
        let source = without_tests(&file);
        let lists = source.split("super::{").skip(1).flat_map(|rest| words(rest.split('}').next().unwrap()));
        let names = lists.chain(names_after(&source, "super::").map(str::to_owned)).filter(|name| !name.is_empty());
        imports.insert(file.file_stem().unwrap().display().to_string(), names.map(|name| home_of(&name)).collect());
    }
    // Whatever `mod.rs` defines itself stands above all the files that it declares.
    let declared = imports.keys().filter(|name| *name != "mod").cloned().collect();
    imports.insert("mod".to_owned(), declared);
    imports
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    for wing in
        ["data", "engine/analysis", "engine/bill", "engine/indices", "engine/prices", "engine/refund", "job", "front"]
    {
        for index in files_under(&project("src").join(wing), "rs").iter().filter(|file| file.ends_with("mod.rs")) {
            let mut open = imports_within(index.parent().unwrap());
            while let Some(leaf) = open.keys().find(|file| open[*file].iter().all(|used| !open.contains_key(used))) {
                open.remove(&leaf.clone());
            }
            assert!(open.is_empty(), "a circle beside {}: {open:?}", index.display());
        }
    }
}

#[test]
fn reports_and_front_ends_work_nothing_out() {
    for file in ["report", "front"].iter().flat_map(|wing| files_under(&project("src").join(wing), "rs")) {
        let source = without_tests(&file);
        for engine in ["Market::new", "Market<", "Evaluator", "Review::of", "Effects::of"] {
            assert!(!source.contains(engine), "{} uses {engine}; that is for a job", file.display());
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

/// With a pattern that names every field, a new one does not compile until `diff` uses it.
#[test]
fn diff_takes_each_struct_of_the_model_apart_field_by_field() {
    // These hold what is worked out from a tariff or given for it, and nothing that its file says.
    const NOT_IN_A_FILE: [&str; 7] = ["Branch", "Givens", "Operand", "Reads", "Right", "Setting", "Timeline"];
    let facts: String = files_under(&project("src/audit/diff/facts"), "rs").iter().map(read).collect();
    let model: String = files_under(&project("src/language/model"), "rs").iter().map(read).collect();
    let structs: Vec<&str> =
        names_after(&model, "\npub struct ").filter(|name| !NOT_IN_A_FILE.contains(name)).collect();
    assert!(structs.len() > 20, "{structs:?}");
    for name in structs {
        let pattern = facts.split_once(&format!("let {name} {{")).and_then(|(_, rest)| rest.split('}').next());
        assert!(pattern.is_some_and(|fields| !fields.contains("..")), "diff does not name each field of {name}");
    }
}
