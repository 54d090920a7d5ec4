//! One bill, line by line.

use std::collections::BTreeSet;

use super::page::{Align, Block, Page, RowStyle, Table};
use super::prices::{forecast_alert, trace_mark};
use crate::base::number::{Figure, Number};
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Quantity;
use crate::engine::bill::{Bill, Line, MeteredShare, TimeShare};
use crate::language::model::{ChargeId, Givens, Metering, Node, Tariff};
use crate::language::phrase::{formula, inline};
use crate::language::syntax::vocabulary::VatMethod;

pub fn euros(amount: &Number) -> Text {
    Quantity::euros(amount).text()
}

fn time(share: &TimeShare) -> Text {
    match share {
        TimeShare::Days { days, of } => text!("{days}/{of} days", "{days}/{of} Tage"),
        TimeShare::Months(units) => match TimeShare::months(*units) {
            months if months == Number::ONE => text!("1 month", "1 Monat"),
            months => text!("{months} months", "{months} Monate", months),
        },
    }
}

fn add_line(table: &mut Table, tariff: &Tariff, line: &Line) {
    let (basis, cents) = (&line.basis, |amount: &Number| Figure::cents(amount).text());
    let marks = Text::join([trace_mark(&line.trace), line.trace.published.then_some("*").text()], " ");

    let price = Text::join([basis.price.text(), marks], " ");
    table.add(
        RowStyle::Detail,
        [
            line.days.text(),
            basis
                .quantity
                .text()
                .then(line.leader.map(|leader| tariff[ChargeId(leader)].head.title_or_name()).text().bracketed()),
            price,
            line.time.as_ref().map(time).text(),
            line.gross.as_ref().map(cents).text(),
            cents(&line.net),
            line.vat_rate.as_percent(),
        ],
    );
    for slice in &basis.slices {
        let mut amounts = [Text::default(), cents(&slice.amount).bracketed()];
        amounts.rotate_left(line.gross.is_some().into());
        let cells = ["–".text().then(&slice.label), slice.quantity.text(), slice.price.text(), Text::default()];
        table.add(RowStyle::Detail, cells.into_iter().chain(amounts));
    }
    for step in &basis.steps {
        let name = step.definition.map(|id| tariff[id].head.symbol_or_title());
        let sides = [
            name.text(),
            formula::with_titles(tariff, &step.formula),
            inline(&formula::with_numbers(tariff, &step.formula, &step.operands)),
            step.formula.ty.show(&step.result, tariff),
        ];
        let share = line.metered.as_ref().filter(|metered| name.is_none() && metered.share != Number::ONE).map(
            |MeteredShare { share, .. }| {
                text!(
                    "of which this period's share is {share} %",
                    "davon entfallen {share} % auf diesen Zeitraum",
                    share = share * &Number::whole(100)
                )
            },
        );
        table.add(RowStyle::Note, [Text::join([Some(Text::join(sides, " = ")), share], ", ")]);
    }
}

fn lines(tariff: &Tariff, bill: &Bill) -> Table {
    let (left, right) = (|heading| (heading, Align::Left), |heading| (heading, Align::Right));
    let mut table = Table::new([
        left(text!("Charge and period", "Entgelt und Zeitraum")),
        right(text!("Quantity", "Menge")),
        right(text!("Price", "Preis")),
        right(text!("Time", "Zeitanteil")),
        right(text!("Gross (EUR)", "Brutto (EUR)")),
        (text!("Net (EUR)", "Netto (EUR)"), Align::RightBold),
        right(text!("VAT", "USt.")),
    ]);
    for (position, charge) in tariff.charges.iter().enumerate() {
        let own = bill.lines.iter().filter(|line| line.charge == position);
        // A quantity that was never given, and is nothing by default, would only be noise.
        let is_noise = |line: &Line| {
            let is_by_default = |metered: &MeteredShare| metered.meters.iter().all(|id| tariff[*id].default.is_some());
            line.net.is_zero()
                && line.basis.quantity.as_ref().is_some_and(|quantity| quantity.figure.value.is_zero())
                && line.metered.as_ref().is_some_and(is_by_default)
        };
        if !own.clone().all(is_noise) {
            table.row([charge.head.title_or_name().text().then(charge.head.notes.clause.text().bracketed())]);
            own.clone().for_each(|line| add_line(&mut table, tariff, line));
            // Otherwise a minimum quantity would stand there without a reason.
            let has_limit = charge.amount.walk().any(|part| matches!(part.node, Node::Extreme(..)));
            if has_limit && own.clone().all(|line| line.basis.steps.is_empty()) {
                table.add(
                    RowStyle::Note,
                    [text!("Worked out as", "Berechnet als").labelling(formula::with_titles(tariff, &charge.amount))],
                );
            }
        }
    }
    table
}

fn totals(bill: &Bill, paid: Option<&Number>) -> Table {
    let mut table = Table::new([(Text::default(), Align::Left), (Text::default(), Align::Right)]);
    table.row([text!("Net", "Nettobetrag"), euros(&bill.net())]);
    for total in &bill.vat {
        table.row([
            text!(
                "VAT at {rate} on {net}",
                "Umsatzsteuer {rate} auf {net}",
                rate = total.rate.as_percent(),
                net = euros(&total.net)
            ),
            euros(&total.vat),
        ]);
    }
    table.add(RowStyle::Total, [text!("Gross", "Bruttobetrag"), euros(&bill.gross())]);
    if let Some(paid) = paid {
        let balance = bill.gross() - paid;
        table.row([text!("Instalments paid", "Geleistete Abschläge"), euros(&-paid)]);
        table.add(
            RowStyle::Total,
            [
                if balance.is_negative() { text!("Credit", "Guthaben") } else { text!("Still to pay", "Nachzahlung") },
                euros(&balance.abs()),
            ],
        );
    }
    table
}

