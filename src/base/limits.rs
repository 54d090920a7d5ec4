//! How large inputs may be. `docs/limits.md` explains each.

const MIB: usize = 1024 * 1024;

pub const CONTRACT_BYTES: usize = MIB;
/// Brackets within brackets, and blocks within blocks.
pub const NESTING: usize = 32;
/// Words, numbers and signs in one property.
pub const LINE_TOKENS: usize = 1_000;
/// Declarations that each read the next.
pub const CHAIN: usize = 200;
pub const TARIFFS: usize = 100;
pub const DECLARATIONS: usize = 2_000;
/// Rows of tiers, bands or options.
pub const TABLE_ROWS: usize = 200;
pub const DECIMALS: u32 = 12;
/// Digits before the decimal mark, of any value on the way to a result.
pub const WHOLE_DIGITS: u32 = 18;
/// The same for an amount in cents.
pub const CENTS: u128 = 10_u128.pow(WHOLE_DIGITS + 2);
/// Size of a fraction's denominator: about 2,400 digits.
pub const FRACTION_BITS: u64 = 8_192;
pub const FIRST_YEAR: i32 = 1900;
pub const LAST_YEAR: i32 = 2199;
pub const WINDOW_MONTHS: i32 = 240;
/// Errors shown for one file.
pub const FINDINGS: usize = 100;
/// Warnings kept for one price.
pub const WARNINGS: usize = 20;
/// Missing values listed for one index.
pub const MISSING_VALUES: usize = 600;
pub const DATA_BYTES: usize = 128 * MIB;
pub const UNPACKED_BYTES: usize = 128 * MIB;
/// Of a workbook, besides its sheets: texts and formats, which are held in memory.
pub const WORKBOOK_PART_BYTES: usize = 32 * MIB;
/// A contract's own text, once it is out of its file.
pub const PROSE_BYTES: usize = 2 * MIB;
pub const PROSE_PAGES: usize = 500;
pub const ROW_BYTES: usize = MIB;
pub const COLUMNS: usize = 5_000;
/// Cells of a table that is held in memory as a whole.
pub const TABLE_CELLS: usize = 3_000_000;
pub const DATA_VALUES: usize = 2_000_000;
/// Bad rows that `compare`, `diff` and a mail merge name; further ones are counted.
pub const BAD_ROWS: usize = 1_000;
/// For notice dates and for a table in Word, which are held in memory as they are shown.
pub const LISTED_CUSTOMERS: usize = 100_000;
/// For `refund`, which needs each customer's bills together.
pub const LISTED_BILLS: usize = 2_000_000;
/// Rows of a list among which an id is looked for twice.
pub const CHECKED_IDS: usize = 1_000_000;
pub const DATA_SERIES: usize = 100_000;

/// A request to the workbench, and a data file that is dropped on it.
pub const REQUEST_BYTES: usize = 4 * MIB;
pub const UPLOAD_BYTES: usize = 64 * MIB;

pub fn mebibytes(bytes: usize) -> usize {
    bytes / MIB
}

/// Runs one level of a tree walk with enough stack, whatever thread the caller is on.
pub fn with_stack<T>(walk: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 * 1024, 2 * MIB, walk)
}
