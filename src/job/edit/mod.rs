//! Changes to a contract's text that are made by a click. Each gives the whole new text, and writes no file.

pub mod accept;
mod draft;
pub mod name_text;
pub mod placeholders;
pub mod publish;
pub mod series;
