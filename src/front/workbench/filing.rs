//! The routes that read and write whole files.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::call::Call;
use super::views::date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::text::{Localize, text};
use crate::job::edit::name_text::{self, Wording};
use crate::job::save::Refusal;
use crate::job::{self, display, manage, outside, read_contract, trash};

pub fn open(call: &Call<'_>) -> Result<Value, Diagnostic> {
    let saved = read_contract(call.context.folder, &call.path()?)?;
    Ok(json!({ "text": saved.text, "version": saved.version() }))
}

pub fn removed(call: &Call<'_>) -> Value {
    let describe = |own: trash::Removed| json!({ "keptAs": display(&own.kept_as), "name": display(&own.original), "day": own.day.localize(call.lang()) });
    trash::list(call.context).into_iter().map(describe).collect()
}

/// The open contract itself, or one of its data files.
fn own_file(call: &Call<'_>) -> Result<PathBuf, Diagnostic> {
    let (contract, wanted) = (call.path()?, Path::new(&call.question.name));
    if wanted == contract {
        return Ok(contract);
    }
    call.host.confine(wanted)?;
    let analysis = call.analysis()?;
    let all = job::data_files::paths(call.context, &call.chosen(&analysis)?, &contract);
    all.into_iter().find(|path| display(path) == call.question.name).ok_or_else(|| outside(wanted))
}

pub fn data_file(call: &Call<'_>) -> Result<Vec<u8>, Diagnostic> {
    call.context.folder.read_up_to(&own_file(call)?, limits::DATA_BYTES)
}

/// `None` for a route that there is not.
pub fn change(route: &str, call: &Call<'_>) -> Result<Option<Value>, Refusal> {
    let (context, question) = (call.context, &call.question);
    let file = match route {
        "save" => {
            let version = job::save::run(context, &call.path()?, &question.text, &question.version)?;
            return Ok(Some(json!({ "version": version })));
        }
        "add-text" => return Ok(Some(json!({ "text": add_text(call)? }))),
        "new" => new_contract(call)?,
        "copy" => manage::copy(context, &call.path()?, &question.text, &question.name)?,
        "move" => manage::rename(context, &call.path()?, &question.name)?,
        "import" => manage::import(context, &question.name, call.attached)?,
        "remove" => remove(call)?,
        "restore" => trash::restore(context, &question.name)?,
        "upload" => upload(call)?,
        "enter" => enter(call)?,
        _ => return Ok(None),
    };
    Ok(Some(json!({ "file": display(&file) })))
}

/// What `--data` names has its whole path.
fn within_folder(call: &Call<'_>, path: &Path) -> PathBuf {
    Some(path)
        .filter(|path| path.has_root())
        .and_then(|path| path.strip_prefix(call.host.name()).ok())
        .unwrap_or(path)
        .to_owned()
}

fn remove(call: &Call<'_>) -> Result<PathBuf, Refusal> {
    let path = own_file(call)?;
    if !call.question.confirmed && !job::is_contract(&path) {
        let analysis = call.analysis()?;
        let readers =
            job::data_files::other_readers(call.context, &call.chosen(&analysis)?, &call.host.contracts(), &path);
        if !readers.is_empty() {
            let message = text!(
                "Its values are also read by {readers}",
                "Ihre Werte verwendet auch {readers}",
                readers = readers.join(", ")
            );
            return Err(Refusal::Conflict(Diagnostic::error(Code::Unwritable, message)));
        }
    }
    Ok(trash::remove(call.context, &within_folder(call, &path))?)
}

fn new_contract(call: &Call<'_>) -> Result<PathBuf, Diagnostic> {
    let question = &call.question;
    call.host.confine(&Path::new("data").join(manage::checked_name(&question.file)?))?;
    let wording = (!question.name.is_empty()).then(|| Wording::read(&question.name, call.attached)).transpose()?;
    let formula = Some(question.value.trim()).filter(|formula| !formula.is_empty());
    let [contract, _] = job::new::create(call.context, Path::new(""), &question.file, formula, wording.as_ref())?;
    Ok(contract)
}

fn add_text(call: &Call<'_>) -> Result<String, Diagnostic> {
    let (analysis, wording) = (call.analysis()?, Wording::read(&call.question.name, call.attached)?);
    name_text::run(call.context, &call.path()?, &call.question.text, call.chosen(&analysis)?.tariff, &wording, |path| {
        call.host.confine(path)
    })
}

fn upload(call: &Call<'_>) -> Result<PathBuf, Refusal> {
    let question = &call.question;
    let path = Path::new(&question.value).join(Path::new(&question.name).file_name().unwrap_or_default());
    let path = within_folder(call, &path);
    call.host.confine(&path)?;
    call.host.check_target(&path)?;
    job::add_data::run(
        call.context,
        &job::add_data::Request { path: &path, bytes: call.attached, may_replace: question.confirmed },
    )?;
    Ok(path)
}

fn enter(call: &Call<'_>) -> Result<PathBuf, Refusal> {
    let analysis = call.analysis()?;
    let opened = call.chosen(&analysis)?;
    let directory = job::data_files::directory(call.context, &opened, &call.path()?).ok_or_else(|| {
        let message =
            text!("The contract names no folder for its data", "Der Vertrag nennt keinen Ordner für seine Daten");
        Diagnostic::error(Code::Usage, message)
            .help(text!("Add to its header: data \"data\"", "Ergänzen Sie im Kopf: Daten \"daten\""))
    })?;
    call.host.confine(&directory)?;
    let request = job::enter_values::Request {
        day: date(&call.question.choice.day)?,
        directory: &directory,
        typed: &call.question.values,
        renewed: &call.question.renewed,
        is_confirmed: call.question.confirmed,
    };
    job::enter_values::run(call.context, &opened, &request)
}
