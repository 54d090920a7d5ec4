//! Checks terms and deadlines.

use super::checker::Checker;
use crate::base::diagnostic::Code;
use crate::base::source::Spanned;
use crate::base::text::text;
use crate::language::model::{Afterwards, Counting, Deadline, Initial, Term, Type};
use crate::language::syntax::ast;

impl<'a> Checker<'a> {
    pub fn term(&mut self, term: &ast::Term) -> Term {
        self.subject = "";
        let ((when, begins, initial), reads) = self.tracking(|checker| {
            let when = term.when.as_ref().map(|when| checker.of_type(when, &Type::YesNo));
            let begins = term.begins.as_ref().map(|begins| checker.of_type(begins, &Type::Date));
            let initial = term.initial.as_ref().map(|Spanned { value, span }| {
                let value = match value {
                    Initial::Lasting(length) => Initial::Lasting(*length),
                    Initial::Until(end) => Initial::Until(checker.of_type(end, &Type::Date)),
                };
                Spanned { value, span: *span }
            });
            (when, begins, initial)
        });
        self.only_inputs(&reads);
        let head = &term.head;
        match initial.as_ref().map(|initial| &initial.value) {
            None if !term.indefinite => self.require(
                head,
                Code::PropertyMissing,
                text!("This term does not say how long it runs", "Diese Laufzeit nennt keine Dauer"),
                "initial 10 years",
            ),
            Some(Initial::Lasting(_)) if begins.is_none() => {
                self.require(
                    head,
                    Code::PropertyMissing,
                    text!("This term does not say when it begins", "Diese Laufzeit nennt keinen Beginn"),
                    "begins start",
                );
            }
            _ => {}
        }
        Term { head: head.clone(), when, begins, initial, afterwards: self.afterwards(term) }
    }

    fn afterwards(&mut self, term: &ast::Term) -> Afterwards {
        let head = &term.head;
        match (term.renews.clone(), term.notice.clone()) {
            (Some(by), Some(notice)) => {
                if notice.value.to_end_of.is_some() {
                    let message = text!(
                        "A contract that renews ends only with one of its terms",
                        "Ein Vertrag, der sich verlängert, endet nur mit einer seiner Laufzeiten"
                    );
                    self.error(
                        Code::PropertyConflict,
                        notice.span,
                        message,
                        text!(
                            "Remove “to end of …”, or write “indefinite” for “renews”.",
                            "Entfernen Sie „to end of …“, oder schreiben Sie „indefinite“ statt „renews“."
                        ),
                    );
                }
                Afterwards::Renews { by, notice }
            }
            (None, Some(notice)) if term.indefinite => Afterwards::Indefinite { notice },
            (None, Some(_)) => {
                let message = text!(
                    "This term has a notice period, but does not say what happens without notice",
                    "Diese Laufzeit hat eine Kündigungsfrist, sagt aber nicht, was ohne Kündigung geschieht"
                );
                self.require(head, Code::PropertyMissing, message, "renews 5 years");
                Afterwards::Ends
            }
            (renews, None) => {
                if renews.is_some() || term.indefinite {
                    self.require(
                        head,
                        Code::PropertyMissing,
                        text!("This term has no notice period", "Diese Laufzeit hat keine Kündigungsfrist"),
                        "notice 9 months",
                    );
                }
                Afterwards::Ends
            }
        }
    }

    pub fn deadline(&mut self, deadline: &'a ast::Deadline) -> Option<Deadline> {
        let (head, name) = (&deadline.head, &deadline.head.name);
        self.subject = name;
        let Some(Spanned { value: counting, .. }) = deadline.counting else {
            self.require(
                head,
                Code::PropertyMissing,
                text!("{name} does not say how it is counted", "{name} sagt nicht, wie die Frist berechnet wird"),
                "after 14 days",
            );
            return None;
        };
        if let (Counting::Before(_), Some(span)) = (counting, deadline.next_working_day) {
            let message = text!(
                "A deadline that is counted back never moves to a later day",
                "Eine rückwärts gerechnete Frist verschiebt sich nie auf einen späteren Tag"
            );
            let help = text!(
                "Remove this line: § 193 BGB does not apply to notice periods.",
                "Entfernen Sie diese Zeile: § 193 BGB gilt nicht für Kündigungsfristen."
            );
            self.error(Code::PropertyConflict, span, message, help);
        }
        Some(Deadline {
            head: head.clone(),
            counting,
            next_working_day: deadline.next_working_day.is_some(),
            saturday_counts: deadline.saturday_counts,
            counts_from_end_of_term: deadline.counts_from_end_of_term,
        })
    }
}
