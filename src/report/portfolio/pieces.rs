//! Hands a workbook over piece by piece, since a long list's may be larger than the memory.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::sync::mpsc::{SyncSender, sync_channel};

use rust_xlsxwriter::{Workbook, XlsxError};

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::guard::guarded;
use crate::base::text::text;
use crate::report::spreadsheet::workbook_error;

const PIECE: usize = 256 * 1024;

struct Pieces(SyncSender<Vec<u8>>);

impl Write for Pieces {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // Whoever has stopped listening knows why.
        _ = self.0.send(bytes.to_vec());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// For work on a workbook whose rows are in a temporary file.
pub fn on_disk(work: impl FnOnce() -> Result<(), XlsxError>) -> Result<(), Diagnostic> {
    let no_room = || {
        let message = text!(
            "The workbook's rows cannot be kept in the folder for temporary files",
            "Die Zeilen der Arbeitsmappe lassen sich nicht im Ordner für temporäre Dateien ablegen"
        );
        let help = text!(
            "Make room on its disk, or write CSV.",
            "Schaffen Sie Platz auf dessen Laufwerk, oder schreiben Sie CSV."
        );
        Diagnostic::error(Code::Unwritable, message).help(help)
    };
    guarded(work).ok_or_else(no_room)?.map_err(workbook_error)
}

/// The library wants a writer that may go to another thread, and `emit` may not. So the saving goes there instead.
pub fn save(
    mut book: Workbook,
    mut emit: impl FnMut(&[u8]) -> Result<ControlFlow<()>, Diagnostic>,
) -> Result<(), Diagnostic> {
    if cfg!(target_family = "wasm") {
        return emit(&book.save_to_buffer().map_err(workbook_error)?).map(drop);
    }
    let (sender, pieces) = sync_channel(4);
    let save = move || on_disk(|| book.save_to_writer(BufWriter::with_capacity(PIECE, Pieces(sender))));
    std::thread::scope(|scope| {
        let saving = std::thread::Builder::new().spawn_scoped(scope, save);
        let saving = saving.map_err(|error| workbook_error(XlsxError::IoError(error)))?;
        for piece in pieces {
            if emit(&piece)?.is_break() {
                break;
            }
        }
        saving.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
