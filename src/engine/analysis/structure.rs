//! A formula at base values, and the effective weight of each element in it.

use std::collections::BTreeSet;

use super::added_terms::AddedTerms;
use crate::base::calendar::Date;
use crate::base::number::Number;
use crate::engine::failure::Failure;
use crate::engine::memo::Memo;
use crate::engine::prices::{Assumptions, Customer, Evaluator, Frame, Market, Name, Site, Trace};
use crate::engine::program::Value;
use crate::language::model::{
    Element, Expr, IndexId, InputKind, PriceId, Reference, RoleKind, Tariff, Version, elements_of,
};

/// A formula with every index at its base, or in a chain at its previous value.
pub struct AtBase<'m> {
    evaluator: Evaluator<'m>,
    frame: Frame,
    /// For inputs and indices that have no value of their own here.
    stand_in: Number,
    /// Whether indices without a base get the stand-in too, and not only those of a chain.
    lenient: bool,
    chained: BTreeSet<IndexId>,
    elements: Vec<Element>,
    /// The indices whose added terms count as zero, and those terms.
    left_out: Vec<IndexId>,
    added_terms: Vec<&'m Expr>,
    /// Values that no moved element affects.
    unmoved: Memo<(Reference, Frame), Value>,
}

/// Whether an earlier value is a level like the current one, as in a mean of two, and not what that is measured against.
fn previous_moves(id: PriceId, version: &Version, reference: Reference) -> bool {
    let is_yardstick =
        |read| matches!(read, Reference::IndexBase(_)) || matches!(read, Reference::PriceBase(other) if other != id);
    !version.chains(id) && (!version.reads.now.contains_key(&reference) || version.reads.all().any(is_yardstick))
}

struct Moved<'a> {
    at_base: &'a AtBase<'a>,
    /// What each of these is multiplied by.
    factors: &'a [(Element, Number)],
    /// Set where the elements have stood there since the adjustment before: the price of that adjustment.
    price_before: Option<&'a Number>,
}

impl Moved<'_> {
    fn previous(&self, probe: &Evaluator<'_>, name: Name, frame: Frame) -> Value {
        let at_base = self.at_base;
        if let Some(site) = name.as_own_previous(frame) {
            let given = self.price_before.filter(|_| at_base.frame.site == Some(site));
            return given.cloned().unwrap_or_else(|| at_base.starting_price(site)).into();
        }
        let moves = |site: Site| previous_moves(site.price, probe.version_at(site), name.reference);
        if self.price_before.is_some() || frame.site.is_some_and(moves) {
            probe.read(name.without_previous(), frame, &mut Trace::default())
        } else {
            at_base.unmoved(name.without_previous(), frame)
        }
    }
}

impl Assumptions for Moved<'_> {
    fn value(&self, probe: &Evaluator<'_>, name: Name, frame: Frame) -> Option<Value> {
        if name.is_previous {
            return Some(self.previous(probe, name, frame));
        }
        let at_base = self.at_base;
        let moved = self.factors.iter().find(|(element, _)| element.reference() == name.reference);
        let factor = moved.map(|(_, factor)| factor);
        let value = match name.reference {
            // Multiplying would never move an index whose base is zero.
            Reference::Index(id)
                if let Some(factor) = factor
                    && at_base.lenient
                    && at_base.index_value(id, frame.price()).is_ok_and(|base| base.is_zero()) =>
            {
                return Some(probe.tariff[id].unit.to_base(&(factor - &Number::ONE)).into());
            }
            Reference::Index(id) | Reference::IndexBase(id) => at_base.index_value(id, frame.price()).into(),
            // A `let` with a role is one element: an index that is another does not move within it.
            Reference::Let(id)
                if probe.tariff[id].role.is_some()
                    && self.factors.iter().any(|(moved, _)| at_base.elements.contains(moved)) =>
            {
                at_base.unmoved(name, frame)
            }
            Reference::Let(_) if factor.is_some() => probe.look_up(name, frame, &mut Trace::default()),
            _ => return None,
        };
        Some(value.scaled(factor.unwrap_or(&Number::ONE)))
    }

    fn rounds(&self) -> bool {
        false
    }

    fn leaves_out(&self, term: &Expr) -> bool {
        self.at_base.added_terms.iter().any(|added| std::ptr::eq(*added, term))
    }

    fn tries_bare_formulas(&self) -> bool {
        true
    }
}

