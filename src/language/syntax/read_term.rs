//! Reads `term` and `deadline` blocks.

use super::ast::{Deadline, Initial, Term};
use super::forms;
use super::grammar::{Node, Rule};
use super::read_file::Opened;
use super::reader::Reader;
use super::vocabulary::{Boundary, Counting, Notice};
use crate::base::calendar::Duration;

impl Reader<'_> {
    fn length_in(&mut self, node: &Node, least: i32) -> Option<Duration> {
        self.duration(node.find(Rule::duration)?, least)
    }

    pub fn term(&mut self, mut opened: Opened<'_>) -> Term {
        let mut term = Term::default();
        self.properties(opened.statement, forms::TERM, &mut opened.head.notes, |reader, line, _| {
            let node = &line.node;
            match line.keyword {
                "when" => term.when = reader.expression_in(node),
                "begins" => term.begins = reader.expression_in(node),
                "initial" => {
                    let initial = reader.expression_in(node).map(Initial::Until);
                    term.initial =
                        Some(node.spanned(initial.or_else(|| reader.length_in(node, 1).map(Initial::Lasting))?));
                }
                "renews" => term.renews = Some(node.spanned(reader.length_in(node, 1)?)),
                "indefinite" => term.indefinite = true,
                _ => {
                    let to_end_of = node.find(Rule::name).and_then(|unit| reader.keyword(unit));
                    term.notice = Some(node.spanned(Notice { length: reader.length_in(node, 0)?, to_end_of }));
                }
            }
            Some(())
        });
        Term { head: self.close(opened), ..term }
    }

    pub fn deadline(&mut self, mut opened: Opened<'_>) -> Deadline {
        let mut deadline = Deadline::default();
        self.properties(opened.statement, forms::DEADLINE, &mut opened.head.notes, |reader, line, _| {
            match line.keyword {
                "or" => deadline.next_working_day = Some(line.node.span),
                "saturday" => deadline.saturday_counts = true,
                "counts" => deadline.counts_from_end_of_term = true,
                _ => deadline.counting = reader.counting(&line.node).map(|counting| line.node.spanned(counting)),
            }
            Some(())
        });
        Deadline { head: self.close(opened), ..deadline }
    }

    fn counting(&mut self, node: &Node) -> Option<Counting> {
        Some(match node.rule {
            Rule::after_line => {
                let side = if node.has(Rule::start) { Boundary::StartOf } else { Boundary::EndOf };
                Counting::After(
                    self.length_in(node, 0)?,
                    node.find(Rule::name).and_then(|unit| self.keyword(unit)).map(side),
                )
            }
            Rule::before_line => Counting::Before(self.length_in(node, 0)?),
            Rule::by_line => Counting::By(self.day_of_year(node.find(Rule::day_of_year)?)?),
            Rule::working_day_line => Counting::WorkingDay(self.whole(node.find(Rule::whole)?, 1, 27)?.cast_unsigned()),
            _ => Counting::DayOfMonth(self.whole(node.find(Rule::whole)?, 1, 31)?.cast_unsigned()),
        })
    }
}
