//! Dates and periods. This is the only folder that knows chrono.

mod date;
mod duration;
mod period;
mod spelling;
mod state;

pub use date::{Date, Days, Moment};
pub use duration::{Duration, TimeUnit};
pub use period::{DayOfYear, Grain, Month, MonthOfYear, Period};
pub use spelling::{DateOrder, PeriodError, evident_order, plain_day, read_period};
pub use state::State;
