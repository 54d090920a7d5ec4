//! Tree to model: resolves names, settles units and finds every error of a file in one run.

mod call;
mod cases;
mod charge;
mod charged;
mod checker;
mod conversion;
mod document;
mod evidence;
mod expr;
mod followers;
mod graph;
mod index;
mod index_base;
mod input;
mod pasted;
mod per_year;
mod price;
mod seasons;
mod table;
mod term;
mod timeline;
mod types;

pub use call::FUNCTIONS;
pub use document::Document;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::source::Span;
use crate::base::text::{quoted, text};
use crate::language::model::Tariff;
use crate::language::syntax::{self, ast};

fn compile(text: &str) -> (Vec<Tariff>, Vec<Diagnostic>) {
    let (tariffs, diagnostics) = check(text);
    (tariffs, in_reading_order(pasted::with_mends(text, diagnostics, |mended| check(mended).1)))
}

fn check(text: &str) -> (Vec<Tariff>, Vec<Diagnostic>) {
    if text.len() > limits::CONTRACT_BYTES {
        return (Vec::new(), vec![too_large()]);
    }
    let syntax::Parsed { file, mut diagnostics, .. } = syntax::parse(text);
    if let Some(header) = file.sections.get(limits::TARIFFS).and_then(|section| section.header.as_ref()) {
        let message = text!(
            "A file may hold at most {most} tariffs",
            "Eine Datei darf höchstens {most} Tarife enthalten",
            most = limits::TARIFFS
        );
        let help = text!("Move the rest to another file.", "Verschieben Sie die übrigen in eine andere Datei.");
        return (Vec::new(), vec![Diagnostic::error(Code::LimitExceeded, message).at(header.head.span).help(help)]);
    }
    check_headers(&file, &mut diagnostics);
    let mut tariffs: Vec<Tariff> =
        file.sections.iter().filter_map(|section| checker::check(text, section, &mut diagnostics)).collect();
    if diagnostics.iter().any(Diagnostic::is_error) {
        tariffs.clear();
    }
    (tariffs, diagnostics)
}

pub fn too_large() -> Diagnostic {
    let most = limits::mebibytes(limits::CONTRACT_BYTES);
    let message =
        text!("A .tariff file may hold at most {most} MiB", "Eine .tariff-Datei darf höchstens {most} MiB groß sein");
    let help = text!("Keep index values in a data file.", "Legen Sie Indexwerte in einer Datendatei ab.");
    Diagnostic::error(Code::LimitExceeded, message).help(help)
}

fn check_headers(file: &ast::File, diagnostics: &mut Vec<Diagnostic>) {
    let heads: Vec<&ast::Head> =
        file.sections.iter().filter_map(|section| Some(&section.header.as_ref()?.head)).collect();
    if heads.is_empty() && !diagnostics.iter().any(|diagnostic| diagnostic.code == Code::Syntax) {
        let message = text!("The file has no “tariff” header", "Der Datei fehlt der Kopf „tariff“");
        let help = text!(
            "Start it with: tariff \"Name of the product\" {{ }}",
            "Beginnen Sie mit: tariff \"Name des Produkts\" {{ }}"
        );
        diagnostics.push(Diagnostic::error(Code::PropertyMissing, message).at(Span::default()).help(help));
    }
    diagnostics.extend(duplicates(heads.iter().copied().filter(|head| !head.name.is_empty())));
    for head in heads.iter().skip(1).filter(|head| head.name.is_empty() && !head.broken) {
        let message = text!(
            "A further tariff needs a name to choose it by",
            "Ein weiterer Tarif braucht einen Namen, mit dem man ihn wählt"
        );
        let help =
            text!("Put one before the title: tariff basis \"…\"", "Setzen Sie einen vor den Titel: tariff basis \"…\"");
        diagnostics.push(Diagnostic::error(Code::PropertyMissing, message).at(head.span).help(help));
    }
}

fn duplicate(name: &str, span: Span, earlier: Span) -> Diagnostic {
    let message = text!("{name} is declared twice", "{name} ist doppelt vergeben", name = quoted(name));
    let help = text!("Rename or remove one of the two.", "Benennen Sie eines von beiden um, oder entfernen Sie es.");
    Diagnostic::error(Code::DuplicateName, message)
        .at(span)
        .also(earlier, text!("first here", "zuerst hier"))
        .help(help)
        .about(name)
}

fn duplicates<'a>(heads: impl Iterator<Item = &'a ast::Head>) -> Vec<Diagnostic> {
    let mut seen = std::collections::HashMap::new();
    let named = heads.filter(|head| !head.name.is_empty());
    named
        .filter_map(|head| {
            Some(duplicate(&head.name, head.span, seen.insert(syntax::name_key(&head.name), head.span)?))
        })
        .collect()
}

fn in_reading_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.span(), diagnostic.code));
    diagnostics.dedup_by_key(|diagnostic| (diagnostic.span(), diagnostic.code));
    if diagnostics.len() > limits::FINDINGS {
        // Errors first, so that a flood of warnings cannot hide one.
        diagnostics.sort_by_key(|diagnostic| !diagnostic.is_error());
        diagnostics.truncate(limits::FINDINGS);
        diagnostics.sort_by_key(Diagnostic::span);
        let most = limits::FINDINGS;
        let message = text!("Only the first {most} findings are shown", "Nur die ersten {most} Befunde werden gezeigt");
        diagnostics.push(Diagnostic::note(Code::LimitExceeded, message));
    }
    diagnostics
}
