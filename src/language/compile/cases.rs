//! Tables as chains of conditions: those in a `let` or a tier, and those of a price that have cases.

use std::collections::BTreeSet;

use super::checker::Checker;
use super::expr::Typed;
use super::types;
use crate::base::calendar::MonthOfYear;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits::{self, with_stack};
use crate::base::number::Number;
use crate::base::source::Span;
use crate::base::text::{Localize, Text, quoted, text};
use crate::base::unit::Unit;
use crate::language::model::{Expr, Node, Operator, Reference, Row, RowKey, Selector, Table, TableKind, Type};
use crate::language::syntax::ast::{self, ExprKind, Limit, Name, OptionRow, TierRow};

struct Branch<'t> {
    /// `None` takes whatever the rows before have left.
    condition: Option<Expr>,
    label: Text,
    rate: &'t ast::Expr,
}

struct Branches<'t> {
    criterion: Expr,
    rows: Vec<Branch<'t>>,
    season_starts: Vec<MonthOfYear>,
}

#[derive(Default)]
struct Cases {
    rows: Vec<Row>,
    criteria: Vec<Expr>,
    season_starts: BTreeSet<MonthOfYear>,
}

fn condition(operator: Operator, left: &Expr, right: Expr) -> Expr {
    let span = right.span;
    Typed::new(Node::Binary(operator, Box::new([left.clone(), right])), Type::YesNo, span).expr
}

fn count(number: usize, span: Span) -> Expr {
    Typed::constant(Number::count(number), Text::verbatim(number), Type::Quantity(Unit::NONE), span).expr
}

/// `if … then … else if …`, with a value for each row.
fn chain(branches: Branches<'_>, values: Vec<Expr>, ty: &Type, span: Span) -> Expr {
    let no_row = Typed::new(Node::NoRow(Box::new(branches.criterion)), ty.clone(), span).expr;
    branches.rows.into_iter().zip(values).rev().fold(no_row, |otherwise, (row, value)| match row.condition {
        Some(condition) => Typed::new(Node::If(Box::new([condition, value, otherwise])), ty.clone(), span).expr,
        None => value,
    })
}

fn band_label(before: Option<(&TierRow, &Expr)>, own: Option<(&TierRow, &Expr)>) -> Text {
    let said =
        |limit: &Expr| if let Node::Constant { written, .. } = &limit.node { written.clone() } else { Text::default() };
    let lower = before.map(|(row, limit)| match (row.includes_limit, limit.ty == Type::Date, said(limit)) {
        (true, true, limit) => text!("after {limit}", "nach dem {limit}", limit),
        (true, false, limit) => text!("over {limit}", "über {limit}", limit),
        (false, _, limit) => text!("from {limit}", "ab {limit}", limit),
    });
    let upper = own.map(|(row, limit)| match (row.includes_limit, limit.ty == Type::Date, said(limit)) {
        (true, _, limit) => text!("up to {limit}", "bis {limit}", limit),
        (false, true, limit) => text!("before {limit}", "vor dem {limit}", limit),
        (false, false, limit) => text!("below {limit}", "unter {limit}", limit),
    });
    Text::join([lower, upper], " ")
}

