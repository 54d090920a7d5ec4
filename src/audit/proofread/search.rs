//! Finds the stretch of a text that has most of a group's figures, each near its neighbours.

use std::collections::HashSet;

use super::figures::{Group, Order, Sought, levelled};
use super::mentions::{Measure, Mention};
use super::passages::Passages;
use crate::base::budget;
use crate::base::number::Number;
use crate::base::source::Span;
use crate::language::syntax::{base_owner, name_key};

/// Bytes from one figure to the next.
const LIST_GAP: usize = 900;
const FORMULA_GAP: usize = 160;
const LOOSE_GAP: usize = 2_500;

pub struct Search<'s> {
    pub passages: &'s Passages<'s>,
    pub mentions: &'s [Mention],
    /// Of the file's prices and indices.
    pub names: HashSet<String>,
    pub cues: HashSet<String>,
}

/// A group's figures in the order that fits the text best, each with its place among the mentions.
pub type Matches<'g> = Vec<(&'g Sought, Option<usize>)>;

/// The best run of matches that ends in this one.
struct Step {
    figure: usize,
    mention: usize,
    score: i64,
    before: Option<usize>,
}

fn has_value(sought: &Sought, mention: &Mention) -> bool {
    if let (Some(own), Some(other), Some(value)) = (&sought.unit, &mention.unit, sought.values.first())
        && own.dimension() == other.dimension()
    {
        return mention.readings.iter().any(|reading| other.to_base(reading) == own.to_base(value));
    }
    match sought.measure {
        Measure::Unknown if matches!(mention.measure, Measure::Days | Measure::Months) => {
            sought.values.first() == mention.readings.get(1)
        }
        Measure::Unknown => sought.values.iter().any(|value| mention.readings.contains(value)),
        measure => measure == mention.measure && sought.values.first() == mention.readings.first(),
    }
}

/// A subscript, or a number that the file does not look for.
pub fn is_filler(mention: &Mention) -> bool {
    mention.is_in_words || mention.readings.iter().any(|value| [Number::ZERO, Number::ONE].contains(value))
}

fn stem(name: &str) -> String {
    name.chars().take_while(|c| c.is_alphabetic()).collect()
}

impl<'s> Search<'s> {
    pub fn find<'g>(&self, group: &'g Group<'_>) -> Matches<'g> {
        let (years, figures): (Vec<&Sought>, Vec<&Sought>) =
            group.rows.iter().flatten().partition(|sought| sought.measure == Measure::BaseYear);
        let mut matches = match (group.order, figures.as_slice()) {
            (_, [only]) => vec![(*only, self.alone(only, group))],
            (Order::Any, _) => self.in_any_order(&figures, group),
            (Order::Formula, _) => self.formula(&figures, group),
            (Order::List, _) => self.in_any_layout(group),
        };
        let base = matches.first().and_then(|(_, found)| *found);
        matches.extend(years.into_iter().map(|year| (year, self.base_year(year, base))));
        matches
    }

