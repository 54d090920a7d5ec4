//! The pieces that a formula is typeset from.

use crate::base::text::{Localize, Text};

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
