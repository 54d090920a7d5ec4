//! The closed list of units, and quantities in them.
//!
//! Values travel in base units (EUR, kWh, kg, m, h, year, K, °C); a unit converts them on the way in and out.

use std::fmt;

use crate::base::number::{Figure, Number};
use crate::base::text::{Lang, Localize, Text, text};

/// The power of each base unit, in the order of [`BASE_UNITS`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Dimension([i32; 8]);

const BASE_UNITS: [&str; 8] = ["EUR", "kWh", "kg", "m", "K", "°C", "h", "year"];

impl Dimension {
    pub const NONE: Dimension = Dimension([0; 8]);
    pub const MONEY: Dimension = Dimension([1, 0, 0, 0, 0, 0, 0, 0]);
    pub const MONEY_PER_YEAR: Dimension = Dimension([1, 0, 0, 0, 0, 0, 0, -1]);
    pub const ENERGY_PRICE: Dimension = Dimension([1, -1, 0, 0, 0, 0, 0, 0]);
    pub const ENERGY: Dimension = Dimension([0, 1, 0, 0, 0, 0, 0, 0]);
    pub const POWER: Dimension = Dimension([0, 1, 0, 0, 0, 0, -1, 0]);
    pub const MASS: Dimension = Dimension([0, 0, 1, 0, 0, 0, 0, 0]);
    const LENGTH: Dimension = Dimension([0, 0, 0, 1, 0, 0, 0, 0]);
    const AREA: Dimension = Dimension([0, 0, 0, 2, 0, 0, 0, 0]);
    const VOLUME: Dimension = Dimension([0, 0, 0, 3, 0, 0, 0, 0]);
    const FLOW: Dimension = Dimension([0, 0, 0, 3, 0, 0, -1, 0]);
    pub const KELVIN: Dimension = Dimension([0, 0, 0, 0, 1, 0, 0, 0]);
    pub const CELSIUS: Dimension = Dimension([0, 0, 0, 0, 0, 1, 0, 0]);
    pub const HOURS: Dimension = Dimension([0, 0, 0, 0, 0, 0, 1, 0]);
    pub const CALENDAR: Dimension = Dimension([0, 0, 0, 0, 0, 0, 0, 1]);

    fn times(mut self, other: Dimension, power: i32) -> Dimension {
        for (own, other) in self.0.iter_mut().zip(other.0) {
            *own += other * power;
        }
        self
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct Atom {
    symbol: &'static str,
    dimension: Dimension,
    /// Base units in one of this, as a fraction.
    size: (i64, i64),
}

const fn atom(symbol: &'static str, dimension: Dimension, numerator: i64, denominator: i64) -> Atom {
    Atom { symbol, dimension, size: (numerator, denominator) }
}

static ATOMS: [Atom; 28] = [
    atom("EUR", Dimension::MONEY, 1, 1),
    atom("ct", Dimension::MONEY, 1, 100),
    atom("kWh", Dimension::ENERGY, 1, 1),
    atom("MWh", Dimension::ENERGY, 1_000, 1),
    atom("GWh", Dimension::ENERGY, 1_000_000, 1),
    atom("GJ", Dimension::ENERGY, 2_500, 9),
    atom("Gcal", Dimension::ENERGY, 1_163, 1),
    atom("W", Dimension::POWER, 1, 1_000),
    atom("kW", Dimension::POWER, 1, 1),
    atom("MW", Dimension::POWER, 1_000, 1),
    atom("g", Dimension::MASS, 1, 1_000),
    atom("kg", Dimension::MASS, 1, 1),
    atom("t", Dimension::MASS, 1_000, 1),
    atom("l", Dimension::VOLUME, 1, 1_000),
    atom("hl", Dimension::VOLUME, 1, 10),
    atom("m³", Dimension::VOLUME, 1, 1),
    // One piece each, so that a price per flow keeps its brackets.
    atom("(l/h)", Dimension::FLOW, 1, 1_000),
    atom("(hl/h)", Dimension::FLOW, 1, 10),
    atom("(m³/h)", Dimension::FLOW, 1, 1),
    atom("m²", Dimension::AREA, 1, 1),
    atom("m", Dimension::LENGTH, 1, 1),
    atom("°C", Dimension::CELSIUS, 1, 1),
    atom("K", Dimension::KELVIN, 1, 1),
    atom("h", Dimension::HOURS, 1, 1),
    atom("min", Dimension::HOURS, 1, 60),
    atom("month", Dimension::CALENDAR, 1, 12),
    atom("year", Dimension::CALENDAR, 1, 1),
    atom("%", Dimension::NONE, 1, 100),
];

fn find_atom(written: &str) -> Option<&'static Atom> {
    let symbol = match written {
        "€" | "Euro" => "EUR",
        "Cent" => "ct",
        "(m3/h)" => "(m³/h)",
        "m3" => "m³",
        "m2" => "m²",
        "℃" | "ºC" => "°C",
        "months" | "Monat" | "Monate" => "month",
        "years" | "Jahr" | "Jahre" | "a" => "year",
        other => other,
    };
    ATOMS.iter().find(|atom| atom.symbol == symbol)
}

/// A product of units and their inverses; empty for a plain number.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Unit(Vec<(&'static Atom, i32)>);

/// The part of a written unit that is not on the list.
#[derive(Debug)]
pub struct UnknownUnit<'a>(pub &'a str);

