//! Reads the small things in a line: numbers, units, dates and fixed words.

use super::ast::PeriodRow;
use super::grammar::{Node, Rule};
use super::reader::Reader;
use super::vocabulary::{Fuel, Role, RoleKind};
use super::{mistake, unknown_unit};
use crate::base::calendar::{Date, DayOfYear, Days, Duration, MonthOfYear, Period, PeriodError, TimeUnit, read_period};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::Keyword;
use crate::base::limits;
use crate::base::number::{
    DecimalMark, Figure, LiteralError, Number, Rounding, RoundingMode, could_be_grouped, read_decimal,
};
use crate::base::source::Spanned;
use crate::base::statute::MonthWeights;
use crate::base::text::{Text, quoted, text};
use crate::base::unit::{Dimension, Quantity, Unit};

/// `1.10.26`
fn is_like_a_date(written: &str) -> bool {
    matches!(written.split('.').map(str::len).collect::<Vec<_>>().as_slice(), [1 | 2, 1 | 2, _])
}

impl Reader<'_> {
    pub fn invalid<T>(&mut self, node: &Node, message: Text, help: Text) -> Option<T> {
        self.fail(Diagnostic::error(Code::InvalidValue, message).at(node.span).help(help))
    }

    pub fn number(&mut self, node: &Node) -> Option<Figure> {
        match read_decimal(&node.text, self.mark) {
            Ok(value) => Some(value.into()),
            Err(LiteralError::Malformed) => self.fail(self.wrong_style(node)),
            Err(LiteralError::TooManyDigits) => {
                let most = limits::WHOLE_DIGITS;
                let message = text!("This number has too many digits", "Diese Zahl hat zu viele Stellen");
                let help = text!(
                    "At most {most} before the decimal mark, and 28 in all.",
                    "Höchstens {most} vor dem Komma und 28 insgesamt."
                );
                self.fail(Diagnostic::error(Code::LimitExceeded, message).at(node.span).help(help))
            }
        }
    }

    fn wrong_style(&self, node: &Node) -> Diagnostic {
        if Date::read(&node.text, None).is_ok() && node.text.len() > 8 {
            let message = text!(
                "This is a date, but a number must stand here",
                "Das ist ein Datum; hier muss aber eine Zahl stehen"
            );
            let help = text!(
                "Give the amount. A date can be the limit of a band.",
                "Geben Sie den Wert an. Ein Datum kann die Grenze einer Zeile von „bands“ sein."
            );
            return Diagnostic::error(Code::TypeMismatch, message).at(node.span).help(help);
        }
        let written = quoted(&node.text);
        if is_like_a_date(&node.text) {
            let message = text!(
                "{written} looks like a date, but is not a whole one",
                "{written} sieht wie ein Datum aus, ist aber kein vollständiges",
                written
            );
            let help =
                text!("Write the year with four digits: 31.01.2026", "Schreiben Sie das Jahr vierstellig: 31.01.2026");
            return Diagnostic::error(Code::InvalidDate, message).at(node.span).help(help);
        }
        let (message, otherwise) = match self.mark {
            DecimalMark::Point => (
                text!(
                    "{written} is not a number with a decimal point",
                    "{written} ist keine Zahl mit Dezimalpunkt",
                    written
                ),
                text!(
                    "For German numbers, start the file with “numbers 1.234,56”. In a list, put a blank after each comma.",
                    "Für deutsche Zahlen beginnen Sie die Datei mit „numbers 1.234,56“. In einer Liste folgt auf jedes Komma ein Leerzeichen."
                ),
            ),
            DecimalMark::Comma => (
                text!(
                    "{written} is not a German number, as this file uses them",
                    "{written} ist keine deutsche Zahl, wie diese Datei sie verwendet",
                    written
                ),
                text!("A point only groups thousands here.", "Der Punkt trennt hier nur Tausender."),
            ),
        };
        let error = Diagnostic::error(Code::NumberStyle, message).at(node.span);
        let Ok(meant) = read_decimal(&node.text, self.mark.other()) else { return error.help(otherwise) };
        let mended = Figure::from(meant).write(self.mark, false);
        error
            .help(text!("Write {mended}. {otherwise}", "Schreiben Sie {mended}. {otherwise}", otherwise))
            .replace_with(mended)
    }

    /// `1.000 kW` in a file with decimal points is one kilowatt, which is rarely meant.
    pub fn doubt_thousands(&mut self, number: &Node, unit: &Unit) {
        // Prices per unit of energy really do come with three decimals.
        if self.mark == DecimalMark::Comma
            || unit.dimension() == Dimension::ENERGY_PRICE
            || !could_be_grouped(&number.text)
        {
            return;
        }
        let (written, grouped) = (&number.text, number.text.replace('.', "_"));
        let message = text!(
            "In this file the point in {written} starts the decimals",
            "In dieser Datei beginnen mit dem Punkt in {written} die Nachkommastellen"
        );
        let help = text!(
            "If it groups thousands, as in German text, write {grouped}. If not, write {written}0.",
            "Wenn er wie im Deutschen Tausender trennt, schreiben Sie {grouped}, sonst {written}0."
        );
        self.diagnostics
            .push(Diagnostic::warning(Code::NumberStyle, message).at(number.span).help(help).replace_with(grouped));
    }

    pub fn whole(&mut self, node: &Node, least: i32, most: i32) -> Option<i32> {
        let value = node.text.parse().ok().filter(|value| (least..=most).contains(value));
        value.or_else(|| {
            let message = text!(
                "{written} is not possible here",
                "{written} ist hier nicht möglich",
                written = quoted(&node.text)
            );
            self.invalid(
                node,
                message,
                text!(
                    "Give a whole number from {least} to {most}.",
                    "Geben Sie eine ganze Zahl von {least} bis {most} an."
                ),
            )
        })
    }

    pub fn unit(&mut self, node: &Node) -> Option<Unit> {
        Unit::parse(&node.text).map_or_else(|unknown| self.fail(unknown_unit(&node.text, unknown.0, node.span)), Some)
    }

    pub fn amount(&mut self, node: &Node) -> Option<Spanned<Quantity>> {
        let quantity = node.find(Rule::quantity)?;
        let number = quantity.find(Rule::number)?;
        let mut figure = self.number(number)?;
        let unit = quantity.find(Rule::unit).map_or(Some(Unit::NONE), |unit| self.unit(unit))?;
        if unit.dimension() != Dimension::NONE {
            self.doubt_thousands(number, &unit);
        }
        if node.has(Rule::minus) {
            figure.value = -&figure.value;
        }
        Some(node.spanned(Quantity { figure, unit }))
    }

    fn fraction(&mut self, node: &Node) -> Option<Number> {
        let mut numbers = node.all(Rule::number);
        let numerator = self.number(numbers.next()?)?.value;
        let Some(denominator) = numbers.next() else { return Some(numerator) };
        numerator.checked_div(&self.number(denominator)?.value).or_else(|| {
            let message = text!("This divides by zero", "Hier wird durch null geteilt");
            self.fail(
                Diagnostic::error(Code::DivisionByZero, message)
                    .at(node.span)
                    .help(text!("Correct the fraction.", "Berichtigen Sie den Bruch.")),
            )
        })
    }

    /// `50 %`, `1/2` or `0,5`.
    pub fn share(&mut self, node: &Node) -> Option<Number> {
        let sign = Number::whole(if node.has(Rule::minus) { -1 } else { 1 });
        let scale = Number::place(if node.has(Rule::percent) { 2 } else { 0 });
        Some(self.fraction(node.find(Rule::fraction)?)? * sign * scale)
    }

    /// The number among the children, which is in per cent.
    pub fn percentage(&mut self, node: &Node) -> Option<Number> {
        let share = self.number(node.find(Rule::number)?)?.value * Number::place(2);
        if share <= Number::ONE {
            return Some(share);
        }
        let message = text!("This is more than 100 %", "Das ist mehr als 100 %");
        self.invalid(
            node,
            message,
            text!("Give a percentage from 0 to 100.", "Geben Sie einen Prozentsatz von 0 bis 100 an."),
        )
    }

    pub fn month_weights(&mut self, node: &Node) -> Option<MonthWeights> {
        let weights: Vec<Number> = node.children.iter().map(|weight| self.fraction(weight)).collect::<Option<_>>()?;
        if weights.len() == 12 && !weights.iter().all(Number::is_zero) {
            return Some(MonthWeights(weights));
        }
        let count = weights.len();
        let message = text!(
            "Twelve weights are needed, not all of them zero; here are {count}",
            "Nötig sind zwölf Gewichte, nicht alle null; hier stehen {count}"
        );
        self.invalid(
            node,
            message,
            text!(
                "Give one for each month, January first.",
                "Geben Sie eines für jeden Monat an, beginnend mit Januar."
            ),
        )
    }

    fn bad_date<T>(&mut self, node: &Node, error: PeriodError, written: &str) -> Option<T> {
        let help = text!(
            "Write a day as 2026-01-31 or 31.01.2026, and the earlier one first.",
            "Schreiben Sie einen Tag als 2026-01-31 oder 31.01.2026, den früheren zuerst."
        );
        self.fail(Diagnostic::error(Code::InvalidDate, error.explain(written)).at(node.span).help(help))
    }

    pub fn period(&mut self, node: &Node) -> Option<Period> {
        read_period(&node.text, None).map_or_else(|error| self.bad_date(node, error, &node.text), Some)
    }

    pub fn date(&mut self, node: &Node) -> Option<Date> {
        self.period(node).map(|period| period.days.first)
    }

    /// From the first date or period among the children to the last.
    pub fn days(&mut self, node: &Node) -> Option<Days> {
        let ends = || node.children.iter().filter(|child| matches!(child.rule, Rule::date | Rule::period));
        let (first, last) = (self.period(ends().next()?)?, self.period(ends().next_back()?)?);
        self.ordered(node, first.days.first, last.days.last)
    }

    fn ordered(&mut self, node: &Node, first: Date, last: Date) -> Option<Days> {
        Days::new(first, last).or_else(|| self.bad_date(node, PeriodError::Backwards, node.span.slice(self.text)))
    }

    pub fn validity(&mut self, node: &Node) -> Option<Days> {
        let mut end = |rule, open| {
            node.find(rule).and_then(|end| end.find(Rule::date)).map_or(Some(open), |date| self.date(date))
        };
        let (first, last) = (end(Rule::valid_from, Date::EARLIEST)?, end(Rule::valid_to, Date::LATEST)?);
        self.ordered(node, first, last)
    }

    pub fn period_row(&mut self, row: &Node) -> Option<PeriodRow> {
        Some(PeriodRow {
            period: self.period(row.find(Rule::period)?)?,
            amount: self.amount(row.find(Rule::amount)?)?,
            span: row.span,
        })
    }

    pub fn month_name(&mut self, node: &Node) -> Option<MonthOfYear> {
        MonthOfYear::from_name(&node.text).or_else(|| {
            let message = text!("{word} is not a month", "{word} ist kein Monat", word = quoted(&node.text));
            self.fail(Diagnostic::error(Code::Syntax, message).at(node.span).suggest(&node.text, MonthOfYear::names()))
        })
    }

    pub fn day_of_year(&mut self, node: &Node) -> Option<DayOfYear> {
        let month = self.month_name(node.find(Rule::name)?)?;
        // In a common year, since 29 February does not come every year.
        let days = month.of(2001).last_day().day().cast_signed();
        Some(DayOfYear { month, day: self.whole(node.find(Rule::whole)?, 1, days)?.cast_unsigned() })
    }

    pub fn duration(&mut self, node: &Node, least: i32) -> Option<Duration> {
        let word = node.find(Rule::name)?;
        let unit = TimeUnit::from_word(&format!("{}s", word.text)).or_else(|| self.keyword(word))?;
        Some(Duration { count: self.whole(node.find(Rule::whole)?, least, unit.most())?, unit })
    }

    pub fn keyword<K: Keyword>(&mut self, node: &Node) -> Option<K> {
        K::from_word(&node.text.replace(['‑', '–'], "-"))
            .or_else(|| self.fail(mistake::misplaced(&node.text, node.span).suggest(&node.text, K::words())))
    }

    pub fn role(&mut self, node: &Node) -> Option<Role> {
        let mut words = node.all(Rule::name);
        let kind: RoleKind = self.keyword(words.next()?)?;
        let Some(second) = words.next() else { return Some(Role { kind, fuel: None }) };
        if !matches!(kind, RoleKind::Fuel | RoleKind::Market) {
            let help =
                text!("Only “fuel” and “market” name a fuel.", "Nur „fuel“ und „market“ nennen einen Brennstoff.");
            return self.fail(mistake::misplaced(&second.text, second.span).help(help));
        }
        let fuel = if second.text == "none" { None } else { Some(self.keyword::<Fuel>(second)?) };
        Some(Role { kind, fuel })
    }

    /// A `round` or `truncate` line.
    pub fn rounding(&mut self, node: &Node) -> Option<Rounding> {
        let mode = match node.children.last()?.rule {
            _ if node.rule == Rule::truncate_line => RoundingMode::TowardZero,
            Rule::half_even => RoundingMode::HalfEven,
            Rule::up => RoundingMode::AwayFromZero,
            Rule::down => RoundingMode::TowardZero,
            _ => RoundingMode::HalfAwayFromZero,
        };
        let most = limits::DECIMALS;
        let Some(step) = node.find(Rule::number) else {
            let decimals = self.whole(node.find(Rule::whole)?, 0, most.cast_signed())?;
            return Some(Rounding::to_decimals(decimals.cast_unsigned(), mode));
        };
        let Figure { value, decimals } = self.number(step)?;
        if value.is_zero() || decimals > most {
            let message =
                text!("Nothing can be rounded to this step", "Auf diese Schrittweite lässt sich nicht runden");
            return self.invalid(
                step,
                message,
                text!(
                    "Give a step above zero with at most {most} decimals.",
                    "Geben Sie eine Schrittweite über null mit höchstens {most} Nachkommastellen an."
                ),
            );
        }
        Some(Rounding { step: value, decimals, mode })
    }
}
