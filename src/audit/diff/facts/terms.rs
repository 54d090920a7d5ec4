//! The properties of terms and deadlines.

use super::lister::Lister;
use super::thing::{Thing, Weight};
use crate::base::text::{Text, text};
use crate::language::model::{Afterwards, Counting, Deadline, Initial, Notice, Term};
use crate::language::phrase;

impl<'t> Lister<'t> {
    pub fn term(&mut self, position: usize, term: &'t Term) -> Thing<'t> {
        let Term { head, when, begins, initial, afterwards } = term;
        let number = (self.tariff.terms.len() > 1).then(|| Text::verbatim(position + 1));
        let mut thing = Thing::new("term", position, text!("Term", "Laufzeit").then(number), head);
        self.formula(&mut thing, Weight::Meaning, text!("condition", "Bedingung"), when.as_ref());
        self.formula(&mut thing, Weight::Meaning, text!("start", "Beginn"), begins.as_ref());
        let aspect = text!("initial term", "Erstlaufzeit");
        match initial.as_ref().map(|initial| &initial.value) {
            Some(Initial::Lasting(length)) => thing.keyed(Weight::Meaning, aspect, length, length.normalized()),
            Some(Initial::Until(end)) => self.formula(&mut thing, Weight::Meaning, aspect, Some(end)),
            None => {}
        }
        let aspect = text!("renewal", "Verlängerung");
        match afterwards {
            Afterwards::Renews { by, notice } => {
                thing.keyed(Weight::Meaning, aspect, by.value, by.value.normalized());
                describe_notice(&mut thing, notice.value);
            }
            Afterwards::Indefinite { notice } => {
                thing.say(Weight::Meaning, aspect, text!("indefinite", "unbefristet"));
                describe_notice(&mut thing, notice.value);
            }
            Afterwards::Ends => {}
        }
        thing
    }
}

fn describe_notice(thing: &mut Thing<'_>, notice: Notice) {
    let Notice { length, to_end_of } = notice;
    thing.keyed(Weight::Meaning, text!("notice", "Kündigungsfrist"), notice, (length.normalized(), to_end_of));
}

pub fn deadline(deadline: &Deadline) -> Thing<'_> {
    let Deadline { head, counting, next_working_day, saturday_counts, counts_from_end_of_term } = deadline;
    let counting = match *counting {
        Counting::After(length, to) => Counting::After(length.normalized(), to),
        Counting::Before(length) => Counting::Before(length.normalized()),
        other => other,
    };
    let mut thing = Thing::named("deadline", head);
    let key = (counting, next_working_day, saturday_counts);
    thing.keyed(Weight::Meaning, text!("period", "Frist"), phrase::deadline(deadline), key);
    let start = counts_from_end_of_term.then(|| text!("the end of the term", "Vertragsende"));
    thing.say(Weight::Meaning, text!("counts from", "läuft ab"), start);
    thing
}
