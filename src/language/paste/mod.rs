//! Turns a formula as it is printed into one that the language reads.

mod latex;
mod names;

pub use latex::plain;

use std::collections::HashSet;

use names::{CURRENT, without_time_index};

use crate::base::number::{DecimalMark, evident_mark};
use crate::base::text::Lang;
use crate::base::unit::Unit;
use crate::language::syntax::outline::{Token, TokenKind, tokens_as_written};
use crate::language::syntax::words::{Place, folded, phrases};
use crate::language::syntax::{base_owner, name_key};

/// The file that a formula is pasted into.
pub struct Surroundings<'s> {
    /// `None` where the formula itself is to say which names there are.
    pub names: Option<&'s HashSet<String>>,
    pub mark: DecimalMark,
    pub lang: Lang,
}

pub struct Mended {
    /// What stood before `=`.
    pub result: Option<String>,
    pub formula: String,
    pub adds_multiplication: bool,
}

#[derive(Clone, PartialEq, Eq)]
enum Piece {
    Number(String),
    Name(String),
    /// After a number.
    Unit(String),
    Function(String),
    Open(String),
    Close(String),
    Sign(String),
}

impl Piece {
    fn times() -> Piece {
        Piece::Sign("*".to_owned())
    }

    fn ends_value(&self) -> bool {
        matches!(self, Piece::Number(_) | Piece::Name(_) | Piece::Unit(_) | Piece::Close(_))
    }

    fn starts_value(&self) -> bool {
        matches!(self, Piece::Number(_) | Piece::Name(_) | Piece::Function(_) | Piece::Open(_))
    }

    fn text(&self) -> &str {
        let (Piece::Number(text)
        | Piece::Name(text)
        | Piece::Unit(text)
        | Piece::Function(text)
        | Piece::Open(text)
        | Piece::Close(text)
        | Piece::Sign(text)) = self;
        text
    }
}

pub fn mend(pasted: &str, file: &Surroundings<'_>) -> Mended {
    let text = names::joined(&plain(pasted));
    let tokens: Vec<Token> = tokens_as_written(&text).into_iter().filter(|token| !token.is_layout()).collect();
    let (result, formula) = split_off_result(&tokens);
    let shows =
        |mark| formula.iter().any(|token| token.rule == TokenKind::number && evident_mark(&token.text) == Some(mark));
    let mark = if shows(file.mark.other()) && !shows(file.mark) { file.mark.other() } else { file.mark };
    let mut mender = Mender { file, mark, pieces: Vec::new(), adds_multiplication: false };
    let mut rest = without_caption(formula);
    while !rest.is_empty() {
        rest = rest.get(mender.take(rest)..).unwrap_or_default();
    }
    let result = result.map(|name| without_time_index(&name.text).unwrap_or(&name.text).to_owned());
    Mended { result, formula: written(&mender.pieces), adds_multiplication: mender.adds_multiplication }
}

/// `AP =` or `AP (ct/kWh) =`, and a full stop at the end.
fn split_off_result(tokens: &[Token]) -> (Option<&Token>, &[Token]) {
    let tokens = tokens
        .split_last()
        .filter(|(last, _)| [".", ",", ";"].contains(&last.text.as_str()))
        .map_or(tokens, |(_, rest)| rest);
    let Some((left, [_, right @ ..])) = tokens.iter().position(|token| token.text == "=").map(|at| tokens.split_at(at))
    else {
        return (None, tokens);
    };
    match left {
        [] => (None, right),
        [name] if name.rule == TokenKind::name => (Some(name), right),
        [name, time] if name.rule == TokenKind::name && CURRENT.contains(&time.text.as_str()) => (Some(name), right),
        [name, open, .., close]
            if name.rule == TokenKind::name
                && open.rule == TokenKind::open_bracket
                && close.rule == TokenKind::close_bracket =>
        {
            (Some(name), right)
        }
        _ => (None, tokens),
    }
}

