//! How much is at stake if a price clause is void.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::refund_limits::limits;
use super::{Answer, Context, CustomerList, Format, Opened, Outcome};
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic, TablePlace};
use crate::base::keyword::{key, suggestion};
use crate::base::number::{Figure, could_be_grouped};
use crate::base::text::{Text, quoted, text};
use crate::base::unit::Dimension;
use crate::data::customer::assignment::{typed_value, unfit};
use crate::data::customer::{BillList, CustomersBills};
use crate::engine::bill::check_has_charges;
use crate::engine::prices::what_ifs_play_no_part;
use crate::engine::refund::{Claim, Exposure, Markets, Refunder, VoidClause, last_day_moved};
use crate::language::model::{Head, InputKind, Price, PriceId, Tariff, Version};
use crate::report::refund::Single;
use crate::report::{self, json};

pub const FORMATS: &[Format] =
    &[Format::Text, Format::Json, Format::Html, Format::Markdown, Format::Docx, Format::Csv, Format::Xlsx];

pub struct Request {
    pub file: PathBuf,
    /// The names of the prices whose clauses are taken to be void.
    pub void: Vec<String>,
    pub bills: CustomerList,
    pub objected: Vec<Date>,
    /// As typed: `AP=7,00`, with `;` between the rows of a table.
    pub initial: Vec<String>,
    pub on: Option<Date>,
}

pub fn run(context: &Context<'_>, request: &Request) -> Outcome {
    let document = context.compile(&request.file)?;
    let opened = context.open(&document, &request.file)?;
    check_has_charges(opened.tariff).map_err(|error| opened.findings([error]))?;
    let (void, market) = (void_clauses(opened.tariff, request)?, opened.real_market().as_billed());
    let (columns, list) = request
        .bills
        .read(context, opened.tariff, |sheet, columns| BillList::read(sheet, &columns).map(|list| (columns, list)))?;
    let claim = Claim {
        market: &market,
        columns: &columns,
        givens: &opened.givens,
        void: &void,
        objections: &request.objected,
        today: request.on.unwrap_or(context.today),
    };
    let remarks = [
        columns.warnings.clone(),
        list.account.notes(),
        what_ifs_play_no_part(opened.tariff, &opened.givens),
        claim.differing_publications(),
        list.errors.clone(),
    ]
    .concat();
    let is_table = matches!(context.output.format, Format::Csv | Format::Xlsx);
    match list.customers.as_slice() {
        [] => Err(opened.findings([no_bills(&list)])),
        [only] if only.is_unsound => Err(opened.findings(remarks)),
        [only] if !is_table => of_one(context, &opened, &claim, only, remarks),
        customers => of_many(context, &opened, &claim, customers, remarks),
    }
}

fn of_one(
    context: &Context<'_>,
    opened: &Opened<'_>,
    claim: &Claim<'_>,
    customer: &CustomersBills,
    mut remarks: Vec<Diagnostic>,
) -> Outcome {
    let markets = Markets::new();
    let mut refunder = Refunder::new(claim, &markets);
    let refund =
        refunder.refund(customer).transpose().map_err(|error| opened.findings([error]))?.ok_or_else(Vec::new)?;
    remarks.extend(refunder.take_warnings());
    remarks.extend(refund.rests_on_moved_day(claim.today).then(|| last_day_moved(1)));
    let last = customer.bills.last().ok_or_else(Vec::new)?;
    let limits = limits(claim, last, &refund).map_err(|failure| opened.failed(claim.market, &failure))?;
    let single = Single { tariff: opened.tariff, today: claim.today, refund: &refund, limits };
    Ok(context.output.answer(
        opened.findings(remarks),
        || report::refund::page(&single),
        || json::refund::Refunds::of_one(&single),
    ))
}

