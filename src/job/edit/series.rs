//! Fills in an index from the catalogue.

use super::draft::{Draft, string};
use super::placeholders;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::Keyword;
use crate::base::source::Span;
use crate::base::text::{quoted, text};
use crate::base::unit::Unit;
use crate::language::catalogue::{self, Entry};
use crate::language::model::{Frequency, Index, Tariff};
use crate::language::syntax::outline::{Item, Outline, Statement, statements};

/// They describe the series before.
const REPLACED: [&str; 6] = ["series", "table", "measure", "source", "link", "role"];

pub fn run(text: &str, tariff: &Tariff, name: &str, code: &str) -> Result<String, Diagnostic> {
    let unknown = |name| {
        Diagnostic::error(Code::Usage, text!("{name} is not known", "{name} ist nicht bekannt", name = quoted(name)))
    };
    let entry = catalogue::find(code).ok_or_else(|| unknown(code))?;
    let index = tariff.indices.iter().find(|index| index.head.name == name).ok_or_else(|| unknown(name))?;
    let (outline, _) = Outline::of(text);
    let declaration = statements(&outline.items).find(|own| own.extent().touches(index.head.span.start));
    let block = declaration.and_then(|own| own.block.as_ref()).ok_or_else(|| unknown(name))?;

    let mut draft = Draft::of(text);
    complete_head(&mut draft, index, entry, Span::new(index.head.span.end, block.span.start));
    let lacks_window = index.window.is_none() && is_statutory(index.frequency) && !is_statutory(entry.frequency);
    let window = lacks_window.then(|| placeholders::window(draft.lang));
    draft.insert_into(block.span.start, &lines_for(entry).into_iter().chain(window).collect::<Vec<_>>());
    for item in &block.items {
        match item {
            Item::Comment(comment) if placeholders::is_advice(comment.slice(text)) => draft.remove(*comment),
            Item::Statement(line) if is_outdated(line, entry) => {
                draft.remove(line.comment.map_or(line.extent(), |comment| line.extent().to(comment)));
            }
            _ => {}
        }
    }
    draft.finish()
}

fn keyword(line: &Statement) -> &str {
    line.words().next().map_or("", |first| first.text.as_str())
}

fn is_statutory(frequency: Frequency) -> bool {
    matches!(frequency, Frequency::Yearly | Frequency::Dated)
}

/// A statute's figure holds as it is, so a window that only stands in for one goes too.
fn is_outdated(line: &Statement, entry: &Entry) -> bool {
    REPLACED.contains(&keyword(line))
        || (is_statutory(entry.frequency) && keyword(line) == "mean" && placeholders::mark_in(line).is_some())
}

/// `after_name` runs up to the brace.
fn complete_head(draft: &mut Draft<'_>, index: &Index, entry: &Entry, after_name: Span) {
    let title = string(index.head.title.as_deref().filter(|title| !is_from_catalogue(title)).unwrap_or(entry.title));
    let unit = entry
        .unit
        .map(Unit::known)
        .map(|unit| if unit.dimension() == index.unit.dimension() { index.unit.clone() } else { unit });
    draft.replace(after_name, format!(" {title}{} ", unit.map(|unit| format!(": {unit}")).unwrap_or_default()));
}

fn is_from_catalogue(title: &str) -> bool {
    catalogue::ENTRIES.iter().any(|entry| entry.title == title)
}

fn lines_for(entry: &Entry) -> Vec<String> {
    let role = entry.measures.usual_role();
    let fuel = role.fuel.map(|fuel| format!(" {}", fuel.word())).unwrap_or_default();
    let source = entry.table.map_or(entry.title.to_owned(), |_| format!("Statistisches Bundesamt, {}", entry.title));
    let lines = [
        Some(format!("role {}{fuel}", role.kind.word())),
        Some(format!("series {} {}", string(entry.code), entry.frequency.word())),
        entry.table.map(|table| format!("table {}", string(table))),
        Some(format!("source {}", string(&source))),
    ];
    lines.into_iter().flatten().collect()
}
