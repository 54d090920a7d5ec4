//! The prices of a day, and their derivation.

use std::path::PathBuf;

use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::suggestion;
use crate::base::text::{quoted, text};
use crate::engine::analysis::PriceList;
use crate::engine::prices::{Evaluator, Quote};
use crate::job::support::{Context, Opened, Outcome};
use crate::language::model::{PriceId, Tariff};
use crate::report::derivation::Detail;
use crate::report::json;

pub struct Request {
    pub file: PathBuf,
    pub on: Option<Date>,
    /// The names of prices; none stands for all.
    pub only: Vec<String>,
    pub explain: Option<Detail>,
}

pub fn run(context: &Context<'_>, request: &Request) -> Outcome {
    let document = context.compile(&request.file)?;
    let (opened, day) = (context.open(&document, &request.file)?, request.on.unwrap_or(context.today));
    opened.check_in_force(day)?;
    let market = opened.market(day);
    let list = PriceList::of(
        &Evaluator::for_customer(&market, &opened.givens, day),
        day,
        &named(opened.tariff, &request.only)?,
    );
    Ok(context.output.answer(
        opened.findings(list.diagnostics(&market)),
        || list.page(request.explain),
        || json::prices::Prices::of(&list, request.explain.is_some()),
    ))
}

/// One price, without its derivation.
pub fn quote(opened: &Opened<'_>, price: PriceId, day: Date) -> Outcome<Quote> {
    let market = opened.market(day);
    Evaluator::for_customer(&market, &opened.givens, day)
        .quote(price, day)
        .map_err(|failure| opened.failed(&market, &failure))
}

pub fn named(tariff: &Tariff, names: &[String]) -> Result<Vec<PriceId>, Diagnostic> {
    let unknown = |name: &str| {
        let message = text!("There is no price {name}", "Es gibt keinen Preis {name}", name = quoted(name));
        Diagnostic::error(Code::Usage, message)
            .help(suggestion(name, tariff.prices.iter().map(|price| price.head.name.as_str())))
    };
    names.iter().map(|name| tariff.find_price(name.trim()).ok_or_else(|| unknown(name))).collect()
}
