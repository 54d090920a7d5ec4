//! One allowance of work and memory for a run, whichever limits a file comes near.
//!
//! Whatever takes time or keeps memory spends from it. Once it is spent, work stops early with made-up results,
//! and [`within`] puts one error in their place.

use std::cell::Cell;

use super::diagnostic::Diagnostic;
use crate::base::diagnostic::Code;
use crate::base::text::text;

/// A unit stands for up to about 60 ns, or for so many bytes that are kept.
pub const BYTES_A_UNIT: usize = 6;
const FOR_A_CUSTOMER: usize = 2_000_000;

/// An operation on numbers of machine size.
pub const OPERATION: usize = 3;
/// A step of a program, or a name that a formula is known to read.
pub const STEP: usize = 20;
/// Something that is kept and may be shown: a row of a price, a value of an index, a line of a bill.
pub const ROW: usize = 200;

thread_local! {
    /// `None` outside any run.
    static LEFT: Cell<Option<usize>> = const { Cell::new(None) };
    /// What is not taken up by things that are kept from customer to customer.
    static FREE: Cell<usize> = const { Cell::new(0) };
    /// What [`within`] gives.
    static FRESH: Cell<Allowance> = const { Cell::new(Allowance::WHOLE) };
    static HAS_RUN_OUT: Cell<bool> = const { Cell::new(false) };
}

/// Whether the work may go on.
#[inline]
pub fn spend(cost: usize) -> bool {
    let left = LEFT.get().map(|left| left.saturating_sub(cost));
    LEFT.set(left);
    left != Some(0)
}

/// For one piece of work, or for several in a row.
#[derive(Clone, Copy)]
pub struct Allowance(usize);

impl Allowance {
    pub const WHOLE: Allowance = Allowance(36_000_000);

    pub fn share(self, among: usize) -> Allowance {
        Allowance(self.0 / among.max(1))
    }

    #[cfg(test)]
    pub fn units(self) -> usize {
        self.0
    }

    /// What `work` keeps is then gone from the allowance.
    pub fn run<T>(&mut self, work: impl FnOnce() -> T) -> Result<T, Diagnostic> {
        let (outer_left, outer_free) = (LEFT.replace(Some(self.0)), FREE.replace(self.0));
        let result = work();
        self.0 = FREE.replace(outer_free);
        if LEFT.replace(outer_left) == Some(0) { Err(exceeded()) } else { Ok(result) }
    }
}

/// Gives `work` an allowance of its own: a command, a request of an editor, or one contract of many.
pub fn within<T>(work: impl FnOnce() -> T) -> Result<T, Diagnostic> {
    FRESH.get().run(work).inspect_err(|_| HAS_RUN_OUT.set(true))
}

/// Gives `work`, and each part of it that has an allowance of its own, only a share. `None` if one needed more.
pub fn within_share<T>(share: Allowance, work: impl FnOnce() -> T) -> Option<T> {
    let (outer_fresh, outer_has_run_out) = (FRESH.replace(share), HAS_RUN_OUT.replace(false));
    let result = within(work);
    FRESH.set(outer_fresh);
    if HAS_RUN_OUT.replace(outer_has_run_out) { None } else { result.ok() }
}

/// What something has cost that is kept for later customers.
#[derive(Default)]
pub struct Kept(usize);

impl Kept {
    /// For when the thing is dropped.
    pub fn release(self) {
        FREE.set(FREE.get() + self.0);
    }
}

/// What `work` spends stays in memory, so no further customer brings it back.
pub fn keeping<T>(work: impl FnOnce() -> T) -> (T, Kept) {
    let (left, free) = (LEFT.get().unwrap_or(0), FREE.get());
    let result = work();
    let (spent, kept_within) = (left.saturating_sub(LEFT.get().unwrap_or(0)), free.saturating_sub(FREE.get()));
    let own = spent.saturating_sub(kept_within).min(FREE.get());
    FREE.set(FREE.get() - own);
    (result, Kept(own))
}

/// Runs `work` as on a thread of its own, which is outside any run.
pub fn apart<T>(work: impl FnOnce() -> T) -> T {
    let outer = LEFT.take();
    let result = work();
    LEFT.set(outer);
    result
}

/// A list may be of any length, so each of its customers brings a little more.
pub fn add_customer() {
    LEFT.set(LEFT.get().map(|left| if left == 0 { 0 } else { FREE.get().min(left + FOR_A_CUSTOMER) }));
}

/// Fails once the allowance is spent.
pub fn check(cost: usize) -> Result<(), Diagnostic> {
    if spend(cost) { Ok(()) } else { Err(exceeded()) }
}

pub fn exceeded() -> Diagnostic {
    let message = text!(
        "This takes more work or memory than one run may use",
        "Das braucht mehr Rechenzeit oder Speicher, als ein Lauf verwenden darf"
    );
    let help = text!(
        "Ask for a shorter period or fewer prices (--only), round long chains, or split the file or the list.",
        "Wählen Sie einen kürzeren Zeitraum oder weniger Preise (--only), runden Sie lange Ketten, oder teilen Sie Datei oder Liste."
    );
    Diagnostic::error(Code::LimitExceeded, message).help(help)
}