fn show_splits(page: &mut Page, tariff: &Tariff, bill: &Bill) {
    for (id, usage) in bill.usages.iter().filter(|(_, usage)| !usage.during(bill.days).is_zero()) {
        let lines =
            bill.lines.iter().filter(|line| line.metered.as_ref().is_some_and(|metered| metered.meters.contains(id)));
        let starts: BTreeSet<_> = lines
            .flat_map(|line| [line.days.first, line.days.last.next()])
            .chain([bill.days.first, bill.days.last.next()])
            .collect();
        if starts.len() < 3 {
            continue;
        }
        let (unit, name) = (tariff[*id].kind.unit(), tariff[*id].head.title_or_name());
        page.push(Block::Subsection(
            text!("How {name} is split", "Aufteilung: {name}"),
            Some("§ 24 Abs. 3 AVBFernwärmeV".to_owned()),
        ));
        let mut table = Table::new([
            (text!("Period", "Zeitraum"), Align::Left),
            (text!("Weight", "Gewicht"), Align::Right),
            (text!("Quantity", "Menge"), Align::Right),
            (text!("Found by", "Ermittelt durch"), Align::Left),
        ]);
        let method = match &usage.metering {
            Metering::ByDays => text!("split by days", "Aufteilung nach Tagen"),
            Metering::ByMonths(weights) => text!("split by {weights}", "Aufteilung nach {weights}", weights),
        };
        let weight = |days| Figure::natural(usage.weight(days).round(3), 0).text();
        for (first, next) in starts.iter().zip(starts.iter().skip(1)) {
            let days = crate::base::calendar::Days { first: *first, last: next.previous() };
            let (weight, how) = if usage.is_given_for(days) {
                (Text::default(), text!("reading", "Ablesung"))
            } else {
                (weight(days), method.clone())
            };
            table.row([days.text(), weight, unit.show(&usage.during(days)).text(), how]);
        }
        let is_weighted = table.rows.iter().any(|(_, cells)| cells.last() == Some(&method));
        let all_split = table.rows.iter().all(|(_, cells)| cells.last() == Some(&method));
        table.add(
            RowStyle::Total,
            [
                text!("In all", "Gesamt"),
                all_split.then(|| weight(bill.days)).text(),
                unit.show(&usage.during(bill.days)).text(),
            ],
        );
        page.table(table);
        page.remark(is_weighted.then(|| about_weights(&usage.metering)).text());
    }
}

fn about_weights(metering: &Metering) -> Text {
    let weight = match metering {
        Metering::ByDays => text!(
            "The weight of a period is the number of its days.",
            "Das Gewicht eines Zeitraums ist die Zahl seiner Tage."
        ),
        Metering::ByMonths(weights) => text!(
            "Each month has a weight for how much heating it usually takes; from January to December: {list}. A part of a month counts by its days.",
            "Jeder Monat hat ein Gewicht dafür, wie viel in ihm üblicherweise geheizt wird; von Januar bis Dezember: {list}. Ein angebrochener Monat zählt nach Tagen.",
            list = Text::join(weights.0.iter().map(|weight| Figure::natural(weight.round(2), 0)), "; ")
        ),
    };
    text!(
        "Where there is no reading, the quantity is shared out in proportion to the weights.",
        "Wo keine Ablesung vorliegt, wird die Menge im Verhältnis der Gewichte verteilt."
    )
    .then(weight)
}

pub fn page(tariff: &Tariff, givens: &Givens, bill: &Bill, paid: Option<&Number>) -> Page {
    let mut page = Page::about(
        tariff,
        text!("Calculation of the bill for {days}", "Berechnung für den Zeitraum {days}", days = bill.days),
    );
    if bill.trace.forecast {
        page.push(forecast_alert());
    } else if bill.trace.provisional {
        page.push(Block::Alert(text!(
            "This bill is provisional: some index values are not final or not yet published.",
            "Diese Abrechnung ist vorläufig: Einige Indexwerte sind nicht endgültig oder noch nicht veröffentlicht."
        )));
    }
    page.push(Block::Facts(super::term::entered(tariff, givens)));
    page.table(lines(tariff, bill));
    let published = bill.trace.published.then(|| {
        text!("* A published price, or one that follows from it.", "* Veröffentlichter oder daraus abgeleiteter Preis.")
    });
    let sliced = bill.lines.iter().any(|line| line.basis.slices.len() > 1).then(|| {
        text!("Tiers are added up before the line is rounded.", "Stufen werden addiert, bevor die Zeile gerundet wird.")
    });
    let gross = bill.lines.iter().any(|line| line.gross.is_some()).then(|| {
        text!(
            "Lines with a gross amount are worked out from gross prices; VAT is taken out of their sum.",
            "Zeilen mit Bruttobetrag sind aus Bruttopreisen berechnet; die Umsatzsteuer wird aus ihrer Summe herausgerechnet."
        )
    });
    let method = (bill.vat_method == VatMethod::End).then(|| bill.vat_method.text());
    page.remark(Text::join([published, sliced, gross, method], " "));
    page.table(totals(bill, paid));
    page.remark(text!("This is a calculation, not an invoice.", "Dies ist eine Berechnung und keine Rechnung."));
    show_splits(&mut page, tariff, bill);
    page
}
