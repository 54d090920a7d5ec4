//! The price sheet with its derivation, as a page or a workbook.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::key_days::is_priced;
use super::support::{Context, Format, Opened, Outcome};
use super::{Answer, beside};
use crate::audit::costs::CostChanges;
use crate::audit::verify::against_publication;
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;
use crate::engine::analysis::{Derivation, PriceList};
use crate::engine::bill::Pricing;
use crate::engine::prices::{Evaluator, Market, PriceSource, Quote, history};
use crate::language::model::{Givens, InputId, PriceId, Tariff, Variable};
use crate::report;
use crate::report::json;
use crate::report::page::{Letterhead, Logo};
use crate::report::sheet::{Contradiction, Sheet, SheetChange};

pub const FORMATS: &[Format] =
    &[Format::Html, Format::Text, Format::Markdown, Format::Docx, Format::Xlsx, Format::Json];

/// § 1a AVBFernwärmeV names no number; this is two years of quarters.
const EARLIER_PERIODS: usize = 8;
const MONTHS_LOOKED_BACK: i32 = 60;

pub struct Request {
    pub file: PathBuf,
    pub on: Option<Date>,
}

pub fn run(context: &Context<'_>, request: &Request) -> Outcome {
    with_sheet(context, request, |opened, evaluator, sheet, diagnostics| {
        let (output, list, findings) = (&context.output, sheet.list, opened.findings(diagnostics));
        if output.format == Format::Xlsx {
            return Ok(Answer::file(report::workbook::sheet(list, &list.workings(evaluator), output.lang)?, findings));
        }
        Ok(output.answer(findings, || report::sheet::page(sheet), || json::prices::Prices::of(list, true)))
    })
}

