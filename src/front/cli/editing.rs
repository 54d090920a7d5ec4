//! `fmt`, `new`, `lsp`, `serve` and `completions`.

use std::path::{Path, PathBuf};

use clap::Args;
use clap_complete::Shell;

use super::arguments::Files;
use super::console::{Status, Stop};
use super::context::Context;
use super::usage::{self, say};
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::source::{Source, Span};
use crate::base::text::{Localize, Text, text};
use crate::front::editing::{create_starter, tidy};
use crate::front::files;
use crate::front::workbench::Server;
use crate::report::json::checks::Written;
use crate::report::page::{Block, Page};

#[derive(Args)]
pub struct FormatArguments {
    #[command(flatten)]
    files: Files,
    #[arg(long, help = say(text!("Change nothing, but fail if a file would change", "Nichts ändern, aber scheitern, wenn sich eine Datei ändern würde")))]
    check: bool,
}

/// Whether it was rewritten.
fn format_file(path: &Path, only_check: bool) -> Result<bool, Vec<Finding>> {
    let alone = |error: Diagnostic| vec![Finding::from(error)];
    let saved = files::read_contract(path).map_err(alone)?;
    let locate = |diagnostics| Finding::all_in(&Source::new(&files::display(path), &saved.text).into(), diagnostics);
    let laid_out = tidy(&saved.text).map_err(locate)?;
    let bytes = saved.format.encode(&laid_out).map_err(alone)?;
    if bytes == saved.bytes {
        return Ok(false);
    }
    if !only_check {
        return files::write_whole(path, &bytes).map(|()| true).map_err(alone);
    }
    let line = saved.text.lines().zip(laid_out.lines()).take_while(|(old, new)| old == new).count() + 1;
    let place: Span = Source::new("", &saved.text).line(line);
    let error = Diagnostic::error(
        Code::Unformatted,
        text!(
            "From here on, the file is not in the common layout",
            "Ab hier hat die Datei nicht das einheitliche Layout"
        ),
    );
    Err(locate(vec![error.at(place).help(text!("Run “tariff fmt” on it.", "Wenden Sie „tariff fmt“ darauf an."))]))
}

pub fn format(context: &Context, arguments: &FormatArguments) -> Result<Status, Stop> {
    let (mut written, mut findings, paths) = (Vec::new(), Vec::new(), files::contracts_in(&arguments.files.paths)?);
    for path in &paths {
        match format_file(path, arguments.check) {
            Ok(changed) => written.extend(changed.then(|| files::display(path))),
            Err(own) => findings.extend(own),
        }
    }
    let title = text!(
        "Files read: {read}; rewritten: {count}",
        "Dateien gelesen: {read}; neu geschrieben: {count}",
        read = paths.len(),
        count = written.len()
    );
    context.console.answer(&findings, || listing(title, &written), || Written { written: written.clone() })
}

fn listing(title: Text, files: &[String]) -> Page {
    let mut page = Page::new(title, Text::default());
    page.push(Block::List(files.iter().map(Localize::text).collect()));
    page
}

#[derive(Args)]
pub struct NewArguments {
    #[arg(help = say(text!("The name of the new file, without .tariff", "Der Name der neuen Datei, ohne .tariff")))]
    name: PathBuf,
}

pub fn new(context: &Context, NewArguments { name }: &NewArguments) -> Result<Status, Stop> {
    let (folder, stem) =
        (name.parent().unwrap_or(Path::new("")), name.file_name().unwrap_or_default().to_string_lossy());
    let written =
        create_starter(folder, &stem, files::today(), context.console.lang)?.map(|path| files::display(&path));
    let (mut page, [contract, _]) =
        (listing(text!("Written, with made-up figures:", "Angelegt, mit frei erfundenen Zahlen:"), &written), &written);
    page.say(text!(
        "Next: tariff serve, or tariff price \"{contract}\"",
        "Weiter mit: tariff serve, oder tariff price \"{contract}\""
    ));
    context.console.answer(&[], || page, || Written { written: written.to_vec() })
}

#[derive(Args)]
pub struct LspArguments {
    /// Some editors pass it.
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn language_server(context: &Context) -> Result<Status, Stop> {
    crate::front::lsp::serve(context.loader.clone(), context.chosen_lang, context.console.lang)?;
    Ok(Status::Fine)
}

#[derive(Args)]
pub struct ServeArguments {
    #[arg(default_value = ".", hide_default_value = true, help = say(text!("The folder with the contracts; by default the current one", "Der Ordner mit den Verträgen; ohne Angabe der aktuelle")))]
    folder: PathBuf,
    #[arg(long, help = say(text!("The port on this computer; 0 takes any free one", "Der Port auf diesem Rechner; 0 nimmt einen freien")))]
    port: Option<u16>,
    #[arg(long, help = say(text!("Only print the address, and open no browser", "Nur die Adresse ausgeben und keinen Browser öffnen")))]
    no_open: bool,
}

pub fn serve(context: &Context, arguments: &ServeArguments) -> Result<Status, Stop> {
    let (console, mut loader) = (&context.console, context.loader.clone());
    loader.paths.iter_mut().for_each(|path| *path = std::path::absolute(&path).unwrap_or_default());
    std::env::set_current_dir(&arguments.folder).map_err(|error| files::unreadable(&arguments.folder, &error))?;
    let server = Server::bind(arguments.port, loader, console.lang)?;
    console.tell(
        &text!(
            "The workbench is at this address. Ctrl+C ends it.\n",
            "Die Werkbank ist unter dieser Adresse erreichbar. Strg+C beendet sie.\n"
        )
        .localize(console.lang),
    );
    console.print(format!("{}\n", server.address()).as_bytes())?;
    if !arguments.no_open && std::io::IsTerminal::is_terminal(&std::io::stdout()) {
        // Without a browser, the address above will do.
        _ = open::that_detached(server.address());
    }
    server.run()?;
    Ok(Status::Fine)
}

#[derive(Args)]
pub struct CompletionArguments {
    #[arg(help = say(text!("bash, zsh, fish, powershell or elvish", "bash, zsh, fish, powershell oder elvish")))]
    shell: Shell,
}

pub fn completions(context: &Context, arguments: &CompletionArguments) -> Result<Status, Stop> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut usage::command(), "tariff", &mut script);
    context.console.print(&script).map(|()| Status::Fine)
}
