//! Reads what calculates: `price`, `let` and `charge`.

use super::ast::{Charge, Expr, Let, Notes, Price, PriceBase, TierRow};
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
                _ => price.vat_exempt = true,
            }
            Some(())
        });
        Price { head: self.close(opened), ..price }
    }

    fn price_base(&mut self, line: &Line<'_>, notes: &mut Notes) -> Option<PriceBase> {
        let (form, block) = (line.node.children.first()?, line.statement);
        Some(match form.rule {
            Rule::expression => PriceBase::Single(self.operand(form)),
            Rule::tiers_of => {
                PriceBase::Tiers(self.expression_in(form)?, self.rows(block, &forms::TIER_ROW, notes, Reader::tier_row))
            }
            Rule::bands_of => {
                PriceBase::Bands(self.expression_in(form)?, self.rows(block, &forms::TIER_ROW, notes, Reader::tier_row))
            }
            Rule::by_option => {
                let row =
                    |reader: &mut Self, row: &Node| Some((row.find(Rule::name)?.word(), reader.expression_in(row)?));
                PriceBase::ByOption(form.find(Rule::name)?.word(), self.rows(block, &forms::OPTION_ROW, notes, row))
            }
            _ => PriceBase::Values(self.rows(block, &forms::PERIOD_ROW, notes, Reader::period_row)),
        })
    }

    fn tier_row(&mut self, row: &Node) -> Option<TierRow> {
        let bound = row.children.first()?;
        let limit = bound.find(Rule::amount).map_or(Some(None), |limit| self.amount(limit).map(Some))?;
        if let Some(bare) = limit.as_ref().filter(|limit| limit.value.unit.is_none()) {
            let number = bound.find(Rule::amount)?.find(Rule::quantity)?.find(Rule::number)?;
            self.doubt_thousands(number, &bare.value.unit);
        }
        let rate = self.expression_in(row)?;
        Some(TierRow {
            limit,
            includes_limit: bound.rule != Rule::below,
            rate,
            flat: row.has(Rule::flat),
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
    fn sole_formula(&mut self, slot: &mut Option<Expr>, node: &Node) -> Option<()> {
        let earlier = slot.replace(self.expression_in(node)?)?;
        let message = text!("The formula is given twice", "Die Formel ist doppelt angegeben");
        let error = Diagnostic::error(Code::PropertyConflict, message)
            .at(node.span)
            .also(earlier.span, text!("first here", "zuerst hier"));
        self.fail(error.help(text!("Keep one of the two.", "Behalten Sie eine der beiden Angaben.")))
    }

    pub fn definition(&mut self, mut opened: Opened<'_>) -> Let {
        let unit = opened.node.find(Rule::unit).and_then(|unit| self.unit(unit));
        let mut definition = Let { unit, formula: self.expression_in(&opened.node), ..Let::default() };
        self.properties(opened.statement, forms::LET, &mut opened.head.notes, |reader, line, _| {
            match line.keyword {
                "role" => definition.role = reader.role(&line.node),
                _ => reader.sole_formula(&mut definition.formula, &line.node)?,
            }
            Some(())
        });
        Let { head: self.close(opened), ..definition }
    }

    pub fn charge(&mut self, mut opened: Opened<'_>) -> Charge {
        let mut charge = Charge { amount: self.expression_in(&opened.node), ..Charge::default() };
        self.properties(opened.statement, forms::CHARGE, &mut opened.head.notes, |reader, line, _| {
            let node = &line.node;
            match line.keyword {
                "amount" => reader.sole_formula(&mut charge.amount, node)?,
                "when" => charge.when = reader.expression_in(node),
                "vat" => charge.vat_exempt = true,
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
