//! A price's indices side by side, period by period, and where each can be looked up.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::Sheet;
use crate::base::calendar::{Date, Days, Period};
use crate::base::number::Figure;
use crate::base::text::{Localize, Text, provisional_mark, text};
use crate::engine::analysis::Derivation;
use crate::engine::indices::{Entry, EntryKind, Reading};
use crate::language::model::{Index, IndexBase, IndexId, PriceId, Tariff, Version};
use crate::language::{catalogue, phrase};
use crate::report::derivation;
use crate::report::page::{Align, Block, Link, Page, RowStyle, Table};

/// More would not fit the width of a page.
const MOST_COLUMNS: usize = 7;

struct Column<'c> {
    index: &'c Index,
    entries: &'c [Entry],
    /// Before any rounding.
    mean: Option<&'c Figure>,
    value: Option<&'c Figure>,
    base: Option<&'c Figure>,
    /// How the value and its base come about.
    notes: Text,
}

/// One matrix for each adjustment whose values the price reads; a chain reads two.
pub fn of_readings(page: &mut Page, tariff: &Tariff, derived: &Derivation) {
    let mut by_date: BTreeMap<Date, Vec<Column<'_>>> = BTreeMap::new();
    for reading in &derived.readings {
        let index = &tariff[reading.index];
        by_date.entry(reading.adjustment).or_default().push(Column {
            index,
            entries: &reading.entries,
            mean: Some(&reading.mean).filter(|_| !reading.entries.is_empty()),
            value: Some(&reading.value),
            base: reading.base.as_ref(),
            notes: notes_on(tariff, index, reading),
        });
    }
    let mut described = HashSet::new();
    for (date, columns) in by_date.iter().rev() {
        show(page, &text!("For {date}", "Zum {date}", date), columns);
        let is_new = |column: &&Column<'_>| described.insert((column.index.head.span, column.notes.clone()));
        page.push(Block::Sources(columns.iter().filter(is_new).map(source).collect()));
    }
}

/// For a formula that has yet to apply, or whose data is missing.
pub fn of_base_values(page: &mut Page, sheet: &Sheet<'_>, version: &Version, price: PriceId) {
    let column = |id: IndexId| {
        let index = &sheet.list.tariff[id];
        let (base, entries) = (
            index.base_in(Some(price)),
            sheet.base_entries.get(&id).filter(|_| index.further_base(Some(price)).is_none()),
        );
        let notes = base.filter(|base| is_described(base)).map(derivation::base_note).text().sentence();
        Column {
            index,
            entries: entries.map_or(&[], Vec::as_slice),
            mean: None,
            value: None,
            base: base.map(|base| &base.figure),
            notes,
        }
    };
    let columns: Vec<Column<'_>> = version.reads.indices().into_iter().map(column).collect();
    show(page, &text!("Base values", "Basiswerte"), &columns);
    page.push(Block::Sources(columns.iter().map(source).collect()));
}

fn is_described(base: &IndexBase) -> bool {
    base.over.is_some() || base.year.is_some()
}

fn notes_on(tariff: &Tariff, index: &Index, reading: &Reading) -> Text {
    let delivery =
        reading.delivery.map(|delivery| text!("For delivery in {delivery}", "Lieferzeitraum {delivery}", delivery));
    let notes = [
        derivation::without_entries(tariff, reading),
        delivery,
        Some(derivation::value_note(index, reading)),
        derivation::note_on_base(index, reading)
            .filter(|_| reading.rebased.is_some() || index.base_in(reading.price).is_some_and(is_described)),
    ];
    Text::join(notes.iter().flatten().map(Text::sentence), " ")
}

fn source(column: &Column<'_>) -> (Text, Option<Link>) {
    let Column { index, entries, notes, .. } = column;
    let data: BTreeSet<&str> = entries.iter().filter_map(|entry| entry.source.as_deref()).collect();
    let data = (!data.is_empty()).then(|| text!("Data", "Daten").labelling(Text::join(data, "; ")).sentence());
    let how = Text::join(
        [phrase::averaging(index).sentence(), notes.clone(), data.text(), phrase::clause::index_source(index)],
        " ",
    );
    let table = index.series.as_ref().and_then(|series| series.table.as_deref()).filter(|_| index.values.is_empty());
    let address = index.link.clone().or(table.map(catalogue::link));
    let link = address.as_deref().and_then(Link::to);
    (index.head.label().text().labelling(how).then(address.filter(|_| link.is_none())), link)
}

