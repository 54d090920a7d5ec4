//! Index data as people have it. The files copy the layouts of real ones; all their values are made up.

use std::io::Write;

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use crate::support::{Folder, Run, read};

fn show(content: impl AsRef<[u8]>, series: &str) -> Run {
    Folder::new().write("d", content).json(&format!("data show d {series}"))
}

fn values(run: &Run) -> String {
    let all = run.json()["values"].as_array().cloned().unwrap_or_else(|| panic!("{}", run.stdout));
    let one = |value: &serde_json::Value| {
        format!("{}={}{}", value["period"], value["value"], if value["provisional"] == true { "p" } else { "" })
    };
    all.iter().map(one).collect::<Vec<_>>().join(" ").replace('"', "")
}

fn zipped(name: &str, content: &[u8]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(content).unwrap();
    archive.finish().unwrap().into_inner()
}

pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

pub fn windows_1252(text: &str) -> Vec<u8> {
    encoding_rs::WINDOWS_1252.encode(text).0.into_owned()
}

const TYPED: &str = "Indexwerte für 2025;;\n;;\nMonat;Wärme (€/MWh);Lohn\nFeb 25;31,78;1.114,90\nMärz 2025;30,63 p;...\n;;\nQuelle: erfunden;;\n";

#[test]
fn a_typed_table_reads_the_same_however_it_was_saved() {
    let saved = [
        TYPED.as_bytes().to_vec(),
        format!("\u{feff}{}", TYPED.replace('\n', "\r\n")).into_bytes(),
        TYPED.replace('\n', "\r").replace('ä', "a\u{308}").into_bytes(),
        utf16(&TYPED.replace(';', "\t")),
        utf16(TYPED)[2..].to_vec(),
        windows_1252(TYPED),
        zipped("export.csv", TYPED.as_bytes()),
        b"MONTH,W\xc3\x84RME [EUR/MWh]\n01.02.2025,31.78\n2025-03-01 00:00:00,30.63p".to_vec(),
        "Reihe;Zeitraum;Wert;Status\nWärme;02/2025;31,78;\nWärme;Mrz 25;30,63;p\n".into(),
        "Jahr;Monat;Wärme\n2025;2;31,78\n;3;30,63 p\n".into(),
        "Reihe;Feb 25;Mrz 25\nWärme;31,78;30,63 p\n".into(),
    ];
    for (position, content) in saved.iter().enumerate() {
        assert_eq!(values(&show(content, "Wärme")), "2025-02=31.78 2025-03=30.63p", "variant {position}");
    }
    assert_eq!(values(&show(TYPED, "Lohn")), "2025-02=1114.90");
}

#[test]
fn a_workbook_gives_what_excel_shows() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(2, 1, ["Datum", "Lohn", "Anteil (%)"]).unwrap();
    for (row, month, wage, share) in [(3, 2, 118.399_999_999_999_99, 0.73), (4, 3, 1.234, 0.5)] {
        sheet
            .write_with_format(
                row,
                1,
                ExcelDateTime::from_ymd(2025, month, 1).unwrap(),
                &Format::new().set_num_format("mmm yy"),
            )
            .unwrap();
        sheet
            .write(row, 2, wage)
            .unwrap()
            .write_with_format(row, 3, share, &Format::new().set_num_format_index(9))
            .unwrap();
    }
    let bytes = book.save_to_buffer().unwrap();
    assert_eq!(values(&show(&bytes, "Lohn")), "2025-02=118.4 2025-03=1.234");
    assert_eq!(values(&show(&bytes, "Anteil")), "2025-02=73 2025-03=50");
}

#[test]
fn what_is_ambiguous_is_refused_with_the_flag_that_settles_it() {
    let (number, date) = ("Jahr;X\n2024;1.234\n", "Datum;X\n03/04/2025;1\n");
    for (table, flag, expected) in [
        (number, "--decimal comma", "2024=1234"),
        (number, "--decimal point", "2024=1.234"),
        (date, "--date-order mdy", "2025-03-04=1"),
    ] {
        let refused = show(table, "X");
        assert_eq!((refused.status, refused.codes()), (1, vec!["ambiguous".to_owned()]));
        assert!(refused.stdout.contains(flag));
        assert_eq!(values(&show(table, &format!("X {flag}"))), expected);
    }
    assert_eq!(values(&show(format!("{number}2025;2,5\n"), "X")), "2024=1234 2025=2.5");
    assert_eq!(values(&show(format!("{date}13/04/2025;2\n"), "X")), "2025-04-03=1 2025-04-13=2");
}