impl Checker<'_> {
    /// Whether a price's rows are cases, and not plain bands or options.
    pub fn has_cases(&self, table: &ast::Table) -> bool {
        let is_table = |rate: &ast::Expr| matches!(rate.kind, ExprKind::Table(_));
        match table {
            ast::Table::Tiers(..) => false,
            ast::Table::Bands(_, rows) => {
                rows.iter().any(|row| is_table(&row.rate) || matches!(row.limit, Some(Limit::Date(_))))
            }
            ast::Table::ByOption(name, rows) => {
                self.means_seasons(name) || rows.iter().any(|row| is_table(&row.rate) || row.through.is_some())
            }
        }
    }

    /// A file may have an input of that name.
    fn means_seasons(&self, name: &Name) -> bool {
        let has_options = |id: usize| {
            self.section
                .inputs
                .get(id)
                .and_then(|input| input.kind.as_ref())
                .is_none_or(|kind| !kind.options().is_empty())
        };
        name.value == "month" && !matches!(self.lookup("month"), Some(Reference::Input(id)) if has_options(id.0))
    }

    pub fn table_of_cases(&mut self, table: &ast::Table, unit: Option<&Unit>, span: Span) -> Table {
        let mut cases = Cases::default();
        let (quantity, reads) =
            self.tracking(|checker| checker.collect_cases(table, &Text::default(), unit, span, &mut cases));
        let Cases { rows, criteria, season_starts } = cases;
        let inputs = self.only_inputs(&reads);
        Table { selector: Some(Selector { kind: TableKind::Cases, quantity, criteria, season_starts, inputs }), rows }
    }

    /// Returns what gives the position of a customer's row.
    fn collect_cases(
        &mut self,
        table: &ast::Table,
        outer: &Text,
        unit: Option<&Unit>,
        span: Span,
        cases: &mut Cases,
    ) -> Expr {
        let branches = self.branches(table);
        cases.season_starts.extend(&branches.season_starts);
        let written = |criterion: &Expr| criterion.span.slice(self.text);
        if cases.criteria.iter().all(|known| written(known) != written(&branches.criterion)) {
            cases.criteria.push(branches.criterion.clone());
        }
        let mut positions = Vec::new();
        for Branch { label, rate, .. } in &branches.rows {
            let (label, position) = (Text::join([outer, label], ", "), cases.rows.len());
            positions.push(match &rate.kind {
                ExprKind::Table(inner) => with_stack(|| self.collect_cases(inner, &label, unit, rate.span, cases)),
                _ => {
                    cases.rows.push(self.row(RowKey::Case { position: Number::count(position), label }, rate, unit));
                    count(position, rate.span)
                }
            });
        }
        chain(branches, positions, &Type::Quantity(Unit::NONE), span)
    }

    /// A table where a value stands. Bare numbers have the `declared` type.
    pub fn table_as_value(&mut self, table: &ast::Table, declared: Option<&Type>, span: Span) -> Typed {
        let branches = self.branches(table);
        if !branches.season_starts.is_empty() {
            let message = text!(
                "Seasons can only be the rows of a price",
                "Jahreszeiten sind nur als Zeilen eines Preises möglich"
            );
            let help = text!(
                "Make it a price of its own, with “base by month”.",
                "Machen Sie daraus einen eigenen Preis mit „base by month“."
            );
            self.error(Code::PropertyConflict, span, message, help);
        }
        let value = |row: &Branch<'_>| {
            with_stack(|| match declared {
                Some(ty) => self.declared_value(row.rate, ty),
                None => self.expr(row.rate),
            })
        };
        let mut values: Vec<Typed> = branches.rows.iter().map(value).collect();
        self.scale_yearly(&mut values);
        let ty = self.common(&values.iter().collect::<Vec<_>>(), span).expr.ty;
        let expr = chain(branches, values.into_iter().map(|value| value.expr).collect(), &ty, span);
        Typed { expr, ..Typed::constant(Number::ONE, Text::default(), ty, span) }
    }

    fn branches<'t>(&mut self, table: &'t ast::Table) -> Branches<'t> {
        let mut branches = match table {
            ast::Table::Tiers(quantity, rows) => {
                let message = text!(
                    "Tiers can only be the outermost table of a price",
                    "Stufen („tiers“) sind nur als äußerste Tabelle eines Preises möglich"
                );
                let help = text!(
                    "Put the other table into each tier, or give each case a price of its own.",
                    "Setzen Sie die andere Tabelle in jede Stufe, oder geben Sie jedem Fall einen eigenen Preis."
                );
                self.error(Code::PropertyConflict, quantity.span, message, help);
                self.bands(quantity, rows)
            }
            ast::Table::Bands(quantity, rows) => self.bands(quantity, rows),
            ast::Table::ByOption(name, rows) if self.means_seasons(name) => self.seasons(name, rows),
            ast::Table::ByOption(name, rows) => self.options(name, rows),
        };
        self.limit_rows(branches.rows.len(), branches.criterion.span);
        branches.rows.truncate(limits::TABLE_ROWS);
        branches
    }

    fn bands<'t>(&mut self, quantity: &ast::Expr, rows: &'t [TierRow]) -> Branches<'t> {
        let criterion = self.expr(quantity).expr;
        let limits: Vec<Option<Expr>> =
            rows.iter().map(|row| Some(self.limit_like(row.limit.as_ref()?, &criterion))).collect();
        let (mut branches, mut before) = (Vec::new(), None::<(&TierRow, Option<&Expr>)>);
        for (row, limit) in rows.iter().zip(&limits).take(limits::TABLE_ROWS + 1) {
            let is_above = |lower: &Expr| {
                limit.as_ref().is_none_or(|upper| lower.constant() < upper.constant() || upper.ty == Type::Unknown)
            };
            if let Some((earlier, _)) = before.filter(|(_, lower)| !lower.is_some_and(is_above)) {
                self.report(out_of_order(row.span, earlier.span));
            }
            if row.flat {
                self.refuse_lump_sum(row.span);
            }
            let operator = if row.includes_limit { Operator::LessOrEqual } else { Operator::Less };
            branches.push(Branch {
                condition: limit
                    .clone()
                    .map(|limit| condition(operator, &criterion, self.scaled_limit(limit, criterion.growth))),
                label: band_label(
                    before.and_then(|(row, limit)| Some((row, limit?))),
                    limit.as_ref().map(|limit| (row, limit)),
                ),
                rate: &row.rate,
            });
            before = Some((row, limit.as_ref()));
        }
        Branches { criterion, rows: branches, season_starts: Vec::new() }
    }

    fn limit_like(&mut self, limit: &Limit, criterion: &Expr) -> Expr {
        let typed = match (limit, &criterion.ty) {
            (Limit::Date(date), _) => Typed::constant(date.value.to_number(), date.value.text(), Type::Date, date.span),
            (Limit::Amount(amount), Type::Quantity(unit)) => {
                return Typed::quantity(&self.limit(amount, Some(unit), criterion.growth > 0), amount.span).expr;
            }
            (Limit::Amount(amount), _) => Typed::quantity(&amount.value, amount.span),
        };
        if types::fits(&typed.expr, &criterion.ty) {
            return typed.expr;
        }
        self.report(types::mismatch(&typed.expr.ty, &criterion.ty, typed.expr.span));
        Typed::unknown(typed.expr.span).expr
    }

    fn options<'t>(&mut self, name: &Name, rows: &'t [OptionRow]) -> Branches<'t> {
        let criterion = self.choice(name);
        let mut branches = Vec::new();
        for (row, position) in self.known_options(rows, &criterion.ty) {
            let label = row.option.value.text();
            let option = Typed::constant(position, label.clone(), criterion.ty.clone(), row.option.span).expr;
            branches.push(Branch {
                condition: Some(condition(Operator::Equal, &criterion, option)),
                label,
                rate: &row.rate,
            });
        }
        if let (Type::Choice(input), [_, .., last]) = (&criterion.ty, branches.as_mut_slice())
            && self
                .section
                .inputs
                .get(input.0)
                .and_then(|input| input.kind.as_ref())
                .is_some_and(|kind| kind.options().len() == rows.len())
        {
            last.condition = None;
        }
        Branches { criterion, rows: branches, season_starts: Vec::new() }
    }

    fn month(&mut self, name: &Name) -> Option<MonthOfYear> {
        MonthOfYear::from_name(&name.value).or_else(|| {
            let message = text!("{word} is not a month", "{word} ist kein Monat", word = quoted(&name.value));
            self.report(
                Diagnostic::error(Code::UnknownName, message).at(name.span).suggest(&name.value, MonthOfYear::names()),
            );
            None
        })
    }

    fn seasons<'t>(&mut self, name: &Name, rows: &'t [OptionRow]) -> Branches<'t> {
        let criterion = self.reference(Reference::Month, name.span).expr;
        let (mut branches, mut season_starts, mut taken) = (Vec::new(), Vec::new(), Vec::<(MonthOfYear, Span)>::new());
        for row in rows.iter().take(limits::TABLE_ROWS) {
            let span = row.option.span;
            let Some(first) = self.month(&row.option) else { continue };
            let Some(last) = row.through.as_ref().map_or(Some(first), |last| self.month(last)) else { continue };
            for month in first
                .of(2000)
                .through(last.of(if last < first { 2001 } else { 2000 }))
                .months()
                .map(|month| month.of_year())
            {
                let earlier = taken.iter().find(|(own, _)| *own == month).map(|(_, earlier)| *earlier);
                self.diagnostics.extend(earlier.map(|earlier| in_two_seasons(month, span, earlier)));
                taken.extend(earlier.is_none().then_some((month, span)));
            }
            let [from, until] = [(Operator::GreaterOrEqual, first), (Operator::LessOrEqual, last)]
                .map(|(operator, month)| condition(operator, &criterion, count(month.number() as usize, span)));
            let label = if first == last {
                first.text()
            } else {
                text!("{first} to {last}", "{first} bis {last}", first, last)
            };
            let both = if last < first { Operator::Or } else { Operator::And };
            branches.push(Branch { condition: Some(condition(both, &from, until)), label, rate: &row.rate });
            season_starts.push(first);
        }
        let missing = Text::all_of(
            (1..=12).filter_map(MonthOfYear::new).filter(|month| taken.iter().all(|(own, _)| own != month)),
        );
        if !missing.is_empty() && branches.len() == rows.len() {
            let message = text!("No row has {missing}", "In keiner Zeile steht {missing}", missing);
            self.error(Code::PropertyMissing, name.span, message, each_month_once());
        }
        Branches { criterion, rows: branches, season_starts }
    }
}

fn each_month_once() -> Text {
    text!("Each month must stand in exactly one row.", "Jeder Monat muss in genau einer Zeile stehen.")
}

fn in_two_seasons(month: MonthOfYear, span: Span, earlier: Span) -> Diagnostic {
    let message = text!("{month} stands in two rows", "{month} steht in zwei Zeilen", month);
    Diagnostic::error(Code::PeriodsOverlap, message)
        .at(span)
        .also(earlier, text!("first here", "zuerst hier"))
        .help(each_month_once())
}

pub fn out_of_order(span: Span, earlier: Span) -> Diagnostic {
    let message =
        text!("This row's limit is not above the one before", "Die Grenze dieser Zeile liegt nicht über der vorigen");
    let help = text!(
        "Order the rows by rising limits, with “above” last.",
        "Ordnen Sie die Zeilen nach steigenden Grenzen, „above“ zuletzt."
    );
    Diagnostic::error(Code::TierOrder, message)
        .at(span)
        .also(earlier, text!("the row before", "die vorige Zeile"))
        .help(help)
}
