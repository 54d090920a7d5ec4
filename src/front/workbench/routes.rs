//! What the page can ask for. These routes are between the page and its own program, and no promise to others.

use std::path::{Path, PathBuf};

use axum::http::StatusCode;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::form;
use super::guard::Guard;
use super::problems::{Problem, Stretch};
use super::views::{Choice, Shown};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::offset_of_utf16;
use crate::base::text::{Lang, Localize, text};
use crate::base::{budget, limits};
use crate::front::files::{self, Disk};
use crate::job::analyse::Analysis;
use crate::job::save::Refusal;
use crate::job::{self, Context, DataCache, DataOptions, Entry, Format, Output, display, read_contract};
use crate::report::page::Html;

pub struct Reply {
    pub status: StatusCode,
    pub content_type: &'static str,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn not_found() -> Reply {
        Reply { status: StatusCode::NOT_FOUND, content_type: "text/plain; charset=utf-8", body: Vec::new() }
    }

    fn json(value: &Value) -> Reply {
        Reply { status: StatusCode::OK, content_type: "application/json", body: value.to_string().into_bytes() }
    }
}

/// Each route reads the fields that it needs.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Call {
    file: String,
    text: String,
    version: String,
    caret: usize,
    choice: Option<Choice>,
}

/// It stands in the path, since the body is the file.
#[derive(Deserialize)]
struct Upload {
    folder: String,
    name: String,
    replace: bool,
}

pub struct Workbench {
    guard: Guard,
    disk: Disk,
    data: DataOptions,
    cache: DataCache,
    lang: Lang,
}

fn read<T: DeserializeOwned>(json: &[u8]) -> Result<T, Diagnostic> {
    serde_json::from_slice(json).map_err(|_| unreadable_request())
}

fn unreadable_request() -> Diagnostic {
    Diagnostic::error(Code::Usage, text!("The request cannot be read", "Die Anfrage ist nicht lesbar"))
        .help(text!("Reload the page.", "Laden Sie die Seite neu."))
}

fn mend_first() -> Diagnostic {
    Diagnostic::error(Code::Syntax, text!("Please mend the errors first", "Bitte beheben Sie zuerst die Fehler"))
}

impl Workbench {
    pub fn new(data: DataOptions, lang: Lang) -> std::io::Result<Workbench> {
        let root = std::env::current_dir()?.canonicalize()?;
        let disk = Disk { confined_to: Some(root.clone()) };
        Ok(Workbench { guard: Guard { root }, disk, data, cache: DataCache::default(), lang })
    }

    pub fn answer(&self, route: &str, body: &[u8], lang: Lang) -> Reply {
        let reply = budget::within(|| self.route(route, body, lang)).unwrap_or_else(|exceeded| Err(exceeded.into()));
        reply.unwrap_or_else(|refusal| {
            let (status, why) = match refusal {
                Refusal::Conflict(why) => (StatusCode::CONFLICT, why),
                Refusal::Other(why) => (StatusCode::BAD_REQUEST, why),
            };
            Reply {
                status,
                body: why.message_with_table().sentence().then(&why.help).localize(lang).into_bytes(),
                ..Reply::not_found()
            }
        })
    }

    fn route(&self, route: &str, body: &[u8], lang: Lang) -> Result<Reply, Refusal> {
        let output = Output::new(Format::Html, lang);
        let context =
            &Context { data: self.data.clone(), ..Context::new(&self.disk, &self.cache, files::now(), output) };
        if let Some(upload) = route.strip_prefix("upload/") {
            return self.upload(
                context,
                &read(&percent_encoding::percent_decode_str(upload).collect::<Vec<u8>>())?,
                body,
            );
        }
        let call: Call = read(body)?;
        let file = || self.guard.contract(&call.file);
        Ok(Reply::json(&match route {
            "start" => self.start(context),
            "open" => {
                let saved = read_contract(context.folder, &file()?)?;
                json!({ "text": saved.text, "version": saved.version() })
            }
            "save" => json!({ "version": job::save::run(context, &file()?, &call.text, &call.version)? }),
            "new" => {
                self.guard.confined(&Path::new("data").join(call.file.trim_end_matches(".tariff")))?;
                let [contract, _] = job::new::create(context, Path::new(""), &call.file, None)?;
                json!({ "file": display(&contract) })
            }
            "format" => json!({ "text": job::format::tidy(&call.text).map_err(|_| mend_first())? }),
            "complete" => completions(&call),
            "analyse" => analyse(context, &file()?, &call)?,
            "page" => return Ok(export(context, &file()?, &call, Format::Html)?),
            "workbook" => return Ok(export(context, &file()?, &call, Format::Xlsx)?),
            _ => return Ok(Reply::not_found()),
        }))
    }

