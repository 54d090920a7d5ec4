//! A new contract to start from, with made-up data.

use std::path::{Path, PathBuf};

use super::edit::name_text::{self, Wording};
use crate::base::calendar::{Date, MonthOfYear};
use crate::base::diagnostic::Diagnostic;
use crate::base::text::{Lang, Localize, text};
use crate::job::support::{Context, Outcome, display};
use crate::language::compile::Document;
use crate::report::json;
use crate::report::page::Page;

/// Each series is 100 in the base period, October 2023 to September 2024, and then rises by this much a year.
const SERIES: [(&str, i32); 3] = [("example-gas", 4), ("example-heat", 2), ("example-wages", 3)];

/// Up to the window of the adjustment after `today`.
fn sample_data(today: Date, lang: Lang) -> String {
    let (source, first) = (text!("made up", "frei erfunden").localize(lang), MonthOfYear::JANUARY.of(2023).plus(9));
    let months = 0..(today.year().max(2026) - 2023) * 12;
    let rows = SERIES.iter().flat_map(|(series, rise)| {
        months
            .clone()
            .map(|month| {
                format!("{series};{:.7};{};{source}\n", first.plus(month).first_day().iso(), 100 + rise * (month / 12))
            })
            .collect::<Vec<_>>()
    });
    std::iter::once("series;period;value;source\n".to_owned()).chain(rows).collect()
}

/// `name` may have a folder before it.
pub fn run(context: &Context<'_>, name: &Path, formula: Option<&str>) -> Outcome {
    let (directory, stem) = (name.parent().unwrap_or(Path::new("")), name.file_name().unwrap_or_default());
    let written = create(context, directory, &stem.to_string_lossy(), formula, None)?.map(|path| display(&path));
    let [contract, _] = &written;
    let title = match formula {
        Some(_) => text!("Written, with placeholders to fill in:", "Angelegt, mit Platzhaltern zum Ausfüllen:"),
        None => text!("Written, with made-up figures:", "Angelegt, mit frei erfundenen Zahlen:"),
    };
    let mut page = Page::listing(title, &written);
    page.subsection(text!("Well-known series, to write after “series”", "Gängige Reihen, einzutragen hinter „Reihe“"));
    page.table(crate::report::data::catalogue_table());
    page.say(text!(
        "Next: tariff serve, or tariff price \"{contract}\"",
        "Weiter mit: tariff serve, oder tariff price \"{contract}\""
    ));
    Ok(context.output.answer(Vec::new(), || page, || json::checks::Written { written: written.to_vec() }))
}

/// Writes `NAME.tariff` and a table in `data/NAME`, and never replaces a file.
pub fn create(
    context: &Context<'_>,
    folder: &Path,
    name: &str,
    formula: Option<&str>,
    wording: Option<&Wording<'_>>,
) -> Result<[PathBuf; 2], Diagnostic> {
    let (today, lang) = (context.today, context.output.lang);
    let name = super::manage::checked_name(name)?;
    let template = lang.pick(include_str!("starter.en.tariff"), include_str!("starter.de.tariff"));
    let (text, table, values) = match formula {
        Some(pasted) => (
            super::around_formula::contract(name, pasted, today, lang)?,
            "values.csv",
            "series;period;value\n".to_owned(),
        ),
        None => (template.replace("NAME", name), "example.csv", sample_data(today, lang)),
    };
    let (contract, data) = (folder.join(format!("{name}.tariff")), folder.join("data").join(name).join(table));
    let kept = wording.map(|wording| (wording.place(context, &contract), wording));
    let header = Document::compile("", &text).tariffs.first().map_or(0, |tariff| tariff.head.span.start);
    let text = match &kept {
        Some(((named, _), wording)) => name_text::with_line(&text, header, wording, named)?,
        None => text,
    };
    let mut files = vec![(contract.as_path(), text.as_bytes()), (data.as_path(), values.as_bytes())];
    files.extend(
        kept.iter()
            .map(|((_, path), wording)| (path.as_path(), wording.bytes))
            .filter(|(path, _)| !context.folder.exists(path)),
    );
    context.folder.create(&files)?;
    Ok([contract, data])
}
