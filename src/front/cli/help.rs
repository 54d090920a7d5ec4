//! Help texts in the user's language.

use std::sync::OnceLock;

use crate::base::text::{Lang, Text, text};

/// clap's derive takes help texts as expressions, which can be handed nothing.
pub static LANG: OnceLock<Lang> = OnceLock::new();

pub fn say(text: Text) -> String {
    text.get(LANG.get().copied().unwrap_or(Lang::En)).to_owned()
}

pub fn example(call: &str) -> String {
    say(text!("Example:\n  {call}", "Beispiel:\n  {call}"))
}
