//! The figures on the pages, and that users' text stays text.

use calamine::{Data, Reader, Xlsx};

use crate::support::{CONTRACTS, Folder, run};

const SHEET: &str = "sheet contracts/enbw-stuttgart.tariff --lang de --on";

/// What a reader sees, word by word.
fn words_of(html: &str) -> Vec<String> {
    let body = html.split_once("<body>").unwrap().1;
    body.split('<')
        .flat_map(|piece| piece.split_once('>').map_or("", |(_, text)| text).split_whitespace())
        .map(|word| word.trim_end_matches([',', '.']).to_owned())
        .collect()
}

#[test]
fn the_sheet_shows_every_figure_of_the_published_one() {
    // From the supplier's sheet for the second quarter of 2026.
    let published = "111,41 132,58 102,72 122,24 101,28 120,52 99,46 118,36 96,97 115,39 6,68 7,95 8,35 9,94 40,00 225,00 267,75 \
        375,00 446,25 75,00 89,25 100,00 119,00 55,00 65,45 70,00 83,30 250,00 297,50 500,00 595,00 19 1,0000 116,63 117,38 114,90 \
        115,70 117,00 118,90 1,0069 30,08 35,70 118,43 118,10 80,82 72,27 72,40 94,45 165,23 165,57 31,78 30,63 27,82 118,40 \
        118,50 78,04 80,72 83,71 73,09 74,32 69,80 01.04.2026 30.06.2026";
    let sheet = run(&format!("{SHEET} 2026-04-01"));
    let words = words_of(&sheet.stdout);
    // Beyond it: the old price, fuel's share, and 27,000 kWh × 0.05 ct × 1.19, give or take the rounding of VAT.
    for figure in published.split_whitespace().chain(["6,63", "−912,93", "+16,06"]) {
        assert!(words.iter().any(|word| word == figure), "{figure}");
    }
    assert!(sheet.stdout.contains("<mfrac>") && !sheet.stdout.contains("VORLÄUFIG"));
}

