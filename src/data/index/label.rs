//! The labels of a cross table, and the series and period that those around a value make.

use super::collect::{Description, is_percent};
use super::periods::part_in;
use crate::base::calendar::{Grain, MonthOfYear, Period, read_period};
use crate::data::series::{Facet, Identity, Measured};
use crate::data::table::heading;

#[derive(Clone, PartialEq)]
pub enum Label {
    Year(i32),
    /// A month or quarter of whichever year, by a month in it.
    Part(Grain, MonthOfYear),
    Period(Period),
    Unit(Measured),
    Words(String),
    Nothing,
}

impl Label {
    pub fn of(text: &str) -> Label {
        if text.is_empty() || heading::is_one_of(text, &["jahresdurchschnitt", "annualaverage"]) {
            return Label::Nothing;
        }
        match (read_period(text, None), part_in(text, 2000).filter(|_| text.len() > 1)) {
            (Ok(period), _) if period.grain == Grain::Year => Label::Year(period.days.first.year()),
            (Ok(period), _) => Label::Period(period),
            (_, Some(part)) if matches!(part.grain, Grain::Month | Grain::Quarter) => {
                Label::Part(part.grain, part.days.first.month().of_year())
            }
            _ => heading::measured(text)
                .filter(|_| text.len() > 1 || text == "%")
                .map_or_else(|| Label::Words(text.to_owned()), Label::Unit),
        }
    }

    pub fn timeless(labels: &[Label]) -> Vec<Label> {
        labels.iter().filter(|label| !label.is_time() && **label != Label::Nothing).cloned().collect()
    }

    pub fn is_time(&self) -> bool {
        matches!(self, Label::Year(_) | Label::Part(..) | Label::Period(_))
    }
}

/// Labels, from the outermost in, that the next row or column inherits where it leaves them empty.
#[derive(Clone, Default)]
pub struct Inherited(pub Vec<Label>);

impl Inherited {
    pub fn advance<'t>(&mut self, texts: impl Iterator<Item = &'t str>, read: impl Fn(usize, &str) -> Label) {
        let mut changed = false;
        for (level, text) in texts.enumerate() {
            self.0.resize(self.0.len().max(level + 1), Label::Nothing);
            let Some(label) = self.0.get_mut(level).filter(|_| changed || !text.is_empty()) else { continue };
            let new = read(level, text);
            changed |= *label != new;
            *label = new;
        }
    }
}

pub fn period_of<'l>(labels: impl Iterator<Item = &'l Label>) -> Option<Period> {
    let (mut year, mut part) = (None, None);
    for label in labels {
        match label {
            Label::Period(period) => return Some(*period),
            Label::Year(own) => year = Some(*own),
            Label::Part(grain, month) => part = Some((*grain, *month)),
            _ => {}
        }
    }
    let (grain, month) = part.unwrap_or((Grain::Year, MonthOfYear::JANUARY));
    Some(Period::around(month.of(year?).first_day(), grain))
}

/// `None` for a rate of change.
pub fn describe(
    left: &[Label],
    above: &[Label],
    table: &str,
    stated: Option<&(&str, Measured)>,
) -> Option<Description> {
    let (mut facets, mut measure, mut measured) = (Vec::<Facet>::new(), Vec::new(), None);
    for (labels, is_above) in [(left, false), (above, true)] {
        let mut after_code = false;
        for label in labels {
            match label {
                Label::Unit(unit) => measured = Some(unit.clone()),
                Label::Words(words) if heading::names_a_change(words) => return None,
                Label::Words(words) => {
                    let (name, unit) = if table.is_empty() {
                        heading::name_and_unit(words)
                    } else {
                        heading::name_and_marked_unit(words)
                    };
                    measured = measured.or(Some(unit).filter(|unit| *unit != Measured::Unstated));
                    match facets.last_mut().filter(|_| after_code) {
                        _ if is_code(name) || table.is_empty() => facets.push(Facet::new(name, "")),
                        Some(coded) => *coded = Facet::new(&coded.code, name),
                        None if is_above => measure.push(name),
                        None => facets.push(Facet::new("", name)),
                    }
                    after_code = is_code(name);
                }
                _ => {}
            }
        }
    }
    if let Some((name, unit)) = stated.filter(|_| measured.is_none()) {
        measured = Some(unit.clone());
        measure.extend(measure.is_empty().then_some(*name));
    }
    let identity = Identity { facets, measure: Facet::new("", &measure.join(" ")), table: Facet::new(table, "") };
    match measured.unwrap_or_default() {
        measured if table.is_empty() => Some(Description { identity, measured, source: None }),
        measured => (!is_percent(&measured)).then(|| Description::from_destatis(identity, measured)),
    }
}

fn is_code(words: &str) -> bool {
    words.len() <= 24 && !words.contains(char::is_lowercase)
}
