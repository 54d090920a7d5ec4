//! Tables as people keep them: however one is decorated, it gives the same values or an error. All values are made up.

use fastrand::Rng;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use crate::support::{Folder, Run};

type Rows = Vec<Vec<String>>;

fn row(cells: &str) -> Vec<String> {
    cells.split(';').map(str::to_owned).collect()
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn saved(rows: &Rows, rng: &mut Rng) -> Vec<u8> {
    if rng.bool() {
        return rows.iter().map(|row| row.join(";") + "\r\n").collect::<String>().into_bytes();
    }
    let mut book = Workbook::new();
    book.add_worksheet().set_name("Deckblatt").unwrap().write(0, 0, "Erfundene Werte").unwrap();
    let (top, left) = (rng.u32(..3), rng.u16(..3));
    book.add_worksheet().write_row_matrix(top, left, rows.clone()).unwrap();
    book.add_worksheet()
        .set_hidden(true)
        .write_row_matrix(0, 0, [["Monat", "Gas", "id"], ["Nov 24", "1", "K9"]])
        .unwrap();
    book.save_to_buffer().unwrap()
}

/// The column gets a heading and the same cell in each row of data.
fn add_column(rows: &mut Rows, heading: &str, cell: &str) {
    rows.iter_mut().enumerate().for_each(|(line, row)| row.push(if line == 0 { heading } else { cell }.to_owned()));
}

/// States `unit` for the last column somewhere.
fn state(rows: &mut Rows, unit: &str, rng: &mut Rng) {
    let (last, is_base) = (rows[0].len() - 1, unit.contains('='));
    let alone = || row(&format!("{}{unit}", ";".repeat(last)));
    match rng.u8(..9) {
        0 => rows[0][last] += &format!(" ({unit})"),
        1 => rows[0][last] += &format!("{}{unit}", pick(rng, &[" ", ", ", " in "])),
        2 => rows.insert(1, alone()),
        3 => rows.insert(0, alone()),
        4 => add_column(rows, if is_base { "Basis" } else { "Einheit" }, unit),
        5 => rows.insert(0, row(&format!("Übersicht ({unit})"))),
        6 => rows.insert(0, row(&format!("Alle Angaben in {unit}"))),
        7 if !is_base => rows[1..].iter_mut().for_each(|row| row[last] += &format!(" {unit}")),
        _ => rows.extend([row(""), row(&format!("Angaben in {unit}"))]),
    }
}

fn index_table(unit: &str, rng: &mut Rng) -> Rows {
    let periods: &[&str] = [
        &["Monat", "Nov 24", "Dez 24", "Jan 25"],
        &["Datum", "01.11.2024", "01.12.2024", "01.01.2025"],
        &["Zeitraum", "2024-11", "2024-12", "2025-01"],
        &["Jahr;Monat", "2024;11", ";12", "2025;1"],
        &["Jahr;Monat", "2024;November", ";Dezember", ";Januar"],
        &["von;bis", "01.11.2024;30.11.2024", "01.12.2024;31.12.2024", "01.01.2025;31.01.2025"],
    ][rng.usize(..6)];
    let mut rows: Rows = periods
        .iter()
        .zip(["Gas", "3,15", "3,2", "3,25"])
        .map(|(period, value)| row(&format!("{period};{value}")))
        .collect();
    let width = rows[0].len();
    state(&mut rows, unit, rng);
    let line = |label: &str, value: &str| row(&format!("{label}{}{value}", ";".repeat(width - 1)));
    let last = rows.iter().rposition(|row| row.iter().any(|cell| cell.starts_with("3,25"))).unwrap();
    let heading = rows.iter().find(|row| row[0] == periods[0].split(';').next().unwrap()).unwrap().clone();
    match rng.u8(..7) {
        0 => rows.insert(last, line(pick(rng, &["Summe 2024", "Ø 2024", "Mittelwert", "Gesamt:"]), "3,175")),
        1 => rows.insert(last, heading),
        2 => rows.insert(last, row(pick(rng, &["Quelle: erfunden", "# geprüft", ""]))),
        3 => rows.extend([row(""), row("Monat;Lohn"), row("Feb 25;115,3")]),
        4 => rows.extend([row("Lohn"), line("Feb 25", "115,3")]),
        5 => {
            let widest = rows.iter().map(Vec::len).max().unwrap() + rng.usize(..2);
            for (row, more) in rows[last - 1..].iter_mut().zip(["Monat;Lohn", "Feb 25;115,3"]) {
                row.resize(widest, String::new());
                row.extend(self::row(more));
            }
        }
        _ => {}
    }
    rows
}

fn is_refusal(run: &Run) -> bool {
    let names_its_place = |finding: &serde_json::Value| finding["severity"] == "error" && finding["line"].is_number();
    run.status == 1 && run.json()["findings"].as_array().unwrap().iter().any(names_its_place)
}

#[test]
fn a_decorated_index_table_gives_the_same_values_or_an_error() {
    let mut read = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let unit = pick(rng, &["ct/kWh", "2015=100"]);
        let rows = index_table(unit, rng);
        let run = Folder::new().write("d", saved(&rows, rng)).json("data show d Gas");
        if is_refusal(&run) {
            continue;
        }
        let answer = run.json();
        let one = |value: &serde_json::Value| {
            format!("{} {} {} {}", value["period"], value["value"], value["base"], answer["unit"])
        };
        let found: Vec<String> =
            answer["values"].as_array().unwrap_or_else(|| panic!("{rows:?} {answer}")).iter().map(one).collect();
        let measured = if unit == "ct/kWh" { r#"null "ct/kWh""# } else { r#""2015" null"# };
        let expected = [("2024-11", "3.15"), ("2024-12", "3.2"), ("2025-01", "3.25")]
            .map(|(period, value)| format!(r#""{period}" "{value}" {measured}"#));
        assert_eq!(found, expected, "seed {seed}: {rows:?}");
        read += 1;
    }
    assert!(read > 90, "only {read} were read");
}

const TARIFF: &str =
    "input capacity \"Leistung\": kW\ninput heat \"Wärme\": kWh metered = 0\nprice AP: ct/kWh { base 10 }
charge energy = AP * heat\ncharge standing {\namount 36.5 EUR/kW/year * capacity\nprorate by day\n}";

fn bill(list: impl AsRef<[u8]>, flags: &str) -> Run {
    Folder::with_tariff(TARIFF)
        .write("l", list)
        .json(&format!("bill t.tariff --from 2026-01-01 --to 2026-12-31 --customers l {flags}"))
}

fn nets(run: &Run) -> String {
    let bills = run.json()["bills"].as_array().cloned().unwrap_or_default();
    bills.iter().map(|bill| format!("{}={}", bill["id"], bill["net"])).collect::<Vec<_>>().join(" ").replace('"', "")
}

#[test]
fn a_decorated_list_gives_the_same_bills_or_an_error() {
    let mut read = 0;
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let id = pick(rng, &["id", "Kd.-Nr.", "Vertragskonto", "Geschäftspartner"]);
        let mut rows = vec![row(&format!("{id};Leistung;Wärme")), row("K1;10;27"), row("Gesamtschule;100;1,5")];
        state(&mut rows, "MWh", rng);
        let last = rows.iter().position(|row| row[0] == "Gesamtschule").unwrap();
        match rng.u8(..5) {
            0 => {
                rows.insert(last + 1, row(&format!("{};110;28,5", pick(rng, &["Summe:", "Gesamt", "Total 2026", "Σ"]))))
            }
            1 => rows.insert(last, row("Zwischensumme Nord;10;27")),
            2 => rows.insert(last, rows.iter().find(|row| row[0] == id).unwrap().clone()),
            3 => rows.push(row("Stand: 20.12.2026")),
            _ => {}
        }
        let run = bill(saved(&rows, rng), "");
        if !is_refusal(&run) || !nets(&run).is_empty() {
            assert_eq!(
                (nets(&run).as_str(), run.status),
                ("K1=3065.00 Gesamtschule=3800.00", 0),
                "seed {seed}: {rows:?}"
            );
            read += 1;
        }
    }
    assert!(read > 70, "only {read} were read");
}

#[test]
fn a_list_may_give_readings_and_days_of_supply() {
    for (list, expected) in [
        ("Debitor;Straße;Nr.;Leistung;Stand alt (MWh);Stand neu (MWh);Faktor\n7;Weg;1;10;100;102,5;10\n", "7=2865.00"),
        ("id;Leistung;Einzug;Auszug\nA;10;01.03.2010;10.01.2026\nB;10;20261222;31.12.9999\n", "A=10.00 B=10.00"),
        ("id;Leistung;von;bis\nA;10;01.03.2010;10.01.2026\nB;10;01.01.2000;31.12.9999\n", "A=10.00 B=365.00"),
        ("id;Leistung;Abrechnungszeitraum\nA;10;01.01.2026 - 20.01.2026\n", "A=20.00"),
        ("id;Leistung;Wärme (MWh/a);bis\nA;10;1;\nB;10;1;30.06.2026\n", "A=465.00"),
        ("id;Leistung;Stand alt;Stand neu\nA;10;5;4\n", ""),
        ("Straße;Nr.;Leistung\nWeg;1;10\n", ""),
        ("id;Leistung;Wärme\nA;10;5\nB;1", ""),
    ] {
        assert_eq!(nets(&bill(list, "")), expected, "{list}");
    }
    assert_eq!(nets(&bill("id;Ort;Leistung\n1;Nord;1\n", "--id-column Ort --ignore-column id")), "Nord=36.50");
}

#[test]
fn an_id_may_repeat_only_for_other_days() {
    let list = "id;Leistung;von;bis\nA;1;01.01.2026;30.06.2026\nA;2;01.07.2026;31.12.2026\n";
    assert!(bill(list, "").codes().is_empty());
    let twice = bill(format!("{list}A;2;31.12.2026;31.12.2026\n"), "");
    assert_eq!((twice.codes(), &twice.json()["findings"][0]["line"]), (vec!["duplicate-id".to_owned()], &4.into()));
}

#[test]
fn a_workbook_s_formats_formulas_and_sheets_count() {
    let mut book = Workbook::new();
    for (name, format) in [("Nord", r#"0.0 "MWh""#), ("Süd", r#"0.0, "MWh""#)] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write_row_matrix(0, 0, [["id", "Leistung", "Wärme"], ["A", "0", ""], ["B", "0", ""]]).unwrap();
        sheet
            .write_with_format(1, 2, 2_000, &Format::new().set_num_format(format))
            .unwrap()
            .write_formula(2, 2, "=C2")
            .unwrap();
    }
    let bytes = book.save_to_buffer().unwrap();
    assert!(bill(&bytes, "").message().contains("Several sheets"));
    for (sheet, expected) in [("Nord", "A=200000.00"), ("süd", "A=200.00")] {
        let run = bill(&bytes, &format!("--sheet {sheet}"));
        assert_eq!((nets(&run).as_str(), run.message().contains("no stored value")), (expected, true));
    }
}

#[test]
fn a_day_that_is_shown_as_a_month_is_that_month() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().set_name("Lohn").unwrap();
    let (day, format) = (ExcelDateTime::from_ymd(2025, 2, 15).unwrap(), Format::new().set_num_format("mmm yy"));
    sheet
        .write_row(0, 0, ["Datum", "Wert"])
        .unwrap()
        .write_with_format(1, 0, day, &format)
        .unwrap()
        .write(1, 1, 115)
        .unwrap();
    let run = Folder::new().write("d", book.save_to_buffer().unwrap()).json("data show d Lohn");
    assert_eq!(run.json()["values"][0]["period"], "2025-02");
}

#[test]
fn titles_head_a_result_only_when_they_are_asked_for() {
    let folder = Folder::with_tariff(TARIFF);
    let call = "bill t.tariff --from 2026-01-01 --to 2026-12-31 --customers l --lang de --headings titles";
    assert!(
        folder
            .write("l", "id;Leistung\nA;1\n")
            .run(call)
            .stdout
            .contains("Kunde;energy;standing;Netto;Umsatzsteuer;Brutto")
    );
    assert_eq!(folder.json(call).status, 2);
}
