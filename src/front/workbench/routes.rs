//! What the page can ask for. These routes are between the page and its own program, and no promise to others.

use std::path::Path;

use axum::http::StatusCode;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::folder::{Folder, Refusal};
use super::problems::{Problem, Stretch};
use super::views::{Choice, Shown};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::offset_of_utf16;
use crate::base::text::{Lang, Localize, text};
use crate::front::editing::{Analysis, complete, create_starter, keywords, tidy};
use crate::front::files::{self, DataCache, DataLoader};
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
    folder: Folder,
    loader: DataLoader,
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
    pub fn new(loader: DataLoader, lang: Lang) -> std::io::Result<Workbench> {
        let root = std::env::current_dir()?.canonicalize()?;
        let loader = DataLoader { confined_to: Some(root.clone()), ..loader };
        Ok(Workbench { folder: Folder { root }, cache: DataCache::new(loader.clone()), loader, lang })
    }

    pub fn answer(&self, route: &str, body: &[u8], lang: Lang) -> Reply {
        self.route(route, body, lang).unwrap_or_else(|refusal| {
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
        if let Some(upload) = route.strip_prefix("upload/") {
            let upload: Upload = read(&percent_encoding::percent_decode_str(upload).collect::<Vec<u8>>())?;
            return Ok(Reply::json(
                &json!({ "file": files::display(&self.folder.add_data(&upload.folder, &upload.name, body, upload.replace)?) }),
            ));
        }
        let call: Call = read(body)?;
        Ok(Reply::json(&match route {
            "start" => json!({
                "folder": files::display(&self.folder.root),
                "files": self.folder.contracts(),
                "language": self.lang.code(),
                "today": files::today().iso(),
                "words": super::words::all(lang),
                "keywords": keywords(),
            }),
            "open" => {
                let saved = self.folder.read(&call.file)?;
                json!({ "text": saved.text.replace("\r\n", "\n").replace('\r', "\n"), "version": saved.version() })
            }
            "save" => json!({ "version": self.folder.save(&call.file, &call.text, &call.version)? }),
            "new" => {
                self.folder.confined(&Path::new("data").join(call.file.trim_end_matches(".tariff")))?;
                let [contract, _] = create_starter(Path::new(""), &call.file, files::today(), lang)?;
                json!({ "file": files::display(&contract) })
            }
            "format" => json!({ "text": tidy(&call.text).map_err(|_| mend_first())? }),
            "complete" => {
                let (typed, suggestions) = complete(&call.text, offset_of_utf16(&call.text, call.caret));
                let suggestions: Vec<Value> =
                    suggestions.iter().map(|own| json!({ "word": own.word, "detail": own.detail })).collect();
                json!({ "typed": Stretch::of(&call.text, typed), "suggestions": suggestions })
            }
            "analyse" => self.analyse(&call, lang)?,
            "page" | "workbook" => {
                return Ok(Reply {
                    status: StatusCode::OK,
                    content_type: "application/octet-stream",
                    body: self.export(&call, route == "workbook", lang)?,
                });
            }
            _ => return Ok(Reply::not_found()),
        }))
    }

    fn saved(&self, name: &str) -> Result<Analysis, Diagnostic> {
        Ok(Analysis::of(Path::new(name), &self.folder.read(name)?.text, &self.cache))
    }

    fn analyse(&self, call: &Call, lang: Lang) -> Result<Value, Diagnostic> {
        let (path, choice) = (self.folder.contract(&call.file)?, call.choice.as_ref().ok_or_else(unreadable_request)?);
        let analysis = Analysis::of(&path, &call.text, &self.cache);
        let problems: Vec<Problem> = analysis
            .findings(files::today())
            .iter()
            .take(5 * crate::base::limits::FINDINGS)
            .map(|finding| Problem::of(finding, &call.text, lang))
            .collect();
        let result = shown(&analysis, choice).map(|shown| {
            let page = shown.page(|| self.saved(&call.file));
            let data = self.loader.paths_of(shown.tariff, &path).into_iter().find(|path| !path.is_file());
            json!({
                "tariffs": analysis.tariffs().map(|(tariff, _)| tariff.head.title_or_name()).collect::<Vec<_>>(),
                "fields": shown.fields(page.as_ref().err(), lang),
                "dataFolder": data.map(|folder| files::display(&folder)),
                "isPage": page.is_ok(),
                "html": Html(lang).content(&page.unwrap_or_else(|obstacle| obstacle.page(shown.tariff))).into_string(),
            })
        });
        Ok(json!({ "problems": problems, "result": result }))
    }

    fn export(&self, call: &Call, as_workbook: bool, lang: Lang) -> Result<Vec<u8>, Diagnostic> {
        let analysis = Analysis::of(&self.folder.contract(&call.file)?, &call.text, &self.cache);
        let shown = call.choice.as_ref().and_then(|choice| shown(&analysis, choice)).ok_or_else(mend_first)?;
        let bytes = if as_workbook {
            shown.workbook(lang)
        } else {
            shown.page(|| self.saved(&call.file)).map(|page| Html(lang).document(&page).into_bytes())
        };
        bytes.map_err(|_| mend_first())
    }
}

/// `None` while the text has errors.
fn shown<'s>(analysis: &'s Analysis, choice: &'s Choice) -> Option<Shown<'s>> {
    let (tariff, loaded) = analysis.tariffs().nth(choice.tariff).or(analysis.tariffs().next())?;
    Some(Shown { document: &analysis.document, tariff, loaded, choice })
}
