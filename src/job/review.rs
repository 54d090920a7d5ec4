//! Reviews the clauses under § 24 Abs. 4 AVBFernwärmeV.

use std::path::{Path, PathBuf};

use super::proofread::{read_all, texts_of};
use crate::audit::proofread::Quoter;
use crate::audit::review::{Options, Review, rule_of};
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::text::{Localize, Text, text};
use crate::data::prose::Part;
use crate::engine::prices::what_ifs_play_no_part;
use crate::job::support::{Answer, Context, Format, Opened, Outcome, Output};
use crate::language::compile::Document;
use crate::language::model::Tariff;
use crate::report;
use crate::report::ci::Case;
use crate::report::drawing::tally;
use crate::report::json::review::{Reviewed, Reviews};
use crate::report::page::{Page, page_break};
use crate::report::review::Record;

pub const FORMATS: &[Format] = &[
    Format::Text,
    Format::Json,
    Format::Html,
    Format::Markdown,
    Format::Docx,
    Format::Github,
    Format::Sarif,
    Format::Gitlab,
    Format::Junit,
];

pub struct Request {
    pub paths: Vec<PathBuf>,
    pub options: Options,
}

/// The reviews, as far as the format needs them.
#[derive(Default)]
struct Written {
    cases: Vec<Case>,
    texts: Vec<String>,
    pages: Vec<Page>,
    tariffs: Vec<Reviewed>,
}

impl Written {
    fn followed_by(mut self, other: Written) -> Written {
        self.cases.extend(other.cases);
        self.texts.extend(other.texts);
        self.pages.extend(other.pages);
        self.tariffs.extend(other.tariffs);
        self
    }

    /// On the file's own thread, since a thousand reviews would keep one thread busy at the end.
    fn add(
        &mut self,
        output: &Output,
        document: &Document,
        review: &Review<'_>,
        text: &[Part],
        record: impl Fn() -> Record,
    ) {
        let quoter = (!text.is_empty()).then(|| Quoter::new(&document.source.text, review.tariff, text));
        let (file, page) =
            (&document.source.name, || report::review::page(document, review, &record(), quoter.as_ref()));
        self.cases.push(Case { file: file.clone(), name: Text::verbatim(review.tariff.head.title_or_name()) });
        match output.format {
            Format::Text => self.texts.push(output.terminal().page(&page())),
            Format::Json => self.tariffs.push(Reviewed::of(file, review, &record(), output.lang)),
            format if format.is_for_ci() => {}
            _ => self.pages.push(page()),
        }
    }
}

pub fn run(context: &Context<'_>, Request { paths, options }: &Request) -> Outcome {
    let mut findings = Vec::new();
    let written =
        context.for_each_file(paths, &mut findings, |path, document, findings| {
            let mut written = Written::default();
            for tariff in context.tariffs_of(document)? {
                let opened = context.take(document, tariff, path)?;
                let market = opened.real_market();
                let review = Review::of(&market, &opened.givens, options);
                findings.extend(opened.after_those_of_data(
                    [review.diagnostics(), what_ifs_play_no_part(tariff, &opened.givens)].concat(),
                ));
                let text = text_of(context, tariff, path).unwrap_or_else(|note| {
                    findings.extend(document.locate([note]));
                    Vec::new()
                });
                written.add(&context.output, document, &review, &text, || Record {
                    day: options.day,
                    files: context
                        .folder
                        .hash(path)
                        .into_iter()
                        .chain(opened.loaded.hashes(context.folder).to_vec())
                        .collect(),
                });
            }
            Ok(written)
        })?;
    let written = written.into_iter().fold(Written::default(), Written::followed_by);
    Ok(answer(&context.output, findings, written).showing(|finding| rule_of(finding.diagnostic.code).is_some()))
}

/// The contract's own words, where the file names them and the format has room to quote.
fn text_of(context: &Context<'_>, tariff: &Tariff, file: &Path) -> Result<Vec<Part>, Diagnostic> {
    let has_room = !context.output.format.is_for_ci() && context.output.format != Format::Json;
    let Some(named) = tariff.texts.first().filter(|_| has_room) else { return Ok(Vec::new()) };
    read_all(context, &texts_of(tariff, file).collect::<Vec<_>>()).map(|prose| prose.parts).map_err(|error| {
        let message =
            text!("The review quotes nothing: {why}", "Die Prüfung zitiert nichts: {why}", why = error.message);
        Diagnostic::note(Code::LeftOut, message).at(named.span).help(error.help.text())
    })
}

/// Only the findings.
pub fn work_out(opened: &Opened<'_>, day: Date) -> Vec<Diagnostic> {
    Review::of(&opened.market(day), &opened.givens, &Options::on(day)).diagnostics()
}

fn answer(output: &Output, findings: Vec<Finding>, written: Written) -> Answer {
    let Written { cases, mut texts, pages, tariffs } = written;
    if output.format.is_for_ci() {
        return output.answer_for_ci(findings, &cases);
    }
    let title = text!("Tariffs reviewed: {count}", "Geprüfte Tarife: {count}", count = cases.len());
    let overview = Page::new(title, tally(findings.iter()));
    if output.format == Format::Text {
        texts.extend((texts.len() != 1).then(|| output.terminal().page(&overview)));
        return Answer::file(texts.join(&format!("\n{}\n", page_break())), findings);
    }
    // The tariffs of one file need no cover, which would push the findings off page 1.
    let is_one_file = cases.chunk_by(|own, next| own.file == next.file).count() == 1;
    let cover = (!is_one_file).then_some(overview);
    output.answer(
        findings,
        || cover.into_iter().chain(pages).reduce(Page::followed_by).unwrap_or_default(),
        || Reviews { version: env!("CARGO_PKG_VERSION"), tariffs },
    )
}
