//! Reads `index` blocks.

use super::ast::{Index, IndexBase, Replacement};
use super::forms;
use super::grammar::{Node, Rule};
use super::read_file::Opened;
use super::reader::Reader;
use super::vocabulary::{BaseYear, Rebase, RelativePeriod, Sampling, Weighting, Window};
use crate::base::calendar::{Grain, MonthOfYear};
use crate::base::limits;
use crate::base::statute::MonthWeights;
use crate::base::text::text;
use crate::base::unit::Unit;

impl Reader<'_> {
    pub fn index(&mut self, mut opened: Opened<'_>) -> Index {
        let points = opened.node.has(Rule::name).then_some(Unit::NONE);
        let mut index =
            Index { unit: opened.node.find(Rule::unit).map_or(points, |unit| self.unit(unit)), ..Index::default() };
        self.properties(opened.statement, forms::INDEX, &mut opened.head.notes, |reader, line, notes| {
            let node = &line.node;
            match line.keyword {
                "role" => index.role = reader.role(node),
                "series" => {
                    index.series = Some(node.spanned(node.string()?));
                    index.frequency = reader.keyword(node.find(Rule::name)?);
                }
                "table" => index.table = node.string(),
                "measure" => index.measure = node.string(),
                "source" => index.source = node.string(),
                "link" => index.link = node.string(),
                "base" => index.bases.extend(reader.index_base(node)),
                "replaced" => {
                    let from = reader.date(node.find(Rule::date)?)?;
                    index.replacement = Some(Replacement { by: node.find(Rule::name)?.word(), from });
                }
                "mean" | "value" => index.window = Some(node.spanned(reader.window(node)?)),
                "sample" => index.sampling = Some(node.spanned(reader.sampling(node)?)),
                "delivery" => index.delivery = reader.keyword(node.last(Rule::name)?),
                "weighted" => index.weighting = Some(node.spanned(reader.weighting(node)?)),
                "round" | "truncate" => index.rounding = reader.rounding(node),
                "missing" => index.carry_forward = true,
                "rebase" => {
                    let rebase = reader.rebase(node)?;
                    if let Some(earlier) = index.rebases.iter().find(|earlier| earlier.value.year() == rebase.year()) {
                        reader.settled_twice(node.span, earlier.span)?;
                    }
                    index.rebases.push(node.spanned(rebase));
                }
                "values" => index.values = reader.rows(line.statement, &forms::PERIOD_ROW, notes, Reader::period_row),
                _ => {}
            }
            Some(())
        });
        Index { head: self.close(opened), ..index }
    }

    fn base_year(&mut self, node: &Node) -> Option<BaseYear> {
        self.whole(node.find(Rule::whole)?, limits::FIRST_YEAR, limits::LAST_YEAR).map(BaseYear)
    }

    fn index_base(&mut self, node: &Node) -> Option<IndexBase> {
        Some(IndexBase {
            amount: self.amount(node.find(Rule::amount)?)?,
            year: node.find(Rule::base_year).and_then(|year| self.base_year(year)),
            over: self.days(node),
            prices: node.all(Rule::for_price).flat_map(|list| &list.children).map(Node::word).collect(),
        })
    }

    fn window(&mut self, node: &Node) -> Option<Window> {
        let periods: Vec<RelativePeriod> =
            node.all(Rule::relative).map(|period| self.relative(period)).collect::<Option<_>>()?;
        let lengths: Vec<i32> = node.all(Rule::duration).map(|length| self.months(length)).collect::<Option<_>>()?;
        Some(match (periods.as_slice(), lengths.as_slice()) {
            ([first, last], _) => Window::Between(*first, *last),
            ([period], _) => Window::ValueOf(*period),
            (_, [months, lag]) => Window::Trailing { months: *months, lag: *lag },
            (_, [months]) => Window::Trailing { months: *months, lag: 0 },
            _ => Window::InForce,
        })
    }

    fn months(&mut self, node: &Node) -> Option<i32> {
        let most = limits::WINDOW_MONTHS;
        let in_quarters =
            node.find(Rule::name).is_some_and(|unit| ["quarter", "quarters"].contains(&unit.text.as_str()));
        if in_quarters {
            return Some(3 * self.whole(node.find(Rule::whole)?, 0, most / 3)?);
        }
        self.duration(node, 0)?.in_months().filter(|months| *months <= most).or_else(|| {
            let message = text!(
                "A window is counted in months, up to {most}",
                "Ein Bezugszeitraum zählt in Monaten, bis zu {most}"
            );
            self.invalid(node, message, text!("For example: 12 months", "Zum Beispiel: 12 months"))
        })
    }

    fn relative(&mut self, node: &Node) -> Option<RelativePeriod> {
        let distance =
            node.find(Rule::whole).map_or(Some(0), |years| self.whole(years, 0, limits::WINDOW_MONTHS / 12))?;
        let years = if node.has(Rule::minus) { -distance } else { distance };
        let Some(part) = node.find(Rule::name) else {
            return Some(RelativePeriod { grain: Grain::Year, first_month: MonthOfYear::JANUARY, years });
        };
        let quarter = ["Q1", "Q2", "Q3", "Q4"].into_iter().zip([1, 4, 7, 10]).find(|(name, _)| *name == part.text);
        Some(match quarter.and_then(|(_, month)| MonthOfYear::new(month)) {
            Some(first_month) => RelativePeriod { grain: Grain::Quarter, first_month, years },
            None => RelativePeriod { grain: Grain::Month, first_month: self.month_name(part)?, years },
        })
    }

    fn sampling(&mut self, node: &Node) -> Option<Sampling> {
        if node.has(Rule::all_days) {
            return Some(Sampling::AllDays);
        }
        if let Some(day) = node.find(Rule::whole) {
            return Some(Sampling::DayOfMonth(self.whole(day, 1, 28)?.cast_unsigned()));
        }
        let mut days: Vec<_> = node.children.iter().map(|day| self.day_of_year(day)).collect::<Option<_>>()?;
        days.sort();
        days.dedup();
        Some(Sampling::On(days))
    }

    fn weighting(&mut self, node: &Node) -> Option<Weighting> {
        match node.find(Rule::weights) {
            Some(weights) => self.month_weights(weights).map(Weighting::Months),
            None => {
                Some(node.string().map_or_else(|| Weighting::Months(MonthWeights::degree_days()), Weighting::Series))
            }
        }
    }

    fn rebase(&mut self, node: &Node) -> Option<Rebase> {
        let Some(year) = node.find(Rule::base_year) else { return Some(Rebase::LongSeries) };
        let year = self.base_year(year)?;
        let Some(amount) = node.find(Rule::amount) else {
            return Some(Rebase::Factor { year, factor: self.number(node.find(Rule::number)?)? });
        };
        let base = self.amount(amount)?.value;
        if base.unit.is_none() && base.figure.value.is_positive() {
            return Some(Rebase::Base { year, base: base.figure });
        }
        let message = text!(
            "A base value on a base year is a number above zero",
            "Ein Basiswert zu einem Basisjahr ist eine Zahl über null"
        );
        self.invalid(
            amount,
            message,
            text!("Give it in index points, without a unit.", "Geben Sie ihn in Indexpunkten an, ohne Einheit."),
        )
    }
}
