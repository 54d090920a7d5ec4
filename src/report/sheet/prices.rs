//! The sheet's table of prices, beside what they were.

use super::Sheet;
use crate::base::text::{Localize, Text, provisional_mark, quoted, text};
use crate::base::unit::{Dimension, Quantity};
use crate::engine::prices::{Origin, Quote};
use crate::language::model::{PriceKind, RowKey, TableKind, Version};
use crate::language::phrase;
use crate::report::diff::rise;
use crate::report::page::{Align, RowStyle, Table};
use crate::report::prices::{by_customer, charged_note};

/// A row's earlier figures, where they differ.
struct Earlier {
    figures: Text,
    rise: Text,
}

impl Sheet<'_> {
    pub(super) fn quotes(&self) -> impl Iterator<Item = &Quote> {
        self.list.derivations().map(|derived| &derived.quote)
    }

    pub(super) fn is_fee(&self, quote: &Quote) -> bool {
        quote.value.version(self.list.tariff).kind == Some(PriceKind::Fee)
    }

    pub(super) fn has_changed(&self, quote: &Quote) -> bool {
        (0..quote.value.rates.len()).any(|row| self.earlier_of(quote, row).is_some())
    }

    pub(super) fn table<'q>(&self, heading: Text, quotes: impl Iterator<Item = &'q Quote>) -> Table {
        let mut table = Table::new([
            (heading, Align::Left),
            (text!("Net", "Netto"), Align::Right),
            (text!("Gross", "Brutto"), Align::RightBold),
            (text!("Unit", "Einheit"), Align::Left),
            (text!("Before (net/gross)", "Bisher (netto/brutto)"), Align::Right),
            (text!("Change", "Änderung"), Align::Right),
        ]);
        quotes.for_each(|quote| self.add_price(&mut table, quote));
        table
    }

    fn add_price(&self, table: &mut Table, quote: &Quote) {
        let (tariff, version) = (self.list.tariff, quote.value.version(self.list.tariff));
        let is_contradicted = self.contradictions.iter().any(|own| own.price == quote.value.id);
        let name = version
            .head
            .title_or_name()
            .text()
            .then(provisional_mark(quote.value.trace.provisional))
            .then(is_contradicted.then(|| text!("– NOT AS PUBLISHED", "– WEICHT VON DER VERÖFFENTLICHUNG AB")));
        if version.selector().is_none() {
            table.row([name].into_iter().chain(self.cells(quote, 0)));
            self.add_in_cents(table, quote);
        } else {
            table.row([Text::join([name, phrase::clause::table_kind(tariff, version)], ", ")]);
            for row in 0..version.row_count() {
                table.add(RowStyle::Detail, [row_in_words(version, row)].into_iter().chain(self.cells(quote, row)));
            }
        }
        // A fee's notes say what it covers; other notes are for whoever keeps the file.
        let covers = self.is_fee(quote).then(|| Text::join(&version.head.notes.remarks, "; ").sentence());
        let charged = (quote.value.origin == Origin::Charged).then(|| charged_note(quote).sentence());
        let notes = Text::join([charged, covers, self.holds_for(quote)], " ");
        if !notes.is_empty() {
            table.add(RowStyle::Note, [notes]);
        }
    }

    fn cells(&self, quote: &Quote, row: usize) -> Vec<Text> {
        let Some(rate) = quote.value.rate(row).filter(|_| !self.is_individual(quote, row)) else {
            return vec![Text::default(), by_customer()];
        };
        let earlier = self.earlier_of(quote, row).into_iter().flat_map(|earlier| [earlier.figures, earlier.rise]);
        let unit = quote.value.version(self.list.tariff).row_unit(row);
        [rate.net.text(), quote.gross(rate).text(), unit.text()].into_iter().chain(earlier).collect()
    }

    /// Customers think in cents a kWh.
    fn add_in_cents(&self, table: &mut Table, quote: &Quote) {
        let unit = &quote.value.version(self.list.tariff).unit;
        let in_cents = crate::engine::analysis::HeatPrice::of(self.list.tariff, &[quote]);
        let is_worth_a_row = unit.dimension() == Dimension::ENERGY_PRICE && !self.is_individual(quote, 0);
        if let Some(price) = in_cents.filter(|price| is_worth_a_row && price.net.unit.size() != unit.size()) {
            let cells = [price.net.figure.text(), price.gross.figure.text(), price.net.unit.text()];
            table.add(RowStyle::Detail, [text!("that is", "das sind")].into_iter().chain(cells));
        }
    }

    /// A zero that only comes from an input which nobody has given is no price.
    pub(super) fn is_individual(&self, quote: &Quote, row: usize) -> bool {
        let reads_unstated =
            self.unstated.iter().any(|input| self.list.tariff[quote.value.id].rate_inputs.contains(input));
        reads_unstated && quote.value.rate(row).is_some_and(|rate| rate.net.value.is_zero())
    }

    /// Which customers a figure is for, if it rests on what was assumed about them.
    fn holds_for(&self, quote: &Quote) -> Option<Text> {
        let tariff = self.list.tariff;
        let assumed =
            self.unstated.iter().filter(|input| tariff[quote.value.id].rate_inputs.contains(input)).map(|id| {
                let (title, default) = (quoted(tariff[*id].head.title_or_name()), tariff[*id].default.as_ref());
                match default.map(|value| tariff[*id].kind.type_of(*id).show(value, tariff)) {
                    Some(value) => text!("with {title} at {value}", "bei {title} = {value}", title, value),
                    None => text!("without a value for {title}", "ohne einen Wert für {title}", title),
                }
            });
        let assumed = Text::all_of(assumed);
        let has_figure = quote.value.priced_rows().any(|(row, _)| !self.is_individual(quote, row));
        (has_figure && !assumed.is_empty()).then(|| {
            text!(
                "This holds {assumed}; else it is worked out for the customer.",
                "Das gilt {assumed}; sonst wird individuell gerechnet.",
                assumed
            )
        })
    }

    fn earlier_of(&self, quote: &Quote, row: usize) -> Option<Earlier> {
        let (tariff, change, id) = (self.list.tariff, self.change.as_ref()?, quote.value.id);
        let remark = |figures| Some(Earlier { figures, rise: Text::default() });
        let (version, rate) = (quote.value.version(tariff), quote.value.rate(row)?);
        let Some(before) = change.before.get(&id) else {
            return if change.unknown.contains(&id) { None } else { remark(text!("new", "neu")) };
        };
        let old_version = before.value.version(tariff);
        let Some(old_row) =
            old_version.counterpart(version, row).filter(|_| old_version.row_count() == version.row_count())
        else {
            return match old_version.has_seasons() && !version.has_seasons() {
                true => remark(text!("by season", "je nach Jahreszeit")),
                false => remark(text!("other tiers", "andere Stufen")),
            };
        };
        let (old_rate, old_unit, unit) =
            (before.value.rate(old_row)?, old_version.row_unit(old_row), version.row_unit(row));
        let old = [old_rate.net.clone(), before.gross(old_rate)].map(|figure| Quantity::new(figure, old_unit));
        let new = [rate.net.clone(), quote.gross(rate)].map(|figure| Quantity::new(figure, unit));
        let is_comparable = old_unit.dimension() == unit.dimension();
        let moved = old.iter().zip(&new).find(|(old, new)| !is_comparable || old.base_value() != new.base_value())?;
        Some(Earlier {
            figures: Text::join(old.iter().map(|old| &old.figure), " / ").then((old_unit != unit).then_some(old_unit)),
            rise: is_comparable.then(|| rise(&moved.0.base_value(), &moved.1.base_value())).text(),
        })
    }
}

/// A tier's rate is for a part of the quantity, which "up to 50 kW" would not say.
fn row_in_words(version: &Version, row: usize) -> Text {
    let limit = |row: usize| match &version.rows().get(row)?.key {
        RowKey::UpTo(limit) | RowKey::Below(limit) => Some(limit),
        _ => None,
    };
    if version.selector().is_none_or(|selector| selector.kind != TableKind::Tiers) {
        return version.row_label(row);
    }
    let words = match (row.checked_sub(1).and_then(limit), limit(row)) {
        (None, Some(upper)) => text!("for the first {upper}", "für die ersten {upper}", upper),
        (Some(lower), Some(upper)) => text!(
            "for the next {width} (up to {upper})",
            "für die folgenden {width} (bis {upper})",
            width = upper.unit.show(&(upper.base_value() - lower.base_value())),
            upper
        ),
        (Some(lower), None) => text!("for all above {lower}", "für alles über {lower}", lower),
        (None, None) => return version.row_label(row),
    };
    words.then(version.rows().get(row).filter(|row| row.flat).map(|_| text!("in all", "pauschal")))
}