#[test]
fn a_damaged_row_is_refused_with_its_line() {
    for (table, line) in [
        ("series,period,value\r\n\r\nX,2025-01,1\r\n\r\nX,2025-02,118,4\r\n", 5),
        ("series;period;value\nX;2025-01;1,5\nX;2025-02;2.5\n", 3),
        ("series,period,value,source\nX,2025-01,1,\"open\nX,2025-02,2,b\n", 2),
        ("series,period,value,unti\nX,2025-01,1,ct/kWh\n", 1),
        ("Monat;X\nJam 25;1\nFeb 25;2\n", 2),
        ("Monat;X\nJan 25;1\nFeb 25;1O2\n", 3),
    ] {
        let run = show(table, "X");
        assert_eq!(
            (run.codes(), &run.json()["findings"][0]["line"]),
            (vec!["data-format".to_owned()], &line.into()),
            "{table}"
        );
    }
}

#[test]
fn destatis_tables_are_read_down_and_across() {
    let down = "Tabelle: 61111-0002\nVerbraucherpreisindex: Deutschland, Monate;;;;\n;;Verbraucherpreisindex;;Veränderung zum Vormonat;\n;;2020=100;2020=100;in (%);in (%)\n2024;November;101,5;e;0,5;e\n;Dezember;102,0;p;-;\n2025;Januar;...;;...;\n__________\n\"Fußnote;\nzweite Zeile\"\n";
    assert_eq!(values(&show(down, "61111-0002")), "2024-11=101.5 2024-12=102.0p");
    assert_eq!(show(down, "\"Veränderung zum Vormonat\"").codes(), ["unknown-series"]);
    let across = "GENESIS-Tabelle: 61241-0004\nErzeugerpreisindex (2021=100);;;;\n;;2024;;2025\n;;November;Dezember;Januar\nGP19-35 22;  Erdgas;1,5;x;3,5\nGP19-353;Fernwärme;4,5;5,5;6,5\n";
    assert_eq!(values(&show(windows_1252(across), "GP19-3522")), "2024-11=1.5 2025-01=3.5");
    assert_eq!(show(across, "GP19-353").json()["values"][0]["base"], "2021");
    let years_down = "GENESIS-Tabelle: 61111-0006\nConsumer price index (2020=100);;;;\n;;;January;February\nCC13-77;Heat;2024;1.5;2.5\n;;2025;3.5;...\n";
    assert_eq!(values(&show(years_down, "CC13-77")), "2024-01=1.5 2024-02=2.5 2025-01=3.5");
}

#[test]
fn other_layouts_give_their_values_with_their_base_years() {
    let sdmx = "DATAFLOW,freq,unit,coicop,TIME_PERIOD,OBS_VALUE,OBS_FLAG\nX,M,I15,G,2025-01,1.5,\nX,M,RCH_A,G,2025-01,9,\nX,M,I15,G,2025-02,2.5,p\n";
    let service = r#"{"Object": {"Content": "Tabelle: 61111-0006\nIndex (2015=100);;;\n;;2025;\n;;Januar;Februar\nG;Gas;1,5;2,5 p\n___\n"}}"#;
    for table in [
        sdmx,
        service,
        "\"\";G;G_FLAGS\n\"\";Gas;\nDezimalstellen;1;\nEinheit;2015=100;\nDimension;Eins;\n2025-01;1,5;\n2025-02;2,5;Vorläufiger Wert\n",
        "Jahr;Jan;Feb;Ø\n;Preisindex 2015 = 100\n;G\n2025 ...;1,5;2,5 p;2,0\n;H\n2025 ...;7;8\n",
        "Reihe;Basis;Jan 25;Feb 25;Mittel\nG;2015;1,5;2,5 p;2,0\n\nReihe;Basis;Mrz 25;Apr 25\nH;2021;7;8\n",
        "Basisjahr 2015\nReihe;Jahr;Monat;Wert;Bemerkung\nG;2025;1;1,5\nG;2025;2;2,5;vorläufig\n",
        "Monat;G;;H\n;Index;Status;Index\n;2015=100;;2021=100\nJan 25;1,5;;7\nFeb 25;2,5;p;8\n",
    ] {
        let run = show(table, "G");
        assert_eq!(
            (values(&run).as_str(), &run.json()["values"][0]["base"]),
            ("2025-01=1.5 2025-02=2.5p", &"2015".into()),
            "{table}"
        );
    }
    assert_eq!(values(&show("Quartal;G\n1/2025;12,50-\nII/2025;3,-\n", "G")), "2025-Q1=-12.50 2025-Q2=3.0");
    assert_eq!(show("Zeitraum;G\n2010/11;4\n2011/12;5\n", "G").codes(), ["data-format"]);
    assert_eq!(
        values(&show("Datum;G\n01/11/2024;1,125\n01/12/2024;2\n01/01/2025;3\n", "G")),
        "2024-11=1.125 2024-12=2 2025-01=3"
    );
    let whole = flat_new(&[(1, "118,0", "2021=100", "e"), (2, "181,4", "2021=100", "e")]);
    assert_eq!(show(whole.split("1,4").next().unwrap(), "GP-X008").codes(), ["data-format"]);
}

