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

#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports, reason = "most jobs are only for the front ends"))]

// The wings, in the order that a contract passes them. Each imports only from those above it, which a test checks.
mod base;

mod language;

mod data;

mod engine;

mod audit;

mod report;

mod job;

mod front;

pub use base::calendar::Date;
pub use base::diagnostic::{Finding, Severity};
pub use base::text::Lang;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use front::cli::run as run_command_line;
#[cfg(fuzzing)]
pub use front::fuzzing;
pub use front::library::{Bill, BillLine, Contract, Error, IndexData, Price, Rate, Tariff, Term};
pub use rust_decimal::Decimal;
