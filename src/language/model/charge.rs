//! What a bill is made of.

use super::expr::{Expr, Reads, Reference};
use super::{ChargeId, Head, Proration};
use crate::base::calendar::Days;
use crate::base::statute::VatClass;

#[derive(Debug)]
pub struct Charge {
    pub head: Head,
    pub valid: Days,
    pub amount: Expr,
    pub when: Option<Expr>,
    pub proration: Option<Proration>,
    /// The amount is money per year or month.
    pub recurs: bool,
    pub vat: VatClass,
    /// Its amount and its lines include VAT.
    pub is_gross: bool,
    pub amount_reads: Reads,
    /// Of the amount and the condition.
    pub reads: Reads,
}

impl Charge {
    /// The charges whose lines it follows.
    pub fn leaders(&self) -> impl Iterator<Item = ChargeId> + '_ {
        self.amount_reads.now.keys().filter_map(|read| if let Reference::Charge(id) = read { Some(*id) } else { None })
    }

    pub fn follows(&self, leader: ChargeId) -> bool {
        self.amount_reads.now.contains_key(&Reference::Charge(leader))
    }
}
