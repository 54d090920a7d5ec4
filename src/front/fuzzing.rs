//! The ways in for `cargo fuzz`, compiled only for it. Each must return, whatever the bytes.

#![allow(missing_docs, clippy::unwrap_used)]

use std::io::Cursor;

use crate::audit::review::{Options, Review};
use crate::base::calendar::{Date, DateOrder, Days, read_period};
use crate::base::diagnostic::Diagnostic;
use crate::base::number::{DecimalMark, evident_mark, read_decimal};
use crate::base::text::Lang;
use crate::data::customer::assignment;
use crate::data::index::read_data;
use crate::data::series::{DataSet, Wanted};
use crate::data::table::{Dialect, decode_text};
use crate::engine::bill::compare::{Cost, Pricing, profiles};
use crate::engine::eval::{Customer, Evaluator, Market, PriceSource};
use crate::front::editing::{Symbols, complete};
use crate::language::compile::Document;
use crate::language::model::Givens;
use crate::language::syntax::{self, layout};
use crate::report::page::{Html, Terminal};
use crate::report::prices::PriceList;
use crate::report::{self, drawing};

const DAY: Date = Date::constant(2026, 4, 1);
const TERMINAL: Terminal = Terminal { lang: Lang::De, colour: false };

/// Parsing, and what an editor asks of a broken file.
pub fn language(bytes: &[u8]) {
    let Ok((text, _)) = decode_text(bytes) else { return };
    syntax::parse(&text);
    let middle = text.floor_char_boundary(text.len() / 2);
    complete(&text, middle);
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
        std::sync::LazyLock::new(|| Document::compile("", include_str!("editing/starter.en.tariff")));
    _ = assignment::read_givens(CONTRACT.tariff(None).unwrap(), text.lines());
}

/// Index data in every layout.
pub fn tables(bytes: &[u8]) {
    match read_data("fuzz", &mut Cursor::new(bytes), &Wanted::All, Dialect::default(), &mut Vec::new()) {
        Ok(data) => _ = TERMINAL.page(&report::data::list(&data)),
        Err(error) => _ = drawing::draw(&error.into(), TERMINAL),
    }
}

/// From compiling through prices, bills, pages and the review to the layout, which must keep the meaning.
pub fn pipeline(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let document = Document::compile("fuzz", &text);
    document.findings.iter().take(3).for_each(|finding| _ = drawing::draw(finding, TERMINAL));
    let Some(tariff) = document.tariffs.first() else { return };
    let (data, mut givens) = (DataSet::default(), Givens::default());
    // Made-up values stand in for data and customers.
    for name in tariff.variables().map(|variable| &tariff.variable_head(variable).name) {
        _ = ["107", "2020-02-29"]
            .iter()
            .any(|value| assignment::assign(&mut givens, tariff, &format!("{name}={value}")).is_ok());
    }
    let market = Market::new(tariff, &data, PriceSource::Auto).with_what_ifs(&givens, DAY);
    let evaluator = Evaluator::new(&market, Customer::on(tariff, &givens, DAY));
    let list = PriceList::of(&evaluator, DAY, &[]);
    let findings: Vec<Diagnostic> =
        [list.diagnostics(&market), Review::of(&market, &givens, &Options::on(DAY)).diagnostics()].concat();
    document.locate(findings).iter().take(3).for_each(|finding| _ = drawing::draw(finding, TERMINAL));
    Html(Lang::De).document(&report::sheet::page(&evaluator, &givens, &list));
    TERMINAL.page(&report::contract::page(tariff));
    crate::audit::verify::verify(tariff, &data, PriceSource::Auto, &Givens::default());
    _ = crate::engine::term::outlook(&evaluator, DAY);
    let year = Pricing::Actual(Days::of_year(2026));
    profiles(tariff, &givens, year).iter().take(1).for_each(|profile| _ = Cost::of(&market, &profile.givens, year));
    let laid_out = Document::compile("fuzz", &layout::format(&text).unwrap());
    assert!(
        crate::audit::diff::changes(tariff, laid_out.tariff(None).unwrap()).is_empty(),
        "the layout changed the meaning"
    );
}
