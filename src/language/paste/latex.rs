//! Formulas as Word, PDF readers and LaTeX hand them over, in plain characters.

use unicode_normalization::UnicodeNormalization;

use crate::base::limits;

/// Fractions become `a/b`, and subscripts `a_b`.
pub fn plain(pasted: &str) -> String {
    let pasted = pasted
        .replace('½', "(1/2)")
        .replace('⅓', "(1/3)")
        .replace('⅔', "(2/3)")
        .replace('¼', "(1/4)")
        .replace('¾', "(3/4)");
    let letters: Vec<char> = pasted.chars().flat_map(plain_letters).collect();
    Reader { rest: &letters, depth: 0 }.until(None)
}

fn plain_letters(c: char) -> Vec<char> {
    match c {
        '₀'..='₉' | '²' | '³' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '℃' | '…' => vec![c],
        '∗' | '✕' | '✖' | '⨯' | '•' | '⁎' | '\u{2062}' | '\u{f0b4}' | '\u{f0d7}' | '\u{f02a}' => vec!['*'],
        '⁄' | '∕' => vec!['/'],
        '—' | '‒' | '\u{f02d}' => vec!['-'],
        '\u{f02b}' => vec!['+'],
        '$' | '&' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{2061}' | '\u{feff}' | '〖' | '〗' => {
            Vec::new()
        }
        // Word's equations are set in mathematical italics.
        _ => std::iter::once(c).nfkc().map(|c| if c == '⁄' { '/' } else { c }).collect(),
    }
}

struct Reader<'r> {
    rest: &'r [char],
    depth: usize,
}

impl Reader<'_> {
    fn until(&mut self, end: Option<char>) -> String {
        let mut out = String::new();
        while let Some(&c) = self.rest.split_off_first().filter(|c| Some(**c) != end) {
            match c {
                '\\' => out += &self.command(),
                '{' => out += &bracketed(&self.group()),
                '_' if self.rest.first() == Some(&'{') => out += &subscript(&self.argument()),
                '_' if self.rest.first() == Some(&'(') => {
                    self.rest.split_off_first();
                    out += &subscript(&self.nested(')'));
                }
                _ => out.push(c),
            }
        }
        out
    }

    fn nested(&mut self, end: char) -> String {
        if self.depth >= limits::NESTING {
            return "{".to_owned();
        }
        self.depth += 1;
        let inner = self.until(Some(end));
        self.depth -= 1;
        inner
    }

    fn group(&mut self) -> String {
        self.nested('}')
    }

    fn argument(&mut self) -> String {
        while self.rest.first().is_some_and(|c| c.is_whitespace()) {
            self.rest.split_off_first();
        }
        match self.rest.split_off_first() {
            Some('{') => self.group(),
            single => single.into_iter().collect(),
        }
    }

    fn command(&mut self) -> String {
        let length = self.rest.iter().take_while(|c| c.is_ascii_alphabetic()).count().max(1);
        let name: String = self.rest.split_off(..length).unwrap_or_default().iter().collect();
        match name.as_str() {
            "frac" | "dfrac" | "tfrac" => format!(" {}/{} ", bracketed(&self.argument()), bracketed(&self.argument())),
            "times" | "cdot" | "ast" => " * ".to_owned(),
            "div" => " / ".to_owned(),
            "%" | "_" => name,
            "{" => "(".to_owned(),
            "}" => ")".to_owned(),
            "underbrace" | "overbrace" => self.without_caption(),
            "begin" | "end" => {
                self.argument();
                String::new()
            }
            "text" | "mathrm" | "mathit" | "mathbf" | "textrm" | "operatorname" => self.argument(),
            "left" | "right" | "big" | "Big" | "bigl" | "bigr" | "Bigl" | "Bigr" | "displaystyle" | "!" | "[" | "]"
            | "(" | ")" => String::new(),
            "," | ";" | ":" | " " | "\\" | "quad" | "qquad" => " ".to_owned(),
            "min" | "max" => format!(" {name}"),
            // What is not understood stays, and is an error.
            _ => format!("\\{name}"),
        }
    }

    fn without_caption(&mut self) -> String {
        let inner = self.argument();
        if matches!(self.rest.first(), Some('_' | '^')) {
            self.rest.split_off_first();
            self.argument();
        }
        inner
    }
}

/// `t-1` keeps its meaning in a form that a name can hold.
fn subscript(written: &str) -> String {
    let joined: String = written.split_whitespace().collect();
    match joined.replace(['−', '–'], "-").as_str() {
        "t-1" | "n-1" | "i-1" => "_alt".to_owned(),
        other => format!("_{}", other.replace(['-', ','], "_")),
    }
}

fn bracketed(part: &str) -> String {
    let part = part.trim();
    if part.chars().all(|c| c.is_alphanumeric() || "_,.".contains(c)) { part.to_owned() } else { format!("({part})") }
}
