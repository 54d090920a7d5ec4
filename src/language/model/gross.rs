//! Net and gross: how a price is stated, and how it is brought from one to the other.

use crate::base::number::{Figure, Number, Rounding, RoundingMode};

/// Whether figures are net, or include VAT at a rate.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Footing {
    #[default]
    Net,
    Gross(Number),
}

impl Footing {
    fn per_net(&self) -> Number {
        match self {
            Footing::Net => Number::ONE,
            Footing::Gross(rate) => rate + &Number::ONE,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Statement {
    /// Of the price's figures and its formula.
    pub footing: Footing,
    pub gross_rounding: Option<Rounding>,
}

impl Statement {
    pub fn included_vat(&self) -> Option<&Number> {
        if let Footing::Gross(rate) = &self.footing { Some(rate) } else { None }
    }

    /// What a stated figure is multiplied by.
    pub fn factor_to(&self, footing: &Footing) -> Number {
        footing.per_net().share_of(&self.footing.per_net())
    }

    /// The rounding that the file names for a figure on that footing.
    pub fn own_rounding_to(&self, footing: &Footing) -> Option<&Rounding> {
        self.gross_rounding.as_ref().filter(|_| *footing != Footing::Net)
    }

    /// How a converted figure is rounded, where the stated one has so many decimals.
    pub fn rounding_to(&self, footing: &Footing, decimals: u32) -> Rounding {
        let own = self.own_rounding_to(footing).cloned();
        own.unwrap_or_else(|| Rounding::to_decimals(decimals, RoundingMode::HalfAwayFromZero))
    }

    /// Whether a figure on that footing is the stated one, untouched.
    pub fn holds_on(&self, footing: &Footing) -> bool {
        self.footing == *footing && self.own_rounding_to(footing).is_none()
    }

    /// The stated figure behind a gross one, with the decimals that it needs to give that one back.
    pub fn behind(&self, gross: &Figure, vat: &Number) -> Figure {
        let factor = self.factor_to(&Footing::Gross(vat.clone()));
        let with = |decimals| Figure::new(gross.value.share_of(&factor).round(decimals), decimals);
        let gives_it_back = |stated: &Figure| (&stated.value * &factor).round(gross.decimals) == gross.value;
        Some(with(gross.decimals)).filter(gives_it_back).unwrap_or_else(|| with(gross.decimals + 1))
    }

    pub fn convert(&self, stated: &Figure, footing: &Footing) -> Figure {
        if self.holds_on(footing) {
            return stated.clone();
        }
        self.rounding_to(footing, stated.decimals).apply(&(&stated.value * &self.factor_to(footing)))
    }
}