#[test]
fn a_measure_picks_one_of_a_code_s_series() {
    let wages = "GENESIS-Tabelle: 62221-0002\n;;;;Index d.tarifl.Monatsverdienste mit Sonderzahl.;Index d.tarifl.Monatsverdienste ohne Sonderzahl.\n;;;;2020=100;2020=100\nWZ08-D;Energieversorgung;2025;1. Quartal;1,5;2,5\n;;;2. Quartal;3,5;4,5\nWZ08-F;Baugewerbe;2025;1. Quartal;5,5;6,5\n";
    let ambiguous = show(wages, "WZ08-D");
    assert!(
        ambiguous.codes() == ["series-ambiguous"]
            && ambiguous.stdout.contains("mit Sonderzahl.")
            && ambiguous.stdout.contains("ohne Sonderzahl.")
    );
    assert_eq!(
        values(&show(wages, "WZ08-D --measure \"Monatsverdienste ohne Sonderzahlungen\"")),
        "2025-Q1=2.5 2025-Q2=4.5"
    );
    assert_eq!(show(wages, "WZ08-F --table 62361-0016").codes(), ["unknown-series"]);
}

fn flat_new(rows: &[(u32, &str, &str, &str)]) -> String {
    let variable =
        |n| format!("{n}_variable_code;{n}_variable_label;{n}_variable_attribute_code;{n}_variable_attribute_label");
    let heading = format!(
        "\u{feff}statistics_code;statistics_label;time_code;time_label;time;{};{};value;value_unit;value_variable_code;value_variable_label;value_q\n",
        variable(1),
        variable(2)
    );
    let row = |(month, value, unit, flag): &(u32, &str, &str, &str)| {
        format!(
            "61241;Erzeugerpreise;JAHR;Jahr;2025;GP19N2;GP;GP-X008;Investitionsgüter;MONAT;Monate;MONAT{month:02};M;{value};{unit};PRE001;Index;{flag}\n"
        )
    };
    heading + &rows.iter().map(row).collect::<String>()
}

#[test]
fn flat_files_never_give_a_rate_for_an_index() {
    let new = flat_new(&[
        (2, "0,3", "%", "e"),
        (2, "118,4", "2021=100", "e"),
        (1, "118,0", "2021=100", "e"),
        (3, "1,0", "%", "e"),
    ]);
    assert_eq!(values(&show(zipped("flat.csv", new.as_bytes()), "GP-X008")), "2025-01=118.0 2025-02=118.4");
    let old = "statistics_code;statistics_label;time_code;time_label;time;1_variable_code;1_variable_label;1_variable_code;1_variable_code;PREIS1__CH0004;PREIS1__Price_index__2020=100;PREIS1__Price_index__q\n61111;CPI;JAHR;Year;2025;QUARTG;Quarters;QUART3;3rd;+1.4;99.5;p\n";
    assert_eq!(values(&show(old, "PREIS1")), "2025-Q3=99.5p");
}

