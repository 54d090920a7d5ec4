//! Where two features meet. All figures are made up, and worked out in the comments.

mod bills;
mod checks;
mod files;
mod prices;