/// A unit or the number of the equation, in brackets after the formula.
fn without_caption(tokens: &[Token]) -> &[Token] {
    let Some((formula, [_, inner @ .., close])) =
        tokens.iter().rposition(|token| token.rule == TokenKind::open_bracket).map(|at| tokens.split_at(at))
    else {
        return tokens;
    };
    let written: String = inner.iter().map(|token| token.text.as_str()).collect();
    let is_caption = written.parse::<u8>().is_ok()
        || (written.contains('/') && Unit::parse_loosely(written.trim_start_matches("in")).is_some());
    let follows_value =
        formula.last().is_some_and(|last| last.rule == TokenKind::close_bracket || base_owner(&last.text).is_some());
    if close.rule == TokenKind::close_bracket && is_caption && follows_value { formula } else { tokens }
}

struct Mender<'m> {
    /// That of the pasted numbers.
    mark: DecimalMark,
    file: &'m Surroundings<'m>,
    pieces: Vec<Piece>,
    adds_multiplication: bool,
}

impl Mender<'_> {
    fn is_declared(&self, name: &str) -> bool {
        self.file.names.is_some_and(|names| {
            [Some(name), base_owner(name)].into_iter().flatten().any(|name| names.contains(&name_key(name)))
        })
    }

    fn follows_value(&self) -> bool {
        self.pieces.last().is_some_and(Piece::ends_value)
    }

    fn push(&mut self, piece: Piece) {
        // Two numbers side by side are a slip, or a fraction that has lost its bar.
        let are_numbers = matches!((self.pieces.last(), &piece), (Some(Piece::Number(_)), Piece::Number(_)));
        let has_lost_bar = matches!((self.pieces.last(), &piece), (Some(Piece::Name(above)), Piece::Name(below)) if is_base_of(below, above));
        // Whether `G/2 G0` divides by G0 cannot be told.
        let follows_divisor =
            matches!(self.pieces.as_slice(), [.., bar, Piece::Number(_) | Piece::Name(_)] if bar.text() == "/");
        if has_lost_bar {
            self.pieces.push(Piece::Sign("/".to_owned()));
        } else if self.follows_value() && piece.starts_value() && !are_numbers && !follows_divisor {
            self.pieces.push(Piece::times());
            self.adds_multiplication = true;
        }
        self.pieces.push(piece);
    }

    /// Reads what starts `rest`, and says how many tokens that was.
    fn take(&mut self, rest: &[Token]) -> usize {
        let Some(token) = rest.first() else { return 1 };
        let text = token.text.clone();
        let piece = match token.rule {
            TokenKind::name => return self.word(&text, rest),
            TokenKind::number => Piece::Number(self.in_own_style(text)),
            TokenKind::date => Piece::Number(text),
            TokenKind::open_bracket => Piece::Open(text),
            TokenKind::close_bracket => Piece::Close(text),
            TokenKind::minus => Piece::Sign("-".to_owned()),
            _ if ["%", "€", "°", "℃"].contains(&text.as_str()) => return self.unit(rest),
            _ if text == ":" => Piece::Sign("/".to_owned()),
            _ if text == ";" => Piece::Sign(",".to_owned()),
            _ => Piece::Sign(text),
        };
        self.push(piece);
        1
    }

    fn in_own_style(&self, number: String) -> String {
        let swapped = |c: char| match c {
            '.' => ',',
            ',' => '.',
            other => other,
        };
        if evident_mark(&number).unwrap_or(self.mark) != self.file.mark {
            number.chars().map(swapped).collect()
        } else {
            number
        }
    }

    fn word(&mut self, word: &str, rest: &[Token]) -> usize {
        let next = rest.get(1).map_or("", |next| next.text.as_str());
        let in_formula = || {
            Place::in_formula().phrases().filter(|phrase| {
                [Lang::En, self.file.lang].iter().any(|lang| folded(phrase.written(*lang)) == folded(word))
                    && !self.is_declared(word)
            })
        };
        let is_mistyped = || {
            word.len() > 3
                && self.file.names.is_some()
                && !self.is_declared(word)
                && base_owner(word).is_none()
                && self.split_at_times(word).is_none()
        };
        if next == "(" && (in_formula().any(|phrase| phrase.is_function()) || is_mistyped()) {
            self.push(Piece::Function(word.to_owned()));
        } else if in_formula().any(|phrase| ["if", "then", "else", "and", "or", "not"].contains(&phrase.keyword())) {
            self.push(Piece::Sign(word.to_owned()));
        } else if self.is_times(word, rest) {
            self.pieces.push(Piece::times());
            self.adds_multiplication = true;
        } else if matches!(self.pieces.last(), Some(Piece::Number(_))) && self.is_unit(word, rest) {
            return self.unit(rest);
        } else {
            let is_based =
                matches!(next, "0" | "o" | "O" | "₀") && base_owner(word).is_none() && !self.is_declared(next);
            self.name(&if is_based { format!("{word}0") } else { word.to_owned() });
            return 1 + usize::from(is_based);
        }
        1
    }

    fn is_times(&self, word: &str, rest: &[Token]) -> bool {
        let precedes_value = rest.get(1).is_some_and(|next| {
            matches!(next.rule, TokenKind::name | TokenKind::number | TokenKind::open_bracket) && next.text != "0"
        });
        ["x", "X"].contains(&word) && self.follows_value() && precedes_value
    }

    /// In `0,6 W/W0` the `W` is no watt.
    fn is_unit(&self, word: &str, rest: &[Token]) -> bool {
        let is_ratio = match rest {
            [_, bar, below, after @ ..] if ["/", ":"].contains(&bar.text.as_str()) => {
                is_base_of(&below.text, word)
                    || (below.text == word && after.first().is_some_and(|zero| zero.text == "0"))
            }
            _ => false,
        };
        let is_name = is_ratio
            || (self.file.names.is_none() && word.chars().count() == 1)
            || self.is_declared(word)
            || base_owner(word).is_some()
            || self.split_at_times(word).is_some();
        // An unknown word stays where it is: it may be a mistyped unit.
        !is_name && (Unit::is_symbol(word) || (self.file.names.is_some() && without_time_index(word).is_none()))
    }

    /// All that is written without a blank.
    fn unit(&mut self, rest: &[Token]) -> usize {
        let is_part = |token: &Token| Unit::is_symbol(&token.text) || token.text == "C";
        let mut length = 1 + usize::from(rest.first().is_some_and(|first| first.text == "°"));
        while let Some([before, bar, part]) = rest.get(length - 1..length + 2)
            && before.span.end == bar.span.start
            && bar.span.end == part.span.start
            && matches!(bar.rule, TokenKind::divide | TokenKind::times)
            && is_part(part)
            && !self.is_declared(&part.text)
        {
            length += 2;
        }
        self.pieces.push(Piece::Unit(rest.iter().take(length).map(|token| token.text.as_str()).collect()));
        length
    }

    /// `AP0x`, `xEG` and `EG0x0`, where the blanks around an `x` were lost.
    fn split_at_times<'w>(&self, word: &'w str) -> Option<(&'w str, &'w str)> {
        let (before, after) = word.split_once('x').filter(|_| !self.is_declared(word))?;
        let ends_factor = if before.is_empty() {
            self.follows_value()
        } else {
            base_owner(before).is_some() || self.is_declared(before)
        };
        (ends_factor && (after.is_empty() || after.starts_with(char::is_uppercase) || self.is_declared(after)))
            .then_some((before, after))
    }

    fn name(&mut self, word: &str) {
        if let Some((before, after)) = self.split_at_times(word) {
            (!before.is_empty()).then(|| self.push(Piece::Name(before.to_owned())));
            self.pieces.push(Piece::times());
            self.adds_multiplication = true;
            (!after.is_empty()).then(|| self.push(Piece::Name(after.to_owned())));
            return;
        }
        let could_be = |stem: &&str| !self.is_declared(word) && (self.file.names.is_none() || self.is_declared(stem));
        let earlier =
            word.strip_suffix("_alt").or(word.strip_suffix("alt").filter(|stem| stem.ends_with(char::is_uppercase)));
        let base = word.strip_suffix("_o").or(word.strip_suffix('o').filter(|stem| stem.ends_with(char::is_uppercase)));
        let name = match (earlier.filter(could_be), base.filter(could_be)) {
            (Some(stem), _) => {
                let previous = phrases().iter().find(|phrase| phrase.keyword() == "previous");
                format!("{}({stem})", previous.map_or("", |phrase| phrase.written(self.file.lang)))
            }
            (_, Some(stem)) => format!("{stem}0"),
            _ => without_time_index(word).filter(could_be).unwrap_or(word).to_owned(),
        };
        self.push(Piece::Name(name));
    }
}