    fn start(&self, context: &Context<'_>) -> Value {
        json!({
            "folder": display(&self.guard.root),
            "files": self.guard.contracts(context.folder),
            "language": self.lang.code(),
            "today": context.today.iso(),
            "words": super::words::all(context.output.lang),
            "keywords": crate::language::editing::keywords(),
        })
    }

    fn upload(&self, context: &Context<'_>, upload: &Upload, bytes: &[u8]) -> Result<Reply, Refusal> {
        let path = self.guard.data_file(&upload.folder, &upload.name)?;
        job::add_data::run(context, &job::add_data::Request { path: &path, bytes, may_replace: upload.replace })?;
        Ok(Reply::json(&json!({ "file": display(&path) })))
    }
}

fn completions(call: &Call) -> Value {
    let (typed, suggestions) = crate::job::complete::run(&call.text, offset_of_utf16(&call.text, call.caret));
    let suggestions: Vec<Value> =
        suggestions.iter().map(|own| json!({ "word": own.word, "detail": own.detail })).collect();
    json!({ "typed": Stretch::of(&call.text, typed), "suggestions": suggestions })
}

fn analyse(context: &Context<'_>, path: &Path, call: &Call) -> Result<Value, Diagnostic> {
    let (choice, lang) = (call.choice.as_ref().ok_or_else(unreadable_request)?, context.output.lang);
    let analysis = Analysis::of(context, path, &call.text);
    let findings = analysis.findings(context.today);
    let problems: Vec<Problem> =
        findings.iter().take(5 * limits::FINDINGS).map(|finding| Problem::of(finding, &call.text, lang)).collect();
    let result = Shown::of(&analysis, path, choice).map(|shown| {
        let (tariff, page) = (shown.opened.tariff, shown.page(context));
        let needed = page.as_ref().err().map(|obstacle| obstacle.missing_inputs(tariff)).unwrap_or_default();
        let is_file = |path: &PathBuf| matches!(context.folder.entry(path), Some(Entry::File(_)));
        let data_folder = context.data.paths_of(tariff, path).into_iter().find(|path| !is_file(path));
        json!({
            "tariffs": analysis.document.tariffs.iter().map(|tariff| tariff.head.title_or_name()).collect::<Vec<_>>(),
            "fields": form::fields(tariff, &needed, &choice.inputs, lang),
            "dataFolder": data_folder.map(|folder| display(&folder)),
            "isPage": page.is_ok(),
            "html": Html(lang).content(&page.unwrap_or_else(|obstacle| obstacle.page(tariff))).into_string(),
        })
    });
    Ok(json!({ "problems": problems, "result": result }))
}

fn export(context: &Context<'_>, path: &Path, call: &Call, format: Format) -> Result<Reply, Diagnostic> {
    let analysis = Analysis::of(context, path, &call.text);
    let shown = call.choice.as_ref().and_then(|choice| Shown::of(&analysis, path, choice)).ok_or_else(mend_first)?;
    let context = Context { output: Output::new(format, context.output.lang), ..context.clone() };
    let content = shown.content(&context).map_err(|_| mend_first())?;
    Ok(Reply {
        status: StatusCode::OK,
        content_type: "application/octet-stream",
        body: context.output.bytes(content).unwrap_or_default(),
    })
}
