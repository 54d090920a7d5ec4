//! Formulas as Word's own equations.

use maud::{Markup, html};

use super::{Docx, paragraph};
use crate::base::text::Localize;
use crate::language::phrase::{Symbol, inline};

/// In characters. LibreOffice does not break an equation, so a longer one goes on in the next paragraph.
const LINE: usize = 88;

impl Docx<'_> {
    pub(super) fn equation(&self, name: &[Symbol], sides: &[Vec<Symbol>]) -> Markup {
        let equals = [Symbol::Sign("=".text())];
        let lines = sides
            .iter()
            .enumerate()
            .flat_map(|(position, side)| self.lines(&[if position == 0 { name } else { &[] }, &equals, side].concat()));
        html! { @for (position, line) in lines.enumerate() {
            (paragraph(if position == 0 { "Formula" } else { "FormulaContinued" }, html! {
                m:oMathPara { m:oMathParaPr { m:jc m:val="left" {} } m:oMath { (self.symbols(&line)) } }
            }))
        } }
    }

    fn lines(&self, symbols: &[Symbol]) -> Vec<Vec<Symbol>> {
        let mut lines: Vec<Vec<Symbol>> = Vec::new();
        let times = Symbol::Sign("×".text());
        let sums = symbols.chunk_by(|_, next| !matches!(next, Symbol::Sign(_)) || *next == times);
        // A product stays whole if it can.
        let terms = sums.flat_map(|term| {
            let fits = self.width(term) <= LINE;
            term.chunk_by(move |_, next| fits || !matches!(next, Symbol::Sign(_)))
        });
        for term in terms {
            match lines.last_mut() {
                Some(line) if self.width(line) + self.width(term) <= LINE => line.extend_from_slice(term),
                _ => lines.push(term.to_vec()),
            }
        }
        lines
    }

    fn width(&self, symbols: &[Symbol]) -> usize {
        let of_one = |symbol: &Symbol| match symbol {
            Symbol::Fraction(above, below) => self.width(above).max(self.width(below)),
            other => self.plain(&inline(std::slice::from_ref(other))).chars().count() + 1,
        };
        symbols.iter().map(of_one).sum()
    }

    fn symbols(&self, symbols: &[Symbol]) -> Markup {
        // As plain text, so that no word or bracket is taken for a command of the equation editor.
        let run =
            |words: &str| html! { m:r { m:rPr { m:nor {} } m:t xml:space="preserve" { (words.replace('"', "″")) } } };
        html! { @for symbol in symbols {
            @match symbol {
                Symbol::Name { name, index } if index.is_empty() => (run(name)),
                Symbol::Name { name, index } => m:sSub { m:e { (run(name)) } m:sub { (run(&self.plain(index))) } },
                Symbol::Value(value) => (run(&self.plain(value))),
                Symbol::Sign(sign) => (run(&format!(" {} ", self.plain(sign)))),
                Symbol::Open => (run("(")),
                Symbol::Close => (run(")")),
                Symbol::Separator => (run("; ")),
                Symbol::Fraction(above, below) => m:f { m:num { (self.symbols(above)) } m:den { (self.symbols(below)) } },
            }
        } }
    }
}
