//! The table of words, `grammar/words.txt`.

use std::collections::HashMap;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;

use crate::base::text::{Lang, Text};
use crate::language::syntax::grammar::tokens_as_written;

/// Stands for a number within a phrase.
pub const GAP: &str = "…";

pub struct Phrase {
    pub places: Vec<&'static str>,
    english: &'static str,
    german: &'static str,
    pub help: Text,
}

/// One way to write a phrase, as the words to compare.
pub struct Spelling {
    pub phrase: &'static Phrase,
    pub lang: Lang,
    pub written: &'static str,
    pub words: Vec<String>,
}

static PHRASES: LazyLock<Vec<Phrase>> = LazyLock::new(|| {
    let mut phrases: Vec<Phrase> = Vec::new();
    for line in include_str!("../../../../grammar/words.txt").lines().filter(|line| !line.starts_with('#')) {
        let [places, english, german, en, de] = line.split(" | ").collect::<Vec<_>>()[..] else { continue };
        let help = match phrases.last() {
            Some(above) if en == "\"" => above.help.clone(),
            _ => Text::each(|lang| lang.pick(en, de).to_owned()),
        };
        phrases.push(Phrase { places: places.split(' ').collect(), english, german, help });
    }
    phrases
});

/// By the first word, in lower case.
static SPELLINGS: LazyLock<HashMap<String, Vec<Spelling>>> = LazyLock::new(|| {
    let mut by_first_word: HashMap<String, Vec<Spelling>> = HashMap::new();
    for (lang, phrase) in
        [Lang::De, Lang::En].into_iter().flat_map(|lang| all().iter().map(move |phrase| (lang, phrase)))
    {
        for written in phrase.spellings(lang) {
            let words: Vec<String> = tokens_as_written(written).iter().map(|token| token.text.clone()).collect();
            let first = words.first().map(|first| folded(first)).unwrap_or_default();
            by_first_word.entry(first).or_default().push(Spelling { phrase, lang, written, words });
        }
    }
    by_first_word
});

pub fn all() -> &'static [Phrase] {
    &PHRASES
}

/// An English keyword in a file's language.
pub fn word_in(lang: Lang, english: &str) -> &str {
    all().iter().find(|phrase| phrase.written(Lang::En) == english).map_or(english, |phrase| phrase.written(lang))
}

/// German ones first, then in the order of the table.
pub fn starting_with(word: &str) -> &'static [Spelling] {
    SPELLINGS.get(&folded(word)).map_or(&[], Vec::as_slice)
}

/// A German word as it is compared: Word capitalises the start of a line, and "1 Stelle" is one of "2 Stellen".
pub fn folded(word: &str) -> String {
    let lower: String = word.nfc().flat_map(char::to_lowercase).collect();
    match lower.as_str() {
        "stelle" | "nachkommastelle" | "nachkommastellen" | "dezimalstelle" | "dezimalstellen" => "stellen".to_owned(),
        "‑" | "–" => "-".to_owned(),
        _ => lower.replace('ä', "ae").replace('ö', "oe").replace('ü', "ue").replace('ß', "ss"),
    }
}

impl Phrase {
    fn spellings(&self, lang: Lang) -> impl Iterator<Item = &'static str> + use<> {
        lang.pick(self.english, self.german).split(" / ")
    }

    pub fn written(&self, lang: Lang) -> &'static str {
        self.spellings(lang).next().unwrap_or_default()
    }

    /// The first English word, which names the line that the phrase starts.
    pub fn keyword(&self) -> &'static str {
        self.written(Lang::En).split(' ').next().unwrap_or_default()
    }

    pub fn filled(&self, lang: Lang, number: Option<&str>) -> String {
        let words = self.written(lang).replace(GAP, number.unwrap_or(GAP));
        if number == Some("1") { words.replace(" Stellen", " Stelle") } else { words }
    }

    /// With a likely number in its gap.
    pub fn sample(&self, lang: Lang) -> String {
        self.filled(lang, Some(if self.written(Lang::De).ends_with("Stellen") { "2" } else { "1" }))
    }

    pub fn is_function(&self) -> bool {
        self.places == ["call"]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::calendar::TimeUnit;
    use crate::base::keyword::Keyword;
    use crate::base::statute::VatClass;
    use crate::language::compile::FUNCTIONS;
    use crate::language::syntax::{forms, vocabulary::*};

    #[test]
    fn every_word_of_the_language_is_in_the_table() {
        let grammar = include_str!("../../../../grammar/tariff.pest").replace("\\\"", "").replace("\\\\", "");
        let code: &str = grammar.lines().filter(|line| !line.starts_with("//")).collect::<String>().leak();
        let literals = code
            .split('"')
            .skip(1)
            .step_by(2)
            .filter(|word| word.len() > 1 && word.bytes().all(|c| c.is_ascii_lowercase()));
        let blocks = forms::FILE.iter().flat_map(|form| forms::inside(form.keyword));
        let words = literals
            .chain(blocks.chain(forms::FILE).chain(forms::NOTES).map(|form| form.keyword))
            .chain(FUNCTIONS.map(|(name, _)| name))
            .chain(RoleKind::words().chain(Fuel::words()).chain(PriceKind::words()).chain(Frequency::words()))
            .chain(CalendarUnit::words().chain(Interval::words()).chain(VatMethod::words()).chain(Reserved::words()))
            .chain(
                TimeUnit::words().chain(VatClass::words()).chain(Reason::words().flat_map(|words| words.split(' '))),
            );
        let is_listed = |word: &str| all().iter().any(|phrase| phrase.english.split(' ').any(|own| own == word));
        let missing: Vec<&str> = words.filter(|word| !is_listed(word) && *word != "hl").collect();
        assert_eq!(missing, [""; 0]);
    }

    #[test]
    fn every_row_has_both_languages_and_a_sentence_of_help_in_each() {
        let rows = include_str!("../../../../grammar/words.txt")
            .lines()
            .filter(|line| !line.is_empty() && !line.starts_with('#'));
        assert_eq!(rows.count(), all().len());
        for phrase in all() {
            assert!(
                [Lang::En, Lang::De].iter().all(|lang| phrase.help.get(*lang).ends_with('.')),
                "{}",
                phrase.english
            );
            assert_eq!(phrase.english.contains(GAP), phrase.german.contains(GAP), "{}", phrase.english);
        }
    }
}
