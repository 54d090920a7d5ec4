//! The compliance review. It is an aid: it never declares a clause valid or void.

mod behaviour;
mod cases;
mod rule;
mod rules;

pub use behaviour::Examined;
pub use rule::{Rule, Topic, Verdict};
pub use rules::RULES;

use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::{Keyword, nearest};
use crate::base::number::Number;
use crate::base::text::text;
use crate::engine::prices::Market;
use crate::language::model::{Acceptance, Givens, Tariff};
use crate::language::syntax::name_key;

#[derive(Clone)]
pub struct Options {
    /// Tables in the contract are held against this day.
    pub day: Date,
    /// The statute has no number for it.
    pub least_market_weight: Number,
}

impl Options {
    pub fn on(day: Date) -> Options {
        Options { day, least_market_weight: Number::ratio(1, 5) }
    }
}

pub fn rule_of(code: Code) -> Option<&'static Rule> {
    RULES.iter().copied().find(|rule| rule.code == code)
}

/// What a rule looks at.
pub struct Subject<'s> {
    pub tariff: &'s Tariff,
    pub market: &'s Market<'s>,
    pub givens: &'s Givens,
    pub options: &'s Options,
    examined: &'s [Examined<'s>],
}

impl<'s> Subject<'s> {
    /// A stretch in which a price is simply fixed has no clause to judge.
    pub fn prices(&self) -> impl Iterator<Item = &'s Examined<'s>> + Clone + use<'s> {
        self.examined.iter().filter(|price| !price.is_fixed)
    }
}

/// The statute and judgments behind a finding.
pub fn source_of(finding: &Diagnostic) -> Option<&'static str> {
    finding.law.or(rule_of(finding.code).map(|rule| rule.source)).filter(|source| !source.is_empty())
}

pub struct Review<'r> {
    pub tariff: &'r Tariff,
    pub prices: Vec<Examined<'r>>,
    /// One for each of [`RULES`].
    pub verdicts: Vec<(&'static Rule, Verdict)>,
}

impl<'r> Review<'r> {
    pub fn of(market: &'r Market<'r>, givens: &Givens, options: &Options) -> Review<'r> {
        let tariff = market.tariff;
        let prices = behaviour::examine(market, givens, options.day);
        let subject = Subject { tariff, market, givens, options, examined: &prices };
        let mut verdicts: Vec<(&'static Rule, Verdict)> =
            RULES.iter().map(|rule| (*rule, (rule.check)(&subject))).collect();
        let is_unmatched = |own: &&Acceptance| !accept(own, &mut verdicts) && !may_match_elsewhere(tariff, own);
        let unmatched: Vec<Diagnostic> = tariff.acceptances.iter().filter(is_unmatched).map(unmatched).collect();
        if let Some((_, verdict)) = verdicts.iter_mut().find(|(rule, _)| rule.code == Code::AcceptUnmatched) {
            verdict.findings = unmatched;
        }
        Review { tariff, prices, verdicts }
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.verdicts.iter().flat_map(|(_, verdict)| verdict.findings.iter().cloned()).collect()
    }
}

/// Those that an `accept` can name.
pub fn acceptable_codes() -> impl Iterator<Item = Code> + Clone {
    RULES.iter().map(|rule| rule.code).chain(Acceptance::FURTHER_CODES)
}

/// Whether it matched anything.
fn accept(acceptance: &Acceptance, verdicts: &mut [(&Rule, Verdict)]) -> bool {
    let findings = verdicts.iter_mut().flat_map(|(_, verdict)| &mut verdict.findings);
    let covered = findings.filter(|finding| acceptance.covers(finding));
    covered.map(|finding| finding.accepted = Some(acceptance.because.clone())).count() > 0
}

/// The review does not see the findings of a bill, so it checks only that their subject is there.
fn may_match_elsewhere(tariff: &Tariff, acceptance: &Acceptance) -> bool {
    let is_declared = |subject: &str| tariff.heads().iter().any(|head| name_key(&head.name) == name_key(subject));
    Acceptance::FURTHER_CODES.into_iter().any(|code| acceptance.is_for(code))
        && acceptance.subject.as_deref().is_none_or(is_declared)
}

fn unmatched(acceptance: &Acceptance) -> Diagnostic {
    let code = &acceptance.code.value;
    let warning = Diagnostic::warning(
        Code::AcceptUnmatched,
        text!("No finding {code} is there to accept", "Es gibt keinen Befund {code}, der hinzunehmen wäre"),
    )
    .at(acceptance.code.span)
    .about(code);
    match nearest(code, acceptable_codes().map(Code::word)).filter(|_| Code::from_word(code).is_none()) {
        Some(meant) => warning.meant(meant),
        None => warning.help(text!(
            "Remove the line, or check the name after “for”.",
            "Entfernen Sie die Zeile, oder prüfen Sie den Namen nach „for“."
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::index::read_data;
    use crate::data::series::Wanted;
    use crate::data::table::Dialect;
    use crate::engine::prices::PriceSource;
    use crate::language::compile::Document;

    const SOUND: &str = include_str!("sound.tariff");

    fn codes(text: &str) -> Vec<Code> {
        let table = "series,period,value\ngas,2021-01..2021-12,100\ngas,2024-10..2025-09,110\nheat,2024-10..2025-09,100\nheat,2023-10..2024-09,100\ngas,2023-10..2024-09,100\nco2,2026,60\nco2,2027,65\n";
        let data = read_data(
            "made-up.csv",
            &mut std::io::Cursor::new(table),
            &Wanted::All,
            Dialect::default(),
            &mut Vec::new(),
        )
        .unwrap();
        let document = Document::compile("t.tariff", text);
        let market = Market::new(document.tariff(None).unwrap(), &data, PriceSource::Auto);
        Review::of(&market, &Givens::default(), &Options::on(Date::constant(2026, 6, 1)))
            .diagnostics()
            .iter()
            .map(|finding| finding.code)
            .collect()
    }

    #[test]
    fn a_sound_contract_has_no_finding() {
        assert_eq!(codes(SOUND), []);
    }

    #[test]
    fn each_rule_finds_its_own_bad_example() {
        for rule in RULES {
            assert!(SOUND.contains(rule.good), "{:?}: the good example is not part of the sound contract", rule.code);
            assert!(codes(&SOUND.replacen(rule.good, rule.bad, 1)).contains(&rule.code), "{:?}", rule.code);
        }
    }
}
