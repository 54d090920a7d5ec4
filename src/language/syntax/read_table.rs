//! Reads tables of tiers, bands and options, and the tables within their rows.

use super::ast::{Expr, ExprKind, Limit, Notes, OptionRow, Table, TierRow};
use super::forms;
use super::grammar::{Node, Rule};
use super::outline::Statement;
use super::reader::Reader;
use crate::base::limits::with_stack;

impl Reader<'_> {
    /// The formula among the children, or the table whose rows are in the statement's block.
    pub fn cell(&mut self, parent: &Node, statement: &Statement, notes: &mut Notes) -> Option<Expr> {
        let Some(head) = parent.table() else { return self.expression_in(parent) };
        let table = with_stack(|| self.table(head, statement, notes))?;
        Some(Expr { kind: ExprKind::Table(Box::new(table)), span: head.span })
    }

    pub fn table(&mut self, head: &Node, statement: &Statement, notes: &mut Notes) -> Option<Table> {
        if head.rule == Rule::by_option {
            let rows = self.rows_with_tables(statement, &forms::OPTION_ROW, notes, &Reader::option_row);
            return Some(Table::ByOption(head.find(Rule::name)?.word(), rows));
        }
        let quantity = self.expression_in(head)?;
        let rows = self.rows_with_tables(statement, &forms::TIER_ROW, notes, &Reader::tier_row);
        Some(if head.rule == Rule::tiers_of { Table::Tiers(quantity, rows) } else { Table::Bands(quantity, rows) })
    }

    fn option_row(&mut self, row: &Node, statement: &Statement, notes: &mut Notes) -> Option<OptionRow> {
        let mut names = row.all(Rule::name).map(Node::word);
        Some(OptionRow { option: names.next()?, through: names.next(), rate: self.cell(row, statement, notes)? })
    }

    fn tier_row(&mut self, row: &Node, statement: &Statement, notes: &mut Notes) -> Option<TierRow> {
        let bound = row.children.first()?;
        Some(TierRow {
            limit: bound.children.first().map_or(Some(None), |limit| self.limit(limit).map(Some))?,
            includes_limit: bound.rule != Rule::below,
            rate: self.cell(row, statement, notes)?,
            flat: row.has(Rule::flat),
            span: row.span,
        })
    }

    fn limit(&mut self, node: &Node) -> Option<Limit> {
        if node.rule == Rule::date {
            return Some(Limit::Date(node.spanned(self.date(node)?)));
        }
        let amount = self.amount(node)?;
        if amount.value.unit.is_none() {
            self.doubt_thousands(node.find(Rule::quantity)?.find(Rule::number)?, &amount.value.unit);
        }
        Some(Limit::Amount(amount))
    }
}
