//! The date of a named deadline.

use std::path::PathBuf;

use crate::base::calendar::Date;
use crate::engine::term::{count, find_right};
use crate::job::support::{Context, Outcome};
use crate::report::{self, json};

pub struct Request {
    pub file: PathBuf,
    pub name: String,
    pub from: Date,
}

pub fn run(context: &Context<'_>, Request { file, name, from }: &Request) -> Outcome {
    let document = context.compile(file)?;
    let opened = context.choose(&document)?;
    let (tariff, right) = (opened.tariff, find_right(opened.tariff, name)?);
    let counted = count(tariff, &right, *from).map_err(|error| opened.findings([error]))?;
    Ok(context.output.answer(
        opened.findings(counted.warnings.clone()),
        || report::term::deadline_page(tariff, &right, *from, &counted),
        || json::term::Deadline::of(&right, *from, Some(counted.date)),
    ))
}
