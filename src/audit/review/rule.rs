//! What a rule is.

use super::Subject;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::keywords;
use crate::base::text::{Text, text};
use crate::language::model::Head;

keywords! {
    /// The sentences of § 24 Abs. 4 AVBFernwärmeV, and what else a reviewer looks at.
    Topic {
        CostAndMarket = "sentence-1",
        Transparency = "sentence-2",
        FuelShare = "sentence-3",
        NoUnilateralChange = "sentence-4",
        Contract = "contract",
    }
}

impl Topic {
    pub fn heading(self) -> Text {
        match self {
            Topic::CostAndMarket => text!("Satz 1: costs and the heat market", "Satz 1: Kosten und Wärmemarkt"),
            Topic::Transparency => {
                text!("Satz 2: complete and understandable factors", "Satz 2: vollständige und verständliche Faktoren")
            }
            Topic::FuelShare => {
                text!("Satz 3: fuel's share of each change", "Satz 3: Brennstoffanteil an jeder Preisänderung")
            }
            Topic::NoUnilateralChange => {
                text!("Satz 4: no one-sided change of the clause", "Satz 4: keine einseitige Änderung der Klausel")
            }
            Topic::Contract => {
                text!("Term, exclusions and the file itself", "Laufzeit, Ausschlüsse und die Datei selbst")
            }
        }
    }

    /// What a finding gives a customer to consider.
    pub fn for_customers(self) -> Text {
        match self {
            Topic::CostAndMarket | Topic::Transparency => text!(
                "If it makes the clause void, rises can be objected to within three years of the yearly bill that first shows them.",
                "Macht das die Klausel unwirksam, kann Erhöhungen binnen drei Jahren ab der Jahresabrechnung widersprochen werden, die sie erstmals enthält."
            ),
            Topic::FuelShare => text!(
                "The statute requires fuel's share to be shown with each change; it can be asked for.",
                "Die Verordnung verlangt den Brennstoffanteil bei jeder Änderung; er kann nachgefordert werden."
            ),
            Topic::NoUnilateralChange => text!(
                "Check whether a change has rested on this without the customer's consent, and object to it if so.",
                "Zu prüfen ist, ob eine Änderung ohne Zustimmung darauf gestützt wurde; ihr kann dann widersprochen werden."
            ),
            Topic::Contract => text!(
                "Check what was agreed in the single case, and whether it was offered as a choice.",
                "Zu prüfen ist, was im Einzelfall vereinbart und ob es zur Wahl gestellt wurde."
            ),
        }
    }

    /// What a program cannot judge.
    pub fn left_to_the_reviewer(self) -> Text {
        match self {
            Topic::CostAndMarket => text!(
                "Whether the weights are appropriate (“angemessen”), and whether the indices match the supplier's real costs and purchase terms (BGH, 18.12.2019, VIII ZR 209/18).",
                "Ob die Gewichte angemessen sind und ob die Indizes den tatsächlichen Kosten und Bezugsbedingungen des Versorgers entsprechen (BGH, 18.12.2019, VIII ZR 209/18)."
            ),
            Topic::Transparency => text!(
                "Whether the contract's own wording is generally understandable, and whether this file renders it faithfully.",
                "Ob der Wortlaut des Vertrags allgemein verständlich ist und ob diese Datei ihn zutreffend wiedergibt."
            ),
            Topic::FuelShare => text!(
                "Whether customers are in fact told the share with each change.",
                "Ob den Kunden der Anteil bei jeder Änderung tatsächlich mitgeteilt wird."
            ),
            Topic::NoUnilateralChange => text!(
                "How earlier changes of the clause came about.",
                "Wie frühere Änderungen der Klausel zustande gekommen sind."
            ),
            Topic::Contract => text!(
                "Whether deviations were offered as a choice and expressly agreed (§ 1 Abs. 3 AVBFernwärmeV), and the length of a term that is agreed with each customer.",
                "Ob Abweichungen zur Wahl gestellt und ausdrücklich vereinbart wurden (§ 1 Abs. 3 AVBFernwärmeV), und die Dauer einer je Kunde vereinbarten Laufzeit."
            ),
        }
    }
}

pub struct Rule {
    pub code: Code,
    pub topic: Topic,
    /// What it finds, in a few words.
    pub title: fn() -> Text,
    /// The statute and judgments that it rests on.
    pub source: &'static str,
    /// What holds where the rule finds nothing.
    pub demands: fn() -> Text,
    pub why: fn() -> Text,
    pub bad: &'static str,
    pub good: &'static str,
    pub check: fn(&Subject<'_>) -> Verdict,
}

#[derive(Default)]
pub struct Verdict {
    pub findings: Vec<Diagnostic>,
    /// How many things it found in order.
    pub passed: usize,
    /// What it should have judged, and could not.
    pub open: Vec<Text>,
}

impl Verdict {
    /// It judged all that it should, and found nothing.
    pub fn is_clean(&self) -> bool {
        self.passed > 0 && self.findings.is_empty() && self.open.is_empty()
    }
}

/// What a rule says about one thing.
pub enum Judgement {
    Passed,
    Found(Diagnostic),
    Open(Text),
}

impl From<Option<Diagnostic>> for Judgement {
    fn from(finding: Option<Diagnostic>) -> Judgement {
        finding.map_or(Judgement::Passed, Judgement::Found)
    }
}

impl<J: Into<Judgement>> FromIterator<J> for Verdict {
    fn from_iter<I: IntoIterator<Item = J>>(judgements: I) -> Verdict {
        let mut verdict = Verdict::default();
        for judgement in judgements {
            match judgement.into() {
                Judgement::Passed => verdict.passed += 1,
                // A formula that differs by date is judged for each, and may fail alike.
                Judgement::Found(finding) => finding.add_to(&mut verdict.findings),
                Judgement::Open(why) => verdict.open.extend(Some(why).filter(|why| !verdict.open.contains(why))),
            }
        }
        verdict
    }
}

impl Diagnostic {
    /// About a declaration: with its name and clause, and at its name unless it has a place.
    pub fn concerning(mut self, head: &Head) -> Diagnostic {
        self.subject = self.subject.take().or(Some(head.name.clone()).filter(|name| !name.is_empty()));
        self.clause.clone_from(&head.notes.clause);
        if self.span().is_some() { self } else { self.at(head.span) }
    }
}
