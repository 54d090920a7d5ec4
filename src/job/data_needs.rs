//! The index values that a tariff still lacks: as a page, or as a table to fill in.

use std::path::PathBuf;

use crate::audit::needs::{Lacking, needs};
use crate::base::calendar::Days;
use crate::job::support::{Answer, Context, Format, Outcome};
use crate::report::{self, json};

pub const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Csv, Format::Xlsx];

pub struct Request {
    pub file: PathBuf,
    pub days: Days,
}

pub fn run(context: &Context<'_>, Request { file, days }: &Request) -> Outcome {
    let document = context.compile(file)?;
    let opened = context.open(&document, file)?;
    let (tariff, output) = (opened.tariff, &context.output);
    opened.check_in_force(days.within(tariff.valid).first)?;
    let failure = needs(tariff, &opened.loaded.data, &opened.givens, *days);
    let (lacking, findings) = (Lacking::all(tariff, &failure), opened.findings(failure.errors().to_vec()));
    if matches!(output.format, Format::Csv | Format::Xlsx) {
        return Ok(Answer::file(output.table(&report::data::template(&lacking))?, findings));
    }
    let page = || report::data::needs(tariff, *days, &lacking);
    Ok(output.answer(findings, page, || json::data::Needs::of(&lacking, output.lang)))
}
