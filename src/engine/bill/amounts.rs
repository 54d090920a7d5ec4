//! A bill's sums, as a list shows them.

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
