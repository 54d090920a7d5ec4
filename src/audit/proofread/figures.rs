//! The figures of a file that its contract must have, in the groups that stand together there.

use super::mentions::{Measure, length};
use crate::base::calendar::{Duration, TimeUnit};
use crate::base::number::{Figure, Number};
use crate::base::source::{Span, Spanned};
use crate::base::text::{Localize, Text, text};
use crate::base::unit::{Quantity, Unit};
use crate::language::syntax::ast::{self, Expr, ExprKind, Head, Initial, Limit, PriceBase, Table};
use crate::language::syntax::base_owner;
use crate::language::syntax::vocabulary::{Counting, Operator, Window};

#[derive(Clone)]
pub struct Sought {
    pub span: Span,
    pub shown: Text,
    /// Without a sign; a percentage also as a share.
    pub values: Vec<Number>,
    /// `Unknown` fits any.
    pub measure: Measure,
    pub unit: Option<Unit>,
    pub is_negative: bool,
    pub factor_of: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// In order, with other figures between them.
    List,
    /// In order, with nothing between them.
    Formula,
    /// Near each other.
    Any,
}

pub struct Group<'f> {
    pub head: &'f Head,
    pub what: Text,
    /// A row is a limit and a rate, or a net and a gross figure; the text may have its columns in any order.
    pub rows: Vec<Vec<Sought>>,
    pub order: Order,
    /// Words of which one must be near a figure that stands alone. Without any, its measure is enough.
    pub cues: Vec<String>,
    /// The name whose base value this is.
    pub base_of: Option<&'f str>,
    /// A table that is marked as assumed: either its reading is, or all of it.
    pub may_be_absent: bool,
}

impl Sought {
    fn new(value: Number, measure: Measure, shown: Text, span: Span) -> Sought {
        Sought {
            span,
            shown,
            values: vec![value.abs()],
            measure,
            unit: None,
            is_negative: value.is_negative(),
            factor_of: None,
        }
    }

    fn figure(figure: &Figure, unit: &str, span: Span) -> Sought {
        let mut sought = Sought::new(figure.value.clone(), Measure::Unknown, figure.text().then(unit), span);
        sought.unit = Unit::parse(unit).ok();
        sought.values.extend((unit == "%").then(|| figure.value.abs() * Number::place(2)));
        sought
    }

    fn amount(Spanned { value, span }: &Spanned<Quantity>) -> Sought {
        Sought { shown: value.text(), ..Sought::figure(&value.figure, &value.unit.to_string(), *span) }
    }

    fn duration(duration: Duration, span: Span) -> Sought {
        let (count, measure) = length(duration);
        Sought::new(count, measure, duration.text(), span)
    }
}

/// The numbers of an expression from left to right, without the digits that `round` takes.
fn numbers(expr: &Expr, is_negative: bool, found: &mut Vec<Sought>) {
    crate::base::limits::with_stack(|| match &expr.kind {
        ExprKind::Number(figure, unit) => {
            found.push(Sought {
                is_negative,
                ..Sought::figure(figure, unit.as_ref().map_or("", |unit| &unit.value), expr.span)
            });
        }
        ExprKind::Binary(operator, sides) => {
            let [left, right] = &**sides;
            numbers(left, is_negative, found);
            if let (Operator::Multiply, ExprKind::Number(..), ExprKind::Name(name), Some(weight)) =
                (operator, &left.kind, &right.kind, found.last_mut())
            {
                weight.factor_of = Some(name.clone());
            }
            numbers(right, *operator == Operator::Subtract, found);
        }
        ExprKind::Negate(inner) => numbers(inner, true, found),
        ExprKind::Not(inner) | ExprKind::Group(inner) => numbers(inner, false, found),
        ExprKind::If(parts) => parts.iter().for_each(|part| numbers(part, false, found)),
        ExprKind::Call(function, arguments) => {
            let counted = if ["round", "truncate"].contains(&function.value.as_str()) { 1 } else { arguments.len() };
            arguments.iter().take(counted).for_each(|argument| numbers(argument, false, found));
        }
        _ => {}
    });
}

fn numbers_of(expr: &Expr) -> Vec<Sought> {
    let mut found = Vec::new();
    numbers(expr, false, &mut found);
    found
}

/// Whether a formula has `G/G₀`, and so stands in the text as it does in the file.
fn has_ratio(expr: &Expr) -> bool {
    crate::base::limits::with_stack(|| match &expr.kind {
        ExprKind::Name(name) => base_owner(name).is_some(),
        ExprKind::Call(function, arguments) => function.value == "previous" || arguments.iter().any(has_ratio),
        ExprKind::Binary(_, sides) => sides.iter().any(has_ratio),
        ExprKind::Negate(inner) | ExprKind::Group(inner) => has_ratio(inner),
        _ => false,
    })
}

fn is_assumed(head: &Head, span: Span) -> bool {
    head.notes
        .assumptions
        .iter()
        .any(|assumption| assumption.span.touches(span.start) || assumption.span.touches(head.span.start))
}

