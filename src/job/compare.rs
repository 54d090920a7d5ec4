//! What several tariffs cost the same customers.

use std::path::PathBuf;

use crate::audit::costs::Costs;
use crate::base::diagnostic::Finding;
use crate::engine::analysis::diagnostics_of;
use crate::engine::bill::Pricing;
use crate::job::support::{Context, Costing, CustomerList, Format, Opened, Outcome};
use crate::report::compare::Offer;
use crate::report::{self, json};

pub struct Request {
    pub paths: Vec<PathBuf>,
    /// By default a year at today's prices.
    pub pricing: Option<Pricing>,
    pub list: Option<CustomerList>,
}

pub fn run(context: &Context<'_>, request: &Request) -> Outcome {
    let (pricing, mut findings) = (request.pricing.unwrap_or(Pricing::KeyDate(context.today)), Vec::new());
    let offers = context.for_each_file(&request.paths, &mut findings, |path, document, findings| {
        // A file without the tariff that is named takes part with its first.
        match document.tariff(context.tariff.as_deref()).or_else(|_| document.tariff(None)) {
            Ok(tariff) => offer(context, request, &context.take(document, tariff, path)?, pricing, findings).map(Some),
            Err(_) => Ok(None),
        }
    })?;
    let offers: Vec<Offer> = offers.into_iter().flatten().collect();
    let (output, lang) = (&context.output, context.output.lang);
    let rows = offers.iter().map(|offer| offer.costs.count()).max().unwrap_or(0);
    if output.format == Format::Json {
        return Ok(output.long_json(findings, rows, move |out| out.write(json::bill::Comparison::of(&offers, lang))));
    }
    let (page, annex) = report::compare::page(offers, pricing);
    Ok(output.page_with_annexes(findings, page, annex.into_iter().collect())?)
}

fn offer(
    context: &Context<'_>,
    request: &Request,
    opened: &Opened<'_>,
    pricing: Pricing,
    findings: &mut Vec<Finding>,
) -> Outcome<Offer> {
    let (market, mut problems) = (opened.market(pricing.first_day()), Vec::new());
    let costs = match opened.loaded.has_errors() {
        true => Costs::default(),
        false => Costing { context, opened, market: &market, pricing }.costs(request.list.as_ref(), &mut problems)?,
    };
    problems.extend(diagnostics_of(&market, [Err(&costs.failure)].into_iter()));
    problems.extend(costs.warnings.iter().cloned());
    problems.extend(market.remarks_on_givens(pricing.request(&opened.givens).days));
    findings.extend(opened.after_those_of_data(problems));
    Ok(Offer {
        file: opened.document.source.name.clone(),
        tariff: opened.tariff.head.title_or_name().to_owned(),
        is_forecast: market.is_forecast(),
        costs,
    })
}
