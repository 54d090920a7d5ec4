//! Makes a reading of an index: its values gathered, averaged, rebased and rounded.

use std::sync::Arc;

use super::caveats;
use super::reader::IndexReader;
use super::reading::{Reading, ReadingKey, Rebased};
use super::window::{self, Entry, EntryKind, Gathered};
use crate::base::budget;
use crate::base::calendar::{Date, Days, Grain, Period};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{Figure, Number};
use crate::base::text::{Text, text};
use crate::data::series::{Merged, Values};
use crate::engine::failure::{Failure, Need};
use crate::language::model::{BaseYear, Index, IndexId, Rebase, Sampling, Weighting};

const KEPT_READINGS: usize = 4_096;

fn found(gathered: &Gathered) -> usize {
    if gathered.iter().all(Result::is_ok) { usize::MAX } else { gathered.iter().flatten().count() }
}

fn rebased(rebase: &Rebase) -> Rebased {
    match rebase {
        Rebase::LongSeries => Rebased::LongSeries,
        Rebase::Factor { factor, .. } => Rebased::Factor(factor.clone()),
        Rebase::Base { .. } => Rebased::Stated,
    }
}

impl IndexReader<'_> {
    pub fn reading(&self, key: ReadingKey) -> Result<Arc<Reading>, Failure> {
        self.readings.keeping_at_most(KEPT_READINGS).get(key, || self.read(key).map(Arc::new))
    }

    /// Empty for an index whose own table rules.
    fn data_of(&self, id: IndexId) -> Result<Arc<Merged>, Failure> {
        if self.tariff[id].values.is_empty() { self.series(id) } else { Ok(Arc::default()) }
    }

    /// The base year that an index is read on for an adjustment, whether or not all its values are there.
    pub fn base_year_for(&self, id: IndexId, adjustment: Date) -> Result<Option<BaseYear>, Failure> {
        let index = &self.tariff[id];
        let delivery = index.delivery.map(|unit| unit.around(adjustment));
        Ok(choose_base_year(index, &*self.data_of(id)?, delivery, adjustment)?)
    }

    /// The value takes the place of what the data gives for the `first` adjustment, and so counts on that base year.
    pub fn what_if(&self, key: ReadingKey, value: &Number, first: Date) -> Result<Reading, Failure> {
        let (id, index) = (key.index, &self.tariff[key.index]);
        let data_year = self.base_year_for(id, first).ok().flatten().filter(|_| !self.what_ifs.are_from_file);
        let base_year = data_year.map(|own| key.base_year.unwrap_or(own));
        let mut value = index.unit.amount_of(value);
        if base_year != data_year {
            let [own, wanted] = [data_year, base_year].map(|base_year| self.reading(ReadingKey { base_year, ..key }));
            let (own, wanted) = Failure::both(own, wanted)?;
            value = value * wanted.value.value.share_of(&own.value.value);
        }
        let other_year = base_year.filter(|year| index.base_year().is_some_and(|own| own != *year));
        let rebase = index.rebase_to(other_year).filter(|rebase| other_year.is_some() && rebase.moves_base());
        let rebased_to = rebase.and(other_year);
        let base = self.base_value(key, rebased_to)?;
        if let (Some(_), Some(year), Some(base)) = (other_year, rebased_to.or(index.base_year()), &base)
            && base_year == data_year
        {
            self.what_ifs.remark(counts_on(index, year, base));
        }
        let value = Figure::in_full(value, base.as_ref().map_or(0, |base| base.decimals));
        Ok(Reading {
            index: id,
            adjustment: key.adjustment,
            delivery: None,
            entries: Vec::new(),
            mean: value.clone(),
            value,
            base,
            base_year: rebased_to,
            rebased: rebase.map(rebased),
            on_other_scale: rebase.is_some(),
            warnings: Vec::new(),
            link: None,
            price: key.price,
        })
    }

    fn read(&self, key: ReadingKey) -> Result<Reading, Failure> {
        budget::check(budget::ROW)?;
        let (id, index) = (key.index, &self.tariff[key.index]);
        let delivery = index.delivery.map(|unit| unit.around(key.adjustment));
        let merged = self.data_of(id)?;
        let base_year = key.base_year.map_or_else(|| self.base_year_for(id, key.adjustment), |year| Ok(Some(year)))?;
        let values = merged.values(base_year, delivery);
        let gathered = if index.values.is_empty() {
            window::from_series(index, values, key.adjustment)
        } else {
            window::from_contract(index, key.adjustment)
        };
        let quotes = |single: &Result<Entry, Period>| match single {
            Ok(Entry { kind: EntryKind::Quotes(count), .. }) => *count,
            _ => 0,
        };
        budget::check(gathered.iter().map(|single| 2 * budget::STEP + budget::OPERATION * quotes(single)).sum())?;
        let fill = |gap: Period| {
            let stand_in = ((index.carry_forward && self.carries) || self.is_forecast)
                .then(|| window::carried(index, values, gap))
                .flatten();
            let last_mean =
                |values| window::last_before(values, gap, |period| self.is_forecast && period.grain == Grain::Span);
            // A future that is not traded yet is taken to cost what the last one did.
            let earlier = merged
                .parts
                .iter()
                .rev()
                .filter(|(own, _)| self.is_forecast && own.base_year == base_year && own.delivery < delivery);
            let of_earlier = || {
                earlier
                    .filter(|(own, _)| own.delivery.is_some())
                    .find_map(|(_, values)| window::carried(index, values, gap).or_else(|| last_mean(values)))
            };
            stand_in
                .or_else(|| last_mean(values))
                .or_else(of_earlier)
                .ok_or_else(|| Failure::missing_data(id, [Need { weight: false, delivery, period: gap }]))
        };
        let entries = Failure::all(gathered.into_iter().map(|single| single.or_else(fill)));
        let other_base = base_year != index.base_year() && index.base_year().is_some();
        let (mut entries, base) = Failure::both(entries, self.base_value(key, base_year.filter(|_| other_base)))?;
        caveats::refuse_zero(index, &entries)?;
        let mean = self.average(id, &mut entries)?;
        let rebased = index.rebase_to(base_year).map(rebased);
        let chained = match &rebased {
            Some(Rebased::Factor(factor)) => Figure::natural(&mean.value * &factor.value, mean.decimals),
            _ => mean.clone(),
        };
        let value = index.rounding.as_ref().map_or(chained.clone(), |rounding| rounding.apply(&chained.value));
        let mut warnings = caveats::on_entries(index, &entries, self.is_forecast.then_some(key.adjustment));
        if let Some(window) = &index.window {
            warnings.extend(caveats::on_published_means(
                index,
                values,
                window.value.days(key.adjustment),
                &entries,
                &mean.value,
            ));
        }
        let by_long_series = matches!(rebased, Some(Rebased::LongSeries));
        if by_long_series {
            warnings.extend(doubts_about_base(index, merged.values(base_year, None)));
        }
        let on_other_scale = by_long_series
            || matches!(rebased, Some(Rebased::Stated))
            || (index.bases().next().is_none() && merged.base_years().len() > 1);
        Ok(Reading {
            index: id,
            adjustment: key.adjustment,
            delivery,
            entries,
            mean,
            value,
            base,
            base_year,
            rebased,
            on_other_scale,
            warnings,
            link: None,
            price: key.price,
        })
    }

    /// The base value that goes with data on `other_year`, or on the contract's own.
    fn base_value(&self, key: ReadingKey, other_year: Option<BaseYear>) -> Result<Option<Figure>, Failure> {
        let (id, index) = (key.index, &self.tariff[key.index]);
        let Some(base) = index.base_in(key.price) else { return Ok(None) };
        let decimals = base.figure.decimals;
        Ok(Some(match (other_year.and(index.rebase_to(other_year)), base.over, &index.base) {
            (None | Some(Rebase::Factor { .. }), ..) => base.figure.clone(),
            (Some(Rebase::LongSeries), Some(over), _) => Figure::new(
                plain_mean(id, index, &*self.data_of(id)?, other_year, None, over)?.round(decimals),
                decimals,
            ),
            // A further base value keeps its ratio to the general one.
            (_, _, Some(general)) if key.price.is_some() => {
                let moved =
                    self.base_value(ReadingKey { price: None, ..key }, other_year)?.ok_or_else(Failure::default)?;
                Figure::natural(moved.value * base.figure.value.share_of(&general.figure.value), decimals)
            }
            (Some(Rebase::Base { base, .. }), ..) => base.clone(),
            (Some(Rebase::LongSeries), ..) => return Err(Failure::default()),
        }))
    }

    /// The data's own mean over an index's base period, on the contract's base year.
    pub fn mean_over_base_period(&self, id: IndexId, delivery: Option<Period>) -> Option<Number> {
        self.average(id, &mut self.base_entries(id, delivery)?).ok().map(|mean| mean.value)
    }

    /// The data's values for the base period, if it has them all.
    pub fn base_entries(&self, id: IndexId, delivery: Option<Period>) -> Option<Vec<Entry>> {
        let (index, merged) = (&self.tariff[id], self.series(id).ok()?);
        let base = index.base.as_ref()?;
        let year = base.year.or_else(|| merged.base_years().first().copied().flatten());
        let gathered = window::over(index, merged.values(year, delivery), base.over?);
        gathered.into_iter().collect::<Result<Vec<Entry>, _>>().ok().filter(|entries| !entries.is_empty())
    }

    /// Gives each entry its weight, and returns their mean.
    fn average(&self, id: IndexId, entries: &mut [Entry]) -> Result<Figure, Failure> {
        let index = &self.tariff[id];
        if let [only] = entries {
            return Ok(only.figure.clone());
        }
        let weights = Failure::all(entries.iter().map(|entry| self.weight(id, entry)))?;
        entries.iter_mut().zip(weights).for_each(|(entry, weight)| entry.weight = weight);
        let weight = |entry: &Entry| entry.weight.clone().unwrap_or(Number::ONE);
        let sum: Number = entries.iter().map(|entry| weight(entry) * &entry.figure.value).sum();
        let decimals = entries.iter().map(|entry| entry.figure.decimals).min().unwrap_or(0);
        sum.checked_div(&entries.iter().map(weight).sum()).map(|mean| Figure::natural(mean, decimals)).ok_or_else(
            || {
                let message = text!(
                    "The weights of {name} add up to zero",
                    "Die Gewichte von {name} ergeben zusammen null",
                    name = index.head.name
                );
                let help = text!(
                    "Check the weights of the window's months.",
                    "Prüfen Sie die Gewichte der Monate im Bezugszeitraum."
                );
                Diagnostic::error(Code::DivisionByZero, message).at(index.head.span).help(help).into()
            },
        )
    }

    fn weight(&self, id: IndexId, entry: &Entry) -> Result<Option<Number>, Failure> {
        let (index, days) = (&self.tariff[id], entry.period.days);
        match (&index.weighting, &index.sampling, entry.kind) {
            (Some(Weighting::Months(weights)), ..) => {
                Ok(Some(days.months().map(|month| weights.of(month.of_year())).sum()))
            }
            (Some(Weighting::Series(_)), ..) => {
                let merged = self.weights(id)?;
                let values = merged.values(merged.base_years().first().copied().flatten(), None);
                let weight_of = |period| {
                    values
                        .get(&period)
                        .map(|value| value.figure.value.clone())
                        .ok_or_else(|| Failure::missing_data(id, [Need { weight: true, delivery: None, period }]))
                };
                let whole = (days.count() > 31).then(|| weight_of(entry.period).ok()).flatten();
                whole
                    .map_or_else(
                        || {
                            Failure::all(days.months().map(Period::month).map(weight_of))
                                .map(|months| months.iter().sum())
                        },
                        Ok,
                    )
                    .map(Some)
            }
            (None, Sampling::AllDays, EntryKind::Quotes(count)) => Ok(Some(Number::count(count))),
            // A month that has one value for all its days weighs as many as it has weekdays.
            (None, Sampling::AllDays, _) => {
                let all = (0..days.count()).map(|offset| days.first.plus_days(offset));
                Ok(Some(Number::count(all.filter(|day| !day.is_saturday() && !day.is_sunday()).count())))
            }
            (None, ..) => Ok(None),
        }
    }
}

