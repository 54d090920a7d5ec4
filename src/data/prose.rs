//! The words of a contract, out of its PDF, Word file or plain text.

use std::io::{Cursor, Read};

use quick_xml::events::Event;
use zip::ZipArchive;

use super::table::{decode_text, unpackable_members, unreadable};
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::text::{Text, text};
use crate::base::{guard, limits};

/// A page of a PDF, or else the whole file.
pub struct Part {
    pub file: String,
    pub page: Option<u32>,
    /// Whether its lines are those that a reader would count.
    pub has_lines: bool,
    pub text: String,
}

pub struct Prose {
    pub parts: Vec<Part>,
    pub warnings: Vec<Diagnostic>,
}

fn refusal(file: &str, message: Text, help: Text) -> Diagnostic {
    Diagnostic::error(Code::Unreadable, message).in_table(TablePlace::whole(file)).help(help)
}

/// The kind of file is told by its content.
pub fn read(file: &str, bytes: &[u8]) -> Result<Prose, Diagnostic> {
    let whole = |text, has_lines| vec![Part { file: file.to_owned(), page: None, has_lines, text }];
    let parts = if bytes.starts_with(b"PK\x03\x04") {
        whole(word_file(file, bytes)?, false)
    } else if memchr::memmem::find(bytes.get(..1024).unwrap_or(bytes), b"%PDF-").is_some() {
        pdf(file, bytes)?
    } else {
        whole(decode_text(bytes).map_err(|_| unknown_kind(file))?.0, true)
    };
    if parts.iter().map(|part| part.text.len()).sum::<usize>() > limits::PROSE_BYTES {
        return Err(too_large(file));
    }
    let is_blank = |part: &&Part| part.text.chars().filter(|c| c.is_alphanumeric()).count() < 10;
    if parts.iter().all(|part| is_blank(&part)) {
        let message =
            text!("It holds no text; it may be a scan", "Die Datei enthält keinen Text; vermutlich ist sie ein Scan");
        return Err(refusal(file, message, recognise_text()));
    }
    let blank: Vec<String> = parts.iter().filter(is_blank).filter_map(|part| Some(part.page?.to_string())).collect();
    let message = text!(
        "These pages have no text that can be read: {pages}",
        "Diese Seiten enthalten keinen lesbaren Text: {pages}",
        pages = blank.join(", ")
    );
    let warning = Diagnostic::warning(Code::LeftOut, message).in_table(TablePlace::whole(file)).help(recognise_text());
    Ok(Prose { parts, warnings: Vec::from_iter((!blank.is_empty()).then_some(warning)) })
}

fn recognise_text() -> Text {
    text!(
        "Run text recognition (OCR) on it, or take the Word file that it was made from.",
        "Lassen Sie eine Texterkennung (OCR) darüber laufen, oder nehmen Sie die Word-Datei, aus der sie entstanden ist."
    )
}

fn unknown_kind(file: &str) -> Diagnostic {
    let message = text!(
        "It is no PDF, docx or text, or it is damaged or protected",
        "Das ist weder PDF noch docx noch Text, oder die Datei ist beschädigt oder geschützt"
    );
    refusal(
        file,
        message,
        text!(
            "Open it, and save it as docx or as a PDF without a password.",
            "Öffnen Sie sie, und speichern Sie sie als docx oder als PDF ohne Kennwort."
        ),
    )
}

pub fn too_large(file: &str) -> Diagnostic {
    let message = text!("This is too long for a contract", "Das ist für einen Vertrag zu umfangreich");
    let help = text!(
        "Keep only the pages with the terms and prices.",
        "Behalten Sie nur die Seiten mit den Bedingungen und Preisen."
    );
    Diagnostic::error(Code::LimitExceeded, message).in_table(TablePlace::whole(file)).help(help)
}

/// The crate panics on what it does not know.
fn guarded<T>(read: impl FnOnce() -> Option<T>) -> Option<T> {
    guard::guarded(read).flatten()
}

/// Page by page, since the crate's own loop ends in silence at the first page that fails.
fn pdf(file: &str, bytes: &[u8]) -> Result<Vec<Part>, Diagnostic> {
    let load = || {
        let mut document = pdf_extract::Document::load_mem(bytes).ok()?;
        (!document.is_encrypted() || document.decrypt("").is_ok()).then_some(document)
    };
    let document = guarded(load).ok_or_else(|| unknown_kind(file))?;
    let pages =
        guarded(|| Some(document.get_pages())).filter(|pages| !pages.is_empty()).ok_or_else(|| unknown_kind(file))?;
    if pages.len() > limits::PROSE_PAGES {
        return Err(too_large(file));
    }
    let part = |page: u32| {
        let mut text = String::new();
        guarded(|| {
            pdf_extract::output_doc_page(&document, &mut pdf_extract::PlainTextOutput::new(&mut text), page).ok()
        });
        Part { file: file.to_owned(), page: Some(page), has_lines: false, text }
    };
    Ok(pages.into_keys().map(part).collect())
}

fn word_file(file: &str, bytes: &[u8]) -> Result<String, Diagnostic> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|_| unknown_kind(file))?;
    let members = unpackable_members(file, &mut archive)?;
    let mut text = String::new();
    for name in ["word/document.xml", "word/footnotes.xml", "word/endnotes.xml"]
        .into_iter()
        .filter(|name| members.iter().any(|own| own == name))
    {
        let mut xml = String::new();
        let mut member = archive.by_name(name).map_err(|error| unreadable(file, &error))?;
        member.read_to_string(&mut xml).map_err(|error| unreadable(file, &error))?;
        text += &words_in(&xml).ok_or_else(|| unknown_kind(file))?;
    }
    if members.iter().any(|own| own == "word/document.xml") { Ok(text) } else { Err(unknown_kind(file)) }
}

/// With tracked changes accepted: deleted words are not in a `t`. Equations come in one line.
fn words_in(xml: &str) -> Option<String> {
    let (mut reader, mut out, mut in_text, mut cells) =
        (quick_xml::Reader::from_str(xml), String::new(), false, 0_usize);
    loop {
        match reader.read_event().ok()? {
            Event::Eof => return Some(out),
            Event::Start(element) => match element.local_name().as_ref() {
                "t" => in_text = true,
                "tc" => cells += 1,
                "den" => out.push('/'),
                "sub" => out.push('_'),
                "f" => out.push(' '),
                "d" => out.push('('),
                "moveFrom" | "Fallback" => _ = reader.read_to_end(element.name()).ok()?,
                _ => {}
            },
            Event::End(element) => match element.local_name().as_ref() {
                "t" => in_text = false,
                "tc" => cells = cells.saturating_sub(1),
                "p" if cells > 0 => out.push('\t'),
                "p" | "tr" => out.push('\n'),
                "d" => out.push(')'),
                _ => {}
            },
            Event::Empty(element) if ["tab", "br", "cr"].contains(&element.local_name().as_ref()) => out.push(' '),
            Event::Text(words) if in_text => out += &words.xml10_content(),
            Event::GeneralRef(name) if in_text => {
                out += &quick_xml::escape::unescape(&format!("&{};", name.xml10_content())).ok()?
            }
            _ => {}
        }
    }
}
