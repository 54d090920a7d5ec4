//! What a file says, said in German and English.

pub mod clause;
pub mod formula;
mod symbol;

pub use symbol::{Symbol, inline};

use crate::base::calendar::{Grain, Period};
use crate::base::number::Number;
use crate::base::statute::{MonthWeights, VatClass};
use crate::base::text::{Lang, Localize, Text, quoted, text};
use crate::language::model::{
    Afterwards, Boundary, CalendarUnit, Counting, Deadline, Fuel, Givens, Index, Initial, InputKind, Notice, Occasion,
    Proration, Reason, Rebase, RelativePeriod, Reserved, Role, RoleKind, Sampling, Schedule, Setting, Target, Tariff,
    Term, Variable, Weighting, Window,
};
use crate::language::syntax::vocabulary::VatMethod;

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
    kind.then(role.fuel.map(Fuel::name).text().bracketed())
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
        "der Mittelwert aus {months} Monaten mit einem Monat Vorlauf zum Anpassungstermin"
    ),
    Window::Trailing { months, lag } => text!(
        "the mean of the {months} months that end {lag} months before the adjustment date",
        "der Mittelwert aus {months} Monaten mit {lag} Monaten Vorlauf zum Anpassungstermin"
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
        .map(|date| crate::base::calendar::DayOfYear { month: date.month().of_year(), day: date.day() });
    match schedule.interval.months() {
        1 => text!("on day {day} of each month", "zum {day}. jedes Monats"),
        _ => text!("on {dates} of each year", "zum {dates} jedes Jahres", dates = Text::all_of(dates)),
    }
});

/// How an index's value is formed, in a phrase.
pub fn averaging(index: &Index) -> Text {
    let window = index.window.as_ref().map_or(Window::InForce, |window| window.value);
    let sampled = index.frequency == crate::language::model::Frequency::Daily
        && window != Window::InForce
        && index.values.is_empty();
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
    let words = |expr| formula::with_titles(tariff, expr);
    let condition =
        term.when.as_ref().map(|when| text!("This holds if {when}.", "Dies gilt, wenn {when}.", when = words(when)));
    let begins = term.begins.as_ref().map(|begins| {
        text!("The contract begins on {day}.", "Maßgeblich für den Beginn der Laufzeit: {day}.", day = words(begins))
    });
    let initial = term.initial.as_ref().map(|initial| match &initial.value {
        Initial::Lasting(length) => {
            text!("Its initial term is {length}.", "Die Erstlaufzeit beträgt {length}.", length)
        }
        Initial::Until(end) => {
            text!(
                "Its initial term lasts until {end}.",
                "Maßgeblich für das Ende der Erstlaufzeit: {end}.",
                end = words(end)
            )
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

localized!(Rebase, |rebase| match rebase {
    Rebase::LongSeries => text!(
        "on a new base year, the base value becomes the long series' mean over the base period",
        "bei einem neuen Basisjahr tritt der Mittelwert der langen Reihe im Basiszeitraum an die Stelle des Basiswerts"
    ),
    Rebase::Factor { year, factor } => text!(
        "values on the base {year} are multiplied by {factor}",
        "Werte auf der Basis {year} werden mit {factor} multipliziert",
        factor
    ),
    Rebase::Base { year, base } => text!(
        "with values on the base {year}, the base value is {base}",
        "bei Werten auf der Basis {year} beträgt der Basiswert {base}",
        base
    ),
});

localized!(VatMethod, |method| match method {
    VatMethod::Split => text!(
        "Where the VAT rate changes, each part of a bill bears the rate of its own days.",
        "Ändert sich der Umsatzsteuersatz, gilt für jeden Teil der Abrechnung der Satz seines Zeitraums."
    ),
    VatMethod::End => text!(
        "The whole bill bears the VAT rates of its last day.",
        "Für die gesamte Abrechnung gelten die Umsatzsteuersätze ihres letzten Tages."
    ),
});

localized!(InputKind, |kind| match kind {
    InputKind::Quantity(unit) if unit.is_none() => text!("a number", "eine Zahl"),
    InputKind::Quantity(unit) => unit.text(),
    InputKind::Count => text!("a count", "eine Anzahl"),
    InputKind::YesNo => text!("yes or no", "ja oder nein"),
    InputKind::Date => text!("a date", "ein Datum"),
    InputKind::Choice(options) => Text::one_of(options),
});

localized!(Proration, |proration| match proration {
    Proration::Day =>
        text!("by the day, over the year's 365 or 366", "tagesgenau nach den 365 oder 366 Tagen des Jahres"),
    Proration::DayOf365 => text!("by the day, over 365", "tagesgenau auf der Grundlage von 365 Tagen"),
    Proration::Month =>
        text!("by the month, and a part month by its days", "nach Monaten, ein angebrochener Monat nach Tagen"),
    Proration::StartedMonth => text!("for each started month", "für jeden angefangenen Monat"),
    Proration::EachMonth =>
        text!("month by month, on that month's values", "Monat für Monat nach den Werten dieses Monats"),
});

localized!(VatClass, |class| match class {
    VatClass::Heat => text!("the rate for heat", "der Satz für Wärmelieferungen"),
    VatClass::Standard => text!("the standard rate", "der Regelsatz"),
    VatClass::Exempt => text!("none", "keine"),
});

localized!(Reason, |reason| match reason {
    Reason::Discretion => text!("at its discretion", "nach Ermessen"),
    Reason::Taxes => text!("for taxes and levies", "wegen Steuern und Abgaben"),
    Reason::IndexEnds => text!("if an index ends", "bei Wegfall eines Index"),
    Reason::Costs => text!("if costs or fuels change", "bei geänderten Kosten oder Brennstoffen"),
});

localized!(Reserved, |what| match what {
    Reserved::Formula => text!("Reservation to change the formula", "Vorbehalt, die Formel zu ändern"),
    Reserved::Price => text!("Reservation to change prices", "Vorbehalt, die Preise zu ändern"),
    Reserved::Terms => text!("Reservation to change the terms", "Vorbehalt, die Bedingungen zu ändern"),
});

pub fn occasion(occasion: Occasion) -> Text {
    match occasion {
        Occasion::On(day) => day.text(),
        Occasion::Bill(days) => days.text(),
    }
}

pub fn givens(tariff: &Tariff, givens: &Givens) -> Text {
    let settings = givens.all().iter().map(|setting| {
        let Setting { variable, days, value } = setting;
        let value = match *variable {
            Variable::Input(id) => tariff[id].kind.type_of(id).show(value, tariff),
            Variable::Index(id) => tariff[id].unit.show(value).text(),
        };
        tariff.variable_head(*variable).name.text().then(days.text().bracketed()).then("=").then(value)
    });
    Text::join(settings, ", ")
}

/// The value that an example expects.
pub fn expected(target: &Target) -> Text {
    let amount = |quantity: &crate::base::unit::Quantity| quantity.unit.show(&quantity.base_value()).text();
    match target {
        Target::Price { price: _, row: _, net, gross, gross_at } => Text::join(
            [Some(amount(net)), gross.as_ref().map(amount), gross_at.as_ref().map(Number::as_percent)],
            " / ",
        ),
        Target::Value(_, value)
        | Target::Charge(value)
        | Target::Net(value)
        | Target::Vat(value)
        | Target::Gross(value) => amount(value),
        Target::EarliestEnd(date) | Target::NoticeBy(date) | Target::Deadline(date) => date.text(),
    }
}
