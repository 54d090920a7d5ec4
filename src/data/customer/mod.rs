//! Values for inputs: typed one by one, or in a list of customers.

pub mod assignment;
pub mod list;
