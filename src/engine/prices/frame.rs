//! Which price is meant, and where and when a formula is evaluated.

use crate::base::calendar::{Date, MonthOfYear};
use crate::base::source::Span;
use crate::language::model::{ChargeId, Expr, Node, PriceId, Reference};

/// A row of a version of a price.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub price: PriceId,
    pub version: usize,
    pub row: usize,
}

/// What decides a price besides its day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Outlook {
    /// Mostly the day's own month. It is another where an earlier or fixed day's price is wanted for a later season.
    pub season: MonthOfYear,
    /// The ceilings of a refund count.
    pub is_capped: bool,
    /// A published figure counts even where the clause gives another. A chain or a threshold looks back without that.
    pub is_as_billed: bool,
}

/// A version of a price on a day.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PriceKey {
    pub price: PriceId,
    pub version: usize,
    pub day: Date,
    pub outlook: Outlook,
    /// The base holds, whatever the schedule says.
    pub at_base: bool,
}

impl PriceKey {
    pub fn site(self, row: usize) -> Site {
        Site { price: self.price, version: self.version, row }
    }

    /// As it was billed, before any refund.
    pub fn uncapped(self) -> PriceKey {
        PriceKey { outlook: Outlook { is_capped: false, ..self.outlook }, ..self }
    }
}

/// Where and when a formula is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    /// The price whose formula it is.
    pub site: Option<Site>,
    /// Other prices are read on this day, and with this outlook.
    pub day: Date,
    pub outlook: Outlook,
    /// The season that the result is wanted for. A price that adjusts reads others in that of its adjustment.
    pub own_season: MonthOfYear,
    /// Indices are read relative to this day.
    pub adjustment: Date,
    /// The adjustment that is being worked out; later than `adjustment` within `previous`.
    pub current: Date,
    /// The first day on which `adjustment` no longer gives the price.
    pub until: Date,
    /// In the amount of a charge that follows others: the one whose line it is worked out for.
    pub leader: Option<ChargeId>,
}

impl Frame {
    pub fn outside_prices(day: Date, outlook: Outlook) -> Frame {
        Frame {
            site: None,
            day,
            outlook,
            own_season: outlook.season,
            adjustment: day,
            current: day,
            until: Date::LATEST,
            leader: None,
        }
    }

    /// Other prices are read as they are on that day, in its season.
    pub fn reading_on(self, day: Date) -> Frame {
        Frame { day, outlook: Outlook { season: day.month().of_year(), ..self.outlook }, ..self }
    }

    /// The row that is being worked out, if it is one of that price.
    pub fn site_in(self, price: PriceId) -> Option<Site> {
        self.site.filter(|site| site.price == price)
    }

    pub fn price(self) -> Option<PriceId> {
        self.site.map(|site| site.price)
    }
}

/// A name where it stands in a formula.
#[derive(Clone, Copy)]
pub struct Name {
    pub reference: Reference,
    /// It stands within `previous`.
    pub is_previous: bool,
    pub span: Span,
}

impl Name {
    pub fn of(expr: &Expr) -> Option<Name> {
        match expr.node {
            Node::Reference(reference) => Some(Name::plain(reference, expr.span)),
            Node::Previous(reference) => Some(Name { reference, is_previous: true, span: expr.span }),
            _ => None,
        }
    }

    pub fn plain(reference: Reference, span: Span) -> Name {
        Name { reference, is_previous: false, span }
    }

    pub fn without_previous(self) -> Name {
        Name { is_previous: false, ..self }
    }

    /// The row whose own price before it names, as in a chain.
    pub fn as_own_previous(self, frame: Frame) -> Option<Site> {
        frame.site.filter(|site| self.is_previous && self.reference == Reference::Price(site.price))
    }
}
