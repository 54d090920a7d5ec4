//! Judging a tariff: against its own figures, against its text, against the law, and against an earlier version.

pub mod costs;
pub mod diff;
pub mod needs;
pub mod proofread;
pub mod review;
pub mod verify;
