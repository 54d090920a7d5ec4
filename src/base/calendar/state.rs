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
