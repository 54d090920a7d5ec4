//! What moved a price, and fuel's share of that.

use super::page::{Align, Block, Page, RowStyle, Table};
use crate::base::number::{Figure, Number};
use crate::base::text::{Localize, Text, text};
use crate::base::unit::{Quantity, Unit};
use crate::engine::analysis::{Change, ChangeOutcome, Derivation};
use crate::language::model::{Element, Tariff, Version};

pub fn show_change(page: &mut Page, tariff: &Tariff, version: &Version, derived: &Derivation) {
    let weight = derived.fuel_weight(tariff).map(|weight| weight.as_aligned_percent());
    let share = match &derived.change {
        ChangeOutcome::NotAdjusted => None,
        ChangeOutcome::Unknown => Some(text!(
            "left out, because the values of the adjustment before are missing",
            "entfällt, weil die Werte der vorigen Anpassung fehlen"
        )),
        ChangeOutcome::Known(change) => Some(change.fuel_share(tariff).map_or_else(
            || text!("none, because the price has not changed", "entfällt, weil sich der Preis nicht geändert hat"),
            |share| share.as_aligned_percent(),
        )),
    };
    if share.is_none()
        && (version.schedule.is_none() || derived.fuel_weight(tariff).is_none_or(|weight| weight.is_zero()))
    {
        return;
    }
    page.push(Block::Subsection(
        text!("Fuel's share", "Brennstoffanteil"),
        Some("§ 24 Abs. 4 Satz 3 AVBFernwärmeV".to_owned()),
    ));
    if let ChangeOutcome::Known(change) = &derived.change {
        show_parts(page, tariff, version, derived, change);
    }
    page.push(Block::Facts(vec![
        (text!("Fuel's weight in the formula", "Gewicht der Brennstoffe in der Formel"), weight.text()),
        (text!("Fuel's share of this change", "Anteil der Brennstoffe an dieser Preisänderung"), share.text()),
    ]));
    if derived.fuel_share_of_change(tariff).is_some_and(|share| share.is_negative() || share > Number::ONE) {
        page.remark(text!(
            "A share below 0 % or above 100 % means that the elements moved in opposite directions.",
            "Ein Anteil unter 0 % oder über 100 % bedeutet, dass sich die Elemente gegenläufig entwickelt haben."
        ));
    }
}

fn show_parts(page: &mut Page, tariff: &Tariff, version: &Version, derived: &Derivation, change: &Change) {
    let unit = version.row_unit(derived.quote.value.leading_row);
    let amount = |value: &Number| Quantity::new(Figure::natural(value.clone(), 2), unit);
    let since = change.since.map_or_else(
        || text!("the base values", "den Basiswerten"),
        |date| text!("the price from {date}", "dem Preis ab {date}", date),
    );
    let caveat =
        change.provisional.then(|| text!("The earlier price is provisional.", "Der frühere Preis ist vorläufig."));
    page.say(
        text!(
            "Against {since}, the unrounded price goes from {before} to {after}.",
            "Gegenüber {since} ändert sich der ungerundete Preis von {before} auf {after}.",
            since,
            before = amount(&change.before),
            after = amount(&change.after)
        )
        .then(caveat),
    );
    page.table(parts_table(tariff, unit, derived, change));
}

fn parts_table(tariff: &Tariff, unit: &Unit, derived: &Derivation, change: &Change) -> Table {
    let mut table = Table::new([
        (text!("Element", "Preisfaktor"), Align::Left),
        (text!("Role", "Rolle"), Align::Left),
        (text!("Weight", "Gewicht"), Align::Right),
        (text!("Part", "Beitrag").then(unit.text().bracketed()), Align::Right),
        (text!("Share", "Anteil"), Align::Right),
    ]);
    let figures = |part: &Number| {
        [
            Figure::new(part.clone(), Figure::UNROUNDED).signed(),
            change.share(part).map(|share| share.as_aligned_percent()).text(),
        ]
    };
    let weight_of = |element: Element| {
        Some(derived.structure.as_ref()?.weights.iter().find(|(own, _)| *own == element)?.1.as_aligned_percent())
    };
    for (element, part) in &change.parts {
        table.row(
            [tariff.element_label(*element), tariff.role_of(*element).text(), weight_of(*element).text()]
                .into_iter()
                .chain(figures(part)),
        );
    }
    if !change.rest.is_zero() {
        table.row(
            [
                text!("Other: formula, cap or rounding", "Sonstiges: Formel, Grenze oder Rundung"),
                Text::default(),
                Text::default(),
            ]
            .into_iter()
            .chain(figures(&change.rest)),
        );
    }
    table.add(
        RowStyle::Total,
        [text!("Change", "Preisänderung"), Text::default(), Text::default()]
            .into_iter()
            .chain(figures(&change.total())),
    );
    table
}
