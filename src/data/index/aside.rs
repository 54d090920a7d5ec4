//! Columns that say something about the values beside them.

use super::captions::{cannot_be_placed, into_the_heading};
use super::collect::Occasion;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::{quoted, text};
use crate::data::series::Measured;
use crate::data::table::cell::{flag, is_missing};
use crate::data::table::{Cell, Conventions, heading, statement};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Aside {
    Unit,
    Base,
    Status,
    Delivery,
    Remark,
}

pub const BASE: &[&str] = &["base", "basis", "basisjahr", "baseyear", "indexbasis"];
pub const STATUS: &[&str] = &["flag", "status", "kennzeichen", "qualitaet", "kz"];
pub const DELIVERY: &[&str] =
    &["delivery", "lieferung", "lieferzeitraum", "lieferperiode", "lieferjahr", "lieferquartal"];

impl Aside {
    pub fn headed(text: &str) -> Option<Aside> {
        let is = |names| {
            heading::is_one_of(text, names)
                || text.split([' ', '_']).next().is_some_and(|first| heading::is_one_of(first, names))
        };
        match () {
            () if heading::is_one_of(text, BASE) || heading::key(text).starts_with("basisjahr") => Some(Aside::Base),
            () if is(heading::UNIT) => Some(Aside::Unit),
            () if is(STATUS) || text.ends_with("_FLAGS") => Some(Aside::Status),
            () if heading::is_one_of(text, DELIVERY) => Some(Aside::Delivery),
            () => statement::is_remark_heading(text).then_some(Aside::Remark),
        }
    }

    /// What a cell of a unit's or base year's column says; `None` for an empty one.
    pub fn measured(self, cell: Cell<'_>) -> Result<Option<Measured>, Diagnostic> {
        match self {
            _ if is_missing(cell.text) => Ok(None),
            Aside::Unit if heading::key(cell.text) == "index" => Ok(Some(Measured::Points(None))),
            Aside::Unit => heading::measured(cell.text).map(Some).ok_or_else(|| unknown_unit(cell)),
            Aside::Base => heading::base_year(cell.text)
                .map(|year| Some(Measured::Points(Some(year))))
                .ok_or_else(|| unfit_base(cell)),
            Aside::Status | Aside::Delivery | Aside::Remark => Ok(None),
        }
    }

    pub fn qualify(
        self,
        occasion: &mut Occasion,
        cell: Cell<'_>,
        conventions: &mut Conventions,
    ) -> Result<(), Diagnostic> {
        match self {
            _ if is_missing(cell.text) => {}
            Aside::Status => occasion.provisional |= flag(cell.text).ok_or_else(|| unknown_flag(cell))?,
            Aside::Remark => occasion.provisional |= statement::calls_provisional(cell.text),
            Aside::Delivery => occasion.delivery = Some(conventions.period(cell)?),
            Aside::Unit | Aside::Base => {}
        }
        Ok(())
    }
}

/// What holds where two places each say something.
pub fn joined(first: &Measured, second: Option<Measured>, cell: Cell<'_>) -> Result<Measured, Diagnostic> {
    match (first, second) {
        (Measured::Points(_), Some(Measured::Points(None))) | (_, None) => Ok(first.clone()),
        (Measured::Unstated, Some(second)) | (Measured::Points(None), Some(second @ Measured::Points(_))) => Ok(second),
        (_, Some(second)) if second == *first => Ok(second),
        _ => {
            let message = text!(
                "{written} contradicts what is stated for this series elsewhere",
                "{written} widerspricht dem, was sonst für diese Reihe angegeben ist",
                written = quoted(cell.text)
            );
            Err(cell.refuse(message, into_the_heading()))
        }
    }
}

/// A remark may repeat a unit or base year. Only on a series' first row may it bring one.
pub fn with_remark(measured: Measured, remark: Cell<'_>, is_first: bool) -> Result<Measured, Diagnostic> {
    let stated = if remark.is_empty() { Vec::new() } else { statement::measures(remark.text) };
    match stated.as_slice() {
        [] => Ok(measured),
        all if all.contains(&measured) => Ok(measured),
        [only] if is_first && measured == Measured::Unstated => Ok(only.clone()),
        _ => Err(cannot_be_placed(remark)),
    }
}

fn unknown_unit(cell: Cell<'_>) -> Diagnostic {
    let help = text!(
        "Write it as EUR/MWh, or leave it empty for index points. In a comma-separated file, write decimals with a point.",
        "Schreiben Sie etwa EUR/MWh, bei Indexpunkten nichts. In einer kommagetrennten Datei stehen Dezimalzahlen mit Punkt."
    );
    cell.refuse(
        text!("{written} is not a known unit", "{written} ist keine bekannte Einheit", written = quoted(cell.text)),
        help,
    )
}

fn unfit_base(cell: Cell<'_>) -> Diagnostic {
    let message = text!(
        "{written} cannot be this row's base year",
        "{written} kann nicht das Basisjahr dieser Zeile sein",
        written = quoted(cell.text)
    );
    cell.refuse(
        message,
        text!(
            "Write a year such as 2021, and only for index points.",
            "Schreiben Sie ein Jahr wie 2021, und nur bei Indexpunkten."
        ),
    )
}

fn unknown_flag(cell: Cell<'_>) -> Diagnostic {
    let message =
        text!("{written} is not a known flag", "{written} ist kein bekanntes Kennzeichen", written = quoted(cell.text));
    cell.refuse(
        message,
        text!("Write “p” for provisional, or nothing.", "Schreiben Sie „p“ für vorläufig, sonst nichts."),
    )
}