/// The sheet's first page, as text.
fn first_page(call: &str) -> String {
    let sheet = run(&format!("sheet contracts/{call} --lang de --format text")).stdout;
    sheet.split("Anlage: Herleitung").next().unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_first_page_has_what_a_customer_needs() {
    // 6.63 × 0.4 × (30.08 / 35.70 − 1) is −0.417.
    let enbw = first_page("enbw-stuttgart.tariff --on 2026-04-01");
    for words in
        ["70567 Stuttgart", "für die ersten 50 kW 111,41 132,58", "Erdgas senkte den Preis zum 01.04.2026 um 0,42 ct"]
    {
        assert!(enbw.contains(words), "{words}");
    }
    // 15 × 32.43; 121.05 + 10.18 EUR/MWh; and 7.61 was billed in 2025, where the clause gives 7.63.
    let reutlingen = first_page("reutlingen-hagenweg.tariff --on 2026-01-01");
    for words in ["mindestens 15 kW angesetzt, das sind 486,45 EUR", "insgesamt 13,123", "7,61 / 9,06"] {
        assert!(reutlingen.contains(words), "{words}");
    }
    assert!(first_page("bad-toelz.tariff --on 2026-01-01").contains("Dienstleistungen individuell"));
    assert!(first_page("reutlingen-hagenweg.tariff --on 2025-01-01").contains("7,63 EUR/MWh netto, ist aber mit 7,61"));
}

#[test]
fn the_letter_and_its_table_give_old_and_new_costs() {
    let letter = run(&format!("{SHEET} 2026-04-01 --letter --format text")).stdout;
    assert!(letter.contains("6,63 / 7,89") && !letter.contains("111,41"), "{letter}");
    let (folder, contract) = (Folder::new(), crate::support::project("contracts/enbw-stuttgart.tariff"));
    folder.write("list.csv", "Kundennummer;Name;Anschlusswert;Wärmemenge\n007;=Muster GmbH;10;10000\n");
    let call = format!("sheet {} --letter --customers list.csv --lang de --on", contract.display());
    // 1,114.10 plus 663.00 or 668.00, with 19 % VAT, and a twelfth of that.
    let row = "007;01.04.2026;2.114,75;2.120,70;5,95;0,28;176,23;176,73;;'=Muster GmbH;10;10000";
    assert_eq!(folder.run(&format!("{call} 2026-04-01")).stdout.lines().nth(1), Some(row));
    assert_eq!(folder.run(&format!("{call} 2026-01-01")).status, 1);
}

#[test]
fn a_deadline_is_dated_only_from_a_start_that_is_known() {
    let call = "term contracts/tuebingen.tariff --on 2026-12-21 --set start=2021-03-01 --set signed=2021-01-15";
    let page = run(call).stdout;
    let row = |name: &str| page.lines().find(|line| line.contains(name)).unwrap();
    assert!(row("(removal)").contains("2036-02-28") && !row("(payment)").contains("2027"), "{page}");
    assert!(row("Tag des Vertragsschlusses").contains("2021-01-15"));
}

#[test]
fn no_document_shows_a_name_that_is_only_the_files() {
    let folder = Folder::new();
    folder.write("made-up.csv", crate::made_up::index_data());
    for contract in CONTRACTS {
        let path = crate::support::project(&format!("contracts/{contract}.tariff"));
        let source = crate::support::read(&path);
        let declarations =
            source.lines().filter(|line| !line.starts_with([' ', '#'])).filter_map(|line| line.split(' ').nth(1));
        let is_a_word = |part: &str| part.len() > 2 && part.chars().all(|c| c.is_ascii_lowercase());
        let names: Vec<&str> =
            declarations.filter(|name| name.split('_').any(is_a_word) && name.contains('_')).collect();
        for call in ["sheet --on 2028-01-01", "sheet --on 2028-01-01 --letter", "review", "doc"] {
            let words = words_of(&format!(
                "<body>{}",
                folder.run(&format!("{call} {} --data made-up.csv --format html --lang de", path.display())).stdout
            ));
            let shown =
                names.iter().find(|name| words.iter().any(|word| word.trim_matches(['(', ')', ';', ':']) == **name));
            assert_eq!(shown, None, "{contract}: {call}");
        }
    }
}

fn part_of(archive: &std::path::Path, name: &str) -> String {
    let mut archive = zip::ZipArchive::new(std::fs::File::open(archive).unwrap()).unwrap();
    std::io::read_to_string(archive.by_name(name).unwrap()).unwrap()
}

#[test]
fn a_word_file_has_real_headings_tables_and_formulas_and_no_markup_of_users() {
    let folder = hostile();
    for call in ["sheet t.tariff --on 2026-01-01", "doc t.tariff", "review t.tariff"] {
        assert_eq!(folder.run(&format!("{call} --out out.docx")).status, 0);
        let text = part_of(&folder.path("out.docx"), "word/document.xml");
        let mut reader = quick_xml::Reader::from_str(&text);
        while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
        assert!(["w:val=\"Heading1\"", "<m:f>", "&lt;script&gt;"].iter().all(|part| text.contains(part)), "{call}");
        assert!(!part_of(&folder.path("out.docx"), "word/_rels/document.xml.rels").contains("External"));
    }
}

#[test]
fn an_ending_that_cannot_be_written_is_refused_with_the_way_to_it() {
    let folder = hostile();
    let refusal = folder.run("sheet t.tariff --on 2026-01-01 --out x.pdf");
    assert!(refusal.status == 2 && refusal.stderr.contains("print it") && !folder.path("x.pdf").exists());
}

#[test]
fn a_logo_or_link_that_could_act_is_left_as_text() {
    let folder = Folder::new();
    let header =
        "tariff \"Made up\" {\nwebsite \"javascript:alert(1)\"\nlogo \"logo.png\"\n}\nprice P: EUR { base 1 }\n";
    let sheet = folder.write("t.tariff", header).write("logo.png", "<svg onload='alert(1)'/>").run("sheet t.tariff");
    assert!(
        !sheet.stdout.contains("href") && !sheet.stdout.contains("<img") && sheet.stderr.contains("no PNG or JPEG")
    );
    // The signature and the header of a PNG of two by one pixels.
    let sheet = folder
        .write("logo.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x02\0\0\0\x01\x08\x02\0\0\0")
        .run("sheet t.tariff");
    assert!(sheet.stdout.contains("src=\"data:image/png;base64,iVBORw0KGgo"));
}

#[test]
fn the_review_quotes_the_paragraph_that_a_finding_names() {
    let folder = Folder::new();
    let file = "tariff \"Made up\" { text \"text.txt\" }\nreserves formula change { clause \"§ 4 Abs. 2\" }\n";
    let text = "Frei erfunden.\n\n§ 3 Lieferung\n(2) Geliefert wird Heizwasser.\n\n§ 4 Preise\n(1) Es gilt das Preisblatt.\n\
        (2) Der Versorger darf die Formel ändern.\n";
    let page = folder.write("t.tariff", file).write("text.txt", text).run("review t.tariff --lang de").stdout;
    assert!(page.contains("„(2) Der Versorger darf die Formel ändern.“ (Zeile 8)"), "{page}");
}

#[test]
fn a_provisional_sheet_says_so_in_its_title() {
    let folder = Folder::with_tariff(
        "index G {\nseries \"g\" monthly\nbase 1\nmean of 2 months lag 0 months\nmissing carry forward\n}\nprice P: EUR {\nbase 1\nadjusts yearly on 1 Jan\nformula P0 * G/G0\nround 2\n}",
    );
    let sheet = folder
        .write("data/g.csv", "series,period,value\ng,2025-11,2\n")
        .run("sheet t.tariff --on 2026-01-01 --lang de")
        .stdout;
    assert!(sheet.contains("<title>Preisblatt, gültig vom 01.01.2026 bis 31.12.2026 – VORLÄUFIG"));
    assert!(sheet.matches("<mark class=\"provisional\">").count() >= 3);
}

#[test]
fn the_contract_is_read_back_in_sentences() {
    let page = run("doc contracts/enbw-stuttgart.tariff --lang de").stdout;
    assert!(page.contains("Der Arbeitspreis ändert sich zum 1. Januar, 1. April, 1. Juli und 1. Oktober jedes Jahres"));
    for contract in CONTRACTS {
        let path = format!("contracts/{contract}.tariff");
        let assumed = crate::support::read(crate::support::project(&path)).matches("assumed \"").count();
        assert_eq!(run(&format!("doc {path}")).stdout.matches("class=\"assumption\"").count(), assumed, "{contract}");
    }
}

fn hostile() -> Folder {
    let (folder, sly) = (Folder::new(), "=SUM(A1)<script>alert(1)</script><img src=x>");
    let contract = crate::reviews::clause(
        "AP0 * (G/G0 + W/W0) / 2",
        "input consumption: kWh metered\ncharge energy \"made up\" = AP * consumption",
    );
    let contract = format!("tariff \"made up\" {{\nsupplier \"made up\"\ndata \"d.csv\"\n}}\n{contract}")
        .replace("index G", "index G \"made up\"")
        .replace("price AP", "price AP \"made up\"");
    let contract = contract.replace("clause \"2\"", "clause \"made up\" assumed \"made up\"").replace("made up", sly);
    folder.write("t.tariff", &contract).write("u.tariff", contract.replace("base 10\n", "base 11\n"));
    folder.write(
        "d.csv",
        format!("series,period,value,source\ngas,2024-10..2025-09,88,{sly}\nheat,2024-10..2025-09,125,{sly}\n"),
    );
    folder
}

#[test]
fn every_page_escapes_users_text_and_loads_nothing() {
    let (folder, year) = (hostile(), "--from 2025-07-01 --to 2026-06-30");
    let calls = [
        "sheet t.tariff --on 2026-01-01",
        "doc t.tariff",
        "review .",
        "diff t.tariff u.tariff --on 2026-01-01",
        "compare . --on 2026-01-01",
        &format!("history t.tariff {year}"),
        &format!("bill t.tariff {year} --set consumption=1"),
    ];
    for call in calls {
        let page = folder.run(&format!("{call} --format html"));
        assert_eq!(page.status, 0, "{call}: {}", page.stderr);
        assert!(page.stdout.contains("&lt;script&gt;"), "{call}");
        assert!(
            ["<script", "<img", "href", "url(", "http:", "https:"].iter().all(|outside| !page.stdout.contains(outside)),
            "{call}"
        );
    }
}

#[test]
fn the_review_records_what_it_read() {
    let folder = Folder::new();
    // As sha256sum gives it.
    let page = folder.write("t.tariff", "tariff \"Made up\" { }\n").run("review t.tariff --format html").stdout;
    assert!(
        page.contains("t.tariff: 763af4bdb4c66fb629adbb387985a45c5f1aed4d89e4327bb24e1d1cf00bf58d")
            && page.contains(env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn the_workbook_has_live_formulas_and_keeps_text_as_text() {
    let folder = hostile();
    assert_eq!(folder.run("sheet t.tariff --on 2026-01-01 --out sheet.xlsx").status, 0);
    let mut book: Xlsx<_> = calamine::open_workbook(folder.path("sheet.xlsx")).unwrap();
    let formulas = book.worksheet_formula("Derivation").unwrap();
    let formulas: Vec<&str> = formulas.used_cells().map(|(.., formula)| formula.as_str()).collect();
    assert_eq!(formulas, ["B8", "B11", "B7*(B9/B10+B12/B13)/2", "B14/B7", "ROUND(ROUND(B14,10),2)"]);
    // 10 × (88/80 + 1) / 2.
    let prices = book.worksheet_range("Prices").unwrap();
    assert_eq!(prices.get_value((4, 1)), Some(&Data::Float(10.5)));
    assert!(matches!(prices.get_value((4, 0)), Some(Data::String(title)) if title.starts_with("=SUM")));
}

/// Made up: gas rises by a fifth for 2024, and then stays.
const WITH_A_REBATE: &str = r#"tariff "Made up" { }
input heat: kWh metered
index G { role fuel gas
  base 100
  values { 2023: 100
    2024: 120
    2025: 120 } }
price AP: ct/kWh { base 10.00
  adjusts yearly on 1 Jan from 2024-01-01
  formula AP0 * (0.5 + 0.5 * G/G0)
  round 2 }
charge energy = AP * heat
charge rebate "Rebate" { valid from 2025-01-01 to 2025-06-30
  amount -10 % * energy }
"#;

#[test]
fn a_letter_names_the_day_and_the_cause_of_its_own_change() {
    let folder = Folder::new();
    folder.write("t.tariff", WITH_A_REBATE);
    let letter = |day: &str| {
        folder.run(&format!("sheet t.tariff --letter --on {day} --format markdown")).stdout.replace('\\', "")
    };
    let [after_rebate, after_vat] = ["2025-08-01", "2024-05-01"].map(letter);
    // 27,000 kWh × 11 ct × 1.19, and nine tenths of that before.
    for expected in ["from 2025-07-01", "No longer on the bill: Rebate", "3,180.87", "3,534.30"] {
        assert!(after_rebate.contains(expected), "{expected}: {after_rebate}");
    }
    assert!(after_vat.contains("VAT goes from 7") && !after_vat.contains("raised"), "{after_vat}");
}

#[test]
fn a_merge_table_takes_no_part_of_a_year_for_a_whole() {
    let folder = Folder::new();
    folder
        .write("t.tariff", WITH_A_REBATE)
        .write("l.csv", "id,from,to,heat\nA,2023-01-01,2023-12-31,1000\nB,2023-07-01,2023-12-31,1000\n");
    let table = folder.run("sheet t.tariff --letter --on 2024-01-01 --customers l.csv");
    assert!(table.stdout.contains("A,2024-01-01,107.00,117.70") && !table.stdout.contains("B,"), "{}", table.stdout);
    assert!(table.status == 1 && table.stderr.contains("not a year"), "{}", table.stderr);
}

#[test]
fn the_minimum_of_a_gross_price_is_gross_on_the_sheet() {
    let folder = Folder::with_tariff(
        "input capacity: kW\nprice GP: EUR/kW/year {\nbase 59.50\nincludes vat 19 %\n}
        charge standing {\namount GP * max(capacity, 8 kW)\nprorate by day\n}",
    );
    // 8 × 59.50; net it would be 400.00.
    let sheet = folder.run("sheet t.tariff --on 2026-01-01 --format text").stdout;
    assert!(sheet.contains("476.00"), "{sheet}");
}

#[test]
fn a_minimum_names_its_month_and_its_condition() {
    let folder = Folder::with_tariff(
        "input consumption: kWh metered\ninput capacity: kW\nprice AP: ct/kWh { base 10 }
        charge energy {\nwhen capacity > 5 kW\namount max(AP * consumption, 20 EUR)\neach month\n}",
    );
    let sheet = folder.run("sheet t.tariff --on 2026-01-01 --format text").stdout;
    assert!(sheet.contains("> 5 kW): At least 20 EUR (net) in each month is billed."), "{sheet}");
}

#[test]
fn a_minimum_has_an_amount_only_where_all_below_it_pay_that() {
    let sheet = |base: &str, amount: &str| {
        let price = format!("input capacity: kW\nprice GP: EUR/kW/year {{\nbase {base}\n}}");
        let folder = Folder::with_tariff(&format!("{price}\ncharge standing {{\namount {amount}\nprorate by day\n}}"));
        folder.run("sheet t.tariff --on 2026-01-01 --format markdown --lang en").stdout
    };
    let at_least = "GP * max(capacity, 15 kW)";
    assert!(sheet("40", at_least).contains("15 kW, which is 600.00"));
    let banded = sheet("bands of capacity {\nup to 10 kW: 50\nabove: 20\n}", at_least);
    assert!(banded.contains("at least 15 kW."), "{banded}");
    assert!(sheet("40", "max(GP, 45 EUR/kW/year) * capacity").contains("GP counts as at least 45 EUR/kW/year."));
    assert!(sheet("by month {\nOct to Mar: 50\nApr to Sep: 10\n}", at_least).contains("at least 15 kW."));
    let by_size = sheet("40", &format!("if capacity > 50 kW then GP * max(capacity, 80 kW) else {at_least}"));
    for part in ["(if “capacity” &gt; 50 kW): “capacity” counts as at least 80 kW.", "(unless “capacity” &gt; 50 kW)"]
    {
        assert!(by_size.contains(part), "{by_size}");
    }
}

#[test]
fn a_charge_with_its_own_vat_is_named_and_in_no_sum() {
    let folder = Folder::with_tariff(
        "input consumption: kWh metered\nprice AP: ct/kWh { base 10 }\nprice EP: ct/kWh { base 2 }
        charge energy = AP * consumption\ncharge levy {\namount EP * consumption\nvat exempt\n}",
    );
    let sheet = folder.run("sheet t.tariff --on 2026-01-01 --format markdown --lang en").stdout;
    assert!(sheet.contains("levy is billed with 0 % VAT") && !sheet.contains("in all"), "{sheet}");
}