impl Unit {
    pub const NONE: Unit = Unit(Vec::new());
    const HIGHEST_POWER: i32 = 8;

    pub fn symbols() -> impl Iterator<Item = &'static str> + Clone {
        ATOMS.iter().map(|atom| atom.symbol)
    }

    /// Spellings that a released file may use as a name within `2 EUR/a`.
    pub fn yields_to_names(written: &str) -> bool {
        ["Gcal", "Euro", "Cent", "Monat", "Monate", "Jahr", "Jahre", "a"].contains(&written)
    }

    pub fn is_symbol(written: &str) -> bool {
        find_atom(written).is_some()
    }

    pub fn is_operator(c: char) -> bool {
        matches!(c, '*' | '/' | '·' | '×' | '⋅')
    }

    /// The listed unit for a word that people write instead.
    pub fn synonym(written: &str) -> Option<&'static str> {
        match written.to_lowercase().trim_end_matches('.') {
            "kilowattstunde" | "kilowattstunden" => Some("kWh"),
            "megawattstunde" | "megawattstunden" => Some("MWh"),
            "gigawattstunde" | "gigawattstunden" => Some("GWh"),
            "gigajoule" => Some("GJ"),
            "kilowatt" => Some("kW"),
            "megawatt" => Some("MW"),
            "kubikmeter" => Some("m³"),
            "euro" | "euros" | "eur" => Some("EUR"),
            "cent" | "cents" => Some("ct"),
            "a" | "jahr" | "jahre" => Some("year"),
            "monat" | "monate" => Some("month"),
            "prozent" | "percent" => Some("%"),
            "liter" | "litre" => Some("l"),
            "hektoliter" | "hectolitre" => Some("hl"),
            "qm" => Some("m²"),
            "cbm" => Some("m³"),
            "std" | "stunde" => Some("h"),
            "tco2" | "tco₂" | "tonne" | "tonnen" => Some("t"),
            // `mW` and `mWh` are a billionth of what was probably meant, so they are never guessed.
            _ if written.starts_with("mW") => None,
            lower => Unit::symbols().find(|symbol| symbol.to_lowercase() == lower),
        }
    }

    pub fn parse(written: &str) -> Result<Unit, UnknownUnit<'_>> {
        Unit::parse_with(written, find_atom)
    }

    /// Also takes what tables and the command line write: `Euro / MWh`, `€/t CO2`, `EUR/Monat`.
    pub fn parse_loosely(written: &str) -> Option<Unit> {
        let written = written.replace(" je ", "/").replace(" pro ", "/").replace(" per ", "/");
        let compact: String = written.split_whitespace().collect();
        Unit::parse_with(&compact, |part| find_atom(part).or_else(|| find_atom(Unit::synonym(part)?))).ok()
    }

    fn parse_with(written: &str, find: fn(&str) -> Option<&'static Atom>) -> Result<Unit, UnknownUnit<'_>> {
        let (mut unit, mut rest, mut power) = (Unit::NONE, written, 1);
        loop {
            let length =
                if rest.starts_with('(') { rest.find(')').map(|end| end + 1) } else { rest.find(Unit::is_operator) };
            let (part, after) = rest.split_at(length.unwrap_or(rest.len()));
            match (find(part), part.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'))) {
                (Some(atom), _) => unit.multiply(atom, power),
                (None, Some(inner)) if !inner.contains('(') => {
                    Unit::parse_with(inner, find)?
                        .0
                        .into_iter()
                        .for_each(|(atom, own)| unit.multiply(atom, own * power));
                }
                _ => return Err(UnknownUnit(part)),
            }
            if after.is_empty() {
                break;
            }
            (rest, power) = (
                after.strip_prefix(Unit::is_operator).ok_or(UnknownUnit(written))?,
                if after.starts_with('/') { -1 } else { 1 },
            );
        }
        if unit.is_reasonable() { Ok(unit) } else { Err(UnknownUnit(written)) }
    }

    /// For units that the program itself names.
    pub fn known(written: &'static str) -> Unit {
        Unit::parse(written).unwrap_or_default()
    }

    fn multiply(&mut self, atom: &'static Atom, power: i32) {
        match self.0.iter_mut().find(|(own, _)| own.symbol == atom.symbol) {
            Some((_, own_power)) => *own_power += power,
            None => self.0.push((atom, power)),
        }
        self.0.retain(|(_, power)| *power != 0);
    }

    fn combined(&self, other: &Unit, sign: i32) -> Unit {
        let mut product = Unit::NONE;
        let factors = self.0.iter().copied().chain(other.0.iter().map(|(atom, power)| (*atom, power * sign)));
        for (atom, power) in factors.filter(|(atom, _)| atom.dimension != Dimension::NONE) {
            // ct/kWh × MWh should read as ct, so units of one kind merge into the first.
            let same_kind = product.0.iter().find(|(own, _)| own.dimension == atom.dimension);
            product.multiply(same_kind.map_or(atom, |(own, _)| own), power);
        }
        product.cancel();
        match product.dimension() {
            Dimension::NONE => Unit::NONE,
            // kWh/kW should read as h, and kW × h as kWh.
            simple @ (Dimension::HOURS | Dimension::ENERGY | Dimension::MONEY) if product.0.len() > 1 => {
                Unit::of_base(simple)
            }
            _ => product,
        }
    }

    /// kW × h is energy, and l/h × h a volume; they cancel against such.
    fn cancel(&mut self) {
        let of = |dimension| self.0.iter().copied().find(|(atom, _)| atom.dimension == dimension);
        if let (Some((energy, own @ (1 | -1))), Some((power, other)), Some(hours)) =
            (of(Dimension::ENERGY), of(Dimension::POWER), find_atom("h"))
            && own == -other
        {
            [(energy, -own), (power, own), (hours, own)].into_iter().for_each(|(atom, by)| self.multiply(atom, by));
        }
        for (rate, amount) in [(Dimension::POWER, Dimension::ENERGY), (Dimension::FLOW, Dimension::VOLUME)] {
            let of = |dimension| self.0.iter().copied().find(|(atom, _)| atom.dimension == dimension);
            let (Some((rate, power)), Some((hours, own))) = (of(rate), of(Dimension::HOURS)) else { continue };
            let Some((amount, _)) =
                of(amount).or(Unit::of_base(amount).0.first().copied().filter(|_| amount == Dimension::ENERGY))
            else {
                continue;
            };
            if power.signum() == own.signum() {
                [(rate, -1), (hours, -1), (amount, 1)]
                    .into_iter()
                    .for_each(|(atom, by)| self.multiply(atom, by * power.signum()));
            }
        }
    }

    /// A unit to show a product in. It has the product's dimension, but not always its size.
    pub fn times(&self, other: &Unit) -> Unit {
        self.combined(other, 1)
    }

    pub fn per(&self, other: &Unit) -> Unit {
        self.combined(other, -1)
    }

    pub fn is_reasonable(&self) -> bool {
        self.0.iter().all(|(_, power)| power.abs() <= Unit::HIGHEST_POWER)
    }

    pub fn is_none(&self) -> bool {
        self.0.is_empty()
    }

    /// MWh for MWh/year.
    pub fn without_per_year(&self) -> Option<Unit> {
        let position = self.0.iter().position(|(atom, power)| (atom.symbol, *power) == ("year", -1))?;
        let mut rest = self.clone();
        rest.0.remove(position);
        Some(rest)
    }

    pub fn is_per_month(&self) -> bool {
        self.0.iter().any(|(atom, power)| (atom.symbol, *power) == ("month", -1))
    }

    /// Euros, for whatever.
    pub fn is_in_euros(&self) -> bool {
        self.0.iter().any(|(atom, power)| (atom.symbol, *power) == ("EUR", 1))
    }

    pub fn is_percent(&self) -> bool {
        matches!(self.0.as_slice(), [(atom, 1)] if atom.symbol == "%")
    }

    pub fn dimension(&self) -> Dimension {
        self.0.iter().fold(Dimension::NONE, |product, (atom, power)| product.times(atom.dimension, *power))
    }

    /// Base units in one of this.
    pub fn size(&self) -> Number {
        self.0.iter().fold(Number::ONE, |size, (Atom { size: (above, below), .. }, power)| {
            let factor = if *power > 0 { Number::ratio(*above, *below) } else { Number::ratio(*below, *above) };
            (0..power.abs()).fold(size, |size, _| size * &factor)
        })
    }

    pub fn to_base(&self, amount: &Number) -> Number {
        amount * &self.size()
    }

    pub fn amount_of(&self, base_value: &Number) -> Number {
        base_value.share_of(&self.size())
    }

    /// A value in base units, shown in this unit with the decimals it needs.
    pub fn show(&self, base_value: &Number) -> Quantity {
        Quantity::new(Figure::natural(self.amount_of(base_value), 0), self)
    }

    /// "an amount in EUR/year", or "a plain number".
    pub fn describe(&self) -> Text {
        let unit = self;
        if self.is_none() {
            text!("a plain number", "eine reine Zahl")
        } else {
            text!("an amount in {unit}", "ein Wert in {unit}", unit)
        }
    }

    /// The same for every spelling of a dimension.
    pub fn of_base(dimension: Dimension) -> Unit {
        let atoms = BASE_UNITS.into_iter().zip(dimension.0).filter(|(_, power)| *power != 0);
        Unit(atoms.filter_map(|(symbol, power)| Some((find_atom(symbol)?, power))).collect())
    }
}

