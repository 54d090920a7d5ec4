//! Findings as a terminal shows them. miette draws the excerpt; the words are ours, in either language.

use std::fmt;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan,
    SpanContents,
};

use super::page::{Card, Terminal, wrap};
use crate::base::diagnostic::{Finding, Place, Severity};
use crate::base::source::{Source, Span};
use crate::base::text::{Localize, Text, one_line, printable, text};

/// miette panics on a label far to the right, and nobody could read one there.
const LONGEST_LINE: usize = 600;

/// The text with control codes blanked out, byte for byte, so that spans still fit.
#[derive(Debug)]
struct Excerpt<'s> {
    source: &'s Source,
    text: String,
}

impl SourceCode for Excerpt<'_> {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let contents = self.text.read_span(span, before, after)?;
        // miette counts the column of its heading in bytes.
        let column = if before == 0 { self.source.position(span.offset()).column - 1 } else { contents.column() };
        Ok(Box::new(MietteSpanContents::new_named(
            one_line(&self.source.name),
            contents.data(),
            *contents.span(),
            contents.line(),
            column,
            contents.line_count(),
        )))
    }
}

#[derive(Debug)]
struct Drawn<'s> {
    heading: String,
    message: String,
    severity: Severity,
    excerpt: Option<Excerpt<'s>>,
    labels: Vec<LabeledSpan>,
}

impl fmt::Display for Drawn<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Drawn<'_> {}

impl miette::Diagnostic for Drawn<'_> {
    fn code(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new(&self.heading))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.severity {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
            Severity::Note => miette::Severity::Advice,
        })
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.excerpt.as_ref().map(|excerpt| excerpt as &dyn SourceCode)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.labels.iter().cloned()))
    }
}

fn excerpt<'s>(source: &'s Source, spans: &[Span]) -> Option<Excerpt<'s>> {
    let is_short = |span: &Span| {
        let lines = source.position(span.start).line.saturating_sub(1)..=source.position(span.end).line + 1;
        lines.clone().count() < 30
            && lines.map(|line| source.line(line)).all(|line| line.end - line.start < LONGEST_LINE)
    };
    let blanked = || {
        source
            .text
            .chars()
            .zip(printable(&source.text).chars())
            .map(|(own, shown)| if own == shown || own == '\t' { own.to_string() } else { " ".repeat(own.len_utf8()) })
            .collect()
    };
    (!source.text.is_empty() && spans.iter().all(is_short)).then(|| Excerpt {
        source,
        text: if printable(&source.text) == source.text { source.text.clone() } else { blanked() },
    })
}

pub fn draw(finding: &Finding, terminal: Terminal) -> String {
    let (diagnostic, lang) = (&finding.diagnostic, terminal.lang);
    let spans: Vec<Span> =
        diagnostic.span().into_iter().chain(diagnostic.related.iter().map(|label| label.span)).collect();
    let excerpt =
        finding.source.as_deref().filter(|_| diagnostic.span().is_some()).and_then(|source| excerpt(source, &spans));
    let words = |text: &Text| one_line(text.get(lang));
    let primary = diagnostic
        .span()
        .map(|span| LabeledSpan::new_primary_with_span(diagnostic.label.as_ref().map(words), span.start..span.end));
    let related = diagnostic
        .related
        .iter()
        .map(|label| LabeledSpan::new_with_span(Some(words(&label.text)), label.span.start..label.span.end));
    let place = match &diagnostic.place {
        _ if excerpt.is_some() => Text::default(),
        Place::Table(place) => place.text(),
        Place::Contract(_) | Place::Nowhere => finding.location().text(),
    };
    let drawn = Drawn {
        heading: Card::of(finding).heading().localize(lang),
        message: words(&place.labelling(&diagnostic.message)),
        severity: diagnostic.severity,
        excerpt,
        labels: primary.into_iter().chain(related).collect(),
    };
    let theme = if terminal.colour { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
    let handler = GraphicalReportHandler::new_themed(theme)
        .with_width(110)
        .with_links(false)
        .with_break_words(false)
        .with_word_splitter(textwrap::WordSplitter::NoHyphenation)
        .with_word_separator(textwrap::WordSeparator::AsciiSpace);
    let mut out = String::new();
    if handler.render_report(&mut out, &drawn).is_err() {
        out = format!("{}\n  {}\n", drawn.heading, drawn.message);
    }
    let mut out = out.replacen("\n\n", "\n", 1);
    let closing = match &diagnostic.accepted {
        Some(why) => Some((text!("Reason:", "Grund:"), why.text())),
        None => diagnostic.help.clone().map(|help| (text!("Mend:", "Abhilfe:"), help)),
    };
    if let Some((label, words)) = closing {
        let label = label.localize(lang);
        let indent = " ".repeat(label.len() + 3);
        out += &wrap(&printable(words.get(lang)), &format!("  {} ", terminal.paint("36", &label)), &indent);
        out.push('\n');
    }
    super::page::without_ci_commands(out)
}

/// "2 errors, 1 warning".
pub fn tally<'f>(findings: impl Iterator<Item = &'f Finding> + Clone) -> Text {
    let count = |severity| findings.clone().filter(|finding| finding.severity() == severity).count();
    let errors = match count(Severity::Error) {
        0 => text!("no errors", "keine Fehler"),
        1 => text!("1 error", "1 Fehler"),
        errors => text!("{errors} errors", "{errors} Fehler"),
    };
    let warnings = match count(Severity::Warning) {
        0 => Text::default(),
        1 => text!("1 warning", "1 Warnung"),
        warnings => text!("{warnings} warnings", "{warnings} Warnungen"),
    };
    let notes = match count(Severity::Note) {
        0 => Text::default(),
        1 => text!("1 note", "1 Hinweis"),
        notes => text!("{notes} notes", "{notes} Hinweise"),
    };
    Text::join([errors, warnings, notes], ", ")
}
