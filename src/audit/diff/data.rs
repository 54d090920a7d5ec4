//! Index values that differ between the data of two versions.

use std::collections::BTreeMap;

use super::{Change, Weight};
use crate::base::calendar::Period;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Quantity;
use crate::data::series::Reference;
use crate::engine::prices::Market;
use crate::language::model::{IndexId, Variable};

/// Values that were revised are named up to this number for each index.
const MOST_NAMED: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Slot {
    reference: Reference,
    period: Period,
}

struct Stated {
    value: Quantity,
    provisional: bool,
}

impl Stated {
    fn is_like(&self, other: &Stated) -> bool {
        (self.value.base_value(), self.provisional) == (other.value.base_value(), other.provisional)
    }

    fn text(&self) -> Text {
        self.value.text().then(self.provisional.then(|| text!("(provisional)", "(vorläufig)")))
    }
}

/// `None` where the data is in conflict, which the prices report.
fn values(market: &Market<'_>, id: IndexId) -> Option<BTreeMap<Slot, Stated>> {
    let merged = market.indices.series(id).ok()?;
    let all = merged.parts.iter().flat_map(|(reference, values)| {
        values.iter().map(|(period, value)| {
            let stated =
                Stated { value: Quantity::new(value.figure.clone(), &merged.unit), provisional: value.provisional };
            (Slot { reference: *reference, period: *period }, stated)
        })
    });
    Some(all.collect())
}

/// For the indices that read the same series in both versions. Another folder of data is a change in itself.
pub fn changes(old: &Market<'_>, new: &Market<'_>) -> Vec<Change> {
    let [old_paths, new_paths] = [old, new].map(|market| market.tariff.data_paths.iter().map(|path| &path.value));
    if !old_paths.eq(new_paths) {
        return Vec::new();
    }
    let (mut all, mut seen) = (Vec::new(), Vec::<IndexId>::new());
    for id in new.tariff.index_ids() {
        let index = &new.tariff[id];
        let is_same = |other: &IndexId| old.tariff[*other].reads_like(index);
        if let Some(before) = old.tariff.index_ids().find(is_same)
            && !seen.iter().any(|other| new.tariff[*other].reads_like(index))
            && let (Some(before), Some(after)) = (values(old, before), values(new, id))
        {
            seen.push(id);
            let head = new.tariff.variable_head(Variable::Index(id));
            all.extend(differences(&before, &after).into_iter().map(|Difference { aspect, old, new }| Change {
                kind: "data",
                subject: text!("Data for {name}", "Daten für {name}", name = head.name),
                aspect,
                old,
                new,
                weight: Weight::Meaning,
                span: head.span,
            }));
        }
    }
    all
}

struct Difference {
    aspect: Text,
    old: Option<Text>,
    new: Option<Text>,
}

fn differences(old: &BTreeMap<Slot, Stated>, new: &BTreeMap<Slot, Stated>) -> Vec<Difference> {
    let revised: Vec<(&Slot, &Stated, &Stated)> = new
        .iter()
        .filter_map(|(slot, now)| Some((slot, old.get(slot).filter(|before| !before.is_like(now))?, now)))
        .collect();
    let mut all: Vec<Difference> = revised
        .iter()
        .take(MOST_NAMED)
        .map(|(slot, before, now)| Difference { aspect: name(slot), old: Some(before.text()), new: Some(now.text()) })
        .collect();
    if let Some(more) = list(revised.iter().skip(MOST_NAMED).map(|(slot, ..)| *slot)) {
        all.push(Difference {
            aspect: text!("further revised values", "weitere geänderte Werte"),
            old: None,
            new: Some(more),
        });
    }
    if let Some(added) = list(new.keys().filter(|slot| !old.contains_key(slot))) {
        all.push(Difference { aspect: text!("new values", "neue Werte"), old: None, new: Some(added) });
    }
    if let Some(gone) = list(old.keys().filter(|slot| !new.contains_key(slot))) {
        all.push(Difference { aspect: text!("removed values", "entfernte Werte"), old: Some(gone), new: None });
    }
    all
}

fn name(slot: &Slot) -> Text {
    let delivery =
        slot.reference.delivery.map(|delivery| text!("delivery {delivery}", "Lieferung {delivery}", delivery));
    let details = Text::join([delivery, slot.reference.base_year.map(Text::verbatim)], ", ");
    slot.period.text().then(details.bracketed())
}

/// Many are told by their number and their first and last.
fn list<'s>(slots: impl Iterator<Item = &'s Slot>) -> Option<Text> {
    let mut periods: Vec<Period> = slots.map(|slot| slot.period).collect();
    periods.sort();
    periods.dedup();
    let (first, last, count) = (*periods.first()?, *periods.last()?, periods.len());
    if count <= MOST_NAMED {
        return Some(Period::list(periods));
    }
    Some(text!("{count} from {first} to {last}", "{count} von {first} bis {last}", first, last))
}
