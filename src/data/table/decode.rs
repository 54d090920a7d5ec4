//! Bytes to text, whichever way Windows saved them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{quoted, text};

/// How a text file was saved, so that it can be saved the same way again.
#[derive(Clone, Copy, Debug)]
pub struct TextFormat {
    encoding: &'static Encoding,
    byte_order_mark: bool,
    line_end: &'static str,
}

/// UTF-16, by its byte-order mark or by the zero byte that every Latin letter has in it.
pub fn utf16_encoding(start: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(start) {
        return (encoding != UTF_8).then_some(encoding);
    }
    let zeros_from = |offset| start.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count();
    match (zeros_from(0), zeros_from(1)) {
        (even, odd) if odd > start.len() / 4 && even * 8 < odd => Some(UTF_16LE),
        (even, odd) if even > start.len() / 4 && odd * 8 < even => Some(UTF_16BE),
        _ => None,
    }
}

/// What is not valid UTF-8 is Windows-1252, which German Excel and Notepad write.
pub fn decode_bytes(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    std::str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Into::into)
}

/// Several cells at once; `None` if they are in both encodings, and must be decoded one by one.
pub fn decode_alike(bytes: &[u8]) -> Option<std::borrow::Cow<'_, str>> {
    match std::str::from_utf8(bytes) {
        Ok(text) => Some(text.into()),
        Err(_) => bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii()).then(|| decode_bytes(bytes)),
    }
}

/// The text with `\n` for every line end.
pub fn decode_text(bytes: &[u8]) -> Result<(String, TextFormat), Diagnostic> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let encoding = marked.or(utf16_encoding(bytes)).unwrap_or(if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    });
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    // One stray byte in UTF-8 must not turn every umlaut into two wrong letters.
    let mostly_utf8 = encoding == WINDOWS_1252
        && bytes.utf8_chunks().any(|chunk| chunk.valid().contains(['ä', 'ö', 'ü', 'ß', '§', '₀', '€']));
    if mostly_utf8 {
        let line = bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().matches('\n').count()) + 1;
        let message = text!(
            "Line {line} has a character in another encoding than the rest",
            "Zeile {line} enthält ein Zeichen in anderer Kodierung als der Rest"
        );
        let help = text!(
            "Type it anew, and save the file as UTF-8.",
            "Tippen Sie es neu, und speichern Sie die Datei als UTF-8."
        );
        return Err(Diagnostic::error(Code::Unreadable, message).help(help));
    }
    if damaged || text.contains('\0') || text.starts_with("%PDF") || text.starts_with("{\\rtf") {
        let message = text!(
            "This is not a plain text file, or it is damaged",
            "Das ist keine reine Textdatei, oder sie ist beschädigt"
        );
        let help = text!(
            "Save it as plain text in UTF-8. In Word: Save As, Plain Text.",
            "Speichern Sie sie als reinen Text in UTF-8. In Word: Speichern unter, Nur Text."
        );
        return Err(Diagnostic::error(Code::Unreadable, message).help(help));
    }
    let line_end = ["\r\n", "\n", "\r"].into_iter().find(|end| text.contains(end)).unwrap_or("\n");
    Ok((
        text.replace("\r\n", "\n").replace('\r', "\n"),
        TextFormat { encoding, byte_order_mark: marked.is_some(), line_end },
    ))
}

impl Default for TextFormat {
    fn default() -> TextFormat {
        TextFormat { encoding: UTF_8, byte_order_mark: false, line_end: "\n" }
    }
}

impl TextFormat {
    /// Refuses a character that the encoding lacks, rather than lose it.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, Diagnostic> {
        let mark = if self.byte_order_mark { "\u{feff}" } else { "" };
        let text = format!("{mark}{}", text.replace("\r\n", "\n").replace('\n', self.line_end));
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let bytes = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Ok(text.encode_utf16().flat_map(bytes).collect());
        }
        let (bytes, _, lossy) = self.encoding.encode(&text);
        if !lossy {
            return Ok(bytes.into_owned());
        }
        let foreign: String = text.chars().find(|c| self.encoding.encode(&c.to_string()).2).into_iter().collect();
        let message = text!(
            "The file is saved in Windows-1252, which has no {foreign}",
            "Die Datei ist in Windows-1252 gespeichert, das kein {foreign} kennt",
            foreign = quoted(&foreign)
        );
        let help = text!(
            "Write it another way (AP0 for AP₀), or save the file as UTF-8 in your editor.",
            "Schreiben Sie es anders (AP0 statt AP₀), oder speichern Sie die Datei in Ihrem Editor als UTF-8."
        );
        Err(Diagnostic::error(Code::Unwritable, message).help(help))
    }
}
