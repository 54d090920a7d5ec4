//! Reads what a file states for review and testing: reservations, exclusions, published figures and examples.

use super::ast::{
    Acceptance, Example, Exclusion, Expectation, Expected, FuelMix, Given, Gross, Occasion, Published, PublishedRow,
    Reservation,
};
use super::forms;
use super::grammar::{Node, Rule};
use super::read_file::Opened;
use super::reader::Reader;
use super::vocabulary::Reason;

impl Reader<'_> {
    pub fn reservation(&mut self, mut opened: Opened<'_>) -> Option<Reservation> {
        let what = opened.node.find(Rule::name).and_then(|what| self.keyword(what));
        let mut reasons = Vec::new();
        self.properties(opened.statement, forms::RESERVES, &mut opened.head.notes, |reader, line, _| {
            reasons.push(line.node.find(Rule::name).map_or(Some(Reason::IndexEnds), |word| reader.keyword(word))?);
            Some(())
        });
        Some(Reservation { head: self.close(opened), what: what?, reasons })
    }

    pub fn exclusion(&mut self, opened: Opened<'_>) -> Exclusion {
        let provisions =
            opened.node.all(Rule::string).map(|provision| provision.spanned(provision.unquoted())).collect();
        Exclusion { head: self.close_with_notes(opened), provisions }
    }

    pub fn fuel_mix(&mut self, mut opened: Opened<'_>) -> FuelMix {
        let shares = self.rows(opened.statement, &forms::SHARE_ROW, &mut opened.head.notes, |reader, row| {
            let fuel = row.find(Rule::name)?;
            Some((fuel.spanned(reader.keyword(fuel)?), reader.share(row.find(Rule::share)?)?))
        });
        FuelMix { head: self.close(opened), shares }
    }

    pub fn acceptance(&mut self, opened: Opened<'_>) -> Option<Acceptance> {
        let node = &opened.node;
        let code = node.find(Rule::code).map(|code| code.spanned(code.text.replace(['‑', '–'], "-")))?;
        let mut strings: Vec<String> = node.all(Rule::string).map(Node::unquoted).collect();
        let because = strings.pop()?;
        let subject = node.find(Rule::name).map(|name| name.text.clone()).or(strings.pop());
        Some(Acceptance { head: self.close_with_notes(opened), code, subject, because })
    }

    fn gross(&mut self, node: &Node) -> Option<Gross> {
        let gross = node.find(Rule::gross)?;
        let at = gross.find(Rule::vat_rate).and_then(|rate| self.percentage(rate));
        Some(Gross { amount: self.amount(gross.find(Rule::amount)?)?, at })
    }

    pub fn published(&mut self, mut opened: Opened<'_>) -> Option<Published> {
        let days = self.days(&opened.node);
        let rows = self.rows(opened.statement, &forms::PUBLISHED_ROW, &mut opened.head.notes, |reader, row| {
            Some(PublishedRow {
                price: row.find(Rule::name)?.word(),
                net: reader.amount(row.find(Rule::amount)?)?,
                gross: reader.gross(row),
                factor: row.find(Rule::factor).and_then(|factor| reader.number(factor.find(Rule::number)?)),
                fuel_share: row.find(Rule::fuel_share).and_then(|share| reader.amount(share.find(Rule::amount)?)),
                differs: row.find(Rule::differs).and_then(Node::string),
                span: row.span,
            })
        });
        Some(Published { head: self.close(opened), days: days?, rows })
    }

    pub fn example(&mut self, mut opened: Opened<'_>) -> Example {
        let mut example = Example::default();
        self.properties(opened.statement, forms::EXAMPLE, &mut opened.head.notes, |reader, line, _| {
            let node = &line.node;
            match line.keyword {
                "on" => example.occasion = reader.date(node.find(Rule::date)?).map(Occasion::On),
                "bill" => example.occasion = reader.days(node).map(Occasion::Bill),
                "given" => example.givens.push(Given {
                    name: node.find(Rule::name)?.word(),
                    days: reader.days(node),
                    value: reader.expression_in(node)?,
                }),
                _ => {
                    let expected = match node.find(Rule::amount) {
                        Some(net) => Expected::Amount { net: reader.amount(net)?, gross: reader.gross(node) },
                        None => Expected::Date(reader.date(node.find(Rule::date)?)?),
                    };
                    example.expectations.push(Expectation {
                        target: reader.operand(node.find(Rule::reference)?),
                        expected,
                        span: node.span,
                    });
                }
            }
            Some(())
        });
        Example { head: self.close(opened), ..example }
    }
}
