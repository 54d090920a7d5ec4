//! A report as headings, tables and formulas. Each result is laid out once, and then shown in any form.

mod annex;
mod card;
mod chart;
mod docx;
mod html;
mod letterhead;
mod markdown;
mod terminal;

pub use annex::{Annex, Cells, Visit};
pub use card::Card;
pub use chart::{Bar, Chart, Curve, Shape, Tone};
pub use docx::Docx;
pub use html::{Html, STYLE};
pub use letterhead::{Letterhead, Link, Logo};
pub use markdown::{markdown, write_markdown_with};
pub use terminal::{Terminal, page_break, without_ci_commands, wrap};

use crate::base::text::{Localize, Text, text};
use crate::language::model::Tariff;
use crate::language::phrase::Symbol;

#[derive(Default)]
pub struct Page {
    pub title: Text,
    pub subtitle: Text,
    pub letterhead: Option<Letterhead>,
    pub blocks: Vec<Block>,
}

pub enum Block {
    /// Starts another page within this one.
    Title(Text, Text),
    /// With the contract's clause beside it.
    Section(Text, Option<String>),
    Subsection(Text, Option<String>),
    Paragraph(Text),
    /// Small print.
    Remark(Text),
    /// Must not be overlooked.
    Alert(Text),
    /// The contract is unclear, and the file has chosen.
    Assumption(Text),
    List(Vec<Text>),
    Facts(Vec<(Text, Text)>),
    Table(Table),
    /// A name, and the expressions that each equal it.
    Equation(Vec<Symbol>, Vec<Vec<Symbol>>),
    /// Lines of a `.tariff` file.
    Code(String),
    /// Small print, a line each, with the address where it can be looked up.
    Sources(Vec<(Text, Option<Link>)>),
    /// The contract's own words, and where they stand.
    Quotation(String, Text),
    /// Lines to fill in by hand, with their labels.
    Blanks(Vec<Text>),
    /// Room for a letter's address, where the envelope has its window.
    AddressField,
    PageBreak,
    Finding(Card),
    Chart(Chart),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
    /// For the figures that a reader looks for first.
    RightBold,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RowStyle {
    Plain,
    /// Belongs to the row above.
    Detail,
    /// A sentence across all columns, about the row above.
    Note,
    Total,
}

pub struct Table {
    pub columns: Vec<(Text, Align)>,
    pub rows: Vec<(RowStyle, Vec<Text>)>,
    /// It is read down its columns, so a narrow screen must not take its rows apart.
    pub is_matrix: bool,
}

impl Table {
    pub fn new(columns: impl IntoIterator<Item = (Text, Align)>) -> Table {
        Table { columns: columns.into_iter().collect(), rows: Vec::new(), is_matrix: false }
    }

    pub fn add(&mut self, style: RowStyle, cells: impl IntoIterator<Item = Text>) {
        let mut cells: Vec<Text> = cells.into_iter().collect();
        cells.resize(self.columns.len(), Text::default());
        self.rows.push((style, cells));
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Text>) {
        self.add(RowStyle::Plain, cells);
    }

    fn has_headings(&self) -> bool {
        self.columns.iter().any(|(heading, _)| !heading.is_empty())
    }

    fn without_empty_columns(mut self) -> Table {
        let used: Vec<bool> = (0..self.columns.len())
            .map(|column| self.rows.iter().any(|(_, cells)| cells.get(column).is_some_and(|cell| !cell.is_empty())))
            .collect();
        fn keep<T>(items: &mut Vec<T>, used: &[bool]) {
            let mut used = used.iter();
            items.retain(|_| used.next() == Some(&true));
        }
        keep(&mut self.columns, &used);
        self.rows.iter_mut().for_each(|(_, cells)| keep(cells, &used));
        self
    }
}

impl Page {
    pub fn new(title: Text, subtitle: Text) -> Page {
        Page { title, subtitle, letterhead: None, blocks: Vec::new() }
    }

    /// Titled with what it is, and with the tariff and its supplier beneath.
    pub fn about(tariff: &Tariff, title: Text) -> Page {
        Page::new(title, Text::join([tariff.head.title.text(), tariff.supplier.text()], " · "))
    }

    pub fn listing(title: Text, items: &[String]) -> Page {
        let mut page = Page::new(title, Text::default());
        page.push(Block::List(items.iter().map(Localize::text).collect()));
        page
    }

    pub fn followed_by(mut self, page: Page) -> Page {
        self.blocks.push(Block::Title(page.title, page.subtitle));
        self.blocks.extend(page.blocks);
        self
    }

    pub fn push(&mut self, block: Block) {
        match block {
            Block::Table(table) if table.rows.is_empty() => {}
            Block::Table(table) => self.blocks.push(Block::Table(table.without_empty_columns())),
            Block::List(items) if items.is_empty() => {}
            Block::Sources(sources) if sources.is_empty() => {}
            Block::Facts(mut facts) => {
                facts.retain(|(_, value)| !value.is_empty());
                self.blocks.extend((!facts.is_empty()).then_some(Block::Facts(facts)));
            }
            Block::Paragraph(words) | Block::Remark(words) | Block::Alert(words) if words.is_empty() => {}
            block => self.blocks.push(block),
        }
    }

    /// Cuts long tables short, and says so.
    pub fn abridge(&mut self, most_rows: usize) {
        for block in &mut self.blocks {
            let Block::Table(table) = block else { continue };
            let Some(more) = table.rows.len().checked_sub(most_rows).filter(|more| *more > 0) else { continue };
            table.rows.truncate(most_rows);
            table.add(
                RowStyle::Note,
                [text!("{more} more rows are in the download.", "{more} weitere Zeilen stehen im Download.")],
            );
        }
    }

    pub fn section(&mut self, heading: Text) {
        self.push(Block::Section(heading, None));
    }

    pub fn subsection(&mut self, heading: Text) {
        self.push(Block::Subsection(heading, None));
    }

    pub fn say(&mut self, sentence: Text) {
        self.push(Block::Paragraph(sentence));
    }

    pub fn remark(&mut self, sentence: Text) {
        self.push(Block::Remark(sentence));
    }

    pub fn table(&mut self, table: Table) {
        self.push(Block::Table(table));
    }
}

/// Whether a row is one cell across all columns.
fn spans_table(style: RowStyle, cells: &[Text]) -> bool {
    style == RowStyle::Note || cells.iter().skip(1).all(Text::is_empty)
}

/// Numbers stay with their signs.
fn unbroken(words: &str) -> String {
    words.replace(" %", "\u{a0}%").replace("§ ", "§\u{a0}")
}

fn source_line((words, link): &(Text, Option<Link>)) -> Text {
    words.then(link.as_ref().map(Link::address))
}

fn quotation(words: &str, place: &Text) -> Text {
    text!("“{words}”", "„{words}“").then(place.bracketed())
}

fn assumed(why: &Text) -> Text {
    text!("Assumed", "Annahme").labelling(why)
}

fn with_clause(heading: &Text, clause: &Option<String>) -> Text {
    heading.then(clause.text().bracketed())
}
