//! Judging a tariff: against its own figures, against the law, and against an earlier version.

pub mod diff;
pub mod review;
pub mod verify;