#[derive(Default)]
pub struct Groups<'f>(pub Vec<Group<'f>>);

impl<'f> Groups<'f> {
    pub fn of(section: &'f ast::Section) -> Groups<'f> {
        let mut groups = Groups::default();
        section.prices.iter().for_each(|price| groups.price(price));
        section.indices.iter().for_each(|index| groups.index(index));
        section.lets.iter().for_each(|named| groups.formula(&named.head, named.formula.as_ref()));
        for charge in &section.charges {
            [&charge.when, &charge.amount]
                .into_iter()
                .for_each(|formula| groups.formula(&charge.head, formula.as_ref()));
        }
        section.terms.iter().for_each(|term| groups.term(term));
        section.deadlines.iter().for_each(|deadline| groups.deadline(deadline));
        section.published.iter().for_each(|published| groups.published(published, section));
        let declared = section
            .prices
            .iter()
            .map(|price| (&price.head, &price.unit))
            .chain(section.indices.iter().map(|index| (&index.head, &index.unit)));
        for (head, unit) in declared {
            let own = groups.0.iter_mut().filter(|group| group.order == Order::List && group.head.span == head.span);
            own.flat_map(|group| group.rows.iter_mut().flatten())
                .for_each(|sought| sought.unit = sought.unit.take().or(unit.clone()));
        }
        groups
    }

    fn add(&mut self, head: &'f Head, what: Text, order: Order, mut rows: Vec<Vec<Sought>>) -> Option<&mut Group<'f>> {
        rows.iter_mut().for_each(|row| row.retain(|sought| !is_assumed(head, sought.span)));
        rows.retain(|row| !row.is_empty());
        if rows.is_empty() {
            return None;
        }
        self.0.push(Group { head, what, rows, order, cues: cues_of(head), base_of: None, may_be_absent: false });
        self.0.last_mut()
    }

    fn add_one(&mut self, head: &'f Head, what: Text, sought: Sought, cues: &[&str]) {
        if let Some(group) = self.add(head, what, Order::List, vec![vec![sought]]) {
            group.cues = cues.iter().map(|cue| (*cue).to_owned()).collect();
        }
    }

    fn base(&mut self, head: &'f Head, what: Text, figures: Vec<Sought>) {
        if let Some(group) = self.add(head, what, Order::List, vec![figures]) {
            group.base_of = Some(&head.name);
        }
    }

    fn formula(&mut self, head: &'f Head, formula: Option<&'f Expr>) {
        let Some(formula) = formula else { return };
        if let ExprKind::Table(table) = &formula.kind {
            return self.table(head, table, formula.span);
        }
        let mut figures = numbers_of(formula);
        // Noughts and ones are how the file says a thing, and seldom the contract's words.
        let is_plain = |sought: &Sought| [Number::ZERO, Number::ONE].iter().any(|plain| sought.values.contains(plain));
        figures.retain(|sought| sought.factor_of.is_some() || !is_plain(sought));
        let order = if has_ratio(formula) && figures.len() > 1 { Order::Formula } else { Order::Any };
        self.add(head, text!("Formula", "Formel"), order, vec![figures]);
    }

    fn table(&mut self, head: &'f Head, table: &'f Table, span: Span) {
        let rows: Vec<(Option<&Limit>, &Expr)> = match table {
            Table::Tiers(_, rows) | Table::Bands(_, rows) => {
                rows.iter().map(|row| (row.limit.as_ref(), &row.rate)).collect()
            }
            Table::ByOption(_, rows) => rows.iter().map(|row| (None, &row.rate)).collect(),
        };
        let figures = |(limit, rate): &(Option<&Limit>, &Expr)| match limit {
            Some(Limit::Amount(amount)) => [vec![Sought::amount(amount)], numbers_of(rate)].concat(),
            _ => numbers_of(rate),
        };
        if let Some(group) = self.add(head, text!("Table", "Tabelle"), Order::List, rows.iter().map(figures).collect())
        {
            group.may_be_absent = is_assumed(head, span);
        }
        for (_, rate) in rows.into_iter().filter(|(_, rate)| matches!(rate.kind, ExprKind::Table(_))) {
            self.formula(head, Some(rate));
        }
    }

    fn values(&mut self, head: &'f Head, rows: &[ast::PeriodRow]) {
        let is_before = |assumption: &ast::Assumption| {
            rows.first().is_some_and(|first| (1..12).contains(&first.span.start.saturating_sub(assumption.span.end)))
        };
        let figures = rows.iter().map(|row| vec![Sought::amount(&row.amount)]).collect();
        if let Some(group) = self.add(head, text!("Values", "Werte"), Order::List, figures) {
            group.may_be_absent = head.notes.assumptions.iter().any(is_before);
        }
    }

    fn price(&mut self, price: &'f ast::Price) {
        let head = &price.head;
        match &price.base {
            Some(Spanned { value: PriceBase::Single(amount), .. }) => {
                self.base(head, text!("Base price", "Basispreis"), numbers_of(amount))
            }
            Some(Spanned { value: PriceBase::Table(table), span }) => self.table(head, table, *span),
            Some(Spanned { value: PriceBase::Values(rows), .. }) => self.values(head, rows),
            None => {}
        }
        self.formula(head, price.formula.as_ref());
        let weight = |(name, share): &(ast::Name, Number)| {
            Sought::new(share.clone(), Measure::Unknown, name.value.text().then(share.as_percent()), name.span)
        };
        self.add(
            head,
            text!("Stated weights", "Genannte Gewichte"),
            Order::Any,
            vec![price.stated_weights.iter().map(weight).collect()],
        );
        let charged = price.charged.iter().map(|row| row.amounts.iter().map(Sought::amount).collect());
        self.add(head, text!("Charged", "Verlangt"), Order::List, charged.collect());
        if let Some(Spanned { value, span }) = &price.threshold {
            self.add(
                head,
                text!("Threshold", "Schwelle"),
                Order::List,
                vec![vec![Sought::new(value.clone(), Measure::Unknown, value.as_percent(), *span)]],
            );
        }
    }

    fn index(&mut self, index: &'f ast::Index) {
        let head = &index.head;
        for base in &index.bases {
            let year = base.year.map(|year| {
                Sought::new(Number::whole(year.0.into()), Measure::BaseYear, Text::verbatim(year), base.amount.span)
            });
            self.base(
                head,
                text!("Base value", "Basiswert"),
                [Some(Sought::amount(&base.amount)), year].into_iter().flatten().collect(),
            );
        }
        self.values(head, &index.values);
        if let Some(Spanned { value: Window::Trailing { months, .. }, span }) = index.window {
            let sought = Sought::duration(Duration::new(months, TimeUnit::Months), span);
            self.add_one(head, text!("Mean", "Mittelwert"), sought, &["mittel", "durchschnitt", "zeitraum"]);
        }
    }

    fn term(&mut self, term: &'f ast::Term) {
        let head = &term.head;
        if let Some(Spanned { value: Initial::Lasting(length), span }) = term.initial {
            self.add_one(
                head,
                text!("First term", "Erstlaufzeit"),
                Sought::duration(length, span),
                &["laufzeit", "dauer", "lauft", "geschlossen"],
            );
        }
        if let Some(Spanned { value, span }) = term.renews {
            self.add_one(head, text!("Renewal", "Verlängerung"), Sought::duration(value, span), &["verlang"]);
        }
        if let Some(Spanned { value, span }) = &term.notice {
            self.add_one(head, text!("Notice", "Kündigungsfrist"), Sought::duration(value.length, *span), &["kundig"]);
        }
    }

    fn deadline(&mut self, deadline: &'f ast::Deadline) {
        if let Some(Spanned { value: Counting::After(length, _) | Counting::Before(length), span }) = deadline.counting
            && length.count > 0
        {
            self.add(&deadline.head, text!("Period", "Dauer"), Order::List, vec![vec![Sought::duration(length, span)]]);
        }
    }

    fn published(&mut self, published: &'f ast::Published, section: &'f ast::Section) {
        for rows in published.rows.chunk_by(|row, next| row.price.value == next.price.value) {
            let is_meant = |price: &&ast::Price| rows.first().is_some_and(|row| row.price.value == price.head.name);
            let Some(price) = section.prices.iter().find(is_meant) else { continue };
            let rows: Vec<&ast::PublishedRow> =
                rows.iter().filter(|row| !is_assumed(&published.head, row.span)).collect();
            let figures = |row: &&ast::PublishedRow| {
                [Some(&row.net), row.gross.as_ref().map(|gross| &gross.amount)]
                    .into_iter()
                    .flatten()
                    .map(Sought::amount)
                    .collect()
            };
            let what = text!("Published from {day}", "Veröffentlicht ab {day}", day = published.days.first);
            self.add(&price.head, what, Order::List, rows.iter().map(figures).collect());
            for row in rows {
                if let Some(factor) = &row.factor {
                    self.add_one(
                        &price.head,
                        text!("Factor", "Faktor"),
                        Sought::figure(factor, "", row.span),
                        &["faktor"],
                    );
                }
                if let Some(share) = &row.fuel_share {
                    self.add_one(
                        &price.head,
                        text!("Fuel's share", "Brennstoffanteil"),
                        Sought::amount(share),
                        &["brennstoff"],
                    );
                }
            }
        }
    }
}

/// In lower case and without the dots of umlauts, so that "Einsatz" is found in "Nachteinsätze".
pub fn levelled(words: &str) -> String {
    words.to_lowercase().replace('ä', "a").replace('ö', "o").replace('ü', "u").replace('ß', "ss")
}

/// The starts of the words of its title.
pub fn cues_of(head: &Head) -> Vec<String> {
    let title = levelled(head.title_or_name());
    title
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| word.len() > 3)
        .map(|word| word.chars().take(6).collect())
        .collect()
}
