//! The deadlines that the AVBFernwärmeV gives every customer whose contract does not exclude them.

use super::{Boundary, CalendarUnit, Counting, Deadline, Exclusion, Head, Tariff};
use crate::base::calendar::{Duration, TimeUnit};
use crate::base::statute::Provision;
use crate::base::text::{Localize, Text, text};

/// A deadline of the contract or of the statute.
pub struct Right<'t> {
    pub deadline: Deadline,
    pub title: Text,
    /// What it is counted from, and when it applies.
    pub remark: Text,
    pub is_statutory: bool,
    pub excluded_by: Option<&'t Exclusion>,
}

impl Tariff {
    /// The contract's own deadlines, then the statute's that they do not replace by name.
    pub fn rights(&self) -> Vec<Right<'_>> {
        let own = self.deadlines.iter().map(|deadline| Right {
            title: deadline.head.title_or_name().text(),
            remark: Text::join(&deadline.head.notes.remarks, "; "),
            deadline: deadline.clone(),
            is_statutory: false,
            excluded_by: None,
        });
        let after = |count, unit| Counting::After(Duration::new(count, unit), None);
        let statutory = [
            self.statutory(
                "payment",
                "§ 27 Abs. 1",
                after(2, TimeUnit::Weeks),
                true,
                text!("Earliest due date", "Früheste Fälligkeit"),
                text!("Counts from receipt of the request to pay", "Zählt ab Zugang der Zahlungsaufforderung"),
            ),
            self.statutory(
                "tenant_notice",
                "§ 32 Abs. 2",
                after(2, TimeUnit::Months),
                false,
                text!("A tenant's notice", "Kündigung des Mieters"),
                text!(
                    "When the tenancy ends; counts from receipt of the notice",
                    "Bei Ende des Mietverhältnisses; zählt ab Zugang der Kündigung"
                ),
            ),
            self.statutory(
                "capacity_change",
                "§ 3 Abs. 1",
                Counting::After(Duration::new(4, TimeUnit::Weeks), Some(Boundary::EndOf(CalendarUnit::Month))),
                false,
                text!("Change of capacity", "Anpassung der Leistung"),
                text!(
                    "Once a year, without proof for a cut of up to half; counts from receipt",
                    "Einmal jährlich, ohne Nachweis bis zur Hälfte; zählt ab Zugang"
                ),
            ),
            self.statutory(
                "renewables_notice",
                "§ 3 Abs. 2",
                after(2, TimeUnit::Months),
                false,
                text!("Notice for renewable energy", "Kündigung für erneuerbare Energien"),
                text!(
                    "With proof that renewable energy will replace the supply; counts from receipt",
                    "Mit Nachweis, dass erneuerbare Energien die Leistung ersetzen; zählt ab Zugang"
                ),
            ),
        ];
        own.chain(
            statutory
                .into_iter()
                .filter(|right| self.deadlines.iter().all(|own| own.head.name != right.deadline.head.name)),
        )
        .collect()
    }

    fn statutory(
        &self,
        name: &str,
        provision: &str,
        counting: Counting,
        moves: bool,
        title: Text,
        remark: Text,
    ) -> Right<'_> {
        let mut head = Head { name: name.to_owned(), span: self.head.span, ..Head::default() };
        head.notes.clause = Some(format!("{provision} AVBFernwärmeV"));
        let deadline = Deadline {
            head,
            counting,
            next_working_day: moves,
            saturday_counts: false,
            counts_from_end_of_term: false,
        };
        Right { deadline, title, remark, is_statutory: true, excluded_by: self.exclusion_of(provision) }
    }

    pub fn exclusion_of(&self, provision: &str) -> Option<&Exclusion> {
        self.exclusions
            .iter()
            .find(|exclusion| exclusion.provisions.iter().any(|excluded| Provision::covers(&excluded.value, provision)))
    }
}
