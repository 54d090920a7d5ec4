//! A bill's sums, as a list shows them.

use super::single::Bill;

/// One customer's bill, or the sum of many, in cents.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Amounts {
    /// For each of the tariff's charges.
    pub charges: Vec<i128>,
    pub net: i128,
    pub vat: i128,
    pub provisional: bool,
}

impl Amounts {
    pub fn gross(&self) -> i128 {
        self.net + self.vat
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.charges.fill(0);
        (self.net, self.vat, self.provisional) = (0, 0, false);
    }

    pub(super) fn of(bill: &Bill, charges: usize) -> Amounts {
        let charges = (0..charges).map(|charge| bill.charged(charge).to_cents()).collect();
        Amounts {
            charges,
            net: bill.net().to_cents(),
            vat: bill.total_vat().to_cents(),
            provisional: bill.trace.provisional,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub billed: usize,
    pub refused: usize,
    pub provisional: usize,
    pub net: i128,
    pub vat: i128,
}

impl Totals {
    pub fn add(&mut self, other: Totals) {
        self.billed += other.billed;
        self.refused += other.refused;
        self.provisional += other.provisional;
        self.net += other.net;
        self.vat += other.vat;
    }
}
