//! What the user has chosen and typed beside the text.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::job::Format;

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum View {
    #[default]
    Sheet,
    Letter,
    /// The adjustment, and the data for it.
    Data,
    WhatIf,
    Bill,
    Term,
    List,
    Findings,
    Review,
    Changes,
    Refund,
    Proofread,
    Doc,
    /// The indices and placeholders of a new contract.
    Setup,
}

/// A day that is empty is for the program to choose.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Choice {
    pub view: View,
    pub tariff: usize,
    pub day: String,
    pub from: String,
    pub to: String,
    pub inputs: BTreeMap<String, String>,
    pub paid: String,
    pub what_ifs: BTreeMap<String, String>,
    pub forecast: bool,
    /// The contract of the folder to compare with; empty for the saved file, or the one that is attached.
    pub other: String,
    /// The name of the file that comes with the request.
    pub attached: Option<String>,
    pub list: ListChoice,
    pub refund: RefundChoice,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Purpose {
    #[default]
    Bills,
    Notices,
    Merge,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct ListChoice {
    pub purpose: Purpose,
    pub sheet: Option<String>,
    /// By its heading.
    pub id_column: Option<String>,
    /// By column; empty to leave it out.
    pub assigned: BTreeMap<usize, String>,
    /// Where the file does not show these.
    pub decimal_comma: Option<bool>,
    pub day_first: Option<bool>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct RefundChoice {
    /// By name, each with its initial price or nothing.
    pub void: BTreeMap<String, String>,
    pub objected: Vec<String>,
}

impl Choice {
    /// The other views judge the contract by its real data, or read no index at all.
    pub fn takes_what_ifs(&self) -> bool {
        match self.view {
            View::Sheet | View::Letter | View::WhatIf | View::Bill => true,
            View::List => self.list.purpose != Purpose::Notices,
            _ => false,
        }
    }

    pub fn downloads(&self) -> &'static [Format] {
        match (self.view, self.list.purpose) {
            (View::Sheet, _) => &[Format::Docx, Format::Xlsx, Format::Html],
            (View::Term, _) => &[Format::Docx, Format::Ics, Format::Html],
            (View::Refund, _) => &[Format::Docx, Format::Xlsx, Format::Html],
            (View::List, Purpose::Notices) => &[Format::Xlsx, Format::Csv, Format::Ics],
            (View::List, _) => &[Format::Xlsx, Format::Csv],
            (View::Data | View::Setup, _) => &[],
            _ => &[Format::Docx, Format::Html],
        }
    }
}
