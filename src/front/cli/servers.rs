//! `lsp` and `serve`, which run until they are stopped.

use std::io::{self, IsTerminal};

use super::console::{Console, Status, Stop};
use super::requests::ServeArguments;
use crate::base::text::{Lang, text};
use crate::front::lsp;
use crate::front::workbench::Server;
use crate::job::{Context, unreadable};

pub fn language_server(context: &Context<'_>, chosen_lang: Option<Lang>) -> Result<Status, Stop> {
    lsp::serve(context.clone(), chosen_lang)?;
    Ok(Status::Fine)
}

pub fn workbench(context: &Context<'_>, console: &Console, arguments: &ServeArguments) -> Result<Status, Stop> {
    let (lang, mut data) = (context.output.lang, context.data.clone());
    data.paths.iter_mut().for_each(|path| *path = std::path::absolute(&path).unwrap_or_default());
    std::env::set_current_dir(&arguments.folder).map_err(|error| unreadable(&arguments.folder, &error))?;
    let server = Server::bind(arguments.port, data, lang)?;
    let greeting = text!(
        "The workbench is at this address. Ctrl+C ends it.\n",
        "Die Werkbank ist unter dieser Adresse erreichbar. Strg+C beendet sie.\n"
    );
    console.tell(greeting.get(lang));
    console.print(format!("{}\n", server.address()).as_bytes())?;
    if !arguments.no_open && io::stdout().is_terminal() {
        // Without a browser, the address above will do.
        _ = open::that_detached(server.address());
    }
    server.run()?;
    Ok(Status::Fine)
}
