//! The ways in for `cargo fuzz`, compiled only for it. Each must return, whatever the bytes.

#![allow(missing_docs, clippy::unwrap_used)]

use std::io::Cursor;
use std::path::PathBuf;

use crate::audit::review::Options;
use crate::base::calendar::{Date, DateOrder, Days, read_period};
use crate::base::number::{DecimalMark, evident_mark, read_decimal};
use crate::base::text::Lang;
use crate::data::customer::assignment;
use crate::data::index::read_data;
use crate::data::series::Wanted;
use crate::data::table::{Dialect, decode_text};
use crate::job::{self, Context, DataCache, Folder, Format, Memory, Output};
use crate::language::compile::Document;
use crate::language::editing::Symbols;
use crate::language::syntax::{self, layout};
use crate::report::page::Terminal;
use crate::report::{self, drawing};

const DAY: Date = Date::constant(2026, 4, 1);
const TERMINAL: Terminal = Terminal { lang: Lang::De, colour: false };

/// Parsing, and what an editor asks of a broken file.
pub fn language(bytes: &[u8]) {
    let Ok((text, _)) = decode_text(bytes) else { return };
    syntax::parse(&text);
    let middle = text.floor_char_boundary(text.len() / 2);
    crate::job::complete::run(&text, middle);
    _ = Symbols::of(&text).rename(&text, middle, "renamed");
    if let Ok(laid_out) = layout::format(&text) {
        assert_eq!(layout::format(&laid_out).ok(), Some(laid_out), "the layout is not stable");
    }
}

/// Periods, numbers and `--set`.
pub fn values(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    for order in [None, Some(DateOrder::DayFirst), Some(DateOrder::MonthFirst)] {
        match read_period(&text, order) {
            Ok(period) => assert_eq!(read_period(&period.iso(), None).ok().map(|again| again.days), Some(period.days)),
            Err(error) => _ = error.explain(&text),
        }
    }
    _ = [DecimalMark::Comma, DecimalMark::Point].map(|mark| (read_decimal(&text, mark), evident_mark(&text)));
    static CONTRACT: std::sync::LazyLock<Document> =
        std::sync::LazyLock::new(|| Document::compile("", include_str!("../job/starter.en.tariff")));
    _ = assignment::read_givens(CONTRACT.tariff(None).unwrap(), text.lines());
}

/// Index data in every layout.
pub fn tables(bytes: &[u8]) {
    match read_data("fuzz", &mut Cursor::new(bytes), &Wanted::All, Dialect::default(), &mut Vec::new()) {
        Ok(data) => _ = TERMINAL.page(&report::data::list(&data)),
        Err(error) => _ = drawing::draw(&error.into(), TERMINAL),
    }
}

/// A contract's own text, as PDF, Word file or plain text, held against a contract.
pub fn documents(bytes: &[u8]) {
    let Ok(prose) = crate::data::prose::read("fuzz", bytes) else { return };
    crate::audit::proofread::proofread(include_str!("../job/starter.de.tariff"), &prose.parts, |_| true);
}

/// From compiling through prices, bills, pages and the review to the layout, which must keep the meaning.
pub fn pipeline(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let document = Document::compile("fuzz", &text);
    document.findings.iter().take(3).for_each(|finding| _ = drawing::draw(finding, TERMINAL));
    let Some(tariff) = document.tariffs.first() else { return };
    let (folder, cache, file) = (Memory::default(), DataCache::default(), PathBuf::from("fuzz.tariff"));
    folder.replace(&file, text.as_bytes()).unwrap();
    let mut context = Context::new(
        &folder,
        &cache,
        crate::base::calendar::Moment(1_775_044_800),
        Output::new(Format::Html, Lang::De),
    );
    // Made-up values stand in for data and customers.
    for name in tariff.variables().map(|variable| &tariff.variable_head(variable).name) {
        let fits = |given: &String| assignment::read_givens(tariff, [given.as_str()]).is_ok();
        context.assignments.extend(["107", "2020-02-29"].map(|value| format!("{name}={value}")).into_iter().find(fits));
    }
    let paths = vec![file.clone()];
    let outcomes = [
        job::sheet::run(&context, &job::sheet::Request { file: file.clone(), on: None }),
        job::doc::run(&context, &file),
        job::test::run(&context, &paths),
        job::review::run(&context, &job::review::Request { paths: paths.clone(), options: Options::on(DAY) }),
        job::bill::run(
            &context,
            &job::bill::Request { file: file.clone(), days: Some(Days::of_year(2026)), paid: None },
        ),
        job::term::run(&context, &job::term::Request { file, on: None, list: None }),
    ];
    for outcome in outcomes {
        let (findings, _page) = outcome.map_or_else(
            |why| (why, Vec::new()),
            |answer| (answer.findings, context.output.bytes(answer.content).unwrap_or_default()),
        );
        findings.iter().take(3).for_each(|finding| _ = drawing::draw(finding, TERMINAL));
    }
    let laid_out = Document::compile("fuzz", &layout::format(&text).unwrap());
    assert!(
        crate::audit::diff::changes(tariff, laid_out.tariff(None).unwrap()).is_empty(),
        "the layout changed the meaning"
    );
}

#[test]
fn each_way_in_takes_a_sound_file() {
    let starter = include_bytes!("../job/starter.en.tariff");
    [language, values, tables, documents, pipeline].iter().for_each(|way_in| way_in(starter));
    let (folder, cache) = (Memory::default(), DataCache::default());
    let context = Context::new(
        &folder,
        &cache,
        crate::base::calendar::Moment(1_775_044_800),
        Output::new(Format::Text, Lang::En),
    );
    let [file, _] = job::new::create(&context, std::path::Path::new("a"), "made-up", None, None).unwrap();
    let answer = job::sheet::run(&context, &job::sheet::Request { file, on: None }).ok().unwrap();
    assert!(answer.findings.is_empty(), "the data in memory was not found: {:?}", answer.findings);
}
