//! Everything a user reads, in German and English.

use std::fmt;

/// The language of messages and reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lang {
    /// German, with `1.234,56` and `31.12.2026`.
    De,
    /// English, with `1,234.56` and `2026-12-31`.
    En,
}

impl Lang {
    pub(crate) fn of_locale(locale: &str) -> Lang {
        if locale.to_lowercase().starts_with("de") { Lang::De } else { Lang::En }
    }

    pub(crate) fn code(self) -> &'static str {
        self.pick("en", "de")
    }

    pub(crate) fn pick<T>(self, english: T, german: T) -> T {
        match self {
            Lang::En => english,
            Lang::De => german,
        }
    }
}

/// One message in both languages.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Text {
    en: String,
    de: String,
}

/// A value that is written differently in each language.
///
/// Numbers and dates implement this and not `Display`, so a message cannot show one in the wrong form.
pub trait Localize {
    fn localize(&self, lang: Lang) -> String;

    fn text(&self) -> Text {
        Text::each(|lang| self.localize(lang))
    }
}

/// `text!("English {day}", "Deutsch {day}", day)`. Values to localize are listed; others are captured as in `format!`.
macro_rules! text {
    (@value $name:ident) => { $name };
    (@value $name:ident $value:expr) => { $value };
    ($en:literal, $de:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {{
        #[allow(clippy::let_unit_value, reason = "a message may have no values")]
        let ($($name,)*) = ($(&text!(@value $name $($value)?),)*);
        $crate::base::text::Text::each(|lang| match lang {
            $crate::base::text::Lang::En => format!($en $(, $name = $crate::base::text::Localize::localize($name, lang))*),
            $crate::base::text::Lang::De => format!($de $(, $name = $crate::base::text::Localize::localize($name, lang))*),
        })
    }};
}
pub(crate) use text;

impl Text {
    pub fn each(write: impl Fn(Lang) -> String) -> Text {
        Text { en: write(Lang::En), de: write(Lang::De) }
    }

    /// Text that is not translated: a name, or the user's own words.
    pub fn verbatim(words: impl fmt::Display) -> Text {
        Text::each(|_| words.to_string())
    }

    pub fn get(&self, lang: Lang) -> &str {
        lang.pick(&self.en, &self.de)
    }

    pub fn is_empty(&self) -> bool {
        self.en.is_empty()
    }

    pub fn join<T: Localize>(parts: impl IntoIterator<Item = T>, separator: &str) -> Text {
        let parts: Vec<Text> = parts.into_iter().map(|part| part.text()).filter(|part| !part.is_empty()).collect();
        Text::each(|lang| parts.iter().map(|part| part.get(lang)).collect::<Vec<_>>().join(separator))
    }

    /// "a, b and c".
    pub fn all_of<T: Localize>(parts: impl IntoIterator<Item = T>) -> Text {
        Text::enumerate(parts, &text!("and", "und"))
    }

    /// "a, b or c".
    pub fn one_of<T: Localize>(parts: impl IntoIterator<Item = T>) -> Text {
        Text::enumerate(parts, &text!("or", "oder"))
    }

    fn enumerate<T: Localize>(parts: impl IntoIterator<Item = T>, conjunction: &Text) -> Text {
        let mut parts: Vec<T> = parts.into_iter().collect();
        match parts.pop() {
            Some(last) if parts.is_empty() => last.text(),
            Some(last) => Text::join([Text::join(parts, ", "), conjunction.clone(), last.text()], " "),
            None => Text::default(),
        }
    }

    /// This text, a blank and more.
    pub fn then(&self, more: impl Localize) -> Text {
        Text::join([self.clone(), more.text()], " ")
    }

    pub fn bracketed(&self) -> Text {
        if self.is_empty() { Text::default() } else { Text::each(|lang| format!("({})", self.get(lang))) }
    }

    /// "this: value".
    pub fn labelling(&self, value: impl Localize) -> Text {
        Text::join([self.clone(), value.text()], ": ")
    }

    /// With a capital and a full stop.
    pub fn sentence(&self) -> Text {
        let capitalized = self.capitalized();
        Text::each(|lang| match capitalized.get(lang) {
            words if words.is_empty() || words.ends_with(['.', '?', '!']) => words.to_owned(),
            words => format!("{words}."),
        })
    }

    pub fn capitalized(&self) -> Text {
        Text::each(|lang| {
            let mut letters = self.get(lang).chars();
            letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
        })
    }
}

impl Localize for Text {
    fn localize(&self, lang: Lang) -> String {
        self.get(lang).to_owned()
    }
}

impl Localize for str {
    fn localize(&self, _: Lang) -> String {
        self.to_owned()
    }
}

impl Localize for usize {
    fn localize(&self, _: Lang) -> String {
        self.to_string()
    }
}

impl Localize for String {
    fn localize(&self, _: Lang) -> String {
        self.clone()
    }
}

impl<T: Localize + ?Sized> Localize for &T {
    fn localize(&self, lang: Lang) -> String {
        (**self).localize(lang)
    }
}

impl<T: Localize> Localize for Option<T> {
    fn localize(&self, lang: Lang) -> String {
        self.as_ref().map(|value| value.localize(lang)).unwrap_or_default()
    }
}

/// The mark of a figure that may still change; empty for a final one.
pub fn provisional_mark(is_provisional: bool) -> Text {
    is_provisional.then(|| text!("PROVISIONAL", "VORLÄUFIG")).text()
}

/// A user's word in quotation marks, cut off where it would flood a message.
pub fn quoted(word: &str) -> Text {
    const LONGEST: usize = 80;
    let mut word: String = word.chars().take(LONGEST + 1).collect();
    if word.chars().count() > LONGEST {
        word.push('…');
    }
    text!("“{word}”", "„{word}“")
}

/// Replaces what a terminal would obey instead of show: control codes and direction overrides.
pub fn printable(words: &str) -> String {
    let visible = |c: char| match c {
        '\n' => c,
        '\t' | '\r' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ if c.is_control() => '\u{fffd}',
        _ => c,
    };
    words.chars().map(visible).collect()
}

/// Like [`printable`], on one line.
pub fn one_line(words: &str) -> String {
    if words.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return words.to_owned();
    }
    printable(words).replace('\n', " ")
}
