//! The language's fixed words, said in German and English.

use crate::calendar::{Grain, Period};
use crate::model::{
    Afterwards, Boundary, CalendarUnit, Counting, Deadline, Fuel, Index, Initial, Notice, RelativePeriod, Role,
    RoleKind, Sampling, Schedule, Tariff, Term, Weighting, Window,
};
use crate::statute::MonthWeights;
use crate::text::{Lang, Localize, Text, quoted, text};

/// Implements [`Localize`] by a function that gives both languages.
macro_rules! localized {
    ($type:ty, |$value:ident| $text:expr) => {
        impl Localize for $type {
            fn localize(&self, lang: Lang) -> String {
                let $value = self;
                Localize::localize(&$text, lang)
            }
        }
    };
}

localized!(Fuel, |fuel| match fuel {
    Fuel::Gas => text!("gas", "Erdgas"),
    Fuel::Oil => text!("oil", "Heizöl"),
    Fuel::Wood => text!("wood", "Holz"),
    Fuel::Coal => text!("coal", "Kohle"),
    Fuel::Power => text!("electricity", "Strom"),
    Fuel::Heat => text!("bought-in heat", "bezogene Wärme"),
    Fuel::Other => text!("other", "Sonstiges"),
});

localized!(Role, |role| {
    let kind = match role.kind {
        RoleKind::Fuel => text!("fuel", "Brennstoff"),
        RoleKind::Wages => text!("wages", "Lohn"),
        RoleKind::Capital => text!("capital goods", "Investitionsgüter"),
        RoleKind::Emissions => text!("emissions", "Emissionen"),
        RoleKind::Levy => text!("levy", "Umlage"),
        RoleKind::Revenue => text!("revenue", "Erlös"),
        RoleKind::Cost => text!("other costs", "sonstige Kosten"),
        RoleKind::Market => text!("heat market", "Wärmemarkt"),
    };
    kind.then(role.fuel.text().bracketed())
});

localized!(CalendarUnit, |unit| match unit {
    CalendarUnit::Month => text!("month", "Monat"),
    CalendarUnit::Quarter => text!("quarter", "Quartal"),
    CalendarUnit::Year => text!("year", "Jahr"),
});

localized!(RelativePeriod, |period| {
    let distance = period.years.abs();
    let year = match period.years {
        0 => text!("the year of the adjustment", "des Anpassungsjahres"),
        -1 => text!("the year before", "des Vorjahres"),
        -2 => text!("the year before last", "des Vorvorjahres"),
        1 => text!("the following year", "des Folgejahres"),
        ..0 => text!("the year {distance} years earlier", "des {distance} Jahre zurückliegenden Jahres"),
        _ => text!("the year {distance} years later", "des {distance} Jahre späteren Jahres"),
    };
    let quarter = Period::around(period.first_month.of(2000).first_day(), Grain::Quarter).quarter_number();
    match period.grain {
        Grain::Year => year,
        Grain::Quarter => text!("Q{quarter} of {year}", "{quarter}. Quartal {year}", year),
        _ => text!("{month} of {year}", "{month} {year}", month = period.first_month, year),
    }
});

localized!(Window, |window| match *window {
    Window::Trailing { months, lag: 0 } => text!(
        "the mean of the {months} months before the adjustment date",
        "der Mittelwert der {months} Monate vor dem Anpassungstermin"
    ),
    Window::Trailing { months, lag: 1 } => text!(
        "the mean of the {months} months that end 1 month before the adjustment date",
        "der Mittelwert der {months} Monate, die 1 Monat vor dem Anpassungstermin enden"
    ),
    Window::Trailing { months, lag } => text!(
        "the mean of the {months} months that end {lag} months before the adjustment date",
        "der Mittelwert der {months} Monate, die {lag} Monate vor dem Anpassungstermin enden"
    ),
    Window::Between(first, last) if first.grain == Grain::Year || last.grain == Grain::Year => {
        text!(
            "the mean from the start of {first} to the end of {last}",
            "der Mittelwert vom Beginn {first} bis zum Ende {last}",
            first,
            last
        )
    }
    Window::Between(first, last) =>
        text!("the mean from {first} to {last}", "der Mittelwert von {first} bis {last}", first, last),
    Window::ValueOf(period) => match period.grain {
        Grain::Year => text!("the value of {period}", "der Wert {period}", period),
        Grain::Quarter => text!("the value of {period}", "der Wert für das {period}", period),
        _ => text!("the value of {period}", "der Wert für {period}", period),
    },
    Window::InForce => text!("the value in force on the adjustment date", "der am Anpassungstermin geltende Wert"),
});

localized!(Sampling, |sampling| match sampling {
    Sampling::MonthlyMeans =>
        text!("the daily quotes are averaged month by month", "die Tageskurse werden monatsweise gemittelt"),
    Sampling::AllDays => text!("every trading day counts the same", "jeder Handelstag zählt gleich"),
    Sampling::DayOfMonth(day) => text!(
        "the quote of day {day} of each month counts, or else of the next trading day",
        "es zählt der Kurs am {day}. jedes Monats, sonst am nächsten Handelstag"
    ),
    Sampling::On(days) => text!(
        "the quotes of {days} count, or else of the next trading day",
        "es zählen die Kurse am {days}, sonst am nächsten Handelstag",
        days = Text::all_of(days)
    ),
});

localized!(MonthWeights, |weights| match *weights == MonthWeights::degree_days() {
    true => text!("degree days", "Gradtagszahlen"),
    false => text!("the monthly weights {list}", "den Monatsgewichten {list}", list = Text::join(&weights.0, "; ")),
});

