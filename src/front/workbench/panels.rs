//! What the controls above a document are made from.

use serde_json::{Value, json};

use super::choice::View;
use super::problems::Stretch;
use super::views::Shown;
use super::{advice, lists};
use crate::audit::needs::Lacking;
use crate::base::calendar::{Date, Period};
use crate::base::number::Figure;
use crate::base::text::{Localize, Text, text};
use crate::engine::prices::PriceSource;
use crate::job::edit::placeholders::{self, Placeholder};
use crate::job::edit::publish::{self, Readiness};
use crate::job::key_days::between_adjustments;
use crate::job::{self, Format, Opened, display};
use crate::language::catalogue;
use crate::language::model::{Head, Price};
use crate::report::page::Html;

pub fn of(shown: &Shown<'_>) -> Value {
    match shown.choice.view {
        View::Data => json!({ "adjustment": adjustment(shown) }),
        View::WhatIf => json!({ "levers": levers(shown) }),
        View::List => json!({ "list": list(shown) }),
        View::Refund => json!({ "list": list(shown), "prices": adjusting_prices(shown) }),
        View::Setup => json!({ "setup": setup(shown) }),
        _ => json!({}),
    }
}

fn adjustment(shown: &Shown<'_>) -> Value {
    let (opened, day, lang) = (&shown.opened, shown.day, shown.call.lang());
    let (tariff, period) = (opened.tariff, between_adjustments(opened.tariff, day));
    let is_valid = |day: &Date| tariff.valid.contains(*day);
    let previous =
        period.start().map(Date::previous).filter(is_valid).and_then(|eve| between_adjustments(tariff, eve).start());
    let is_sound = !opened.loaded.has_errors() && is_valid(&day);
    let lacking = if is_sound { job::enter_values::lacking(opened, day) } else { Vec::new() };
    let standing = |(index, since, value): (&crate::language::model::Index, Period, Figure)| {
        let words =
            text!("{value} since {since}", "{value} seit {since}", value = value.text().then(&index.unit), since);
        json!({ "index": index.head.name, "title": index.head.title_or_name(), "words": words.localize(lang) })
    };
    let file = |mut own: job::data_files::DataFile| {
        advice::reword(&mut own.page, false);
        json!({
            "path": display(&own.path),
            "hasErrors": own.has_errors,
            "isUsed": own.is_used,
            "html": Html(lang).content(&own.page).into_string(),
        })
    };
    json!({
        "previous": previous.map(Date::iso),
        "next": period.end().map(Date::next).filter(is_valid).map(Date::iso),
        "series": lacking.iter().map(|series| gaps(shown, series)).collect::<Vec<_>>(),
        "standing": job::enter_values::standing(opened, day).into_iter().map(standing).collect::<Vec<_>>(),
        "published": tariff.published.iter().rfind(|block| block.days.contains(day)).map(|block| place_of(shown, &block.head)),
        "files": job::data_files::run(shown.call.context, opened, &shown.path).into_iter().map(file).collect::<Vec<_>>(),
        "state": match is_sound.then(|| publish::readiness(opened, day)) {
            None | Some(Readiness::Faulty) => "unsound",
            Some(Readiness::LacksData) => "lacking",
            Some(Readiness::Ready) => "ready",
            Some(Readiness::Done) => "recorded",
            Some(Readiness::NothingToRecord) => "individual",
        },
    })
}

fn gaps(shown: &Shown<'_>, series: &Lacking<'_>) -> Value {
    let lang = shown.call.lang();
    let cell = |need: &crate::engine::failure::Need| {
        let delivery = need.delivery.map(|delivery| text!("delivery {delivery}", "Lieferung {delivery}", delivery));
        json!({
            "key": job::enter_values::key(series, need),
            "period": need.period.localize(lang),
            "order": format!("{} {}", need.period.days.last.iso(), need.period.iso()),
            "delivery": delivery.localize(lang),
        })
    };
    // Such values belong in the contract's own table.
    let place = series.owner().filter(|_| series.series.is_none()).map(|index| place_of(shown, &index.head));
    json!({
        "title": series.title().localize(lang),
        "name": series.series.as_ref().map(|own| &own.name),
        "measure": series.measure().localize(lang),
        "link": series.at_destatis().map(|place| catalogue::link(&place.table)),
        "place": place,
        "cells": series.needs.iter().map(cell).collect::<Vec<_>>(),
    })
}

fn place_of(shown: &Shown<'_>, head: &Head) -> Stretch {
    Stretch::of(&shown.opened.document.source.text, head.span)
}

fn levers(shown: &Shown<'_>) -> Value {
    let source = if shown.choice.forecast { PriceSource::Forecast } else { PriceSource::Auto };
    let (opened, lang) = (Opened { source, ..shown.opened.clone() }, shown.call.lang());
    let lever = |(id, value): (_, Option<_>)| {
        let index: &crate::language::model::Index = &opened.tariff[id];
        let label = index.head.label().text().then(index.unit.text().bracketed());
        json!({ "name": index.head.name, "label": label.localize(lang), "value": Localize::localize(&value, lang) })
    };
    job::what_if::levers(&opened, shown.day).into_iter().map(lever).collect()
}

/// Why a list cannot be read is said by the job that reads it.
fn list(shown: &Shown<'_>) -> Option<Value> {
    let (list, tariff) = (lists::list(shown.choice)?, shown.opened.tariff);
    let preview = shown.with_context(Format::Html, |context| list.preview(context, tariff)).ok()?;
    Some(lists::panel(tariff, &preview, shown.call.lang()))
}

fn adjusting_prices(shown: &Shown<'_>) -> Value {
    let describe = |price: &Price| {
        let version = price.versions.iter().find(|version| version.formula.is_some())?;
        Some(
            json!({ "name": price.head.name, "label": price.head.label(), "unit": version.unit.localize(shown.call.lang()) }),
        )
    };
    shown.opened.tariff.prices.iter().filter_map(describe).collect()
}

fn setup(shown: &Shown<'_>) -> Value {
    let (tariff, text, lang) = (shown.opened.tariff, &shown.opened.document.source.text, shown.call.lang());
    let open = placeholders::all(text);
    let line = |own: &Placeholder| json!({ "place": Stretch::of(text, own.line), "line": own.line.slice(text), "help": own.help.localize(lang) });
    let part = |head: &Head| {
        let index = tariff.indices.iter().find(|index| index.head.span == head.span && index.values.is_empty());
        let lines: Vec<Value> = open.iter().filter(|own| own.owner.touches(head.span.start)).map(line).collect();
        let series = index.map(|index| index.series.as_ref().map_or("", |series| &series.name));
        (index.is_some() || !lines.is_empty())
            .then(|| json!({ "name": head.name, "label": head.label(), "series": series, "placeholders": lines }))
    };
    let entry = |entry: &catalogue::Entry| {
        let measure = entry.base_year.map(|year| year.to_string()).text().then(entry.unit);
        let label = entry.title.text().then(Text::join([entry.code.text(), measure], ", ").bracketed());
        json!({ "value": entry.code, "label": label.localize(lang) })
    };
    json!({
        "parts": tariff.heads().into_iter().filter_map(part).collect::<Vec<_>>(),
        "catalogue": catalogue::current().map(entry).collect::<Vec<_>>(),
    })
}
