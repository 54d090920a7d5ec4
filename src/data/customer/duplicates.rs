//! Finds ids that a list has twice for the same days.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::columns::Columns;
use super::other_rows::Entry;
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::text::{quoted, text};
use crate::data::account::Account;
use crate::data::table::Sheet;

/// Eight bytes an id. Only where two are equal is the list read again.
#[derive(Default)]
pub struct Ids(Vec<u64>);

/// Numbers in order stay in order, so that the usual list needs no sorting.
#[inline(always)]
fn fingerprint(id: &str) -> u64 {
    let word = |bytes: &[u8; 4]| u64::from(u32::from_be_bytes(*bytes));
    match (id.as_bytes().first_chunk(), id.as_bytes().last_chunk()) {
        _ if id.len() > 8 => BuildHasherDefault::<DefaultHasher>::default().hash_one(id),
        (Some(first), Some(last)) => word(first) << (8 * (id.len() - 4)) | word(last),
        _ => id.bytes().fold(0, |packed, byte| packed << 8 | u64::from(byte)),
    }
}

impl Ids {
    #[inline(always)]
    pub fn add(&mut self, id: &str) {
        self.0.push(fingerprint(id));
    }

    pub fn append(&mut self, more: &Ids) {
        let room = limits::CHECKED_IDS - self.0.len();
        self.0.reserve_exact(if self.0.len() > limits::LISTED_CUSTOMERS { room } else { 0 });
        self.0.extend(more.0.iter().take(room));
    }

    /// `common` are the days of rows that have none of their own.
    pub fn duplicates(
        mut self,
        sheet: &mut Sheet<'_>,
        columns: &Columns<'_>,
        common: [Option<Date>; 2],
    ) -> Vec<Diagnostic> {
        if self.0.is_sorted_by(|first, second| first < second) {
            return Vec::new();
        }
        self.0.sort_unstable();
        let suspects: Vec<u64> = self.0.chunk_by(u64::eq).filter_map(|same| same.get(1).copied()).collect();
        if suspects.is_empty() {
            return Vec::new();
        }
        let (mut seen, mut found, mut rows) = (HashMap::<u64, Vec<(Days, usize)>>::new(), Vec::new(), 0);
        let (mut conventions, mut account) = (columns.conventions.clone(), Account::new(sheet.label()));
        // A damaged row has been reported.
        _ = sheet.scan_far(&mut |row| {
            rows += 1;
            if let Ok(Entry::Customer(id)) = columns.entry(row, &mut account)
                && suspects.binary_search(&fingerprint(id)).is_ok()
            {
                let days = columns
                    .days(row, &mut conventions, common)
                    .ok()
                    .or(Some(Days::ALWAYS).filter(|_| !columns.has_own_dates()));
                let earlier = seen.entry(fingerprint(id)).or_default();
                match days.map(|days| {
                    (days, earlier.iter().rev().take(1_000).find(|(other, _)| other.overlap(days).is_some()))
                }) {
                    Some((_, Some((_, line)))) => found.push(twice(id, *line).in_table(row.cell(columns.id).place())),
                    Some((days, None)) => earlier.push((days, row.line)),
                    None => {}
                }
            }
            let is_done = rows > limits::CHECKED_IDS + columns.line || found.len() >= limits::WARNINGS;
            Ok(if is_done { std::ops::ControlFlow::Break(()) } else { std::ops::ControlFlow::Continue(()) })
        });
        found
    }
}

fn twice(id: &str, line: usize) -> Diagnostic {
    let message = text!(
        "{id} stands in line {line} too, for the same days",
        "{id} steht auch in Zeile {line}, für dieselben Tage",
        id = quoted(id)
    );
    let help = text!(
        "Remove one row, or give each its own days. --id-column names another column of ids.",
        "Entfernen Sie eine Zeile, oder geben Sie jeder eigene Tage. --id-column nennt eine andere Spalte mit Kennungen."
    );
    Diagnostic::warning(Code::DuplicateId, message).help(help).about(id)
}
