//! What the page can ask for. These routes are between the page and its own program, and no promise to others.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use serde::Deserialize;
use serde_json::{Value, json};

use super::call::{self, Call, Question, Reply, Status, unreadable_request};
use super::host::Host;
use super::{advice, editing, filing, manual, problems, showing};
use crate::base::budget;
use crate::base::text::{Lang, Localize};
use crate::job::save::Refusal;
use crate::job::{Context, DataCache, DataOptions, Format, Output};

/// For each key, the English and the German words.
const WORDS: &str = include_str!("web/words.json");

pub struct Workbench<H> {
    pub host: H,
    data: DataOptions,
    cache: DataCache,
    lang: Lang,
    /// One change to the files at a time, so that two saves cannot cross.
    writing: Mutex<()>,
}

/// It stands in the path of `upload`, whose whole body is the file.
#[derive(Deserialize)]
struct Upload {
    folder: String,
    name: String,
    replace: bool,
}

/// Whether a file may come with it.
pub fn takes_file(route: &str) -> bool {
    route.starts_with("upload/") || ["view", "download", "new", "import", "add-text"].contains(&route)
}

impl<H: Host> Workbench<H> {
    pub fn new(host: H, data: DataOptions, lang: Lang) -> Workbench<H> {
        Workbench { host, data, cache: DataCache::default(), lang, writing: Mutex::default() }
    }

    pub fn answer(&self, route: &str, body: &[u8], lang: Lang) -> Reply {
        let reply = budget::within(|| self.route(route, body, lang)).unwrap_or_else(|exceeded| Err(exceeded.into()));
        reply.unwrap_or_else(|refusal| {
            let (status, why) = match refusal {
                Refusal::Conflict(why) => (Status::Conflict, why),
                Refusal::Other(why) => (Status::Refused, why),
            };
            Reply::plain(status, why.sentence().then(advice::help_of(&why)).localize(lang))
        })
    }

    fn route(&self, route: &str, body: &[u8], lang: Lang) -> Result<Reply, Refusal> {
        let plain = Context::new(self.host.folder(), &self.cache, self.host.now(), Output::new(Format::Html, lang));
        let context = &Context { data: self.data.clone(), ..plain };
        let (route, (question, attached)) = match route.strip_prefix("upload/") {
            Some(about) => ("upload", (upload_question(about)?, body)),
            None => (route, call::split(body)?),
        };
        let call = &Call { host: &self.host, context, question, attached };
        Ok(Reply::json(&match route {
            "start" => self.start(call),
            "manual" => manual::page(&call.question.name, lang),
            "open" => filing::open(call)?,
            "removed" => filing::removed(call),
            "data-file" => return Ok(Reply::file(filing::data_file(call)?)),

            "view" => json!(showing::result(call, &call.analysis()?)?),
            "problems" => json!(problems::all(call, &call.analysis()?)),
            "analyse" => {
                let analysis = call.analysis()?;
                json!({ "problems": problems::all(call, &analysis).problems, "result": showing::result(call, &analysis)? })
            }
            "download" => return Ok(showing::download(call, &call.question.value)?),
            "page" => return Ok(showing::download(call, "html")?),
            "workbook" => return Ok(showing::download(call, "xlsx")?),
            // It may wait for minutes, and writes only downloads.
            "fetch" => showing::fetch(call)?,

            "complete" => editing::completions(call),
            "hover" => editing::hover(call)?,
            "format" | "keywords" | "rename" | "publish" | "accept" | "series" | "fill" => {
                json!({ "text": editing::rewritten(route, call)? })
            }
            _ => {
                let _alone = self.writing.lock().unwrap_or_else(PoisonError::into_inner);
                match filing::change(route, call)? {
                    Some(answer) => answer,
                    None => return Ok(Reply::plain(Status::NotFound, String::new())),
                }
            }
        }))
    }

    fn start(&self, call: &Call<'_>) -> Value {
        let both: BTreeMap<String, [String; 2]> = serde_json::from_str(WORDS).unwrap_or_default();
        let words: BTreeMap<String, String> =
            both.into_iter().map(|(key, [en, de])| (key, call.lang().pick(en, de))).collect();
        json!({
            "folder": self.host.name(),
            "files": self.host.contracts(),
            "language": self.lang.code(),
            "today": call.context.today.iso(),
            "fetching": self.host.fetching(),
            "words": words,
            "keywords": crate::language::editing::keywords(),
        })
    }
}

fn upload_question(about: &str) -> Result<Question, Refusal> {
    let json: Vec<u8> = percent_encoding::percent_decode_str(about).collect();
    let Upload { folder, name, replace } = serde_json::from_slice(&json).map_err(|_| unreadable_request())?;
    Ok(Question { value: folder, name, confirmed: replace, ..Question::default() })
}
