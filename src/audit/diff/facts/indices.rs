//! The properties of an index.

use super::lister::Lister;
use super::thing::{Thing, Weight, flag};
use crate::base::calendar::{Days, Period};
use crate::base::keyword::Keyword;
use crate::base::text::{Text, text};
use crate::base::unit::Quantity;
use crate::language::model::{
    Frequency, Index, IndexBase, IndexId, Rebase, Replacement, Sampling, SeriesRequest, Window,
};

pub fn window_aspect() -> Text {
    text!("window", "Bezugszeitraum")
}

impl<'t> Lister<'t> {
    pub fn index(&self, id: IndexId, index: &'t Index) -> Thing<'t> {
        let Index {
            head,
            unit,
            role,
            series,
            frequency,
            source,
            link,
            base,
            further_bases,
            window,
            sampling,
            delivery,
            weighting,
            rounding,
            carry_forward,
            rebases,
            replacement,
            values,
        } = index;
        let mut thing = Thing::named("index", head);
        thing.keyed(Weight::Clause, text!("unit", "Einheit"), unit, (unit.dimension(), unit.size()));
        thing.say(Weight::Meaning, text!("role", "Rolle"), role);
        thing.say(Weight::Wording, text!("source", "Quelle"), source);
        thing.say(Weight::Wording, text!("link", "Link"), link);
        series.iter().for_each(|series| describe_series(&mut thing, series, *frequency));
        base.iter().for_each(|base| describe_base(&mut thing, index, base, Text::default()));
        for (price, base) in further_bases {
            let of_price = text!("for {price}", "für {price}", price = self.tariff[*price].head.name);
            describe_base(&mut thing, index, base, of_price);
        }
        replacement.iter().for_each(|replacement| self.describe_replacement(&mut thing, replacement));
        let window = window.as_ref().map_or(Window::InForce, |window| window.value);
        let is_one_row = !values.is_empty() && matches!(window, Window::ValueOf(_));
        thing.keyed(Weight::Clause, window_aspect(), window, (self.days_of(id, window), is_one_row));
        let samples = *frequency == Frequency::Daily || *sampling != Sampling::default();
        thing.say(Weight::Clause, text!("sampling", "Stichtage"), samples.then_some(sampling));
        thing.say(Weight::Clause, text!("delivery", "Lieferzeitraum"), delivery);
        thing.say(Weight::Clause, text!("weighting", "Gewichtung"), weighting);
        thing.rounding(Weight::Clause, rounding.as_ref(), unit);
        thing.say(Weight::Clause, text!("carrying forward", "Fortschreibung"), flag(*carry_forward));
        describe_rebases(&mut thing, rebases);
        thing.timeline(Weight::Clause, values, unit, None);
        thing
    }

    /// Two windows are the same if they hold the same months at every adjustment that reads them.
    fn days_of(&self, id: IndexId, window: Window) -> Vec<Days> {
        let mut all: Vec<Days> = self.tariff.sample_adjustments(id).into_iter().map(|date| window.days(date)).collect();
        all.sort();
        all.dedup();
        all
    }

    fn describe_replacement(&self, thing: &mut Thing<'_>, replacement: &Replacement) {
        let Replacement { by, from } = replacement;
        let shown = text!("{by} from {from}", "{by} ab {from}", by = self.tariff[*by].head.name, from);
        thing.say(Weight::Clause, text!("replaced by", "ersetzt durch"), shown);
    }
}

fn describe_series(thing: &mut Thing<'_>, series: &SeriesRequest, frequency: Frequency) {
    let SeriesRequest { name, table, measure, span: _ } = series;
    thing.say(Weight::Clause, text!("series", "Reihe"), format!("{name} ({})", frequency.word()));
    thing.say(Weight::Clause, text!("table", "Tabelle"), table);
    thing.say(Weight::Clause, text!("measure", "ausgewiesener Wert"), measure);
}

/// `of_price` is empty for the general base value.
fn describe_base(thing: &mut Thing<'_>, index: &Index, base: &IndexBase, of_price: Text) {
    let IndexBase { figure, year, over, span: _ } = base;
    // The mean of a long series is rounded to the decimals that the base value had.
    let decimals = index.rebases.contains(&Rebase::LongSeries).then_some(figure.decimals);
    let shown = Quantity::new(figure.clone(), &index.unit);
    let key = (shown.base_value(), decimals);
    thing.keyed(Weight::Clause, text!("base value", "Basiswert").then(&of_price), shown, key);
    thing.say(Weight::Clause, text!("base year", "Basisjahr").then(&of_price), year.map(|year| year.to_string()));
    thing.say(Weight::Clause, text!("base period", "Basiszeitraum").then(&of_price), over.map(Period::span));
}

fn describe_rebases(thing: &mut Thing<'_>, rebases: &[Rebase]) {
    let mut rebases: Vec<&Rebase> = rebases.iter().collect();
    rebases.sort_by_key(|rebase| rebase.year());
    let key = |rebase: &&Rebase| match rebase {
        Rebase::LongSeries => None,
        Rebase::Factor { year, factor: figure } | Rebase::Base { year, base: figure } => {
            Some((*year, rebase.moves_base(), figure.value.clone()))
        }
    };
    let keys: Vec<_> = rebases.iter().map(key).collect();
    thing.keyed(Weight::Clause, text!("rebasing", "Umbasierung"), Text::join(&rebases, "; "), keys);
}
