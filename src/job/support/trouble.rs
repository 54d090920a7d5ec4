//! Why a file cannot be read or written, in the user's language.

use std::io;
use std::path::Path;

use super::paths::display;
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::limits;
use crate::base::text::{Text, text};

/// Windows calls it a violation of sharing, or of a lock.
fn is_held_open(error: &io::Error) -> bool {
    cfg!(windows) && matches!(error.raw_os_error(), Some(32 | 33))
}

/// The system's own messages are in English only.
fn cause(error: &io::Error) -> (Text, Text) {
    match error.kind() {
        _ if is_held_open(error) => (
            text!("another program holds it open", "ein anderes Programm hält die Datei geöffnet"),
            text!(
                "Close it in Excel or Word, and try again.",
                "Schließen Sie sie in Excel oder Word, und versuchen Sie es erneut."
            ),
        ),
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => (
            text!("there is no such file or folder", "Datei oder Ordner gibt es nicht"),
            text!("Check the path.", "Prüfen Sie den Pfad."),
        ),
        io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => (
            text!("access is denied", "der Zugriff ist nicht erlaubt"),
            text!(
                "Check the permissions, and close it in other programs.",
                "Prüfen Sie die Berechtigungen, und schließen Sie die Datei in anderen Programmen."
            ),
        ),
        io::ErrorKind::InvalidFilename => (
            text!("no file can have this name", "so kann keine Datei heißen"),
            text!(
                "Shorten it, and leave out signs such as * ? : and quotation marks.",
                "Kürzen Sie den Namen, und lassen Sie Zeichen wie * ? : und Anführungszeichen weg."
            ),
        ),
        io::ErrorKind::IsADirectory => {
            (text!("it is a folder", "es ist ein Ordner"), text!("Name a file.", "Nennen Sie eine Datei."))
        }
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded | io::ErrorKind::FileTooLarge => (
            text!("there is no space left", "es ist kein Speicherplatz mehr frei"),
            text!(
                "Free some space, or choose another place.",
                "Schaffen Sie Platz, oder wählen Sie einen anderen Ort."
            ),
        ),
        io::ErrorKind::AlreadyExists => (
            text!("it already exists", "sie existiert bereits"),
            text!("Choose another name.", "Wählen Sie einen anderen Namen."),
        ),
        _ => (
            Text::verbatim(error),
            text!("Check the file, and try again.", "Prüfen Sie die Datei, und versuchen Sie es erneut."),
        ),
    }
}

pub fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    let (cause, help) = cause(error);
    Diagnostic::error(Code::Unreadable, text!("It cannot be read: {cause}", "Nicht lesbar: {cause}", cause))
        .in_table(TablePlace::whole(&display(path)))
        .help(help)
}

pub fn unwritable(name: &str, error: &io::Error) -> Diagnostic {
    let (cause, help) = cause(error);
    Diagnostic::error(Code::Unwritable, text!("It cannot be written: {cause}", "Nicht schreibbar: {cause}", cause))
        .in_table(TablePlace::whole(name))
        .help(help)
}

pub fn too_large_for_data(path: &Path) -> Diagnostic {
    let most = limits::mebibytes(limits::DATA_BYTES);
    let message =
        text!("A data file may hold at most {most} MiB", "Eine Datendatei darf höchstens {most} MiB groß sein");
    let help = text!(
        "Download only the series and years that are needed.",
        "Laden Sie nur die benötigten Reihen und Jahre herunter."
    );
    Diagnostic::error(Code::LimitExceeded, message).in_table(TablePlace::whole(&display(path))).help(help)
}

pub fn outside(path: &Path) -> Diagnostic {
    let message = text!(
        "It is not among the files of the workbench's folder, and is left alone",
        "Das gehört nicht zu den Dateien im Ordner der Werkbank und bleibt unberührt"
    );
    let help = text!("Move it into the folder.", "Verschieben Sie es in den Ordner.");
    Diagnostic::error(Code::Unreadable, message).in_table(TablePlace::whole(&display(path))).help(help)
}
