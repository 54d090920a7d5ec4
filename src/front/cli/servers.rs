//! `lsp` and `serve`, which run until they are stopped.

use std::io::{self, IsTerminal};
use std::path::Path;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::console::{Console, Status, Stop};
use super::requests::ServeArguments;
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::text::{Lang, Localize, one_line, text};
use crate::front::lsp;
use crate::front::workbench::Server;
use crate::job::{Context, display, is_contract, unreadable};

pub fn language_server(context: &Context<'_>, chosen_lang: Option<Lang>) -> Result<Status, Stop> {
    lsp::serve(context.clone(), chosen_lang)?;
    Ok(Status::Fine)
}

pub fn workbench(context: &Context<'_>, console: &Console, arguments: &ServeArguments) -> Result<Status, Stop> {
    let (lang, mut data) = (context.output.lang, context.data.clone());
    data.paths.iter_mut().for_each(|path| *path = std::path::absolute(&path).unwrap_or_default());
    let named = std::path::absolute(&arguments.folder).map_err(|error| unreadable(&arguments.folder, &error))?;
    let contract = named.file_name().filter(|_| named.is_file() && is_contract(&named));
    if named.is_file() && contract.is_none() {
        let message = text!("This is neither a folder nor a contract", "Das ist weder ein Ordner noch ein Vertrag");
        let help = text!(
            "Open the workbench first, and drop the file on its page.",
            "Öffnen Sie zuerst die Werkbank, und ziehen Sie die Datei auf deren Seite."
        );
        return Err(Diagnostic::error(Code::Unreadable, message)
            .in_table(TablePlace::whole(&display(&named)))
            .help(help)
            .into());
    }
    let folder = named.parent().filter(|_| contract.is_some()).unwrap_or(Path::new(&named));
    std::env::set_current_dir(folder).map_err(|error| unreadable(&arguments.folder, &error))?;

    let server = Server::bind(arguments.port, arguments.server.clone(), data, lang)?;
    let opened = contract.map(|name| format!("#{}", utf8_percent_encode(&name.to_string_lossy(), NON_ALPHANUMERIC)));
    let address = server.address() + &opened.unwrap_or_default();
    let greeting = text!(
        "The workbench for {folder} is at this address. Leave this window open while you work; Ctrl+C ends it.\n",
        "Die Werkbank für {folder} ist unter dieser Adresse erreichbar. Lassen Sie dieses Fenster beim Arbeiten offen; Strg+C beendet sie.\n",
        folder = one_line(&folder.to_string_lossy())
    );
    console.tell(&greeting.localize(lang));
    console.print(format!("{address}\n").as_bytes())?;
    if !arguments.no_open && io::stdout().is_terminal() {
        // Without a browser, the address above will do.
        _ = open::that_detached(address);
    }
    server.run()?;
    Ok(Status::Fine)
}
