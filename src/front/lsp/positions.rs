//! The protocol counts lines from 0 and columns in UTF-16 units; we count bytes.

use std::path::PathBuf;

use lsp_types::{Position, Range, TextDocumentContentChangeEvent, Uri};

use crate::base::source::{Source, Span};

fn position(source: &Source, offset: usize) -> Position {
    let line = source.position(offset).line;
    let column = source.slice(Span::new(source.line(line).start, offset)).encode_utf16().count();
    Position::new(u32::try_from(line.saturating_sub(1)).unwrap_or(u32::MAX), u32::try_from(column).unwrap_or(u32::MAX))
}

pub fn range(source: &Source, span: Span) -> Range {
    Range::new(position(source, span.start), position(source, span.end))
}

pub fn offset(source: &Source, position: Position) -> usize {
    let line = source.line(position.line as usize + 1);
    line.start + crate::base::source::offset_of_utf16(source.slice(line), position.character as usize)
}

pub fn changed(mut text: String, change: TextDocumentContentChangeEvent) -> String {
    let Some(range) = change.range else { return change.text };
    let source = Source::new("", &text);
    let start = offset(&source, range.start);
    text.replace_range(start..offset(&source, range.end).max(start), &change.text);
    text
}

pub fn path_of(uri: &Uri) -> PathBuf {
    let path = percent_encoding::percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    match uri.authority().map(|authority| authority.as_str()).filter(|host| cfg!(windows) && !host.is_empty()) {
        Some(host) => format!("//{host}{path}").into(),
        // `/C:/…` names a drive.
        None => path.strip_prefix('/').filter(|_| cfg!(windows)).unwrap_or(&path).into(),
    }
}
