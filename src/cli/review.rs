//! `review` and `rule`.

use clap::Args;

use super::arguments::{Files, OnDay};
use super::check::for_each_file;
use super::console::{Format, Status, Stop};
use super::context::Context;
use super::usage::say;
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::Market;
use crate::files;
use crate::import::assignment::typed_value;
use crate::keyword::{Keyword, suggestion};
use crate::model::InputKind;
use crate::number::Number;
use crate::report::ci::Case;
use crate::report::drawing::tally;
use crate::report::json::review::{Reviewed, Reviews, Rules};
use crate::report::page::Page;
use crate::report::review::Record;
use crate::report::{self, rules};
use crate::review::{Options, Review, rule_of};
use crate::text::{Text, quoted, text};
use crate::unit::Unit;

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
    let reviewed = for_each_file(context, &arguments.files, &mut findings, |path, document, findings| {
        let mut reviewed = Vec::new();
        for tariff in context.tariffs_of(document)? {
            let (loaded, givens) = (context.loader.for_tariff(tariff, path), context.givens_that_apply(tariff)?);
            let market = Market::new(tariff, &loaded.data, context.source);
            let review = Review::of(&market, &givens, &options);
            findings.extend(document.locate(loaded.diagnostics.iter().cloned().chain(review.diagnostics())));
            let record = Record {
                day: options.day,
                files: [path]
                    .into_iter()
                    .chain(loaded.files.iter().map(AsRef::as_ref))
                    .filter_map(files::hash)
                    .collect(),
            };
            let case = Case {
                file: document.source.name.clone(),
                name: Text::verbatim(tariff.head.title_or_name()),
                skipped: None,
            };
            let page = console.format.is_page().then(|| report::review::page(document, &review, &record));
            reviewed.push((case, (page, Reviewed::of(&document.source.name, &review, &record, console.lang))));
        }
        Ok(reviewed)
    })?;
    let (cases, (pages, tariffs)): (Vec<_>, (Vec<_>, Vec<_>)) = reviewed.into_iter().flatten().unzip();
    if let Some(outcome) = console.answer_ci(&findings, &cases) {
        return outcome;
    }
    let overview = || {
        Page::new(
            text!("Tariffs reviewed: {count}", "Geprüfte Tarife: {count}", count = cases.len()),
            tally(findings.iter()),
        )
    };
    console.answer_showing(
        &findings,
        |finding| rule_of(finding.diagnostic.code).is_some(),
        || Page::bound(overview(), pages.into_iter().flatten().collect()),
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
