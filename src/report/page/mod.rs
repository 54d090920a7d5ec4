//! A report as headings, tables and formulas. Each result is laid out once, and then shown in any form.

mod terminal;

pub use terminal::{Terminal, wrap};

use crate::model::Tariff;
use crate::text::{Localize, Text, text};

#[derive(Default)]
pub struct Page {
    pub title: Text,
    pub subtitle: Text,
    pub blocks: Vec<Block>,
}

pub enum Block {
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
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    Name {
        name: String,
        index: Text,
    },
    Value(Text),
    /// An operator or a word, with a blank on either side.
    Sign(Text),
    Open,
    Close,
    Separator,
    Fraction(Vec<Symbol>, Vec<Symbol>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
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
}

impl Table {
    pub fn new(columns: impl IntoIterator<Item = (Text, Align)>) -> Table {
        Table { columns: columns.into_iter().collect(), rows: Vec::new() }
    }

    pub fn add(&mut self, style: RowStyle, cells: impl IntoIterator<Item = Text>) {
        let mut cells: Vec<Text> = cells.into_iter().collect();
        cells.resize(self.columns.len(), Text::default());
        self.rows.push((style, cells));
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Text>) {
        self.add(RowStyle::Plain, cells);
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
        Page { title, subtitle, blocks: Vec::new() }
    }

    /// Titled with what it is, and with the tariff and its supplier beneath.
    pub fn about(tariff: &Tariff, title: Text) -> Page {
        Page::new(title, Text::join([tariff.head.title.text(), tariff.supplier.text()], " · "))
    }

    pub fn push(&mut self, block: Block) {
        match block {
            Block::Table(table) if table.rows.is_empty() => {}
            Block::Table(table) => self.blocks.push(Block::Table(table.without_empty_columns())),
            Block::List(items) if items.is_empty() => {}
            Block::Facts(mut facts) => {
                facts.retain(|(_, value)| !value.is_empty());
                self.blocks.extend((!facts.is_empty()).then_some(Block::Facts(facts)));
            }
            Block::Paragraph(words) | Block::Remark(words) | Block::Alert(words) if words.is_empty() => {}
            block => self.blocks.push(block),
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

fn assumed(why: &Text) -> Text {
    text!("Assumed", "Annahme").labelling(why)
}

/// A name, a value or a function's call: nothing that needs brackets around it.
fn is_one_piece(symbols: &[Symbol]) -> bool {
    let mut depth = 0;
    symbols.iter().all(|symbol| {
        depth += i32::from(*symbol == Symbol::Open) - i32::from(*symbol == Symbol::Close);
        depth > 0 || !matches!(symbol, Symbol::Sign(_) | Symbol::Fraction(..))
    })
}

/// A formula on one line.
pub fn inline(symbols: &[Symbol]) -> Text {
    let side = |symbols: &[Symbol]| if is_one_piece(symbols) { inline(symbols) } else { inline(symbols).bracketed() };
    let piece = |symbol: &Symbol| match symbol {
        Symbol::Name { name, index } if index.is_empty() => name.text(),
        Symbol::Name { name, index } if *index == Text::verbatim(0) => format!("{name}₀").text(),
        Symbol::Name { name, index } => Text::join([name.text(), index.bracketed()], ""),
        Symbol::Value(value) => value.clone(),
        Symbol::Sign(sign) => Text::join([" ".text(), sign.clone(), " ".text()], ""),
        Symbol::Open => "(".text(),
        Symbol::Close => ")".text(),
        Symbol::Separator => "; ".text(),
        Symbol::Fraction(above, below) => {
            let names_only = above.iter().chain(below).all(|symbol| matches!(symbol, Symbol::Name { .. }));
            Text::join([side(above), side(below)], if names_only { "/" } else { " / " })
        }
    };
    let joined = Text::join(symbols.iter().map(piece), "");
    Text::each(|lang| joined.get(lang).replace("  ", " ").replace("( ", "(").trim().to_owned())
}