/// As a `.tariff` file writes it.
impl fmt::Display for Unit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let repeated = |sign: i32| {
            self.0.iter().flat_map(move |(atom, power)| (0..power * sign).map(|_| atom.symbol)).collect::<Vec<_>>()
        };
        let (above, below) = (repeated(1), repeated(-1));
        let numerator = if above.is_empty() && !below.is_empty() { "1".to_owned() } else { above.join("*") };
        write!(out, "{numerator}")?;
        below.iter().try_for_each(|symbol| write!(out, "/{symbol}"))
    }
}

/// As a price sheet prints it.
impl Localize for Unit {
    fn localize(&self, lang: Lang) -> String {
        let written = self.to_string().replace('*', "·");
        lang.pick(written.clone(), written.replace("year", "Jahr").replace("month", "Monat"))
    }
}

/// A figure and the unit that it counts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quantity {
    pub figure: Figure,
    pub unit: Unit,
}

impl Quantity {
    pub fn new(figure: Figure, unit: &Unit) -> Quantity {
        Quantity { figure, unit: unit.clone() }
    }

    pub fn euros(amount: &Number) -> Quantity {
        Quantity::new(Figure::cents(amount), &Unit::known("EUR"))
    }

    pub fn base_value(&self) -> Number {
        self.unit.to_base(&self.figure.value)
    }

    /// The figure in another unit of the same kind; a bare number already counts that unit.
    pub fn figure_in(&self, unit: &Unit) -> Option<Figure> {
        if self.unit.is_none() || self.unit == *unit {
            return Some(self.figure.clone());
        }
        (self.unit.dimension() == unit.dimension()).then(|| Figure::in_full(unit.amount_of(&self.base_value()), 0))
    }

    pub fn signed(&self) -> Text {
        self.figure.signed().then(&self.unit)
    }
}

impl Localize for Quantity {
    fn localize(&self, lang: Lang) -> String {
        self.figure.text().then(&self.unit).localize(lang)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_convert_exactly() {
        assert_eq!(Unit::known("ct/kWh").size(), Unit::known("€/MWh").size() * Number::whole(10));
        assert_eq!(Unit::known("GJ").size() * Number::ratio(36, 10), Unit::known("MWh").size());
        assert_eq!(Unit::known("kW*h").dimension(), Dimension::ENERGY);
        assert_ne!(Unit::known("h").dimension(), Unit::known("year").dimension());
        assert_eq!(Unit::parse_loosely("Euro / t CO2"), Some(Unit::known("EUR/t")));
    }
}
