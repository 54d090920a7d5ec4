//! Checks what departs from a price's formula: figures charged in its place, and a threshold.

use super::checker::Checker;
use super::timeline::overlap;
use crate::base::calendar::Date;
use crate::base::diagnostic::Code;
use crate::base::number::Figure;
use crate::base::text::text;
use crate::language::model::{Charged, Version};
use crate::language::syntax::ast::{self, ChargedRow};

impl Checker<'_> {
    /// A table's figures stand in one line, or in one each under the same days.
    pub fn charged(&mut self, rows: &[ChargedRow], version: &Version) -> Vec<Charged> {
        let mut sorted: Vec<&ChargedRow> = rows.iter().collect();
        sorted.sort_by_key(|row| row.days);
        let mut all: Vec<Charged> = Vec::new();
        for lines in sorted.chunk_by(|first, second| first.days == second.days) {
            let Some(&&ChargedRow { mut days, is_open, span, .. }) = lines.first() else { continue };
            if is_open {
                let next = sorted.iter().find(|row| row.days.first > days.first);
                days.last = next.map_or(Date::LATEST, |next| next.days.first.previous());
            }
            let earlier = all.last().filter(|earlier| earlier.days.overlap(days).is_some());
            self.diagnostics.extend(earlier.map(|earlier| overlap(span, earlier.span)));
            let fewest = version.rounding.as_ref().map_or(2, |rounding| rounding.decimals);
            let figure = |(row, amount)| {
                let figure = self.figure_in(amount, Some(version.row_unit(row)));
                Figure::new(figure.value, figure.decimals.max(fewest))
            };
            let charged = Charged {
                days,
                figures: lines.iter().flat_map(|line| &line.amounts).enumerate().map(figure).collect(),
                span,
            };
            self.check_charged(&charged, version);
            all.push(charged);
        }
        all
    }

    fn check_charged(&mut self, charged: &Charged, version: &Version) {
        let (name, rows, figures) = (&version.head.name, version.row_count(), charged.figures.len());
        if figures != rows {
            let message = text!(
                "{name} needs one figure for each of its rows: {rows}, not {figures}",
                "{name} braucht je Preiszeile einen Wert: {rows}, nicht {figures}"
            );
            let help = text!(
                "List them in the order of the table, with a comma and a blank between them.",
                "Führen Sie sie in der Reihenfolge der Tabelle auf, getrennt durch Komma und Leerzeichen."
            );
            self.error(Code::InvalidValue, charged.span, message, help);
        }
        if version.valid.overlap(charged.days).is_none() {
            let message = text!(
                "This version of {name} does not hold on these days",
                "Diese Fassung von {name} gilt an diesen Tagen nicht"
            );
            let help = text!(
                "Move the row to the version that does.",
                "Verschieben Sie die Zeile in die Fassung, die dann gilt."
            );
            self.error(Code::NotInForce, charged.span, message, help);
        }
    }

    pub fn check_threshold(&mut self, block: &ast::Price, version: &Version) {
        let Some(threshold) = block.threshold.as_ref().filter(|_| version.first_adjustment().is_none()) else { return };
        let message = text!(
            "A threshold compares with the price before, so the adjustments need a start",
            "Eine Schwelle vergleicht mit dem bisherigen Preis; die Anpassungen brauchen deshalb einen Anfang"
        );
        let help = text!(
            "Name the first one: adjusts yearly from 2027-01-01",
            "Nennen Sie die erste: adjusts yearly from 2027-01-01"
        );
        self.error(Code::AdjustsMissing, threshold.span, message, help);
    }
}
