//! A list that comes with a request, and the choices for its columns.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::choice::{Choice, View};
use crate::base::calendar::DateOrder;
use crate::base::number::DecimalMark;
use crate::base::text::{Lang, Localize, Text, text};
use crate::base::unit::Unit;
use crate::data::customer::{ColumnReading, ListOptions, Preview};
use crate::data::table::Dialect;
use crate::job::{CustomerList, Headings};
use crate::language::model::{Input, Tariff};

/// Lists often have these in place of the contract's unit.
const OTHER_UNITS: [&str; 5] = ["kWh", "MWh", "GJ", "kW", "MW"];

/// Where the attached file seems to lie. It is never stored.
pub fn attached_path(choice: &Choice) -> Option<PathBuf> {
    let name = choice.attached.as_ref()?.replace(['/', '\\'], "_");
    // A contract may have the name of the one that it is compared with.
    Some(if choice.view == View::Changes { PathBuf::from("…").join(name) } else { name.into() })
}

pub fn list(choice: &Choice) -> Option<CustomerList> {
    let (own, of_bills) = (&choice.list, choice.view == View::Refund);
    let heading = |(column, heading): (&usize, &String)| (*column, Some(heading.clone()).filter(|own| !own.is_empty()));
    let options = ListOptions {
        id_column: own.id_column.clone(),
        sheet: own.sheet.clone(),
        of_bills,
        assigned: own.assigned.iter().map(heading).collect(),
        dialect: Dialect {
            decimal: own.decimal_comma.map(|is_comma| if is_comma { DecimalMark::Comma } else { DecimalMark::Point }),
            dates: own.day_first.map(|is_first| if is_first { DateOrder::DayFirst } else { DateOrder::MonthFirst }),
        },
        ignored: Vec::new(),
    };
    Some(CustomerList { path: attached_path(choice)?, options, headings: None::<Headings> })
}

/// Each names its unit, so that none is taken for granted.
fn headings_for(input: &Input) -> Vec<(String, Text)> {
    let (declared, title) = (input.kind.unit(), input.head.title_or_name().text());
    if declared.is_none() {
        return vec![(input.head.name.clone(), title)];
    }
    let others = OTHER_UNITS
        .map(Unit::known)
        .into_iter()
        .filter(|unit| unit.dimension() == declared.dimension() && unit.size() != declared.size());
    let heading = |unit: Unit| (format!("{} ({unit})", input.head.name), title.then(unit.text().bracketed()));
    [declared.clone()].into_iter().chain(others).map(heading).collect()
}

pub fn panel(tariff: &Tariff, preview: &Preview, lang: Lang) -> Value {
    let days =
        [("from".to_owned(), text!("First day", "Erster Tag")), ("to".to_owned(), text!("Last day", "Letzter Tag"))];
    let meanings = tariff.inputs.iter().flat_map(headings_for).chain(days);
    let columns = preview.columns.iter().map(|column| {
        let (state, meaning) = match &column.reading {
            ColumnReading::Id => ("id", None),
            ColumnReading::As(meaning) => ("read", Some(meaning.localize(lang))),
            ColumnReading::Unused => ("unused", None),
            ColumnReading::Unclear => ("unclear", None),
        };
        json!({
            "position": column.position,
            "heading": column.heading,
            "label": column.full_heading,
            "sample": column.sample,
            "state": state,
            "meaning": meaning,
        })
    });
    json!({
        "sheets": preview.sheets,
        "sheet": preview.sheet,
        "columns": columns.collect::<Vec<_>>(),
        "meanings": meanings.map(|(value, label)| json!({ "value": value, "label": label.localize(lang) })).collect::<Vec<_>>(),
    })
}
