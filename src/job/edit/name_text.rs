//! Names the contract's own text in a header.

use std::path::{Path, PathBuf};

use super::draft::{Draft, string};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::data::prose;
use crate::job::support::{Context, beside};
use crate::language::model::Tariff;
use crate::language::syntax::outline::{Outline, statements};

/// A PDF, Word file or text that is known to be readable.
pub struct Wording<'w> {
    name: String,
    pub bytes: &'w [u8],
}

impl<'w> Wording<'w> {
    pub fn read(name: &str, bytes: &'w [u8]) -> Result<Wording<'w>, Diagnostic> {
        prose::read(name, bytes)?;
        let plain = |c: char| if c.is_alphanumeric() || " -_.".contains(c) { c } else { '_' };
        Ok(Wording { name: name.chars().map(plain).collect::<String>().trim_matches(['.', ' ']).to_owned(), bytes })
    }

    /// Its path from the contract. It takes no other file's place, but may be one that is there.
    pub fn place(&self, context: &Context<'_>, contract: &Path) -> (String, PathBuf) {
        let at = |number: u32| {
            let prefix = if number > 1 { format!("{number}_") } else { String::new() };
            let named = format!("texts/{prefix}{}", self.name);
            let path = beside(contract, &named);
            (named, path)
        };
        let will_do = |(_, path): &(String, PathBuf)| {
            !context.folder.exists(path)
                || context.folder.read_up_to(path, limits::UPLOAD_BYTES).is_ok_and(|own| own == self.bytes)
        };
        (1..u32::MAX).map(at).find(will_do).unwrap_or_else(|| at(0))
    }
}

/// `header` is an offset within it.
pub fn with_line(text: &str, header: usize, named: &str) -> Result<String, Diagnostic> {
    let (outline, mut draft) = (Outline::of(text).0, Draft::of(text));
    let own = statements(&outline.items).find(|own| own.extent().touches(header));
    if let Some(block) = own.and_then(|own| own.block.as_ref()) {
        draft.insert_into(block.span.start, &[format!("text {}", string(named))]);
    }
    draft.finish()
}

/// Keeps the file beside the contract, and gives the text that names it.
pub fn run(
    context: &Context<'_>,
    contract: &Path,
    text: &str,
    tariff: &Tariff,
    wording: &Wording<'_>,
) -> Result<String, Diagnostic> {
    let (named, path) = wording.place(context, contract);
    let is_named = tariff.texts.iter().any(|own| own.value == named);
    let text = if is_named { text.to_owned() } else { with_line(text, tariff.head.span.start, &named)? };
    if !context.folder.exists(&path) {
        context.folder.create(&[(&path, wording.bytes)])?;
    }
    Ok(text)
}