/// Works the sheet out, and hands it on with what there is to say about it.
pub(super) fn with_sheet(
    context: &Context<'_>,
    request: &Request,
    answer: impl FnOnce(&Opened<'_>, &Evaluator<'_>, &Sheet<'_>, Vec<Diagnostic>) -> Outcome,
) -> Outcome {
    let document = context.compile(&request.file)?;
    let (opened, day) = (context.open(&document, &request.file)?, request.on.unwrap_or(context.today));
    opened.check_in_force(day)?;
    let (market, tariff, givens) = (opened.market(day), opened.tariff, &opened.givens);
    let evaluator = Evaluator::for_customer(&market, givens, day);
    let list = PriceList::of(&evaluator, day, &[]);
    let billed = billed_before(&opened, list.validity().first);
    let change = change([&billed, &market], givens, &list);
    if change.as_ref().is_some_and(|change| !change.costs.is_empty()) {
        market.count_inputs_during(Days::of_year(day.year()));
    }
    let mut diagnostics = list.diagnostics(&market);
    let logo = logo(context, tariff, &request.file).map_err(|warning| diagnostics.push(warning));
    let is_unstated = |id: &InputId| givens.on(Variable::Input(*id), day).is_none();
    let sheet = Sheet {
        list: &list,
        letterhead: Letterhead::of(tariff, logo.ok().flatten()),
        change,
        heat_price: list.heat_price(),
        minimums: list.minimums(&evaluator),
        unstated: tariff.input_ids().filter(is_unstated).collect(),
        contradictions: contradictions(&list),
        earlier: list
            .derivations()
            .map(|derived| (derived.quote.value.id, earlier(&billed, givens, derived)))
            .collect(),
        base_entries: tariff.index_ids().filter_map(|id| Some((id, market.indices.base_entries(id, None)?))).collect(),
    };
    for warning in sheet.change.iter().flat_map(|change| published_but_not_billed(tariff, change)) {
        warning.add_to(&mut diagnostics);
    }
    diagnostics.extend(sheet.contradictions.iter().map(|own| warning_of(tariff, own)));
    answer(&opened, &evaluator, &sheet, diagnostics)
}

/// What customers paid before `start`. Where that is not known yet either, a forecast goes on from the forecast.
pub(super) fn billed_before<'o>(opened: &'o Opened<'_>, start: Date) -> Market<'o> {
    let (market, eve) = (opened.real_market(), start.previous());
    if !market.is_forecast() {
        return market.as_billed();
    }
    let is_known = is_priced(&Opened { source: PriceSource::Auto, ..opened.clone() }, eve);
    if is_known { opened.market_from(PriceSource::Auto).as_billed() } else { market }
}

fn logo(context: &Context<'_>, tariff: &Tariff, contract: &Path) -> Result<Option<Logo>, Diagnostic> {
    let Some(name) = &tariff.letterhead.logo else { return Ok(None) };
    let bytes = context
        .folder
        .read_up_to(&beside(contract, &name.value), Logo::MOST_BYTES + 1)
        .map_err(|error| error.message.clone());
    bytes.and_then(Logo::read).map(Some).map_err(|why| {
        let message = text!("The logo is left out: {why}", "Das Logo bleibt weg: {why}", why);
        let help = text!(
            "Name a PNG or JPEG of up to 2 MB, by its path from this file.",
            "Nennen Sie ein PNG oder JPEG bis 2 MB, mit dem Pfad von dieser Datei aus."
        );
        Diagnostic::warning(Code::LeftOut, message).at(name.span).help(help)
    })
}

/// Against the day before the sheet begins. `None` for a tariff's first sheet.
fn change([billed, market]: [&Market<'_>; 2], givens: &Givens, list: &PriceList<'_>) -> Option<SheetChange> {
    let tariff = list.tariff;
    let start = list.validity().start().filter(|start| tariff.valid.contains(start.previous()))?;
    let eve = start.previous();
    let pricings = [Pricing::before(eve, list.day, givens.has_dated_inputs()), Pricing::KeyDate(list.day)];
    let mut costs = CostChanges::typical([billed, market], [givens; 2], pricings).effects();
    let has_costs = costs.iter().any(|effect| effect.costs.is_ok());
    costs.retain(|effect| effect.costs.as_ref().is_ok_and(|[old, new]| old.gross != new.gross));
    let evaluator = Evaluator::for_customer(billed, givens, eve);
    let in_force = || tariff.price_ids().filter(|id| tariff[*id].version_on(eve).is_some());
    let before: HashMap<PriceId, Quote> =
        in_force().filter_map(|id| Some((id, evaluator.quote(id, eve).ok()?))).collect();
    Some(SheetChange {
        start,
        unknown: in_force().filter(|id| list.quote_of(*id).is_some() && !before.contains_key(id)).collect(),
        ended: in_force().filter(|id| tariff[*id].version_on(list.day).is_none()).collect(),
        before,
        leaves_costs_alone: has_costs && costs.is_empty(),
        costs,
    })
}

/// The warnings that an earlier price is not the published one, since the customer has values of their own in it.
fn published_but_not_billed(tariff: &Tariff, change: &SheetChange) -> Vec<Diagnostic> {
    let quotes = tariff.price_ids().filter_map(|id| change.before.get(&id));
    let warnings = quotes.flat_map(|quote| &quote.value.trace.warnings);
    warnings.filter(|warning| warning.code == Code::PublishedDiffers).cloned().collect()
}

/// A what-if or a forecast is meant to differ.
fn contradictions(list: &PriceList<'_>) -> Vec<Contradiction> {
    let is_real = !list.is_what_if() && !list.derivations().any(|derived| derived.quote.value.trace.forecast);
    let of_price = |derived: &Derivation| {
        let what = against_publication(list.tariff, &derived.quote, list.day)?;
        Some(Contradiction { price: derived.quote.value.id, what })
    };
    list.derivations().filter(|_| is_real).filter_map(of_price).collect()
}

fn warning_of(tariff: &Tariff, Contradiction { price, what }: &Contradiction) -> Diagnostic {
    let help = text!(
        "Do not send it like this. “tariff test” shows the difference; --prices published takes the published figures.",
        "Versenden Sie das so nicht. „tariff test“ zeigt die Abweichung; --prices published nimmt die veröffentlichten Werte."
    );
    Diagnostic::warning(Code::PublishedDiffers, what.clone()).concerning(&tariff[*price].head).help(help)
}

/// The latest first.
fn earlier(billed: &Market<'_>, givens: &Givens, derived: &Derivation) -> Vec<Quote> {
    let (tariff, value) = (billed.tariff, &derived.quote.value);
    let first = derived.day.plus_months(-MONTHS_LOOKED_BACK).max(tariff.valid.first);
    let Some(span) = Days::new(first, value.days.first.previous()).filter(|_| value.version(tariff).schedule.is_some())
    else {
        return Vec::new();
    };
    let quotes = history(billed, givens, value.id, span).into_iter().filter_map(|entry| entry.quote.ok());
    let mut quotes: Vec<Quote> = quotes.chain([derived.quote.clone()]).collect();
    // A change of VAT alone starts no new period here.
    quotes.dedup_by_key(|quote| quote.value.days);
    quotes.into_iter().rev().take(EARLIER_PERIODS).collect()
}
