//! `review` and `rule`.

use clap::Args;

use super::arguments::{Files, OnDay};
use super::check::for_each_file;
use super::console::{Console, Format, Status, Stop};
use super::context::Context;
use super::usage::say;
use crate::audit::review::{Options, Review, rule_of};
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::keyword::{Keyword, suggestion};
use crate::base::number::Number;
use crate::base::text::{Text, quoted, text};
use crate::base::unit::Unit;
use crate::data::customer::assignment::typed_value;
use crate::engine::eval::{Market, what_ifs_play_no_part};
use crate::front::files;
use crate::language::model::InputKind;
use crate::report::ci::Case;
use crate::report::drawing::tally;
use crate::report::json::review::{Reviewed, Reviews, Rules};
use crate::report::page::{Page, page_break};
use crate::report::review::Record;
use crate::report::{self, rules};

pub const FORMATS: &[Format] = &[
    Format::Text,
    Format::Json,
    Format::Html,
    Format::Markdown,
    Format::Github,
    Format::Sarif,
    Format::Gitlab,
    Format::Junit,
];

fn percentage(written: &str) -> Result<Number, String> {
    let share = typed_value(&InputKind::Quantity(Unit::known("%")), written)
        .ok()
        .filter(|share| !share.is_negative() && *share <= Number::ONE);
    share.ok_or_else(|| say(text!("Give a percentage from 0 to 100.", "Geben Sie einen Prozentsatz von 0 bis 100 an.")))
}

#[derive(Args)]
pub struct Threshold {
    #[arg(long, value_parser = percentage, value_name = "PERCENT", default_value = "20", hide_default_value = true)]
    #[arg(help = say(text!("Warn of a market element that weighs less; by default 20", "Vor einem Marktelement mit geringerem Gewicht warnen; ohne Angabe 20")))]
    pub min_market_weight: Number,
}

#[derive(Args)]
pub struct ReviewArguments {
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    on: OnDay,
    #[command(flatten)]
    threshold: Threshold,
}

pub fn review(context: &Context, arguments: &ReviewArguments) -> Result<Status, Stop> {
    let (console, mut findings) = (&context.console, Vec::new());
    let options =
        Options { day: arguments.on.day(), least_market_weight: arguments.threshold.min_market_weight.clone() };
    let cache = files::DataCache::new(context.loader.clone());
    let reviewed = for_each_file(context, &arguments.files, &mut findings, |path, document, findings| {
        let mut reviewed = Vec::new();
        for tariff in context.tariffs_of(document)? {
            let (loaded, givens) = (cache.for_tariff(tariff, path), context.givens_that_apply(tariff)?);
            let market = Market::new(tariff, &loaded.data, context.source);
            let review = Review::of(&market, &givens, &options);
            findings.extend(document.locate(loaded.diagnostics.iter().cloned().chain(review.diagnostics())));
            findings.extend(document.locate(what_ifs_play_no_part(tariff, &givens)));
            let record = Record {
                day: options.day,
                files: files::hash(path).into_iter().chain(loaded.hashes().iter().cloned()).collect(),
            };
            let case = Case { file: document.source.name.clone(), name: Text::verbatim(tariff.head.title_or_name()) };
            let page = || report::review::page(document, &review, &record);
            // Written out here, since a thousand reviews would keep one thread busy at the end.
            let written = match console.format {
                Format::Text => Written::Text(console.terminal().page(&page())),
                Format::Html | Format::Markdown => Written::Page(page()),
                Format::Json => Written::Json(Reviewed::of(&document.source.name, &review, &record, console.lang)),
                _ => Written::Nothing,
            };
            reviewed.push((case, written));
        }
        Ok(reviewed)
    })?;
    let (cases, written): (Vec<Case>, Vec<Written>) = reviewed.into_iter().flatten().unzip();
    console.answer_ci(&findings, &cases).unwrap_or_else(|| answer(console, &findings, written))
}

/// One tariff's review, as far as the format needs it.
enum Written {
    Text(String),
    Page(Page),
    Json(Reviewed),
    Nothing,
}

fn answer(console: &Console, findings: &[Finding], all: Vec<Written>) -> Result<Status, Stop> {
    let overview = Page::new(
        text!("Tariffs reviewed: {count}", "Geprüfte Tarife: {count}", count = all.len()),
        tally(findings.iter()),
    );
    let (mut texts, mut pages, mut tariffs) = (Vec::new(), Vec::new(), Vec::new());
    for written in all {
        match written {
            Written::Text(text) => texts.push(text),
            Written::Page(page) => pages.push(page),
            Written::Json(tariff) => tariffs.push(tariff),
            Written::Nothing => {}
        }
    }
    let is_on_page = |finding: &Finding| rule_of(finding.diagnostic.code).is_some();
    if console.format == Format::Text {
        texts.extend((texts.len() != 1).then(|| console.terminal().page(&overview)));
        return console.conclude(&texts.join(&format!("\n{}\n", page_break())), findings, is_on_page);
    }
    console.answer_showing(
        findings,
        is_on_page,
        || Page::bound(overview, pages),
        || Reviews { version: env!("CARGO_PKG_VERSION"), tariffs },
    )
}

#[derive(Args)]
pub struct RuleArguments {
    #[arg(help = say(text!("A code from a message; without one, all are listed", "Ein Code aus einer Meldung; ohne ihn werden alle aufgelistet")))]
    name: Option<String>,
}

pub fn rule(context: &Context, arguments: &RuleArguments) -> Result<Status, Stop> {
    let console = &context.console;
    let Some(name) = &arguments.name else {
        return console.answer(
            &[],
            || rules::all(console.format != Format::Text),
            || Rules::of(Code::ALL, console.lang),
        );
    };
    let unknown = || {
        Diagnostic::error(
            Code::Usage,
            text!(
                "There is no rule or error {name}",
                "Es gibt keine Regel und keinen Fehler {name}",
                name = quoted(name)
            ),
        )
        .help(suggestion(name, Code::words()))
    };
    let code = Code::from_word(name).ok_or_else(unknown)?;
    console.answer(&[], || rules::page(code), || Rules::of(&[code], console.lang))
}
