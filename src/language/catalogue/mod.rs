//! The catalogue of well-known series, and what can be asked of it.

mod entries;

use crate::base::keyword::key;
use crate::base::text::{Text, text};
use crate::language::model::{BaseYear, Frequency, Fuel, Role, RoleKind};
pub use entries::ENTRIES;

#[derive(Clone, Copy)]
pub enum Known {
    Download,
    EnergyReport,
    Contract,
    Client,
    Analogy,
    Statute,
    TradePress,
}

impl Known {
    pub fn words(self) -> Text {
        match self {
            Known::Download => text!("a real download", "echter Download"),
            Known::EnergyReport => {
                text!("Destatis's report on energy prices", "Destatis-Bericht zu den Energiepreisen")
            }
            Known::Contract => text!("a supplier's terms", "Bedingungen eines Versorgers"),
            Known::Client => {
                text!("the selection from other programs' code", "Auswahl nach dem Code anderer Programme")
            }
            Known::Analogy => text!("in part by analogy", "teils durch Analogie erschlossen"),
            Known::Statute => text!("the statute", "Gesetzestext"),
            Known::TradePress => text!("trade and press reports", "Fach- und Presseberichte"),
        }
    }
}

/// What a series measures.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    HeatMarket,
    Energy(Fuel),
    General,
    Capital,
    Wages,
    Emissions,
    Levy,
}

impl Use {
    const GAS: Use = Use::Energy(Fuel::Gas);
    const POWER: Use = Use::Energy(Fuel::Power);
    pub const HEAT: Use = Use::Energy(Fuel::Heat);
    const WOOD: Use = Use::Energy(Fuel::Wood);
    const OIL: Use = Use::Energy(Fuel::Oil);

    pub fn usual_role(self) -> Role {
        let (kind, fuel) = match self {
            Use::HeatMarket => (RoleKind::Market, None),
            Use::HEAT => (RoleKind::Market, Some(Fuel::Heat)),
            Use::Energy(fuel) => (RoleKind::Fuel, Some(fuel)),
            Use::General => (RoleKind::Cost, None),
            Use::Capital => (RoleKind::Capital, None),
            Use::Wages => (RoleKind::Wages, None),
            Use::Emissions => (RoleKind::Emissions, None),
            Use::Levy => (RoleKind::Levy, None),
        };
        Role { kind, fuel }
    }

    /// A price of energy may be a cost, a revenue or a part of the market.
    pub fn fits(self, role: Role) -> bool {
        match (self, role.kind) {
            (Use::Energy(own), RoleKind::Fuel | RoleKind::Market) => role.fuel.is_none_or(|fuel| fuel == own),
            (Use::POWER, RoleKind::Revenue | RoleKind::Cost) => true,
            (Use::Capital | Use::Wages | Use::Emissions | Use::Levy, RoleKind::Cost) => true,
            _ => role.kind == self.usual_role().kind,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub code: &'static str,
    pub title: &'static str,
    pub measures: Use,
    pub frequency: Frequency,
    /// `None` for a series that is built in.
    pub table: Option<&'static str>,
    /// Variables and their keys, where they don't follow from the code.
    pub selection: &'static [(&'static str, &'static str)],
    /// The current one.
    pub base_year: Option<BaseYear>,
    pub unit: Option<&'static str>,
    pub successor: Option<&'static str>,
    /// Where the report on energy prices has other digits for the same title.
    pub in_report: Option<&'static str>,
    pub known: &'static [Known],
}

impl Entry {
    const fn monthly(table: &'static str, base_year: i32) -> Entry {
        Entry { table: Some(table), base_year: Some(BaseYear(base_year)), unit: None, ..Entry::prices(table, "") }
    }

    const fn quarterly(table: &'static str, base_year: i32) -> Entry {
        Entry { frequency: Frequency::Quarterly, ..Entry::monthly(table, base_year) }
    }

    const fn prices(table: &'static str, unit: &'static str) -> Entry {
        Entry { frequency: Frequency::Monthly, table: Some(table), ..Entry::statutory(unit, false) }
    }

    const fn statutory(unit: &'static str, is_dated: bool) -> Entry {
        Entry {
            code: "",
            title: "",
            measures: Use::General,
            frequency: if is_dated { Frequency::Dated } else { Frequency::Yearly },
            table: None,
            selection: &[],
            base_year: None,
            unit: Some(unit),
            successor: None,
            in_report: None,
            known: &[],
        }
    }

    const fn of(self, code: &'static str, title: &'static str, measures: Use, known: &'static [Known]) -> Entry {
        Entry { code, title, measures, known, ..self }
    }

    const fn selected(self, selection: &'static [(&'static str, &'static str)]) -> Entry {
        Entry { selection, ..self }
    }

    const fn retired_for(self, successor: &'static str) -> Entry {
        Entry { successor: Some(successor), base_year: None, ..self }
    }

    const fn in_report_as(self, code: &'static str) -> Entry {
        Entry { in_report: Some(code), ..self }
    }
}

pub fn find(name: &str) -> Option<&'static Entry> {
    let plain = |name: &str| name.replace(' ', "").replace(['‑', '–'], "-").to_lowercase();
    ENTRIES.iter().find(|entry| plain(entry.code) == plain(name))
}

pub fn current() -> impl Iterator<Item = &'static Entry> {
    ENTRIES.iter().filter(|entry| entry.successor.is_none())
}

/// For a code of GP 2009 that the catalogue lacks, the same digits in GP 2019, if it has those.
pub fn successor(name: &str) -> Option<&'static Entry> {
    let same_digits = || name.strip_prefix("GP09").map(|digits| format!("GP19{digits}"));
    find(&find(name).and_then(|entry| entry.successor).map(str::to_owned).or_else(same_digits)?)
}

pub fn link(table: &str) -> String {
    format!(
        "https://genesis.destatis.de/datenbank/online/statistic/{}/table/{table}",
        table.split('-').next().unwrap_or(table)
    )
}

/// The entry that a name is one slip away from.
pub fn nearest(name: &str) -> Option<&'static Entry> {
    let typed = Some(key(name)).filter(|_| find(name).is_none() && !name.starts_with("GP09"))?;
    let distance =
        |entry: &Entry| if typed == key(entry.title) { 0 } else { strsim::osa_distance(&typed, &key(entry.code)) };
    current().filter(|entry| distance(entry) <= usize::from(typed.len() > 4)).min_by_key(|entry| distance(entry))
}

/// Like [`nearest`], but not for a name that may well be another of Destatis's codes.
pub fn surely_meant(name: &str) -> Option<&'static Entry> {
    let digits = |prefix| {
        name.strip_prefix(prefix)
            .map(|rest| rest.replace(' ', ""))
            .filter(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))
    };
    let entry = nearest(name).filter(|entry| key(name) != key(entry.title))?;
    let is_sibling = name.len() == entry.code.len()
        && strsim::hamming(name, entry.code) == Ok(1)
        && name.get(..4) == entry.code.get(..4);
    let is_product = digits("GP19-").is_some_and(|digits| matches!(digits.len(), 2..=6 | 9));
    let is_well_formed = is_product || digits("WZ08-").is_some() || name.starts_with("61");
    (!is_sibling && !is_well_formed).then_some(entry)
}

pub fn did_you_mean(entry: &Entry) -> Text {
    text!("Did you mean {code} ({title})?", "Meinten Sie {code} ({title})?", code = entry.code, title = entry.title)
}
