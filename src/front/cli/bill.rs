//! `bill` and `compare`.

use clap::Args;

use super::arguments::{Files, OnDay, OneFile, date};
use super::check::for_each_file;
use super::console::{Format, Status, Stop};
use super::context::Context;
use super::customers::CustomerList;
use super::portfolio;
use super::usage::say;
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::base::unit::Unit;
use crate::data::customer::assignment::{days_between, typed_value, unfit};
use crate::engine::bill::compare::{Cost, Pricing};
use crate::engine::bill::{Bill, Request};
use crate::engine::eval::{Failure, Market};
use crate::language::model::InputKind;
use crate::report::compare::Offer;
use crate::report::prices::diagnostics_of;
use crate::report::{self, json};

#[derive(Args)]
pub struct BillArguments {
    #[command(flatten)]
    pub contract: OneFile,
    #[arg(long, value_parser = date, value_name = "DATE", help = say(text!("The first day", "Der erste Tag")))]
    pub from: Option<Date>,
    #[arg(long, value_parser = date, value_name = "DATE", help = say(text!("The last day", "Der letzte Tag")))]
    pub to: Option<Date>,
    #[arg(long, value_name = "EUR", conflicts_with = "customers", help = say(text!("The instalments paid, gross", "Die geleisteten Abschläge, brutto")))]
    paid: Option<String>,
    #[command(flatten)]
    pub list: CustomerList,
}

impl BillArguments {
    pub fn formats(&self) -> &'static [Format] {
        if self.list.customers.is_some() {
            &[Format::Csv, Format::JsonLines, Format::Json, Format::Xlsx]
        } else {
            Format::PAGES
        }
    }
}

pub fn no_period() -> Diagnostic {
    let help = text!(
        "Pass --from and --to, such as --from 2026-01-01 --to 2026-12-31.",
        "Geben Sie --from und --to an, etwa --from 01.01.2026 --to 31.12.2026."
    );
    Diagnostic::error(
        Code::Usage,
        text!("A bill needs its first and last day", "Eine Rechnung braucht ihren ersten und letzten Tag"),
    )
    .help(help)
}

pub fn bill(context: &Context, arguments: &BillArguments) -> Result<Status, Stop> {
    let days = arguments.from.zip(arguments.to).map(|(from, to)| days_between(from, to)).transpose()?;
    let path = &arguments.contract.file;
    let document = context.compile(path)?;
    let opened = context.open(&document, path)?;
    if arguments.list.customers.is_some() {
        return portfolio::bill(context, &opened, arguments);
    }
    let (days, money) = (days.ok_or_else(no_period)?, InputKind::Quantity(Unit::known("EUR")));
    let read_paid = |written: &str| {
        let paid = typed_value(&money, written)?;
        let in_cents =
            (paid.round(2) != paid).then(|| text!("Give it in euros and cents.", "Geben Sie Euro und Cent an."));
        money.objection(&paid).or(in_cents).map_or(Ok(paid), Err)
    };
    let paid = arguments
        .paid
        .as_deref()
        .map(|written| read_paid(written).map_err(|help| unfit("--paid", written, help)))
        .transpose()?;
    let (tariff, market) = (opened.tariff, opened.market(days.first));
    let bill = Bill::of(&market, Request { givens: &opened.givens, days, prices_of: None })
        .map_err(|failure| opened.findings(failure.diagnostics(&market)))?;
    context.console.answer(
        &opened.findings([bill.trace.warnings.clone(), market.remarks_on_givens(days)].concat()),
        || report::bill::page(tariff, &bill, paid.as_ref()),
        || json::bill::Bill::of(tariff, &bill, paid.as_ref()),
    )
}

#[derive(Args)]
pub struct PricingArguments {
    #[command(flatten)]
    on: OnDay,
    #[arg(long, value_parser = date, value_name = "DATE", requires = "to", conflicts_with = "on")]
    #[arg(help = say(text!("With --to: the bill for these days, in place of a year at one day's prices", "Mit --to: die Abrechnung dieser Tage statt eines Jahres zu den Preisen eines Tages")))]
    from: Option<Date>,
    #[arg(long, value_parser = date, value_name = "DATE", requires = "from", help = say(text!("The last day", "Der letzte Tag")))]
    to: Option<Date>,
}

impl PricingArguments {
    pub fn is_given(&self) -> bool {
        self.on.on.is_some() || self.from.is_some()
    }

    pub fn pricing(&self) -> Result<Pricing, Diagnostic> {
        self.from
            .zip(self.to)
            .map_or(Ok(Pricing::KeyDate(self.on.day())), |(from, to)| days_between(from, to).map(Pricing::Actual))
    }
}

#[derive(Args)]
pub struct CompareArguments {
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    pricing: PricingArguments,
    #[command(flatten)]
    list: CustomerList,
}

pub fn compare(context: &Context, arguments: &CompareArguments) -> Result<Status, Stop> {
    let (pricing, mut findings) = (arguments.pricing.pricing()?, Vec::new());
    let offers = for_each_file(context, &arguments.files, &mut findings, |path, document, findings| {
        let chosen = document.tariff(context.tariff.as_deref()).or_else(|_| document.tariff(None));
        let Ok(tariff) = chosen else { return Ok(Vec::new()) };
        let (mut loaded, givens) = (context.loader.for_tariff(tariff, path), context.givens_that_apply(tariff)?);
        let profiles = if loaded.has_errors() {
            Vec::new()
        } else {
            arguments.list.profiles(context, tariff, &givens, pricing, &mut loaded.diagnostics)?
        };
        let market = Market::new(tariff, &loaded.data, context.source).with_what_ifs(&givens, pricing.first_day());
        let costs: Vec<Result<Cost, Failure>> =
            profiles.iter().map(|profile| Cost::of(&market, &profile.givens, pricing)).collect();
        findings.extend(
            document.locate(
                loaded
                    .diagnostics
                    .iter()
                    .cloned()
                    .chain(diagnostics_of(&market, costs.iter().filter_map(|cost| cost.as_ref().err().map(Err))))
                    .chain(Cost::warnings(costs.iter().flatten()))
                    .chain(market.remarks_on_givens(pricing.request(&givens).days)),
            ),
        );
        let offers = profiles.into_iter().zip(costs).map(|(profile, cost)| Offer {
            file: document.source.name.clone(),
            tariff: tariff.head.title_or_name().to_owned(),
            customer_id: profile.id,
            customer: profile.name,
            cost: cost.map_err(|failure| failure.summary(tariff)),
        });
        Ok(offers.collect())
    })?;
    let offers: Vec<Offer> = offers.into_iter().flatten().collect();
    context.console.answer(
        &findings,
        || report::compare::page(&offers, pricing),
        || json::bill::Comparison::of(&offers, context.console.lang),
    )
}
