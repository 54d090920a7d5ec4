//! What several tariffs cost the same customers.

use std::path::PathBuf;

use crate::base::diagnostic::Finding;
use crate::engine::analysis::diagnostics_of;
use crate::engine::bill::compare::{Cost, Pricing};
use crate::job::support::{Context, CustomerList, Opened, Outcome};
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
            Ok(tariff) => offers(context, request, &context.take(document, tariff, path)?, pricing, findings),
            Err(_) => Ok(Vec::new()),
        }
    })?;
    let offers: Vec<Offer> = offers.into_iter().flatten().collect();
    let output = &context.output;
    Ok(output.answer(
        findings,
        || report::compare::page(&offers, pricing),
        || json::bill::Comparison::of(&offers, output.lang),
    ))
}

fn offers(
    context: &Context<'_>,
    request: &Request,
    opened: &Opened<'_>,
    pricing: Pricing,
    findings: &mut Vec<Finding>,
) -> Outcome<Vec<Offer>> {
    let (market, mut problems) = (opened.market(pricing.first_day()), Vec::new());
    let profiles = match opened.loaded.has_errors() {
        true => Vec::new(),
        false => context.profiles(request.list.as_ref(), opened, pricing, &mut problems)?,
    };
    let costs: Vec<_> = profiles.iter().map(|profile| Cost::of(&market, &profile.givens, pricing)).collect();
    problems.extend(diagnostics_of(&market, costs.iter().filter_map(|cost| cost.as_ref().err().map(Err))));
    problems.extend(Cost::warnings(costs.iter().flatten()));
    problems.extend(market.remarks_on_givens(pricing.request(&opened.givens).days));
    findings.extend(opened.after_those_of_data(problems));
    let offers = profiles.into_iter().zip(costs).map(|(profile, cost)| Offer {
        file: opened.document.source.name.clone(),
        tariff: opened.tariff.head.title_or_name().to_owned(),
        customer_id: profile.id,
        customer: profile.name,
        cost: cost.map_err(|failure| failure.summary(opened.tariff)),
    });
    Ok(offers.collect())
}
