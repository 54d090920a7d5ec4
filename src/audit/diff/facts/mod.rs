//! A tariff as a list of things with their properties, each in a form that does not depend on its spelling.
//!
//! Every struct of the model is taken apart here field by field, and never with `..`. So a new field does not compile
//! until it is named, and then not until it is used. `field: _` says that it is a place in the text, or follows from
//! other fields.

#![deny(unused_variables)]

mod charges;
mod clause_parts;
mod fingerprint;
mod indices;
mod lister;
mod prices;
mod statements;
mod tariff;
mod terms;
mod thing;

pub use indices::window_aspect;
pub use prices::formula_aspect;
pub use tariff::things;
pub use thing::{Fact, Thing, Weight};
