//! A compiler and evaluator for German district-heating contracts (Fernwärme).
//!
//! Results are exact: between two roundings that a contract names, nothing is rounded.
//! The library reads no files and no clock; it is handed text, bytes and dates.
//!
//! ```
//! use tariffc::{Contract, Date, IndexData};
//!
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let contract = Contract::compile("example.tariff", r#"
//!     tariff "Made-up example" { }
//!
//!     index G {
//!       series "gas" yearly
//!       base 100.2
//!       value of Y-1
//!     }
//!
//!     price AP: ct/kWh {
//!       base 5.01
//!       adjusts yearly on 1 Jan
//!       formula AP₀ * (0.3 + 0.7 * G/G₀)
//!       round 2
//!     }
//! "#)?;
//! let mut data = IndexData::default();
//! data.add("gas.csv", b"series,period,value\ngas,2025,101.2\n")?;
//!
//! let day = Date::new(2026, 4, 1).ok_or("no such day")?;
//! let price = contract.tariff(None, &data)?.price("AP", day)?;
//! // The formula gives exactly 5.045, which rounds up.
//! assert_eq!(price.rates[0].net.to_string(), "5.05");
//! # Ok(())
//! # }
//! ```

// In the order that text flows: a module imports only from those above it. `tests/architecture.rs` checks that.
mod limits;

mod parallel;

mod text;

mod keyword;

mod number;

mod unit;

mod calendar;

mod statute;

mod source;

mod diagnostic;

mod syntax;

mod model;

mod compile;

mod series;

mod import;

mod eval;

mod bill;

mod term;

mod verify;

mod phrase;

mod review;

mod diff;

mod report;

mod api;

mod files;

mod editing;

mod lsp;

mod workbench;

mod cli;

#[cfg(fuzzing)]
pub mod fuzzing;

pub use api::{Bill, BillLine, Contract, Error, IndexData, Price, Rate, Tariff, Term};
pub use calendar::Date;
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use diagnostic::{Finding, Severity};
pub use rust_decimal::Decimal;
pub use text::Lang;
