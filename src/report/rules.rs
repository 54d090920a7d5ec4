//! The pages of the review's rules and of the errors.

use super::page::{Align, Block, Page, Table};
use crate::audit::review::{RULES, Rule, Topic, rule_of};
use crate::base::diagnostic::Code;
use crate::base::keyword::Keyword;
use crate::base::text::{Localize, Text, text};

pub fn summary(code: Code) -> Text {
    rule_of(code).map(|rule| (rule.demands)()).or(code.meaning()).text()
}

fn describe(page: &mut Page, rule: &Rule) {
    page.say((rule.demands)().then((rule.why)()));
    page.push(Block::Facts(vec![(text!("Source", "Rechtsquelle"), rule.source.text())]));
    page.say(text!("This is reported:", "Das wird gemeldet:"));
    page.push(Block::Code(rule.bad.to_owned()));
    page.say(text!("This is not:", "Das nicht:"));
    page.push(Block::Code(rule.good.to_owned()));
}

pub fn page(code: Code) -> Page {
    let rule = rule_of(code);
    let mut page = Page::new(code.word().text(), rule.map(|rule| rule.topic.heading()).text());
    match rule {
        Some(rule) => describe(&mut page, rule),
        None => page.say(summary(code)),
    }
    page
}

/// Every rule and error: by its first sentence, or in full.
pub fn all(in_full: bool) -> Page {
    let subtitle = text!("“tariff rule NAME” shows one of them.", "„tariff rule NAME“ zeigt einen Eintrag.");
    let mut page = Page::new(text!("Rules and errors", "Regeln und Fehler"), subtitle);
    let list = |codes: Vec<Code>| {
        if !in_full {
            return Block::Facts(codes.into_iter().map(|code| (code.word().text(), summary(code))).collect());
        }
        let mut table =
            Table::new([(text!("Code", "Code"), Align::Left), (text!("Meaning", "Bedeutung"), Align::Left)]);
        codes.into_iter().for_each(|code| table.row([code.word().text(), summary(code)]));
        Block::Table(table)
    };
    for topic in Topic::ALL {
        page.section(topic.heading());
        let rules = RULES.iter().filter(|rule| rule.topic == *topic);
        if !in_full {
            page.push(list(rules.map(|rule| rule.code).collect()));
            continue;
        }
        for rule in rules {
            page.subsection(rule.code.word().text());
            describe(&mut page, rule);
        }
    }
    page.section(text!("Errors and warnings outside the review", "Fehler und Warnungen außerhalb der Prüfung"));
    page.push(list(Code::ALL.iter().copied().filter(|code| rule_of(*code).is_none()).collect()));
    page
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_is_a_rule_or_has_a_meaning() {
        for code in Code::ALL {
            assert_ne!(rule_of(*code).is_some(), code.meaning().is_some(), "{code:?}");
        }
    }
}
