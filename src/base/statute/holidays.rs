//! Public holidays under the sixteen states' holiday acts, for the years since 1995.

use crate::base::calendar::Date;
use crate::base::calendar::State::{self, *};
use crate::base::text::{Text, text};

/// Before this year the Day of Repentance was a holiday everywhere, and the table does not go back.
pub const FIRST_YEAR: i32 = 1995;

enum Reach {
    Everywhere,
    In(&'static [State]),
    /// Only in some of these states' municipalities.
    PartsOf(&'static [State]),
}

pub struct Holiday {
    pub name: Text,
    reach: Reach,
}

impl Holiday {
    /// Without a state, only nationwide holidays count.
    pub fn holds_in(&self, state: Option<State>) -> bool {
        match self.reach {
            Reach::Everywhere => true,
            Reach::In(states) => state.is_some_and(|state| states.contains(&state)),
            Reach::PartsOf(_) => false,
        }
    }

    /// Whether it depends on a place that is not known.
    pub fn may_hold_in(&self, state: Option<State>) -> bool {
        match self.reach {
            Reach::Everywhere => false,
            Reach::In(_) => state.is_none(),
            Reach::PartsOf(states) => state.is_none_or(|state| states.contains(&state)),
        }
    }
}

/// Two holidays can fall on one day.
pub fn holidays_on(day: Date) -> Vec<Holiday> {
    use Reach::{Everywhere, In, PartsOf};
    let year = day.year();
    let after_easter = computus::gregorian(year)
        .ok()
        .map(|easter| day.serial() - Date::constant(year, easter.month, easter.day).serial());
    let corpus_christi = || text!("Corpus Christi", "Fronleichnam");
    let movable = match after_easter {
        Some(-2) => vec![(text!("Good Friday", "Karfreitag"), Everywhere)],
        Some(1) => vec![(text!("Easter Monday", "Ostermontag"), Everywhere)],
        Some(39) => vec![(text!("Ascension Day", "Christi Himmelfahrt"), Everywhere)],
        Some(50) => vec![(text!("Whit Monday", "Pfingstmontag"), Everywhere)],
        Some(60) => vec![
            (
                corpus_christi(),
                In(&[BadenWuerttemberg, Bavaria, Hesse, NorthRhineWestphalia, RhinelandPalatinate, Saarland]),
            ),
            (corpus_christi(), PartsOf(&[Saxony, Thuringia])),
        ],
        _ => Vec::new(),
    };
    let (assumption, reformation, womens_day) = (
        || text!("Assumption Day", "Mariä Himmelfahrt"),
        || text!("Reformation Day", "Reformationstag"),
        || text!("Women's Day", "Frauentag"),
    );
    let fixed = match (day.day(), day.month().of_year().number(), year) {
        (1, 1, _) => vec![(text!("New Year's Day", "Neujahr"), Everywhere)],
        (6, 1, _) => vec![(text!("Epiphany", "Heilige Drei Könige"), In(&[BadenWuerttemberg, Bavaria, SaxonyAnhalt]))],
        (8, 3, 2019..=2022) => vec![(womens_day(), In(&[Berlin]))],
        (8, 3, 2023..) => vec![(womens_day(), In(&[Berlin, MecklenburgVorpommern]))],
        (1, 5, _) => vec![(text!("Labour Day", "Tag der Arbeit"), Everywhere)],
        (8, 5, 2020 | 2025) => vec![(text!("Liberation Day", "Tag der Befreiung"), In(&[Berlin]))],
        (17, 6, 2028) => {
            vec![(text!("Anniversary of the 1953 uprising", "Jahrestag des Aufstands von 1953"), In(&[Berlin]))]
        }
        (8, 8, _) => vec![(text!("Augsburg Peace Festival", "Augsburger Friedensfest"), PartsOf(&[Bavaria]))],
        (15, 8, _) => vec![(assumption(), In(&[Saarland])), (assumption(), PartsOf(&[Bavaria]))],
        (20, 9, 2019..) => vec![(text!("World Children's Day", "Weltkindertag"), In(&[Thuringia]))],
        (3, 10, _) => vec![(text!("Day of German Unity", "Tag der Deutschen Einheit"), Everywhere)],
        (31, 10, ..2017) => {
            vec![(reformation(), In(&[Brandenburg, MecklenburgVorpommern, Saxony, SaxonyAnhalt, Thuringia]))]
        }
        (31, 10, 2017) => vec![(reformation(), Everywhere)],
        (31, 10, _) => vec![(
            reformation(),
            In(&[
                Brandenburg,
                MecklenburgVorpommern,
                Saxony,
                SaxonyAnhalt,
                Thuringia,
                Bremen,
                Hamburg,
                LowerSaxony,
                SchleswigHolstein,
            ]),
        )],
        (1, 11, _) => vec![(
            text!("All Saints' Day", "Allerheiligen"),
            In(&[BadenWuerttemberg, Bavaria, NorthRhineWestphalia, RhinelandPalatinate, Saarland]),
        )],
        (16..=22, 11, _) if day.plus_days(3).is_saturday() => {
            vec![(text!("Day of Repentance and Prayer", "Buß- und Bettag"), In(&[Saxony]))]
        }
        (25 | 26, 12, _) => vec![(text!("Christmas", "Weihnachten"), Everywhere)],
        _ => Vec::new(),
    };
    movable.into_iter().chain(fixed).map(|(name, reach)| Holiday { name, reach }).collect()
}
