//! The language server, over standard input and output.

mod features;
mod positions;

use std::collections::HashMap;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::{self as lsp, Uri};

use features::OpenFile;

use crate::base::budget;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{Lang, Localize, Text, text};
use crate::front::files;
use crate::job::Context;

struct Server<'s> {
    connection: Connection,
    /// By address.
    files: HashMap<String, OpenFile>,
    context: Context<'s>,
}

fn capabilities() -> lsp::ServerCapabilities {
    let sync = lsp::TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(lsp::TextDocumentSyncKind::FULL),
        save: Some(true.into()),
        ..Default::default()
    };
    lsp::ServerCapabilities {
        text_document_sync: Some(sync.into()),
        code_action_provider: Some(true.into()),
        completion_provider: Some(lsp::CompletionOptions::default()),
        hover_provider: Some(true.into()),
        definition_provider: Some(lsp::OneOf::Left(true)),
        references_provider: Some(lsp::OneOf::Left(true)),
        rename_provider: Some(lsp::OneOf::Right(lsp::RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        document_symbol_provider: Some(lsp::OneOf::Left(true)),
        document_formatting_provider: Some(lsp::OneOf::Left(true)),
        ..Default::default()
    }
}

fn broken(error: impl std::fmt::Display) -> Diagnostic {
    let help = text!(
        "This command is for an editor to start; see the manual's page on editing.",
        "Diesen Befehl startet ein Editor; siehe die Seite „Editing“ im Handbuch."
    );
    Diagnostic::error(
        Code::Usage,
        text!("The connection to the editor failed ({error})", "Die Verbindung zum Editor ist gestört ({error})"),
    )
    .help(help)
}

/// Until the editor says `exit`. The language is `chosen`, else the editor's, else the context's.
pub fn serve(mut context: Context<'_>, chosen: Option<Lang>) -> Result<(), Diagnostic> {
    let (connection, threads) = Connection::stdio();
    let (id, parameters) = connection.initialize_start().map_err(broken)?;
    let of_editor = parameters.get("locale").and_then(|locale| locale.as_str()).map(Lang::of_locale);
    let result = serde_json::json!({ "capabilities": capabilities(), "serverInfo": { "name": "tariff", "version": env!("CARGO_PKG_VERSION") } });
    connection.initialize_finish(id, result).map_err(broken)?;
    context.output.lang = chosen.or(of_editor).unwrap_or(context.output.lang);
    let mut server = Server { connection, files: HashMap::new(), context };
    while let Ok(message) = server.connection.receiver.recv() {
        match message {
            Message::Request(request) if server.connection.handle_shutdown(&request).map_err(broken)? => break,
            Message::Request(request) => server.send(server.respond(request)),
            Message::Notification(notification) => _ = server.hear(notification),
            Message::Response(_) => {}
        }
    }
    drop(server);
    threads.join().map_err(broken)
}

impl Server<'_> {
    /// If the editor has gone, the next read ends the loop.
    fn send(&self, message: impl Into<Message>) {
        _ = self.connection.sender.send(message.into());
    }

    fn publish(&self, uri: Uri, diagnostics: Vec<lsp::Diagnostic>, version: Option<i32>) {
        self.send(Notification::new(
            told::PublishDiagnostics::METHOD.to_owned(),
            lsp::PublishDiagnosticsParams { uri, diagnostics, version },
        ));
    }

    fn update(&mut self, uri: Uri, text: &str, version: Option<i32>) {
        self.context.today = files::now().day();
        let file = OpenFile::new(&self.context, uri.clone(), text);
        self.publish(uri.clone(), file.diagnostics(), version);
        self.files.insert(uri.to_string(), file);
    }

    /// A notification has no answer, so one that cannot be read is passed over.
    fn hear(&mut self, Notification { method, params }: Notification) -> serde_json::Result<()> {
        match method.as_str() {
            told::DidOpenTextDocument::METHOD => {
                let document = serde_json::from_value::<lsp::DidOpenTextDocumentParams>(params)?.text_document;
                self.update(document.uri, &document.text, Some(document.version));
            }
            told::DidChangeTextDocument::METHOD => {
                let lsp::DidChangeTextDocumentParams { text_document: document, content_changes } =
                    serde_json::from_value(params)?;
                let before =
                    self.files.get(document.uri.as_str()).map(|file| file.text().to_owned()).unwrap_or_default();
                self.update(
                    document.uri,
                    &content_changes.into_iter().fold(before, positions::changed),
                    Some(document.version),
                );
            }
            told::DidCloseTextDocument::METHOD => {
                let uri = serde_json::from_value::<lsp::DidCloseTextDocumentParams>(params)?.text_document.uri;
                self.files.remove(uri.as_str());
                self.publish(uri, Vec::new(), None);
            }
            // Index data may have changed meanwhile.
            told::DidSaveTextDocument::METHOD | told::DidChangeWatchedFiles::METHOD => {
                std::mem::take(&mut self.files)
                    .into_values()
                    .for_each(|file| self.update(file.uri.clone(), file.text(), None));
            }
            _ => {}
        }
        Ok(())
    }

    fn respond(&self, request: Request) -> Response {
        match request.method.as_str() {
            asked::Completion::METHOD => self.answer::<asked::Completion>(request, |file, asked| {
                Ok(file.completion(asked.text_document_position.position))
            }),
            asked::HoverRequest::METHOD => self.answer::<asked::HoverRequest>(request, |file, asked| {
                Ok(file.hover(asked.text_document_position_params.position))
            }),
            asked::GotoDefinition::METHOD => self.answer::<asked::GotoDefinition>(request, |file, asked| {
                Ok(file.definition(asked.text_document_position_params.position))
            }),
            asked::References::METHOD => self.answer::<asked::References>(request, |file, asked| {
                Ok(Some(file.references(asked.text_document_position.position)))
            }),
            asked::PrepareRenameRequest::METHOD => {
                self.answer::<asked::PrepareRenameRequest>(request, |file, asked| Ok(file.renamable(asked.position)))
            }
            asked::Rename::METHOD => self.answer::<asked::Rename>(request, |file, asked| {
                file.rename(asked.text_document_position.position, &asked.new_name).map(Some)
            }),
            asked::DocumentSymbolRequest::METHOD => {
                self.answer::<asked::DocumentSymbolRequest>(request, |file, _| Ok(Some(file.outline())))
            }
            asked::Formatting::METHOD => self.answer::<asked::Formatting>(request, |file, _| Ok(file.formatting())),
            asked::CodeActionRequest::METHOD => {
                self.answer::<asked::CodeActionRequest>(request, |file, asked| Ok(Some(file.fixes(asked.range))))
            }
            method => Response::new_err(request.id, ErrorCode::MethodNotFound as i32, method.to_owned()),
        }
    }

    fn answer<R: asked::Request>(
        &self,
        request: Request,
        work: impl FnOnce(&OpenFile, R::Params) -> Result<R::Result, Text>,
    ) -> Response {
        let file = request.params.pointer("/textDocument/uri").and_then(|uri| self.files.get(uri.as_str()?));
        match (serde_json::from_value(request.params), file) {
            (Err(error), _) => Response::new_err(request.id, ErrorCode::InvalidParams as i32, error.to_string()),
            (Ok(_), None) => Response::new_ok(request.id, ()),
            (Ok(parameters), Some(file)) => {
                match budget::within(|| work(file, parameters)).unwrap_or_else(|exceeded| Err(exceeded.message.clone()))
                {
                    Ok(result) => Response::new_ok(request.id, result),
                    Err(why) => Response::new_err(
                        request.id,
                        ErrorCode::RequestFailed as i32,
                        why.localize(self.context.output.lang),
                    ),
                }
            }
        }
    }
}