fn of_many(
    context: &Context<'_>,
    opened: &Opened<'_>,
    claim: &Claim<'_>,
    customers: &[CustomersBills],
    remarks: Vec<Diagnostic>,
) -> Outcome {
    let (exposure, output) = (Exposure::of(claim, customers)?, &context.output);
    let findings = opened.findings([remarks, exposure.diagnostics.clone()].concat());
    if matches!(output.format, Format::Csv | Format::Xlsx) {
        return Ok(Answer::file(output.table(&report::refund::rows(&exposure, output.lang))?, findings));
    }
    let void: Vec<&Head> = claim.void.iter().map(|void| &opened.tariff[void.price].head).collect();
    Ok(output.answer(
        findings,
        || report::refund::list_page(opened.tariff, &void, claim.today, &exposure),
        || json::refund::Refunds::of_many(&exposure),
    ))
}

fn price_called(tariff: &Tariff, name: &str) -> Result<PriceId, Diagnostic> {
    let by_title = || tariff.price_ids().find(|id| key(tariff[*id].head.title_or_name()) == key(name));
    tariff.find_price(name.trim()).or_else(by_title).ok_or_else(|| {
        let message = text!("The tariff has no price {name}", "Der Tarif hat keinen Preis {name}", name = quoted(name));
        Diagnostic::error(Code::Usage, message)
            .help(suggestion(name, tariff.prices.iter().map(|price| price.head.name.as_str())))
    })
}

fn void_clauses(tariff: &Tariff, request: &Request) -> Result<Vec<VoidClause>, Diagnostic> {
    let prices = request.void.iter().map(|name| price_called(tariff, name)).collect::<Result<BTreeSet<_>, _>>()?;
    let mut void: Vec<VoidClause> = prices.into_iter().map(|price| VoidClause { price, initial: None }).collect();
    for written in &request.initial {
        let (name, figures) = written.split_once('=').unwrap_or((written, ""));
        let price = price_called(tariff, name)?;
        let own = void.iter_mut().find(|void| void.price == price && void.initial.is_none());
        let once = || {
            text!(
                "Give it once, for a price that --void names.",
                "Geben Sie ihn einmal an, und nur für einen Preis, den --void nennt."
            )
        };
        own.ok_or_else(|| unfit("--initial", written, once()))?.initial =
            Some(initial_figures(&tariff[price], figures).map_err(|help| unfit("--initial", written, help))?);
    }
    Ok(void)
}

fn initial_figures(price: &Price, written: &str) -> Result<Vec<Figure>, Text> {
    let (parts, first): (Vec<&str>, _) = (written.split(';').map(str::trim).collect(), price.versions.first());
    let is_alike = |version: &&Version| {
        price.versions.iter().all(|other| (other.row_count(), &other.unit) == (version.row_count(), &version.unit))
    };
    let version = first.filter(is_alike).ok_or_else(|| {
        text!(
            "The versions of this price differ in their rows or units; leave out --initial.",
            "Die Fassungen dieses Preises unterscheiden sich in Zeilen oder Einheiten; lassen Sie --initial weg."
        )
    })?;
    let rows = version.row_count();
    if parts.len() != rows {
        return Err(text!(
            "The price has {rows} rows. Give a figure for each, with ; between them.",
            "Der Preis hat {rows} Zeilen. Geben Sie für jede einen Betrag an, durch ; getrennt."
        ));
    }
    let figure = |(row, part): (usize, &&str)| {
        let (unit, kind) = (version.row_unit(row), InputKind::Quantity(version.row_unit(row).clone()));
        // Prices do have three decimals, and no thousands where they are per kWh.
        let part = if unit.dimension() == Dimension::ENERGY_PRICE && could_be_grouped(part) {
            format!("{part}0")
        } else {
            (*part).to_owned()
        };
        let value = typed_value(&kind, &part)?;
        kind.objection(&value).map_or(Ok(Figure::in_full(unit.amount_of(&value), 2)), Err)
    };
    parts.iter().enumerate().map(figure).collect()
}

fn no_bills(list: &BillList) -> Diagnostic {
    let help = text!("Give a row for each yearly bill.", "Geben Sie je Jahresabrechnung eine Zeile an.");
    Diagnostic::error(Code::DataFormat, text!("The list holds no bill", "Die Liste enthält keine Rechnung"))
        .in_table(TablePlace::whole(&list.account.file))
        .help(help)
}