localized!(Weighting, |weighting| match weighting {
    Weighting::Months(weights) => text!("weighted by {weights}", "gewichtet nach {weights}", weights),
    Weighting::Series(name) =>
        text!("weighted by the series {name}", "gewichtet nach der Reihe {name}", name = quoted(name)),
});

localized!(Schedule, |schedule| {
    let day = schedule.on.day;
    let dates = schedule
        .in_year(2001)
        .map(|date| crate::calendar::DayOfYear { month: date.month().of_year(), day: date.day() });
    match schedule.interval.months() {
        1 => text!("on day {day} of each month", "zum {day}. jedes Monats"),
        _ => text!("on {dates} of each year", "zum {dates} jedes Jahres", dates = Text::all_of(dates)),
    }
});

/// How an index's value is formed, in a phrase.
pub fn averaging(index: &Index) -> Text {
    let window = index.window.as_ref().map_or(Window::InForce, |window| window.value);
    let sampled =
        index.frequency == crate::model::Frequency::Daily && window != Window::InForce && index.values.is_empty();
    Text::join(
        [Text::join([window.text(), index.weighting.text()], ", "), Some(&index.sampling).filter(|_| sampled).text()],
        "; ",
    )
}

/// Where a customer looks an index up.
pub fn source_of(index: &Index) -> Text {
    let series = index.series.as_ref().filter(|_| index.values.is_empty());
    let table = series.and_then(|series| series.table.as_ref()).map(|table| text!("table {table}", "Tabelle {table}"));
    let name = series.map(|series| text!("series {name}", "Reihe {name}", name = series.name));
    let own = (!index.values.is_empty()).then(|| text!("table in the contract", "Tabelle im Vertrag"));
    Text::join(
        [
            index.source.text(),
            own.text(),
            table.text(),
            name.text(),
            series.and_then(|series| series.measure.as_ref()).text(),
        ],
        ", ",
    )
}

localized!(Notice, |notice| {
    let boundary = notice.to_end_of.map(|unit| boundary(Boundary::EndOf(unit)));
    notice.length.text().then(boundary)
});

fn boundary(boundary: Boundary) -> Text {
    match boundary {
        Boundary::StartOf(unit) => text!("to the start of a {unit}", "zum {unit}sbeginn", unit = genitive_stem(unit)),
        Boundary::EndOf(unit) => text!("to the end of a {unit}", "zum {unit}sende", unit = genitive_stem(unit)),
    }
}

fn genitive_stem(unit: CalendarUnit) -> Text {
    if unit == CalendarUnit::Year { text!("year", "Jahre") } else { unit.text() }
}

pub fn deadline(deadline: &Deadline) -> Text {
    let rule = match deadline.counting {
        Counting::After(length, to) => length.text().then(to.map(boundary)),
        Counting::Before(length) => {
            text!("{length} before the given day starts", "{length} vor Beginn des genannten Tages", length)
        }
        Counting::WorkingDay(number) => text!("working day {number} of the month", "der {number}. Werktag des Monats"),
        Counting::DayOfMonth(number) => text!("day {number} of the month", "der {number}. des Monats"),
        Counting::By(day) => text!("the next {day}", "der nächste {day}", day),
    };
    let saturday = match (deadline.saturday_counts, deadline.counting) {
        (true, _) => Some(text!("Saturdays count", "Samstage zählen mit")),
        (false, Counting::WorkingDay(_)) => Some(text!("Saturdays do not count", "Samstage zählen nicht")),
        _ => None,
    };
    let moves = deadline.next_working_day.then(|| {
        text!("on a weekend or holiday, the next working day", "an Wochenenden und Feiertagen der nächste Werktag")
    });
    Text::join([Some(rule), saturday, moves], "; ")
}

/// A `term` block in sentences.
pub fn term(tariff: &Tariff, term: &Term) -> Text {
    let words = |expr| super::formula::with_titles(tariff, expr);
    let condition =
        term.when.as_ref().map(|when| text!("This holds if {when}.", "Dies gilt, wenn {when}.", when = words(when)));
    let begins = term
        .begins
        .as_ref()
        .map(|begins| text!("The contract begins on {day}.", "Der Vertrag beginnt am Tag {day}.", day = words(begins)));
    let initial = term.initial.as_ref().map(|initial| match &initial.value {
        Initial::Lasting(length) => {
            text!("Its initial term is {length}.", "Die Erstlaufzeit beträgt {length}.", length)
        }
        Initial::Until(end) => {
            text!("Its initial term lasts until {end}.", "Die Erstlaufzeit dauert bis zum Tag {end}.", end = words(end))
        }
    });
    let afterwards = match &term.afterwards {
        Afterwards::Ends => text!("Then it ends by itself.", "Danach endet er von selbst."),
        Afterwards::Renews { by, notice } => text!(
            "It is renewed by {by} at a time, unless notice is given {notice} before it ends.",
            "Er verlängert sich jeweils um {by}, wenn er nicht {notice} vor Ablauf gekündigt wird.",
            by = by.value,
            notice = notice.value
        ),
        Afterwards::Indefinite { notice } => text!(
            "It runs on without end. The notice period is {notice}.",
            "Er läuft unbefristet weiter. Die Kündigungsfrist beträgt {notice}.",
            notice = notice.value
        ),
    };
    Text::join([condition, begins, initial, Some(afterwards)], " ")
}
