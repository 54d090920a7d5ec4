//! One customer's bill, line by line.

use std::path::PathBuf;

use crate::base::calendar::Days;
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::number::Number;
use crate::base::text::{Text, text};
use crate::base::unit::Unit;
use crate::data::customer::assignment::{typed_value, unfit};
use crate::engine::bill::{self, Bill};
use crate::job::support::{Context, Opened, Outcome};
use crate::language::syntax::ast::InputKind;
use crate::report::{self, json};

pub struct Request {
    pub file: PathBuf,
    pub days: Option<Days>,
    /// The instalments, gross, as they were typed.
    pub paid: Option<String>,
}

pub fn run(context: &Context<'_>, request: &Request) -> Outcome {
    let document = context.compile(&request.file)?;
    let opened = context.open(&document, &request.file)?;
    let days = request.days.ok_or_else(no_period)?;
    let paid = request
        .paid
        .as_deref()
        .map(|written| euros(written).map_err(|help| unfit("--paid", written, help)))
        .transpose()?;
    let (bill, findings) = work_out(&opened, days)?;
    Ok(context.output.answer(
        findings,
        || opened.marked(report::bill::page(opened.tariff, &opened.givens, &bill, paid.as_ref())),
        || json::bill::Bill::of(opened.tariff, &bill, paid.as_ref()),
    ))
}

pub fn work_out(opened: &Opened<'_>, days: Days) -> Outcome<(Bill, Vec<Finding>)> {
    let market = opened.market(days.first);
    let request = bill::Request { givens: &opened.givens, days, prices_of: None };
    let bill = Bill::of(&market, request).map_err(|failure| opened.failed(&market, &failure))?;
    let findings = opened.findings([bill.trace.warnings.clone(), market.remarks_on_givens(days)].concat());
    Ok((bill, findings))
}

fn euros(written: &str) -> Result<Number, Text> {
    let money = InputKind::Quantity(Unit::known("EUR"));
    let amount = typed_value(&money, written)?;
    let in_cents =
        (amount.round(2) != amount).then(|| text!("Give it in euros and cents.", "Geben Sie Euro und Cent an."));
    money.objection(&amount).or(in_cents).map_or(Ok(amount), Err)
}

pub(super) fn no_period() -> Diagnostic {
    let message = text!("A bill needs its first and last day", "Eine Rechnung braucht ihren ersten und letzten Tag");
    let help = text!(
        "Pass --from and --to, such as --from 2026-01-01 --to 2026-12-31.",
        "Geben Sie --from und --to an, etwa --from 01.01.2026 --to 31.12.2026."
    );
    Diagnostic::error(Code::Usage, message).help(help)
}
