//! The common layout, but only where it provably leaves the meaning as it is.

use crate::audit::diff::changes;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::language::compile::Document;
use crate::language::syntax::layout;

pub fn tidy(text: &str) -> Result<String, Vec<Diagnostic>> {
    let laid_out = layout::format(text)?;
    if laid_out == text || means_the_same(text, &laid_out) {
        return Ok(laid_out);
    }
    let message = text!(
        "The common layout would change what this file means, so it is left as it is",
        "Das einheitliche Layout würde die Bedeutung dieser Datei ändern; sie bleibt deshalb, wie sie ist"
    );
    let help = text!(
        "Mend any errors first. If there are none, this is a fault of the program: please report it with the file.",
        "Beheben Sie zuerst etwaige Fehler. Gibt es keine, liegt der Fehler im Programm: Bitte melden Sie ihn mit der Datei."
    );
    Err(vec![Diagnostic::error(Code::Unformatted, message).help(help)])
}

/// A file with errors must keep just those.
fn means_the_same(before: &str, after: &str) -> bool {
    let [before, after] = [before, after].map(|text| Document::compile("", text));
    let codes =
        |document: &Document| document.findings.iter().map(|finding| finding.diagnostic.code).collect::<Vec<_>>();
    codes(&before) == codes(&after)
        && before.tariffs.len() == after.tariffs.len()
        && before.tariffs.iter().zip(&after.tariffs).all(|(old, new)| changes(old, new).is_empty())
}

#[cfg(test)]
mod tests {
    use super::means_the_same;

    #[test]
    fn a_blank_that_changes_a_formula_or_breaks_a_word_is_found() {
        let file =
            |line: &str| format!("tariff \"T\" {{ }}\ninput h: count\nprice P: EUR {{\nbase 1\n{line}\nround 2\n}}\n");
        let half_yearly = file("adjusts half-yearly\nformula P0");
        assert!(means_the_same(&half_yearly, &half_yearly.replace("base 1", "base   1")));
        assert!(!means_the_same(&half_yearly, &half_yearly.replace('-', " - ")));
        assert!(!means_the_same(&file("formula 6 EUR*h/h * 2"), &file("formula 6 EUR * h * 2")));
    }
}
