//! What every kind of workbook offers.

use super::grid::Grid;
use crate::base::diagnostic::Diagnostic;

#[derive(Clone)]
pub struct Tab {
    pub name: String,
    pub is_hidden: bool,
}

pub trait Book {
    fn tabs(&self) -> Vec<Tab>;

    /// Puts a sheet's cells into the grid in reading order, for as long as it takes them.
    fn scan(&mut self, tab: &str, grid: &mut Grid<'_>) -> Result<(), Diagnostic>;
}

pub fn tabs_of(sheets: &[calamine::Sheet]) -> Vec<Tab> {
    let tab = |sheet: &calamine::Sheet| Tab {
        name: sheet.name.clone(),
        is_hidden: sheet.visible != calamine::SheetVisible::Visible,
    };
    sheets.iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet).map(tab).collect()
}
