//! A bill's sums, as a list shows them.

use crate::engine::program::{Cents, Lane};

/// One customer's bill, or those of a bundle, in cents.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Amounts<C = i128> {
    /// For each of the tariff's charges.
    pub charges: Vec<C>,
    pub net: C,
    pub vat: C,
    pub provisional: bool,
}

/// One customer's amounts, in cents, wherever they stand.
#[derive(Clone, Copy)]
pub struct Figures<'a, C> {
    amounts: &'a Amounts<C>,
    lane: Lane,
}

impl<'a, C: Cents> Figures<'a, C> {
    #[inline(always)]
    pub fn of(amounts: &'a Amounts<C>, lane: Lane) -> Figures<'a, C> {
        Figures { amounts, lane }
    }

    #[inline(always)]
    pub fn charges(self) -> impl ExactSizeIterator<Item = i128> {
        self.amounts.charges.iter().map(move |cents| cents.of(self.lane))
    }

    /// Net, VAT and gross.
    #[inline(always)]
    pub fn sums(self) -> [i128; 3] {
        let (net, vat) = (self.amounts.net.of(self.lane), self.amounts.vat.of(self.lane));
        [net, vat, net + vat]
    }

    pub fn is_provisional(self) -> bool {
        self.amounts.provisional
    }

    /// In the order of a result's columns.
    pub fn all(self) -> impl Iterator<Item = i128> {
        self.charges().chain(self.sums())
    }

    #[inline(always)]
    pub(super) fn totals(self) -> Totals {
        let [net, vat, _] = self.sums();
        Totals { billed: 1, refused: 0, provisional: self.amounts.provisional.into(), net, vat }
    }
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
    #[inline(always)]
    pub fn add(&mut self, other: Totals) {
        self.billed += other.billed;
        self.refused += other.refused;
        self.provisional += other.provisional;
        self.net += other.net;
        self.vat += other.vat;
    }
}