    fn candidates(&self, sought: &'s Sought) -> impl Iterator<Item = (usize, &'s Mention)> + use<'s> {
        let affordable = if budget::spend(self.mentions.len()) { 400 } else { 0 };
        self.mentions.iter().enumerate().filter(|(_, mention)| has_value(sought, mention)).take(affordable)
    }

    /// How much the words around a mention speak of a group; below zero where they speak of another base value.
    pub fn affinity(&self, mention: &Mention, group: &Group<'_>) -> i64 {
        let near = self.passages.around(mention.span, 350, 150);
        let (own, words) = (stem(&group.head.name), levelled(near));
        let is_named = !own.is_empty() && near.split(|c: char| !c.is_alphabetic()).any(|word| word == own);
        let cues = group.cues.iter().filter(|cue| words.contains(cue.as_str())).count().min(3);
        let by_base = match group.base_of.and(self.base_before(mention)) {
            Some(named) if named == own => 4,
            Some(_) => return -1,
            None if self.is_about_something_else(mention, group) => return -1,
            None => 0,
        };
        by_base + i64::from(is_named) + i64::try_from(cues).unwrap_or(0)
    }

    /// A period of the term must have its cue in its own sentence. A base value must not have only another's there.
    fn is_about_something_else(&self, mention: &Mention, group: &Group<'_>) -> bool {
        if group.base_of.is_none() && !group.head.name.is_empty() {
            return false;
        }
        let sentence = self.passages.sentence(mention.span);
        let (words, own) = (levelled(&sentence), stem(&group.head.name));
        let is_own = group.cues.iter().any(|cue| words.contains(cue))
            || (!own.is_empty() && sentence.split(|c: char| !c.is_alphabetic()).any(|word| word == own));
        !is_own && (group.base_of.is_none() || self.cues.iter().any(|cue| words.contains(cue)))
    }

    /// The `X` of the last `X₀` before a mention in its line.
    fn base_before(&self, mention: &Mention) -> Option<String> {
        let before =
            self.passages.around(Span::new(mention.span.start, mention.span.start), 350, 0).rsplit('\n').next()?;
        let words = before.rsplit(|c: char| !c.is_alphanumeric() && c != '_');
        let mut owners = words.filter_map(|word| Some(stem(base_owner(&name_key(word))?)));
        owners.find(|owner| self.names.iter().any(|name| stem(name) == *owner))
    }

    fn alone(&self, sought: &Sought, group: &Group<'_>) -> Option<usize> {
        let digits = sought.values.first().map_or(0, |value| digits(value).trim_matches('0').len());
        // A deadline's title is in the file's words, and so many digits are no coincidence in prose.
        let is_in_column = |mention: &Mention| !self.passages.around(mention.span, 24, 0).contains(char::is_alphabetic);
        let needs_cue = digits < 3 && (sought.measure == Measure::Unknown || group.head.name.is_empty());
        let rated = self
            .candidates(sought)
            .filter(|(_, mention)| {
                !(is_in_column(mention) && group.base_of.is_some() && self.is_defined_elsewhere(group))
            })
            .map(|(position, mention)| (position, self.affinity(mention, group)));
        let (position, _) =
            rated.filter(|(_, affinity)| *affinity >= i64::from(needs_cue)).min_by_key(|(_, affinity)| -affinity)?;
        Some(position)
    }

    /// Whether the text has a sentence that gives this base value, which a bare table of figures cannot stand in for.
    fn is_defined_elsewhere(&self, group: &Group<'_>) -> bool {
        let own = Some(stem(&group.head.name));
        budget::spend(20 * self.mentions.len())
            && self
                .mentions
                .iter()
                .any(|mention| mention.measure != Measure::Unknown && self.base_before(mention) == own)
    }

    /// The one beside the base value, if there is one; else a footnote may have it.
    fn base_year(&self, year: &Sought, base: Option<usize>) -> Option<usize> {
        let beside = base.and_then(|base| {
            let (value, next) = (self.mentions.get(base)?, self.mentions.get(base + 1)?);
            (next.measure == Measure::BaseYear && next.span.start - value.span.end < 40).then_some((base + 1, next))
        });
        match beside {
            Some((position, mention)) => has_value(year, mention).then_some(position),
            None => self
                .candidates(year)
                .map(|(position, _)| position)
                .min_by_key(|position| position.abs_diff(base.unwrap_or(0))),
        }
    }

    fn in_any_order<'g>(&self, figures: &[&'g Sought], group: &Group<'_>) -> Matches<'g> {
        let candidates: Vec<Vec<(usize, &Mention)>> =
            figures.iter().map(|sought| self.candidates(sought).collect()).collect();
        let around = |centre: &Mention| {
            let distance = |mention: &Mention| mention.span.start.abs_diff(centre.span.start);
            let nearest = |own: &Vec<(usize, &Mention)>| {
                own.iter()
                    .filter(|(_, own)| distance(own) <= LOOSE_GAP)
                    .min_by_key(|(_, own)| distance(own))
                    .map(|(position, _)| *position)
            };
            candidates.iter().map(nearest).collect::<Vec<_>>()
        };
        let rated =
            candidates.iter().flatten().take(400).map(|(_, centre)| (around(centre), self.affinity(centre, group)));
        let best = rated.min_by_key(|(found, affinity)| {
            let (first, last) = (found.iter().flatten().min().copied(), found.iter().flatten().max().copied());
            (
                std::cmp::Reverse(found.iter().flatten().count()),
                -affinity.min(&1),
                last.unwrap_or(0) - first.unwrap_or(0),
            )
        });
        let found = best.map(|(found, _)| found).unwrap_or_default();
        figures.iter().enumerate().map(|(position, sought)| (*sought, found.get(position).copied().flatten())).collect()
    }

    /// A constant that the text gives in the formula's legend stands outside it.
    fn formula<'g>(&self, figures: &[&'g Sought], group: &Group<'_>) -> Matches<'g> {
        let (mut matches, _) = self.in_order(figures, group);
        let Some(centre) =
            matches.iter().find_map(|(_, found)| self.mentions.get((*found)?)).map(|mention| mention.span.start)
        else {
            return matches;
        };
        for (sought, found) in matches
            .iter_mut()
            .filter(|(sought, found)| found.is_none() && sought.values.iter().all(|value| *value > Number::ONE))
        {
            *found = self
                .candidates(sought)
                .find(|(_, own)| own.span.start.abs_diff(centre) <= LOOSE_GAP && own.measure != Measure::Unknown)
                .map(|(position, _)| position);
        }
        matches
    }

    fn in_any_layout<'g>(&self, group: &'g Group<'_>) -> Matches<'g> {
        let by_rows: Vec<&Sought> = group.rows.iter().flatten().collect();
        let mirrored: Vec<&Sought> = group.rows.iter().flat_map(|row| row.iter().rev()).collect();
        let firsts = group.rows.iter().filter_map(|row| row.split_last()).flat_map(|(_, others)| others);
        let by_columns: Vec<&Sought> = firsts.chain(group.rows.iter().filter_map(|row| row.last())).collect();
        let rated = [by_rows, mirrored, by_columns].map(|figures| self.in_order(&figures, group));
        // The plain layout wins a tie, so that a slip is not explained away by another.
        let best =
            rated.into_iter().min_by_key(|(matches, _)| matches.iter().filter(|(_, found)| found.is_none()).count());
        best.map(|(matches, _)| matches).unwrap_or_default()
    }

    fn in_order<'g>(&self, figures: &[&'g Sought], group: &Group<'_>) -> (Matches<'g>, i64) {
        let fitting = |(figure, sought): (usize, &&'g Sought)| {
            let own = self
                .candidates(sought)
                .filter(|(_, mention)| group.order != Order::Formula || self.fits_formula(sought, mention, figures));
            own.map(|(mention, own)| Step { figure, mention, score: 1_000 + self.affinity(own, group), before: None })
                .collect::<Vec<_>>()
        };
        let mut steps: Vec<Step> = figures.iter().enumerate().flat_map(fitting).collect();
        steps.sort_by_key(|step| step.mention);
        for position in 0..steps.len() {
            let (earlier, [own, ..]) = steps.split_at_mut(position) else { break };
            let rated = earlier
                .iter()
                .enumerate()
                .rev()
                .take(200)
                .filter_map(|(before, step)| Some((before, step.score - self.cost(step, own, group.order)?)));
            if let Some((before, score)) = rated.max_by_key(|(_, score)| *score).filter(|(_, score)| *score > 0) {
                (own.before, own.score) = (Some(before), own.score + score);
            }
        }
        let mut matches: Matches<'g> = figures.iter().map(|sought| (*sought, None)).collect();
        let last = steps.iter().min_by_key(|step| -step.score);
        for step in std::iter::successors(last, |step| steps.get(step.before?)) {
            matches.get_mut(step.figure).into_iter().for_each(|(_, found)| *found = Some(step.mention));
        }
        (matches, last.map_or(0, |step| step.score))
    }

    /// The sign must agree, and a weight must not belong to another of the formula's indices.
    fn fits_formula(&self, sought: &Sought, mention: &Mention, all: &[&Sought]) -> bool {
        let weighs = |figure: &Sought| figure.factor_of.as_deref().map(stem) == mention.factor_of.as_deref().map(stem);
        let is_base = |name: &Option<String>| name.as_deref().and_then(base_owner).is_some();
        let is_upside_down = weighs(sought) && is_base(&sought.factor_of) != is_base(&mention.factor_of);
        let is_anothers = mention.factor_of.is_some()
            && sought.factor_of.is_some()
            && !weighs(sought)
            && all.iter().any(|other| weighs(other));
        sought.is_negative == mention.is_negative && !is_anothers && !is_upside_down && !mention.is_in_words
    }

    /// `None` where one cannot follow the other.
    fn cost(&self, from: &Step, to: &Step, order: Order) -> Option<i64> {
        let missed = to.figure.checked_sub(from.figure + 1)?;
        let [first, between @ .., last] = self.mentions.get(from.mention..=to.mention)? else { return None };
        let gap = if order == Order::Formula { FORMULA_GAP } else { LIST_GAP };
        if last.span.start - first.span.end > gap * (missed + 1).min(3) {
            return None;
        }
        let skipped = between.iter().filter(|mention| !is_filler(mention)).count();
        (order != Order::Formula || skipped <= missed)
            .then(|| 10 * i64::try_from(skipped.abs_diff(missed).min(50)).unwrap_or(0))
    }

    /// What the text has where a figure is missing: most alike in its digits, and near where it should be.
    pub fn nearest(&self, matches: &Matches<'_>, position: usize, group: &Group<'_>) -> Option<usize> {
        let (sought, _) = matches.get(position)?;
        let wanted = sought.values.first().map(digits).unwrap_or_default();
        let found = || matches.iter().enumerate().filter_map(|(own, (_, found))| Some((own, (*found)?)));
        let expected = found()
            .min_by_key(|(own, _)| own.abs_diff(position))
            .map(|(own, found)| (found + position).saturating_sub(own));
        let is_free = |own: &usize| found().all(|(_, taken)| taken != *own);
        let comparable = self.mentions.iter().enumerate().filter(|(own, mention)| {
            is_free(own)
                && expected.is_none_or(|expected| own.abs_diff(expected) <= 4)
                && (sought.measure == mention.measure || (sought.measure == Measure::Unknown && !mention.is_in_words))
        });
        let unlikeness = |mention: &Mention| {
            mention.readings.iter().map(|value| strsim::osa_distance(&digits(value), &wanted)).min().unwrap_or(9)
        };
        let is_related = |mention: &Mention| match sought.measure {
            Measure::Unknown => unlikeness(mention) <= 2,
            _ => self.affinity(mention, group) > 0,
        };
        let rated = comparable.filter(|(_, mention)| expected.is_some() || is_related(mention)).take(2_000).map(
            |(own, mention)| {
                let closeness = expected.map_or_else(
                    || self.affinity(mention, group),
                    |expected| 4 - i64::try_from(own.abs_diff(expected)).unwrap_or(0),
                );
                (own, 2 * i64::try_from(unlikeness(mention)).unwrap_or(9) - closeness)
            },
        );
        rated.min_by_key(|(_, rating)| *rating).map(|(own, _)| own)
    }
}

fn digits(value: &Number) -> String {
    crate::base::number::Figure::natural(value.clone(), 2).plain().replace('.', "")
}
