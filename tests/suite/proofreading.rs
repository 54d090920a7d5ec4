//! A made-up contract as text, Word file and PDF, against its file.

use std::io::Write;

use crate::support::Folder;

const TEXT: [&str; 7] = [
    "Frei erfundener Vertrag",
    "Der Arbeitspreis folgt der Formel AP = AP0 x (0,15 + 0,55 x G/G0 + 0,30 x W/W0).",
    "AP0 ist 8,40 ct/kWh. G0 ist 31,25 EUR/MWh. W0 ist 104,3 (2020 = 100).",
    "Messpreis bis 50 kW 90,00 EUR, 51 bis 100 kW 240,00 EUR, ab 101 kW 960,00 EUR.",
    "Eine Mahnung kostet 3,70 EUR.",
    "Der Vertrag hat eine Laufzeit von zehn Jahren.",
    "Rechnungen sind zwei Wochen nach Zugang zu zahlen.",
];

const FILE: &str = "Tarif \"Frei erfunden\" { }
Angabe Leistung: kW
Angabe Beginn: Datum
Index G \"Erdgas\": EUR/MWh {
  Basis 31,25
  Werte { 2026: 40 } angenommen \"erfunden\"
}
Index W \"Wärme\" {
  Basis 104,3 (2020 = 100)
  Werte { 2026: 120 } angenommen \"erfunden\"
}
Preis AP \"Arbeitspreis\": ct/kWh {
  Basis 8,40
  Anpassung jährlich zum 1. Januar
  Formel AP₀ × (0,15 + 0,55 × G/G₀ + 0,3 × W/W₀)
  gerundet auf 2 Stellen
}
Preis MP \"Messpreis\": €/a {
  Basis Gruppen nach Leistung {
    bis 50 kW: 90
    bis 100 kW: 240
    darüber: 960
  }
}
Laufzeit {
  Beginn Beginn
  Erstlaufzeit 10 Jahre
}
Frist Zahlung { nach 14 Tagen }
";

fn word_file() -> Vec<u8> {
    // Word splits words into runs, and keeps deleted text.
    let paragraph = |line: &&str| {
        format!(
            "<w:p><w:r><w:t>{}</w:t></w:r><w:del><w:r><w:delText>77,00 EUR</w:delText></w:r></w:del></w:p>",
            line.replace(',', "</w:t></w:r><w:r><w:t>,")
        )
    };
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("word/document.xml", zip::write::SimpleFileOptions::default()).unwrap();
    write!(archive, "<w:document><w:body>{}</w:body></w:document>", TEXT.iter().map(paragraph).collect::<String>())
        .unwrap();
    archive.finish().unwrap().into_inner()
}

fn pdf(lines: &[&str]) -> Vec<u8> {
    let content = format!(
        "BT /F 10 Tf 40 800 Td {} ET",
        lines.iter().map(|line| format!("({line}) Tj 0 -14 Td ")).collect::<String>()
    );
    let objects = [
        "<</Type/Catalog/Pages 2 0 R>>".to_owned(),
        "<</Type/Pages/Kids[3 0 R]/Count 1>>".to_owned(),
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R/Resources<</Font<</F 5 0 R>>>>>>".to_owned(),
        format!("<</Length {}>>\nstream\n{content}\nendstream", content.len()),
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>".to_owned(),
    ];
    let (mut file, mut table) = ("%PDF-1.4\n".to_owned(), "xref\n0 6\n0000000000 65535 f \n".to_owned());
    for (number, object) in (1..).zip(objects) {
        table += &format!("{:010} 00000 n \n", file.len());
        file += &format!("{number} 0 obj\n{object}\nendobj\n");
    }
    format!("{file}{table}trailer\n<</Size 6/Root 1 0 R>>\nstartxref\n{}\n%%EOF\n", file.len()).into_bytes()
}

fn lines_not_in_text(folder: &Folder, text: &str) -> Vec<u64> {
    let findings =
        folder.json(&format!("proofread t.tariff --text {text}")).json()["findings"].as_array().unwrap().clone();
    findings.iter().filter(|own| own["code"] == "not-in-text").map(|own| own["line"].as_u64().unwrap()).collect()
}

#[test]
fn each_kind_of_file_gives_the_same_reading() {
    let folder = Folder::new();
    folder
        .write("t.tariff", FILE)
        .write("a.txt", TEXT.join("\r\n"))
        .write("a.docx", word_file())
        .write("a.pdf", pdf(&TEXT));
    for name in ["a.txt", "a.docx", "a.pdf"] {
        let run = folder.json(&format!("proofread t.tariff --text {name}"));
        assert_eq!((run.status, run.codes()), (0, vec!["not-in-file".to_owned()]), "{}", run.stdout);
        assert!(run.message().contains("3,70"));
        assert_eq!(run.json()["figures"].as_array().unwrap().len(), 9);
    }
}

#[test]
fn a_slip_is_found_at_its_line_though_the_text_has_that_figure_elsewhere() {
    let folder = Folder::new();
    folder.write("a.txt", TEXT.join("\n"));
    for (right, wrong, line) in [
        ("31,25", "104,3", 5),
        ("2020 =", "2021 =", 9),
        ("8,40", "8,48", 13),
        ("0,55 × G/G₀ + 0,3 × W", "0,3 × G/G₀ + 0,55 × W", 15),
        ("0,55 × G/G₀ + 0,3 × W/W₀", "0,55 × W/W₀ + 0,3 × G/G₀", 15),
        ("+ 0,3", "- 0,3", 15),
        ("0,15 + ", "", 15),
        ("0,55 × G/G₀", "0,55 × G₀/G", 15),
        ("ct/kWh", "EUR/MWh", 13),
        ("bis 50", "bis 51", 20),
        ("240", "90", 21),
        ("10 Jahre", "10 Monate", 27),
        ("14 Tagen", "10 Tagen", 29),
    ] {
        let mut lines = lines_not_in_text(folder.write("t.tariff", FILE.replacen(right, wrong, 1)), "a.txt");
        lines.dedup();
        assert_eq!(lines, [line], "{wrong}");
    }
}

#[test]
fn a_scan_and_a_damaged_file_get_a_message() {
    let folder = Folder::new();
    folder.write("t.tariff", FILE).write("scan.pdf", pdf(&[])).write("cut.pdf", &pdf(&TEXT)[..90]);
    assert!(folder.json("proofread t.tariff --text scan.pdf").message().contains("scan"));
    let run = folder.run("proofread t.tariff --text cut.pdf");
    assert!(run.status == 2 && run.stderr.contains("damaged") && !run.stderr.contains("panic"), "{}", run.stderr);
}
