//! The sixteen states.

use crate::base::keyword::keywords;

keywords! {
    State {
        BadenWuerttemberg = "BW", Bavaria = "BY", Berlin = "BE", Brandenburg = "BB", Bremen = "HB", Hamburg = "HH",
        Hesse = "HE", MecklenburgVorpommern = "MV", LowerSaxony = "NI", NorthRhineWestphalia = "NW",
        RhinelandPalatinate = "RP", Saarland = "SL", Saxony = "SN", SaxonyAnhalt = "ST", SchleswigHolstein = "SH",
        Thuringia = "TH",
    }
}

impl State {
    pub fn name(self) -> &'static str {
        match self {
            State::BadenWuerttemberg => "Baden-Württemberg",
            State::Bavaria => "Bayern",
            State::Berlin => "Berlin",
            State::Brandenburg => "Brandenburg",
            State::Bremen => "Bremen",
            State::Hamburg => "Hamburg",
            State::Hesse => "Hessen",
            State::MecklenburgVorpommern => "Mecklenburg-Vorpommern",
            State::LowerSaxony => "Niedersachsen",
            State::NorthRhineWestphalia => "Nordrhein-Westfalen",
            State::RhinelandPalatinate => "Rheinland-Pfalz",
            State::Saarland => "Saarland",
            State::Saxony => "Sachsen",
            State::SaxonyAnhalt => "Sachsen-Anhalt",
            State::SchleswigHolstein => "Schleswig-Holstein",
            State::Thuringia => "Thüringen",
        }
    }
}