fn plain_mean(
    id: IndexId,
    index: &Index,
    merged: &Merged,
    year: Option<BaseYear>,
    delivery: Option<Period>,
    days: Days,
) -> Result<Number, Failure> {
    let gathered = window::over(index, merged.values(year, delivery), days).into_iter();
    let entries =
        Failure::all(gathered.map(|single| {
            single.map_err(|period| Failure::missing_data(id, [Need { weight: false, delivery, period }]))
        }))?;
    Number::mean(entries.iter().map(|entry| &entry.figure.value))
        .ok_or_else(|| Failure::missing_data(id, [Need { weight: false, delivery, period: Period::span(days) }]))
}

/// The one base year to read a window on: the contract's if it is complete, else the one with the most values.
fn choose_base_year(
    index: &Index,
    merged: &Merged,
    delivery: Option<Period>,
    adjustment: Date,
) -> Result<Option<BaseYear>, Diagnostic> {
    let (own, years) = (index.base_year(), merged.base_years());
    if years.iter().all(|year| *year == own) {
        return Ok(own);
    }
    let merit = |year: &Option<BaseYear>| {
        let values = merged.values(*year, delivery);
        let found = found(&window::from_series(index, values, adjustment));
        // With nothing in the window, the series that reaches furthest is the one to carry forward.
        let reach = values.keys().rev().map(|period| period.days.last).find(|last| found == 0 && *last < adjustment);
        (found, reach, *year == own, index.rebase_to(*year).is_some(), *year)
    };
    let best = years.iter().copied().max_by_key(merit).flatten();
    // Without a base value there is nothing that the data could be on the wrong base for.
    let bridged =
        index.rebase_to(best).is_some() || (own.is_none() && (years.len() == 1 || index.bases().next().is_none()));
    if best == own || bridged {
        return Ok(best);
    }
    let name = &index.head.name;
    let found = Text::all_of(years.iter().flatten().filter(|year| Some(**year) != own).map(BaseYear::to_string));
    let (message, help) = match own {
        Some(own) => (
            text!(
                "The data for {name} is on the base {found}, but its base value on {own}",
                "Die Daten für {name} stehen auf der Basis {found}, der Basiswert aber auf {own}",
                found
            ),
            text!(
                "Supply data on {own}, or say how the contract rebases: “rebase by long series”, “rebase to 2021 = 100 by factor …” or “rebase to 2021 = 100 base …”.",
                "Stellen Sie Daten auf {own} bereit, oder geben Sie an, wie der Vertrag umbasiert: „rebase by long series“, „rebase to 2021 = 100 by factor …“ oder „rebase to 2021 = 100 base …“."
            ),
        ),
        None => (
            text!(
                "The data for {name} is on several bases: {found}",
                "Die Daten für {name} stehen auf mehreren Basisjahren: {found}",
                found
            ),
            text!(
                "Name the base value's year: base … (2021 = 100)",
                "Nennen Sie das Basisjahr des Basiswerts: base … (2021 = 100)"
            ),
        ),
    };
    Err(Diagnostic::error(Code::BaseYearDiffers, message)
        .at(index.base.as_ref().map_or(index.head.span, |base| base.span))
        .about(name)
        .help(help))
}

fn doubts_about_base(index: &Index, values: &Values) -> Vec<Diagnostic> {
    let Some(days) = index.base.as_ref().and_then(|base| base.over) else { return Vec::new() };
    let entries: Vec<Entry> = window::over(index, values, days).into_iter().flatten().collect();
    let mean = Number::mean(entries.iter().map(|entry| &entry.figure.value)).unwrap_or_default();
    caveats::on_published_means(index, values, days, &entries, &mean)
}

fn counts_on(index: &Index, year: BaseYear, base: &Figure) -> Diagnostic {
    let name = &index.head.name;
    let message = text!(
        "The value given for {name} counts on the base {year}, against {name}₀ = {base}",
        "Der angegebene Wert für {name} zählt auf der Basis {year}, gegenüber {name}₀ = {base}",
        base
    );
    let help = text!(
        "Convert it if it is on another base year.",
        "Rechnen Sie ihn um, falls er auf einem anderen Basisjahr steht."
    );
    Diagnostic::note(Code::WhatIfBase, message).at(index.head.span).about(name).help(help)
}
