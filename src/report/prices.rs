//! The prices of a day.

use super::derivation::{self, Detail};
use super::page::{Align, Block, Page, RowStyle, Table};
use crate::base::text::{Localize, Text, provisional_mark, text};
use crate::engine::analysis::{Derivation, PriceList};
use crate::engine::failure::Failure;
use crate::engine::prices::{Origin, Quote, Rate, Trace};
use crate::language::model::{PriceId, Tariff};

/// What a reader must know about a price's standing.
pub fn standing(quote: &Quote) -> Text {
    let (value, trace) = (&quote.value, &quote.value.trace);
    let marks = [
        Some(trace_mark(trace)),
        (value.origin == Origin::Charged).then(|| charged_note(quote)),
        value
            .rate(value.leading_row)
            .is_some_and(Rate::is_held)
            .then(|| text!("unchanged within the threshold", "unverändert, Schwelle nicht überschritten")),
        value.is_published().then(|| text!("as published", "laut Preisblatt")),
        (trace.published && !value.is_published())
            .then(|| text!("from a published price", "aus veröffentlichtem Preis")),
    ];
    Text::join(marks, ", ")
}

pub fn trace_mark(trace: &Trace) -> Text {
    if trace.forecast { text!("FORECAST", "PROGNOSE") } else { provisional_mark(trace.provisional) }
}

pub fn what_if_mark() -> Text {
    text!("WHAT-IF", "MODELLRECHNUNG")
}

pub fn what_if_alert() -> Block {
    Block::Alert(text!(
        "What-if: some index values were given by hand.",
        "Modellrechnung: Einige Indexwerte wurden von Hand vorgegeben."
    ))
}

pub fn forecast_alert() -> Block {
    Block::Alert(text!(
        "Forecast: index values that are missing are taken to stay at the last known ones.",
        "Prognose: Fehlende Indexwerte sind mit dem letzten bekannten Wert angesetzt."
    ))
}

/// With the clause's figures, row by row.
pub fn charged_note(quote: &Quote) -> Text {
    let Some(clause) = &quote.value.clause else {
        return text!("as the supplier charges it", "wie vom Versorger berechnet");
    };
    let figures =
        Text::join(clause.rows().map(|(_, rate)| rate.map_or_else(by_customer, |rate| rate.net.text())), " / ");
    text!("charged in place of the clause's {figures} net", "berechnet statt netto {figures} nach der Klausel", figures)
}

/// Net, gross and unit. A row that has no figure for this customer says so.
pub fn figures(tariff: &Tariff, quote: &Quote, row: usize) -> [Text; 3] {
    let unit = quote.value.version(tariff).row_unit(row).text();
    match quote.value.rate(row) {
        Some(rate) => [rate.net.text(), quote.gross(rate).text(), unit],
        None => [by_customer(), Text::default(), unit],
    }
}

pub fn by_customer() -> Text {
    text!("individual", "individuell")
}

impl PriceList<'_> {
    pub fn page(&self, explain: Option<Detail>) -> Page {
        let mut page = Page::about(self.tariff, text!("Prices on {day}", "Preise am {day}", day = self.day));
        self.warn_if_provisional(&mut page);
        page.table(self.table(|_| true));
        page.remark(self.vat_note());
        self.list_unavailable(&mut page);
        if let Some(detail) = explain {
            self.derivations().for_each(|derived| derivation::explain(&mut page, self.tariff, derived, detail));
        }
        page
    }

    pub fn warn_if_provisional(&self, page: &mut Page) {
        let provisional = self.derivations().filter(|derived| derived.quote.value.trace.provisional);
        let names = Text::all_of(provisional.map(|derived| self.tariff[derived.quote.value.id].head.title_or_name()));
        if self.derivations().any(|derived| derived.quote.value.trace.forecast) {
            page.push(forecast_alert());
        } else if !names.is_empty() {
            page.push(Block::Alert(text!(
                "Provisional: {names}. Some index values are not final or not yet published.",
                "Vorläufig: {names}. Einige Indexwerte sind nicht endgültig oder noch nicht veröffentlicht.",
                names
            )));
        }
        if self.is_what_if() {
            page.push(what_if_alert());
        }
    }

    pub fn is_what_if(&self) -> bool {
        self.derivations().flat_map(|derived| &derived.readings).any(|reading| reading.is_what_if())
    }

    pub fn list_unavailable(&self, page: &mut Page) {
        let line = |(id, derived): &(PriceId, Result<Derivation, Failure>)| {
            Some(self.tariff[*id].head.caption().text().labelling(derived.as_ref().err()?.summary(self.tariff)))
        };
        let lines: Vec<Text> = self.prices.iter().filter_map(line).collect();
        if !lines.is_empty() {
            page.subsection(text!("Without a value", "Ohne Wert"));
            page.push(Block::List(lines));
        }
        if let Some(input) = self.prices.iter().find_map(|(_, derived)| derived.as_ref().err()?.inputs().first()) {
            page.remark(text!(
                "Give an input with --set {name}=…",
                "Eine Angabe geben Sie an mit --set {name}=…",
                name = self.tariff[*input].head.name
            ));
        }
    }

    pub fn table(&self, include: impl Fn(&Derivation) -> bool) -> Table {
        let mut table = Table::new([
            (text!("Price", "Preis"), Align::Left),
            (text!("Net", "Netto"), Align::Right),
            (text!("Gross", "Brutto"), Align::Right),
            (text!("Unit", "Einheit"), Align::Left),
            (text!("Valid", "Gültig"), Align::Left),
            (text!("Note", "Hinweis"), Align::Left),
        ]);
        for Derivation { quote, .. } in self.derivations().filter(|derived| include(derived)) {
            let version = quote.value.version(self.tariff);
            let figures = |row| figures(self.tariff, quote, row);
            let (caption, about) = ([version.head.caption().text()], [quote.value.days.text(), standing(quote)]);
            if version.selector().is_none() {
                table.row(caption.into_iter().chain(figures(0)).chain(about));
                continue;
            }
            table.row(caption.into_iter().chain(<[Text; 3]>::default()).chain(about));
            for row in 0..version.row_count() {
                table.add(RowStyle::Detail, [version.row_label(row)].into_iter().chain(figures(row)));
            }
        }
        table
    }

    pub fn vat_note(&self) -> Text {
        self.vat_rates_of(&self.derivations().map(|derived| &derived.quote).collect::<Vec<_>>())
    }

    pub fn vat_rates_of(&self, quotes: &[&Quote]) -> Text {
        let mut groups: Vec<(&Quote, Vec<&str>)> = Vec::new();
        for quote in quotes {
            let name = self.tariff[quote.value.id].head.title_or_name();
            match groups.iter_mut().find(|(first, _)| first.vat.rate == quote.vat.rate) {
                Some((_, names)) => names.push(name),
                None => groups.push((quote, vec![name])),
            }
        }
        let rate = |(quote, names): &(&Quote, Vec<&str>)| {
            let ends_early = quote
                .vat
                .days
                .end()
                .filter(|end| self.derivations().any(|derived| *end < derived.quote.value.days.last));
            let limits = [
                (groups.len() > 1).then(|| Text::join(names, "; ")),
                ends_early.map(|end| text!("until {end}", "bis {end}", end)),
            ];
            quote.vat.rate.as_percent().then(Text::join(limits, "; ").bracketed())
        };
        let rates = Text::all_of(groups.iter().map(rate));
        if rates.is_empty() {
            rates
        } else {
            text!("Gross prices include VAT at {rates}.", "Die Bruttopreise enthalten {rates} Umsatzsteuer.", rates)
        }
    }
}
