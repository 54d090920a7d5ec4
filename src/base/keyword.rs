//! Closed sets of words, and the nearest one to a typing error.

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfkc_quick};

use crate::base::text::{Text, quoted, text};

/// An enum whose variants each have one fixed spelling.
pub trait Keyword: Copy + 'static {
    const ALL: &'static [Self];

    fn word(self) -> &'static str;

    fn from_word(word: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|keyword| keyword.word() == word)
    }

    fn words() -> impl Iterator<Item = &'static str> + Clone {
        Self::ALL.iter().map(|keyword| keyword.word())
    }
}

/// Declares a [`Keyword`] enum.
macro_rules! keywords {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $name { $($(#[$variant_doc])* $variant),+ }

        impl $crate::base::keyword::Keyword for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn word(self) -> &'static str {
                match self { $(Self::$variant => $word),+ }
            }
        }
    };
}
pub(crate) use keywords;

/// The candidate that `typed` is most likely a slip for.
pub fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = typed.to_lowercase();
    let length = lower.chars().count();
    let tolerance = if length < 3 { 0 } else { (length / 3).min(3) };
    candidates
        .into_iter()
        .filter(|candidate| *candidate != typed && candidate.chars().count().abs_diff(length) <= tolerance)
        .take(2_000)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

pub fn did_you_mean(word: &str) -> Text {
    text!("Did you mean {word}?", "Meinten Sie {word}?", word = quoted(word))
}

/// The mend for a word that is not among `candidates`: the nearest, else the list.
pub fn suggestion<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Text {
    const MOST: usize = 40;
    let mut candidates: Vec<&str> = candidates.into_iter().collect();
    if let Some(word) = nearest(typed, candidates.iter().copied()) {
        return did_you_mean(word);
    }
    if candidates.is_empty() {
        return text!("There is none to choose from.", "Es steht nichts zur Auswahl.");
    }
    if candidates.len() > MOST {
        candidates.truncate(MOST);
        candidates.push("…");
    }
    text!("Possible here: {list}.", "Möglich ist hier: {list}.", list = candidates.join(", "))
}

/// Letters and digits only, in lower case and with umlauts spelled out, so that headings compare as people mean them.
pub fn key(heading: &str) -> String {
    let mut key = String::with_capacity(heading.len());
    let add = |letter: char| match letter {
        'ä' => key.push_str("ae"),
        'ö' => key.push_str("oe"),
        'ü' => key.push_str("ue"),
        'ß' => key.push_str("ss"),
        _ if letter.is_alphanumeric() => key.push(letter),
        _ => {}
    };
    // Each id of a list may be asked for its key, and normalising is slow.
    if heading.is_ascii() {
        heading.chars().map(|letter| letter.to_ascii_lowercase()).for_each(add);
    } else if is_nfkc_quick(heading.chars()) == IsNormalized::Yes {
        heading.chars().flat_map(char::to_lowercase).for_each(add);
    } else {
        heading.nfkc().flat_map(char::to_lowercase).for_each(add);
    }
    key
}
