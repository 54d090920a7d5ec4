//! The machine, for the front ends: its disk, git and its clock.
#![expect(clippy::disallowed_methods, reason = "this is the edge of the program")]

mod disk;
mod git;
mod sources;
mod write;

use crate::base::calendar::Moment;

pub use disk::Disk;
pub use git::Commit;
pub use sources::check_replaceable;
pub use write::{WholeFile, write_whole};

pub fn now() -> Moment {
    let since_epoch = std::time::SystemTime::now().duration_since(std::time::UNIX_EPOCH).unwrap_or_default();
    Moment(since_epoch.as_secs().cast_signed())
}