#[test]
fn the_energy_report_tells_import_from_export_prices() {
    let mut book = Workbook::new();
    book.add_worksheet().set_name("Titel").unwrap().write(0, 0, "Statistischer Bericht").unwrap();
    let rows = [
        ["Statistik", "Systematik", "Erzeugnis", "Masseinheit", "Monat", "Jahr", "Indexwert"],
        ["Einfuhrpreise", "GP09-06 2", "Erdgas", "2021=100", "März", "2025", "155,2 r"],
        ["Ausfuhrpreise", "GP09-06 2", "Erdgas", "2021=100", "März", "2025", "1,5"],
    ];
    book.add_worksheet().set_name("csv-61241-03").unwrap().write_row_matrix(0, 0, rows).unwrap();
    let bytes = book.save_to_buffer().unwrap();
    assert_eq!(show(&bytes, "GP09-062").codes(), ["series-ambiguous"]);
    assert_eq!(values(&show(&bytes, "\"GP09-062 / Einfuhrpreise\"")), "2025-03=155.2");
}

fn priced() -> Folder {
    Folder::with_tariff(
        "index I {\nseries \"GP-X008\" monthly\ntable \"61241-0004\"\nbase 100 (2021 = 100)\nmean from Jan Y-1 to Feb Y-1\n}\nprice P: EUR {\nadjusts yearly\nformula I * 1 EUR\nround 2\n}",
    )
}

#[test]
fn downloads_merge_and_a_final_value_replaces_a_provisional_one() {
    let folder = priced();
    folder.write("data/a.csv", flat_new(&[(1, "100,0", "2021=100", "e"), (2, "101,0", "2021=100", "p")]));
    let early = folder.price_on("2026-01-01");
    assert_eq!((early.net("P").as_str(), &early.price("P")["provisional"]), ("100.50", &true.into()));
    folder
        .write("data/b.csv", "series,period,value\nGP-X008,2025-01,100\nGP-X008,2025-02,102\n")
        .write("data/letter.pdf", "%PDF-1.7");
    let later = folder.price_on("2026-01-01");
    assert_eq!((later.net("P").as_str(), &later.price("P")["provisional"]), ("101.00", &false.into()));
    assert_eq!((later.status, &later.json()["findings"][0]["file"]), (0, &"data/letter.pdf".into()));
    assert!(folder.run("price t.tariff --on 2026-01-01 --sources").stdout.contains("data/b.csv, line 3"));
    folder.write("data/c.csv", "Monat;GP-X008\n\nJan 25;100,1\n");
    let conflict = folder.price_on("2026-01-01");
    assert!(
        conflict.status == 1 && conflict.stdout.contains("100.0 (data/a.csv, line 2) and 100.1 (data/c.csv, line 3)"),
        "{}",
        conflict.stdout
    );
}

#[test]
fn needs_names_the_download_and_writes_a_table_that_reads_back() {
    let folder = priced();
    let page = folder.run("data needs t.tariff --on 2026-01-01").stdout;
    assert!(
        ["61241-0004", "GP19N2", "GP-X008", "Jan 2025 to Feb 2025"].iter().all(|fact| page.contains(fact)),
        "{page}"
    );
    let write = || folder.run("data needs t.tariff --on 2026-01-01 --lang de --out data/new.csv").status;
    assert_eq!(write(), 0);
    folder.write(
        "data/new.csv",
        read(folder.path("data/new.csv")).replace("-01;;", "-01;1,5;").replace("-02;;", "-02;2,5;"),
    );
    assert_eq!(write(), 2, "a table that was filled in must not be overwritten");
    assert_eq!(folder.price_on("2026-01-01").net("P"), "2.00");
}

#[test]
fn contracts_open_from_windows_editors() {
    let contract = "tariff „Wärme“ { }\r\nprice Wärme: €/MWh { base 7 }\r\n";
    for saved in [
        format!("\u{feff}{contract}").into_bytes(),
        utf16(contract),
        windows_1252(contract),
        contract.replace('ä', "a\u{308}").into_bytes(),
    ] {
        assert_eq!(Folder::new().write("t.tariff", saved).json("price t.tariff --only Wärme").net("Wärme"), "7.00");
    }
}
