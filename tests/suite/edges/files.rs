use crate::support::Folder;

#[test]
fn the_layout_keeps_a_hyphenated_word() {
    let folder = Folder::with_tariff("price P: EUR {\nbase 1\nadjusts   half-yearly on 1 Apr\nformula P0\nround 2\n}");
    assert_eq!([folder.run("fmt t.tariff").status, folder.run("check t.tariff").status], [0, 0]);
    assert!(folder.read("t.tariff").contains("  adjusts half-yearly on 1 Apr\n"));
}

#[test]
fn a_result_never_replaces_a_contract_or_what_the_run_reads() {
    let folder = Folder::with_tariff("index G { series \"g\" yearly }\ncharge a = 1 EUR");
    folder
        .write("data/g.csv", "series,period,value\ng,2026,1\n")
        .write("other.TARIFF", "mine")
        .write("list.csv", "id\na\n");
    folder.write("draft.txt", folder.read("t.tariff"));
    let mut calls = vec![
        ("price t.tariff --format json", "t.tariff"),
        ("sheet t.tariff", "data/../t.tariff"),
        ("doc t.tariff", "other.TARIFF"),
        ("check draft.txt", "./draft.txt"),
        ("review . --format json", "data/g.csv"),
        ("bill t.tariff --from 2026-01-01 --to 2026-12-31 --customers list.csv", "data/g.csv"),
        ("term t.tariff --customers list.csv", "data/../list.csv"),
        ("data list data --format text", "data/g.csv"),
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(folder.path("other.TARIFF"), folder.path("link.html")).unwrap();
        std::os::unix::fs::symlink(folder.path("data"), folder.path("linked")).unwrap();
        calls.extend([("doc t.tariff", "link.html"), ("price t.tariff --format json", "linked/g.csv")]);
    }
    for (call, out) in calls {
        let before = folder.read(out);
        let run = folder.run(&format!("{call} --out {out}"));
        assert!(
            run.status == 2 && (run.stderr + &run.stdout).contains("would be lost") && folder.read(out) == before,
            "{call}"
        );
    }
}
