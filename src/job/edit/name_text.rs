//! Keeps the contract's own text, or a logo, beside it, and names that in the header.

use std::path::{Path, PathBuf};

use super::draft::{Draft, string};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::data::prose;
use crate::job::support::{Context, beside};
use crate::language::model::Tariff;
use crate::language::syntax::outline::{Outline, statements};
use crate::report::page::Logo;

/// A PDF, Word file, text or logo that is known to be readable.
pub struct Wording<'w> {
    name: String,
    /// Of the header's line.
    keyword: &'static str,
    pub bytes: &'w [u8],
}

impl<'w> Wording<'w> {
    pub fn read(name: &str, bytes: &'w [u8]) -> Result<Wording<'w>, Diagnostic> {
        let is_logo = [".png", ".jpg", ".jpeg"].iter().any(|ending| name.to_lowercase().ends_with(ending));
        match is_logo {
            true => Logo::read(bytes.to_vec()).map(drop).map_err(|why| Diagnostic::error(Code::Unreadable, why))?,
            false => prose::read(name, bytes).map(drop)?,
        }
        let keyword = if is_logo { "logo" } else { "text" };
        Ok(Wording { name: name.to_owned(), keyword, bytes })
    }

    /// Its path from the contract. It takes no other file's place, but may be one that is there.
    pub fn place(&self, context: &Context<'_>, contract: &Path) -> (String, PathBuf) {
        let plain = |c: char| if c.is_alphanumeric() || " -_.".contains(c) { c } else { '_' };
        let name: String = self.name.trim_matches(['.', ' ']).chars().map(plain).collect();
        let at = |number: u32| {
            let prefix = if number > 1 { format!("{number}_") } else { String::new() };
            let named = format!("texts/{prefix}{name}");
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
pub fn with_line(text: &str, header: usize, wording: &Wording<'_>, named: &str) -> Result<String, Diagnostic> {
    let (outline, mut draft) = (Outline::of(text).0, Draft::of(text));
    let own = statements(&outline.items).find(|own| own.extent().touches(header));
    if let Some(block) = own.and_then(|own| own.block.as_ref()) {
        draft.insert_into(block.span.start, &[format!("{} {}", wording.keyword, string(named))]);
    }
    draft.finish()
}

/// Gives the text that names it. A file that the header names and the folder lacks goes where it is expected.
pub fn run(
    context: &Context<'_>,
    contract: &Path,
    text: &str,
    tariff: &Tariff,
    wording: &Wording<'_>,
    confine: impl Fn(&Path) -> Result<(), Diagnostic>,
) -> Result<String, Diagnostic> {
    let in_header = || {
        tariff.texts.iter().chain(&tariff.letterhead.logo).map(|own| (own.value.clone(), beside(contract, &own.value)))
    };
    let is_awaited = |(_, path): &(String, PathBuf)| path.ends_with(&wording.name) && !context.folder.exists(path);
    let (named, path) = in_header().find(is_awaited).unwrap_or_else(|| wording.place(context, contract));
    confine(&path)?;
    let is_named = in_header().any(|(own, _)| own == named);
    let text = if is_named { text.to_owned() } else { with_line(text, tariff.head.span.start, wording, &named)? };
    if !context.folder.exists(&path) {
        context.folder.create(&[(&path, wording.bytes)])?;
    }
    Ok(text)
}