fn show(page: &mut Page, corner: &Text, all: &[Column<'_>]) {
    for columns in all.chunks(MOST_COLUMNS) {
        let heading =
            |column: &Column<'_>| Text::join([column.index.head.label().text(), column.index.unit.text()], ", ");
        let headings = columns.iter().map(|column| (heading(column), Align::Right));
        let mut table =
            Table { is_matrix: true, ..Table::new([(corner.clone(), Align::Left)].into_iter().chain(headings)) };
        let mut add = |style, label: Text, cell: &dyn Fn(&Column<'_>) -> Text| {
            let cells: Vec<Text> = columns.iter().map(cell).collect();
            if !cells.iter().all(Text::is_empty) {
                table.add(style, [label].into_iter().chain(cells));
            }
        };
        let (rows, spread) = periods(columns);
        for period in rows {
            let holds = |entry: &&Entry| {
                entry.period.days == period.days
                    || (spread.contains(&entry.period.days) && entry.period.days.covers(period.days))
            };
            add(RowStyle::Plain, period.text(), &|column| singles(column).find(holds).map(entry_cell).text());
        }
        add(RowStyle::Plain, text!("Mean", "Mittelwert"), &mean_cell);
        add(RowStyle::Total, text!("In the formula", "Wert in der Formel"), &|column| {
            column.value.map(derivation::approximately).text()
        });
        add(RowStyle::Plain, text!("Base value", "Basiswert"), &|column| column.base.text());
        remarks(columns).into_iter().for_each(|remark| table.add(RowStyle::Note, [remark]));
        page.table(table);
    }
}

fn singles<'c>(column: &Column<'c>) -> impl Iterator<Item = &'c Entry> + use<'c> {
    column.entries.iter().filter(|entry| entry.kind != EntryKind::WholeWindow)
}

/// The rows, and the longer periods that shorter rows fill exactly: a quarter's value stands in each of its months.
fn periods(columns: &[Column<'_>]) -> (Vec<Period>, BTreeSet<Days>) {
    let all: BTreeMap<Days, Period> =
        columns.iter().flat_map(singles).map(|entry| (entry.period.days, entry.period)).collect();
    let is_filled = |days: &Days| {
        let within = all.range(Days::single(days.first)..).map(|(own, _)| own).take_while(|own| own.first <= days.last);
        let parts = within.filter(|own| *own != days && days.covers(**own));
        parts.fold(days.first, |next, part| if part.first == next { part.last.next() } else { next }) > days.last
    };
    let spread: BTreeSet<Days> = all.keys().copied().filter(is_filled).collect();
    (all.values().copied().filter(|period| !spread.contains(&period.days)).collect(), spread)
}

fn entry_cell(entry: &Entry) -> Text {
    let is_provisional = entry.provisional || matches!(entry.kind, EntryKind::Carried(_));
    provisional_mark(is_provisional).then(&entry.figure).then(entry.weight.text().bracketed())
}

fn mean_cell(column: &Column<'_>) -> Text {
    match column.entries {
        [whole] if whole.kind == EntryKind::WholeWindow => entry_cell(whole),
        [] | [_] => Text::default(),
        _ => column.mean.map(derivation::approximately).text(),
    }
}

fn remarks(columns: &[Column<'_>]) -> Vec<Text> {
    let of_column = |column: &Column<'_>| {
        let is_notable = |entry: &&Entry| {
            entry.hole.is_some() || matches!(entry.kind, EntryKind::Carried(_) | EntryKind::WholeWindow)
        };
        let notable: Vec<&Entry> = column.entries.iter().filter(is_notable).collect();
        let alike = notable.chunk_by(|first, next| derivation::entry_note(first) == derivation::entry_note(next));
        let said = alike.filter_map(|run| {
            Some(Period::list(run.iter().map(|entry| entry.period)).labelling(derivation::entry_note(run.first()?)))
        });
        (!notable.is_empty())
            .then(|| Text::join([phrase::formula::called(&column.index.head), Text::join(said, "; ")], ", "))
    };
    let is_weighted = columns.iter().flat_map(singles).any(|entry| entry.weight.is_some());
    columns
        .iter()
        .filter_map(of_column)
        .chain(is_weighted.then(|| text!("Weights are in brackets.", "In Klammern stehen die Gewichte.")))
        .collect()
}
