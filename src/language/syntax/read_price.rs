//! Reads what calculates: `price`, `let` and `charge`.

use super::ast::{Charge, ChargedRow, Expr, Let, Notes, Price, PriceBase};
use super::forms;
use super::grammar::{Node, Rule};
use super::read_file::Opened;
use super::reader::{Line, Reader};
use super::vocabulary::{Interval, Proration, Schedule};
use crate::base::calendar::{DayOfYear, MonthOfYear};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::text;

impl Reader<'_> {
    pub fn price(&mut self, mut opened: Opened<'_>) -> Price {
        let mut price =
            Price { unit: opened.node.find(Rule::unit).and_then(|unit| self.unit(unit)), ..Price::default() };
        self.properties(opened.statement, forms::PRICE, &mut opened.head.notes, |reader, line, notes| {
            let node = &line.node;
            match line.keyword {
                "kind" => price.kind = reader.keyword(node.last(Rule::name)?),
                "valid" => price.valid = reader.validity(node),
                "base" | "values" => price.base = Some(node.spanned(reader.price_base(line, notes)?)),
                "adjusts" => price.schedule = Some(node.spanned(reader.schedule(node)?)),
                "formula" => price.formula = reader.expression_in(node),
                "stated" => {
                    for weight in &node.children {
                        price
                            .stated_weights
                            .push((weight.find(Rule::name)?.word(), reader.share(weight.find(Rule::share)?)?));
                    }
                }
                "round" | "truncate" => price.rounding = reader.rounding(node),
                "exact" => price.exact = true,
                "changes" => price.threshold = Some(node.spanned(reader.percentage(node)?)),
                "charged" => {
                    price.charged = reader.rows(line.statement, &forms::CHARGED_ROW, notes, Reader::charged_row)
                }
                "includes" => price.included_vat = Some(node.spanned(reader.percentage(node.find(Rule::vat_rate)?)?)),
                "gross" => price.gross_rounding = reader.rounding(node.children.first()?),
                _ => price.vat = reader.keyword(node.find(Rule::name)?),
            }
            Some(())
        });
        Price { head: self.close(opened), ..price }
    }

    fn price_base(&mut self, line: &Line<'_>, notes: &mut Notes) -> Option<PriceBase> {
        let (form, block) = (line.node.children.first()?, line.statement);
        Some(match form.rule {
            Rule::expression => PriceBase::Single(self.operand(form)),
            Rule::name => PriceBase::Values(self.rows(block, &forms::PERIOD_ROW, notes, Reader::period_row)),
            _ => PriceBase::Table(self.table(form, block, notes)?),
        })
    }

    fn charged_row(&mut self, row: &Node) -> Option<ChargedRow> {
        let periods = row.find(Rule::charged_days)?;
        let days = self.days(periods)?;
        Some(ChargedRow {
            days,
            is_open: periods.children.len() == 1 && days.count() == 1,
            amounts: row.all(Rule::amount).map(|amount| self.amount(amount)).collect::<Option<_>>()?,
            span: row.span,
        })
    }

    fn schedule(&mut self, node: &Node) -> Option<Schedule> {
        let interval: Interval = self.keyword(node.find(Rule::code)?)?;
        let from = node.find(Rule::date).map_or(Some(None), |date| self.date(date).map(Some))?;
        let on = match (node.find(Rule::day_of_year), from) {
            (Some(day), _) => self.day_of_year(day)?,
            (None, Some(from)) if interval.months() > 3 => DayOfYear { month: from.month().of_year(), day: from.day() },
            (None, _) => DayOfYear { month: MonthOfYear::JANUARY, day: 1 },
        };
        let schedule = Schedule { interval, on, from };
        let Some(from) = from.filter(|from| schedule.latest(*from) != *from) else { return Some(schedule) };
        let before = schedule.latest(from);
        let message = text!(
            "{from} is not one of this price's adjustment dates",
            "Der {from} ist keiner der Anpassungstermine dieses Preises",
            from
        );
        let help = text!(
            "Name the first adjustment after “from”, such as {before} or {after}.",
            "Nennen Sie nach „from“ die erste Anpassung, etwa {before} oder {after}.",
            before,
            after = schedule.after(before)
        );
        self.invalid(node.find(Rule::date)?, message, help)
    }

    /// A formula stands either after the `=` or in the block.
    fn sole_formula(&mut self, slot: &mut Option<Expr>, line: &Line<'_>, notes: &mut Notes) -> Option<()> {
        let node = &line.node;
        let earlier = slot.replace(self.cell(node, line.statement, notes)?)?;
        let message = text!("The formula is given twice", "Die Formel ist doppelt angegeben");
        let error = Diagnostic::error(Code::PropertyConflict, message)
            .at(node.span)
            .also(earlier.span, text!("first here", "zuerst hier"));
        self.fail(error.help(text!("Keep one of the two.", "Behalten Sie eine der beiden Angaben.")))
    }

    pub fn definition(&mut self, mut opened: Opened<'_>) -> Let {
        let unit = opened.node.find(Rule::unit).and_then(|unit| self.unit(unit));
        let formula = self.cell(&opened.node, opened.statement, &mut opened.head.notes);
        let mut definition = Let { unit, formula, ..Let::default() };
        if opened.node.table().is_some() {
            return Let { head: self.close(opened), ..definition };
        }
        self.properties(opened.statement, forms::LET, &mut opened.head.notes, |reader, line, notes| {
            match line.keyword {
                "role" => definition.role = reader.role(&line.node),
                _ => reader.sole_formula(&mut definition.formula, line, notes)?,
            }
            Some(())
        });
        Let { head: self.close(opened), ..definition }
    }

    pub fn charge(&mut self, mut opened: Opened<'_>) -> Charge {
        let mut charge = Charge { amount: self.expression_in(&opened.node), ..Charge::default() };
        self.properties(opened.statement, forms::CHARGE, &mut opened.head.notes, |reader, line, notes| {
            let node = &line.node;
            match line.keyword {
                "amount" => reader.sole_formula(&mut charge.amount, line, notes)?,
                "valid" => charge.valid = reader.validity(node),
                "when" => charge.when = reader.expression_in(node),
                "vat" => charge.vat = reader.keyword(node.find(Rule::name)?),
                _ => {
                    charge.proration = Some(node.spanned(match node.children.first().map(|by| by.rule) {
                        Some(Rule::by_day) => Proration::Day,
                        Some(Rule::day_of_365) => Proration::DayOf365,
                        Some(Rule::by_month) => Proration::Month,
                        Some(_) => Proration::StartedMonth,
                        None => Proration::EachMonth,
                    }));
                }
            }
            Some(())
        });
        Charge { head: self.close(opened), ..charge }
    }
}
