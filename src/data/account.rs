//! How a table was understood, and what in it was left out.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::text::{Lang, Localize, Text, quoted, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Omission {
    Total,
    Remark,
    RepeatedHeading,
    Column,
    /// It counts, but the cells that it lacks count as empty.
    ShortRow,
}

#[derive(Clone, Debug, Default)]
struct Left {
    count: usize,
    examples: Vec<Text>,
}

#[derive(Clone, Debug)]
pub struct Account {
    pub file: Arc<str>,
    pub understood: Vec<Text>,
    left_out: BTreeMap<Omission, Left>,
}

/// A cell that stands for its row or column.
pub struct Witness<'w> {
    pub text: &'w str,
    pub place: TablePlace,
}

const EXAMPLES: usize = 6;

impl Localize for Omission {
    fn localize(&self, lang: Lang) -> String {
        match self {
            Omission::Total => text!("Totals and means", "Summen und Mittelwerte"),
            Omission::Remark => text!("Titles and remarks", "Titel und Bemerkungen"),
            Omission::RepeatedHeading => text!("Repeated headings", "Wiederholte Überschriften"),
            Omission::Column => text!("Columns", "Spalten"),
            Omission::ShortRow => text!("The last cells of rows that end early", "Die letzten Zellen zu kurzer Zeilen"),
        }
        .localize(lang)
    }
}

impl Account {
    pub fn new(file: &Arc<str>) -> Account {
        Account { file: file.clone(), understood: Vec::new(), left_out: BTreeMap::new() }
    }

    pub fn understand(&mut self, how: Text) {
        if self.understood.len() < 4 * EXAMPLES && !self.understood.contains(&how) {
            self.understood.push(how);
        }
    }

    pub fn leave_out<'w>(&mut self, why: Omission, cell: impl Into<Witness<'w>>) {
        let left = self.left_out.entry(why).or_default();
        left.count += 1;
        if left.examples.len() < EXAMPLES {
            let Witness { text, place } = cell.into();
            let place = match why {
                Omission::Column => text!("column {column}", "Spalte {column}", column = place.column),
                _ => text!("line {line}", "Zeile {line}", line = place.line),
            };
            left.examples.push(quoted(text).then(place.bracketed()));
        }
    }

    pub fn absorb(&mut self, other: Account) {
        other.understood.into_iter().for_each(|how| self.understand(how));
        for (why, more) in other.left_out {
            let left = self.left_out.entry(why).or_default();
            left.count += more.count;
            left.examples.extend(more.examples.into_iter().take(EXAMPLES - left.examples.len()));
        }
    }

    pub fn left_out(&self) -> Vec<Text> {
        let describe = |(why, left): (&Omission, &Left)| {
            let more = Some(left.count - left.examples.len()).filter(|more| *more > 0);
            let more = more.map(|more| text!("and {more} more", "und {more} weitere"));
            why.text().labelling(Text::join(&left.examples, ", ").then(more))
        };
        self.left_out.iter().map(describe).collect()
    }

    fn omissions(&self) -> impl Iterator<Item = Text> {
        self.left_out().into_iter().map(|what| text!("Left out.", "Ausgelassen.").then(what))
    }

    /// One for each kind of thing that was left out.
    pub fn notes(&self) -> Vec<Diagnostic> {
        self.omissions().map(|what| self.note(what)).collect()
    }

    pub fn note(&self, left_out: Text) -> Diagnostic {
        Diagnostic::note(Code::LeftOut, left_out).in_table(TablePlace::whole(&self.file))
    }

    /// A sentence a line.
    pub fn sentences(&self) -> Vec<Text> {
        self.understood.iter().cloned().chain(self.omissions()).map(|what| what.sentence()).collect()
    }

    pub fn hidden_sheet(label: &str) -> Diagnostic {
        let message =
            text!("This sheet is hidden, and was left out", "Dieses Blatt ist ausgeblendet und wurde ausgelassen");
        let help = text!("Unhide it if it is to count.", "Blenden Sie es ein, wenn es zählen soll.");
        Diagnostic::note(Code::LeftOut, message).in_table(TablePlace::whole(label)).help(help)
    }
}