impl<'m> AtBase<'m> {
    /// `None` if the price has no formula on that day.
    pub fn new(market: &'m Market<'m>, customer: &Customer, price: PriceId, day: Date) -> Option<AtBase<'m>> {
        AtBase::with_stand_in(market, customer, price, day, 100)
    }

    fn with_stand_in(
        market: &'m Market<'m>,
        customer: &Customer,
        price: PriceId,
        day: Date,
        stand_in: i64,
    ) -> Option<AtBase<'m>> {
        let tariff = market.tariff;
        let (position, version) = tariff[price]
            .versions
            .iter()
            .enumerate()
            .find(|(_, version)| version.valid.contains(day) && version.formula.is_some())?;
        let (mut customer, stand_in) = (customer.clone(), Number::whole(stand_in));
        for id in tariff.input_ids() {
            let value = match &tariff[id].kind {
                _ if customer.get(id).is_some() || tariff[id].optional => continue,
                InputKind::Quantity(unit) => unit.to_base(&stand_in),
                InputKind::Count => Number::ONE,
                InputKind::Date => day.to_number(),
                InputKind::YesNo | InputKind::Choice(_) => Number::ZERO,
            };
            customer.set(id, Some(value));
        }
        let evaluator = Evaluator::new(market, customer);
        let frame = evaluator.frame(Site { price, version: position, row: version.leading_row() }, day);
        let looked_back = tariff.versions().flat_map(|(_, version)| version.reads.previous.keys());
        let chained =
            looked_back.filter_map(|read| if let Reference::Index(id) = read { Some(*id) } else { None }).collect();
        Some(AtBase {
            evaluator,
            frame,
            stand_in,
            lenient: false,
            chained,
            elements: elements_of(tariff, price, version, frame.day, previous_moves),
            left_out: Vec::new(),
            added_terms: Vec::new(),
            unmoved: Memo::default(),
        })
    }

    /// In place of the table's leading row.
    pub fn in_row(mut self, row: Option<usize>) -> AtBase<'m> {
        self.frame.site.iter_mut().zip(row).for_each(|(site, row)| site.row = row);
        self
    }

    /// Lets an index without a base take part, to see whether and which way it moves the price.
    pub fn lenient(self) -> AtBase<'m> {
        AtBase { lenient: true, ..self }
    }

    fn version(&self) -> Option<&'m Version> {
        Some(self.evaluator.version_at(self.frame.site?))
    }

    pub fn elements(&self) -> Vec<Element> {
        self.elements.clone()
    }

    fn index_value(&self, id: IndexId, price: Option<PriceId>) -> Result<Number, Failure> {
        let index = &self.evaluator.tariff[id];
        let base = index.base_in(price).map(|base| &base.figure.value);
        base.or((self.lenient || self.chained.contains(&id)).then_some(&self.stand_in))
            .map(|value| index.unit.to_base(value))
            .ok_or_else(Failure::default)
    }

    fn starting_price(&self, site: Site) -> Number {
        self.evaluator.base_rate(site, self.frame.day).unwrap_or_else(|_| self.stand_in.clone())
    }

    fn unmoved(&self, name: Name, frame: Frame) -> Value {
        let at_rest = Moved { at_base: self, factors: &[], price_before: None };
        let read = || self.evaluator.probe(&at_rest).read(name, frame, &mut Trace::default());
        // Prices that look back at each other would never end; one that is still open has no value.
        self.unmoved.get_unless_open((name.reference, frame), Value::lacking, read)
    }

    /// The unrounded price, in base units, with some elements multiplied by a factor.
    pub fn price_with(&self, factors: &[(Element, Number)]) -> Option<Number> {
        let moved = Moved { at_base: self, factors, price_before: None };
        self.evaluator.probe(&moved).result(self.frame).number().ok()
    }

    /// The price after one more adjustment, where all elements stay at `level` times their base.
    pub fn next_price_at_rest(&self, level: &Number, before: &Number) -> Option<Number> {
        let factors: Vec<(Element, Number)> = self.elements.iter().map(|element| (*element, level.clone())).collect();
        let moved = Moved { at_base: self, factors: &factors, price_before: Some(before) };
        self.evaluator.probe(&moved).result(self.frame).number().ok()
    }

    /// The same, but with the terms left out that are added and read an index without a base.
    fn without_added_terms(mut self) -> AtBase<'m> {
        let (tariff, price) = (self.evaluator.tariff, self.frame.site.map(|site| site.price));
        let indices = |element: &Element| match *element {
            Element::Index(id) | Element::Replaced { named: id, .. } => BTreeSet::from([id]),
            Element::Let(id) => tariff[id].reads.indices(),
        };
        self.left_out =
            self.elements.iter().flat_map(indices).filter(|id| self.index_value(*id, price).is_err()).collect();
        let left_out = &self.left_out;
        self.elements.retain(|element| !indices(element).iter().any(|id| left_out.contains(id)));
        if let Some((price, formula)) = price.zip(self.version().and_then(|version| version.formula.as_ref())) {
            self.added_terms = AddedTerms { tariff, price, day: self.frame.day, baseless: left_out }.within(formula);
        }
        self
    }

    /// The base price, where the formula is meant to start from one.
    pub fn base_price(&self) -> Option<Number> {
        let (site, version) = (self.frame.site?, self.version()?);
        (version.chains(site.price) || version.table().is_some()).then(|| self.starting_price(site))
    }

    /// By how much of `whole` the price moves for each part that the element does.
    fn weight(&self, element: Element, whole: &Number) -> Option<Number> {
        // Where a cap, floor or threshold holds at base values, the slope is looked for further out.
        for percent in [100, 110, 90, 150, 50, 300, 1_000, 10_000] {
            let from = Number::ratio(percent, 100);
            let start = self.price_with(&[(element, from.clone())])?;
            let rise =
                |step: &Number| (self.price_with(&[(element, &from + step)])? - &start).checked_div(&(step * whole));
            // Across a jump the rise depends on the step, and is no slope.
            let slope = |step: Number| {
                let (near, far) = (rise(&step)?, rise(&(&step + &step))?);
                Some(if (&near - &far).abs() < Number::place(6) { near } else { Number::ZERO })
            };
            let (up, down) = (slope(Number::place(11))?, slope(-&Number::place(11))?);
            if up == down && !up.is_zero() {
                return Some(up);
            }
            // At a kink the side that moves counts. On a curve the two differ far below the ninth decimal.
            if up != down {
                return Some(std::cmp::max_by_key(up, down, Number::abs).round(9));
            }
        }
        Some(Number::ZERO)
    }

    /// What weights are shares of.
    fn whole(&self) -> Option<Number> {
        self.base_price().filter(|base| !base.is_zero()).or_else(|| self.price_with(&[]))
    }

    /// Of any index or `let`, be it an element or not.
    pub fn weight_of(&self, element: Element) -> Option<Number> {
        self.weight(element, &self.whole()?)
    }

    pub fn is_moved_by(&self, element: Element) -> bool {
        let start = self.price_with(&[]);
        [101, 99, 150, 50, 1000, 1]
            .into_iter()
            .any(|percent| self.price_with(&[(element, Number::ratio(percent, 100))]) != start)
            || start.is_none()
    }

    fn structure(&self) -> Option<Structure> {
        let (at_base, whole) = (self.price_with(&[])?, self.whole()?);
        let weights = self
            .elements
            .iter()
            .map(|element| Some((*element, self.weight(*element, &whole)?)))
            .collect::<Option<_>>()?;
        Some(Structure { sum: at_base.checked_div(&whole)?, weights, left_out: self.left_out.clone() })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Structure {
    /// The formula at base values over the base price; 1 for a sound formula.
    pub sum: Number,
    pub weights: Vec<(Element, Number)>,
    /// Indices without a base, whose added terms count as zero.
    pub left_out: Vec<IndexId>,
}

impl Structure {
    /// `None` where the formula has no weights: an index outside an added term has no base, or they depend on values that are not known.
    pub fn of(market: &Market<'_>, customer: &Customer, price: PriceId, day: Date) -> Option<Structure> {
        Structure::of_row(market, customer, price, None, day)
    }

    pub fn of_row(
        market: &Market<'_>,
        customer: &Customer,
        price: PriceId,
        row: Option<usize>,
        day: Date,
    ) -> Option<Structure> {
        let (tariff, first) = (market.tariff, AtBase::new(market, customer, price, day)?.in_row(row));
        let has_added_terms = first.price_with(&[]).is_none();
        let settled = |probe: AtBase<'_>| {
            if has_added_terms { probe.without_added_terms().structure() } else { probe.structure() }
        };

        let has_no_unknowns = first.chained.is_empty()
            && tariff[price].rate_inputs.is_empty()
            && first.version().is_some_and(|version| version.reads.previous.is_empty());
        let structure = settled(first).filter(|structure| !structure.weights.is_empty())?;
        (has_no_unknowns
            || settled(AtBase::with_stand_in(market, customer, price, day, 137)?.in_row(row)).as_ref()
                == Some(&structure))
        .then_some(structure)
    }

    pub fn fixed_share(&self) -> Number {
        &self.sum - &self.weights.iter().map(|(_, weight)| weight).sum()
    }

    pub fn weight_of(&self, tariff: &Tariff, kind: RoleKind) -> Number {
        self.weights
            .iter()
            .filter(|(element, _)| tariff.role_of(*element).is_some_and(|role| role.kind == kind))
            .map(|(_, weight)| weight)
            .sum()
    }
}
