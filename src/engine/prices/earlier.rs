//! Looking back: what `previous` means, and the price that a chain or a threshold goes on from.

use super::evaluator::Evaluator;
use super::frame::{Frame, Outlook, PriceKey, Site};
use super::rates::{Rates, Stage};
use super::table::for_others;
use super::trace::Trace;
use super::value::Origin;
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::base::text::text;
use crate::engine::program::Value;
use crate::language::model::{Operator, TableKind, Version};

/// A row just before its adjustment, net or gross as its price is stated now.
pub(super) struct Before {
    pub stated: Value,
    pub unrounded: Value,
    /// The adjustment that last changed it; `None` for its base.
    pub last_moved: Option<Date>,
}

impl Evaluator<'_> {
    /// The frame of `previous`. In a chain it is that of the price before, so that no movement of an index is lost.
    pub(in crate::engine) fn earlier(&self, frame: Frame) -> Frame {
        let Some(site) = frame.site.filter(|site| self.version_at(*site).schedule.is_some()) else { return frame };
        let eve = frame.adjustment.previous();
        let chains = self.version_at(site).chains(site.price);
        let then = if chains { self.frame_that_gave(site, eve) } else { self.frame(site, eve) };
        let is_capped = frame.outlook.is_capped && then.outlook.is_capped;
        let outlook = Outlook { is_capped, ..self.outlook_back(site, frame) };
        Frame { adjustment: then.adjustment, until: then.until, outlook, ..frame }.reading_on(then.adjustment)
    }

    /// The frame that gave a price its value on `day`: that of the version in force then, if it adjusts.
    /// Its row is still `site`'s own; see [`Evaluator::row_then`].
    pub(in crate::engine) fn frame_that_gave(&self, site: Site, day: Date) -> Frame {
        let then = self.tariff[site.price].position_on(day).map(|version| Site { version, ..site });
        let goes_on_from = |then: &Site| {
            self.version_at(*then).schedule.is_some() && !self.version_at(site).starts_own_chain(site.price)
        };
        self.frame(then.filter(goes_on_from).unwrap_or(site), day)
    }

    fn outlook_back(&self, site: Site, frame: Frame) -> Outlook {
        let is_as_billed = frame.outlook.is_as_billed && !self.version_at(site).looks_back(site.price);
        Outlook { season: frame.own_season, is_as_billed, ..frame.outlook }
    }

    /// Which value of a price stands just before the frame's adjustment.
    pub(super) fn key_before(&self, site: Site, frame: Frame) -> (Stage, PriceKey) {
        let price = &self.tariff[site.price];
        let version = self.version_at(site);
        let day = frame.adjustment.previous();
        let outlook = self.outlook_back(site, frame);
        let own = PriceKey { price: site.price, version: site.version, day, outlook, at_base: false };
        let then = PriceKey { version: price.position_on(day).unwrap_or(site.version), ..own };
        if version.is_at_base_on(day) {
            (Stage::Clause, PriceKey { at_base: true, ..own })
        } else if then.version != site.version && version.starts_own_chain(site.price) {
            // What is published for those days belongs to the version that held then.
            (Stage::Clause, own)
        } else if self.charged_for(then).is_some() {
            // A chain goes on from the clause's price, and what is published for those days is the charged one.
            (Stage::Clause, then)
        } else {
            (Stage::Billed, then)
        }
    }

    pub(super) fn price_before(&self, site: Site, frame: Frame, span: Span, trace: &mut Trace) -> Before {
        let (stage, key) = self.key_before(site, frame);
        let rates = self.rates(stage, key);
        trace.absorb_link(&rates.trace);
        let earlier = self.version_of(key);
        let row = self.row_then(site, earlier, frame, span);
        let footing = &self.version_at(site).statement.footing;
        let to_footing = earlier.statement.factor_to(footing);
        Before {
            stated: self.pick(earlier, &row, &|row| self.on_footing(earlier, row, &rates.row(row), footing)),
            unrounded: self.pick(earlier, &row, &|row| rates.row(row).unrounded.scaled(&to_footing)),
            last_moved: row.known_position().and_then(|row| last_moved(&rates, row)),
        }
    }

    /// The row of an earlier price that a row goes on from: its counterpart, or else the one that this customer was in.
    pub(in crate::engine) fn row_then(&self, site: Site, earlier: &Version, frame: Frame, span: Span) -> Value {
        let version = self.version_at(site);
        if let Some(row) = earlier.counterpart(version, site.row) {
            return Value::position(row);
        }
        if version.selector().is_some_and(|selector| selector.kind == TableKind::Tiers) {
            return no_tier_before(version, site.row).at(span).into();
        }
        let outlook = Outlook { season: frame.own_season, ..frame.outlook };
        let now = self.customers_row(version, outlook, span);
        let is_in_it = self.program.binary(Operator::Equal, &now, &Value::position(site.row));
        let then = self.customers_row(earlier, outlook, span);
        self.program.choose(&is_in_it, &then, &Value::Lacking(for_others(version, site.row)))
    }
}

fn last_moved(rates: &Rates, row: usize) -> Option<Date> {
    let rate = rates.rows.get(row)?;
    match &rate.threshold {
        Some(test) if rate.is_held() => test.moved_before,
        Some(test) => Some(test.adjustment),
        None => (rates.origin != Origin::Base).then_some(rates.trace.days.first),
    }
}

fn no_tier_before(version: &Version, row: usize) -> Diagnostic {
    let name = &version.head.name;
    let message = text!(
        "{name} ({row}) goes on from the price before, but no single tier of the earlier version covers it",
        "{name} ({row}) knüpft an den bisherigen Preis an, aber keine einzelne Stufe der früheren Fassung deckt diese ab",
        row = version.row_label(row)
    );
    let help = text!(
        "Let this version start from its own base, by naming its first adjustment after “adjusts … from”. Or split the tier at the earlier limits.",
        "Lassen Sie diese Fassung mit ihrem eigenen Basispreis beginnen: Nennen Sie nach „adjusts … from“ ihre erste Anpassung. Oder teilen Sie die Stufe an den früheren Grenzen."
    );
    Diagnostic::error(Code::OutsideTable, message).about(name).help(help)
}
