//! What one customer is owed back, bill by bill.

use derive_more::{Add, Sub, Sum};

use super::periods::{LastDay, Objection};
use crate::base::calendar::{Date, Days};

#[derive(Clone, Copy, Default, PartialEq, Eq, Add, Sub, Sum)]
pub struct Cents {
    pub net: i128,
    pub gross: i128,
}

pub struct BillRefund {
    pub days: Days,
    pub received: Date,
    pub object_by: LastDay,
    pub sue_by: LastDay,
    pub is_open: bool,
    pub is_barred: bool,
    /// `None` for a bill that is neither open nor recent enough to matter.
    pub issued: Option<Cents>,
    pub refund: Cents,
    pub at_initial_price: Cents,
}

pub struct Refund {
    pub objection: Objection,
    pub bills: Vec<BillRefund>,
    pub first_day: Date,
    /// The last day of the last bill that is not open.
    pub settled_on: Option<Date>,
    pub is_provisional: bool,
}

impl Refund {
    pub fn sums(&self) -> Sums {
        self.bills.iter().map(Sums::of).sum()
    }

    /// The last day on which no more is time-barred than today.
    pub fn next_limit(&self) -> Option<Date> {
        self.bills.iter().filter(|bill| !bill.is_barred && bill.refund.net > 0).map(|bill| bill.sue_by.day).min()
    }

    pub fn rests_on_moved_day(&self, today: Date) -> bool {
        let decides = |bill: &BillRefund| {
            bill.object_by.decides(self.objection.day) || (bill.is_open && bill.sue_by.decides(today))
        };
        self.objection.rests_on_moved_day || self.bills.iter().any(decides)
    }
}

#[derive(Clone, Copy, Default, Add, Sum)]
pub struct Sums {
    pub refund: Cents,
    pub barred: Cents,
    pub at_initial_price: Cents,
}

impl Sums {
    pub(super) fn of(bill: &BillRefund) -> Sums {
        let (refund, barred) =
            if bill.is_barred { (Cents::default(), bill.refund) } else { (bill.refund, Cents::default()) };
        Sums { refund, barred, at_initial_price: bill.at_initial_price }
    }
}