fn is_base_of(base: &str, name: &str) -> bool {
    base_owner(base).is_some_and(|owner| name_key(owner) == name_key(name))
}

fn written(pieces: &[Piece]) -> String {
    let at = |position: usize, back: usize| pieces.get(position.checked_sub(back)?);
    let is_ratio_bar = |position: usize| matches!((at(position, 1), at(position, 0), pieces.get(position + 1)), (Some(Piece::Name(_)), Some(bar), Some(Piece::Name(_))) if bar.text() == "/");
    let mut out = String::new();
    for (position, piece) in pieces.iter().enumerate() {
        let is_negated =
            at(position, 1).is_some_and(|sign| sign.text() == "-") && !at(position, 2).is_some_and(Piece::ends_value);
        let is_tight = matches!(at(position, 1), None | Some(Piece::Open(_) | Piece::Function(_)))
            || matches!(piece, Piece::Close(_))
            || piece.text() == ","
            || is_negated
            || is_ratio_bar(position)
            || is_ratio_bar(position.saturating_sub(1));
        out += if is_tight { "" } else { " " };
        out += piece.text();
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn printed_formulas_are_read_as_a_person_reads_them() {
        let file = Surroundings { names: None, mark: DecimalMark::Comma, lang: Lang::De };
        for (pasted, formula) in [
            ("AP = AP 0 x (0,4 x EG/EG 0 + 0,6 W/W0)", "AP0 * (0,4 * EG/EG0 + 0,6 * W/W0)"),
            ("𝐴𝑃 = 𝐴𝑃₀ ∗ (0.4 ∗ 𝐺⁄𝐺₀ – 0.6)", "AP₀ * (0,4 * G/G₀ - 0,6)"),
            ("AP=AP0x(0,4xEG/EG0+0,6xW:W0).", "AP0 * (0,4 * EG/EG0 + 0,6 * W/W0)"),
            (
                r"$$LP (\text{€/kW}) = LP_0 \left(0,5 \frac{L}{L_0} + 0,5 \frac{I - 2}{I_{0}} \right)$$",
                "LP_0 * (0,5 * L/L_0 + 0,5 * (I - 2) / I_0)",
            ),
            (r"AP_t = AP_{t-1} \times FW_t / FW_{t-1}", "bisher(AP) * FW/bisher(FW)"),
            (r"AP_0 (\underbrace{0,4 \frac{G}{G_0}}_{\text{Kosten (40\%)}} + 60\%)", "AP_0 * (0,4 * G/G_0 + 60 %)"),
            ("AP0 x {1 - z} x (1.250 G/G0 - 0.250) [ct/kWh]", "AP0 * (1 - z) * (1,250 * G/G0 - 0,250)"),
            ("AP1 = AP0 (0,5 CO 2/CO 2,0 + 0,5 G1/G0) (1)", "AP0 * (0,5 * CO2/CO2_0 + 0,5 * G/G0)"),
            ("AP(t) = AP(t-1) x CO2-Preis/CO2-Preis0 x (G-G0)", "bisher(AP) * CO2_Preis/CO2_Preis0 * (G - G0)"),
            ("0,5 G/2 G0", "0,5 * G / 2 G0"),
            ("APneu = APo · (0,3 + 0,7 L L0) + 2 ct/kWh", "AP0 · (0,3 + 0,7 * L/L0) + 2 ct/kWh"),
        ] {
            assert_eq!(mend(pasted, &file).formula, formula);
        }
    }
}
