//! What a customer needs beside the list of prices, and only the charges show: what a kWh costs, and what is the least billed.

use super::list::PriceList;
use crate::base::number::{Figure, Number};
use crate::base::unit::{Quantity, Unit};
use crate::engine::prices::{Customer, Evaluator, LineTerms, Quote};
use crate::language::model::{
    Branch, Charge, Expr, Extreme, Givens, InputId, Node, Operator, PriceId, Reference, Tariff, Version,
};

/// In ct/kWh.
pub struct HeatPrice {
    /// The prices that it is the sum of.
    pub parts: Vec<PriceId>,
    pub net: Quantity,
    pub gross: Quantity,
}

/// A `max(…)` in a charge.
pub struct Minimum<'t> {
    pub charge: &'t Charge,
    /// What is raised; `None` for the charge as a whole.
    pub of: Option<&'t Expr>,
    pub floors: Vec<&'t Expr>,
    pub branches: Vec<Branch<'t>>,
    /// What the charge comes to at the minimum, where that is the same for all. Gross if its lines are.
    pub amount: Option<Quantity>,
}

impl HeatPrice {
    /// `None` unless each quote has one figure for everybody.
    pub fn of(tariff: &Tariff, quotes: &[&Quote]) -> Option<HeatPrice> {
        let unit = Unit::known("ct/kWh");
        let sum = |figure: fn(&Quote) -> Option<Figure>| {
            let in_cents = |quote: &&Quote| {
                let version = Some(quote.value.version(tariff)).filter(|version| version.selector().is_none())?;
                Quantity::new(figure(quote)?, &version.unit).figure_in(&unit)
            };
            let parts: Vec<Figure> = quotes.iter().map(in_cents).collect::<Option<_>>()?;
            let decimals = parts.iter().map(|part| part.decimals).max()?;
            Some(Quantity::new(Figure::new(parts.iter().map(|part| &part.value).sum(), decimals), &unit))
        };
        Some(HeatPrice {
            parts: quotes.iter().map(|quote| quote.value.id).collect(),
            net: sum(|quote| Some(quote.value.rate(0)?.net.clone()))?,
            gross: sum(|quote| Some(quote.gross(quote.value.rate(0)?)))?,
        })
    }
}

/// The price in `price * heat`.
fn price_of_heat(charge: &Charge, heat: InputId) -> Option<PriceId> {
    let Node::Binary(Operator::Multiply, sides) = &charge.amount.ungrouped().node else { return None };
    match sides.each_ref().map(|side| &side.ungrouped().node) {
        [Node::Reference(Reference::Price(price)), Node::Reference(Reference::Input(input))]
        | [Node::Reference(Reference::Input(input)), Node::Reference(Reference::Price(price))] => {
            (*input == heat && charge.when.is_none()).then_some(*price)
        }
        _ => None,
    }
}

impl<'t> PriceList<'t> {
    pub fn quote_of(&self, id: PriceId) -> Option<&Quote> {
        self.derivations().map(|derived| &derived.quote).find(|quote| quote.value.id == id)
    }

    fn charges(&self) -> impl Iterator<Item = &'t Charge> {
        self.tariff.charges.iter().filter(|charge| charge.valid.contains(self.day))
    }

    /// `None` unless every charge that grows with the heat is plainly a price times it, with that price's VAT.
    pub fn heat_price(&self) -> Option<HeatPrice> {
        let (tariff, heat) = (self.tariff, self.tariff.heat_input()?);
        if self.charges().any(|charge| charge.leaders().next().is_some()) {
            return None;
        }
        let on_heat = self.charges().filter(|charge| tariff.inputs_behind(&charge.reads, None).contains(&heat));
        let quote_of = |charge: &Charge| {
            self.quote_of(price_of_heat(charge, heat)?).filter(|quote| quote.value.version(tariff).vat == charge.vat)
        };
        HeatPrice::of(tariff, &on_heat.map(quote_of).collect::<Option<Vec<_>>>()?)
    }

    pub fn minimums(&self, evaluator: &Evaluator<'_>) -> Vec<Minimum<'t>> {
        let of_charge = |charge: &'t Charge| {
            let parts = self.formulas_of(charge).into_iter().flat_map(Expr::walk_with_branches);
            parts.filter_map(move |(expr, branches)| self.minimum(evaluator, charge, expr, branches))
        };
        self.charges().flat_map(of_charge).collect()
    }

    /// Its amount, the `let`s in that, and what picks the rows of its prices.
    fn formulas_of(&self, charge: &'t Charge) -> Vec<&'t Expr> {
        let tariff = self.tariff;
        let behind = |read: Reference| match read {
            Reference::Let(id) => Some(&tariff[id].formula),
            _ => Some(&tariff[read.price()?].version_on(self.day)?.selector()?.quantity),
        };
        std::iter::once(&charge.amount).chain(charge.amount_reads.all().filter_map(behind)).collect()
    }

    fn minimum(
        &self,
        evaluator: &Evaluator<'_>,
        charge: &'t Charge,
        expr: &'t Expr,
        branches: Vec<Branch<'t>>,
    ) -> Option<Minimum<'t>> {
        let Node::Extreme(Extreme::Max, values) = &expr.node else { return None };
        let is_input = |expr: &&Expr| matches!(expr.ungrouped().node, Node::Reference(Reference::Input(_)));
        let varies = |expr: &&Expr| {
            expr.walk().any(|part| matches!(part.node, Node::Reference(Reference::Input(_) | Reference::Total(_))))
        };
        let reads_a_price =
            |expr: &&Expr| expr.walk().any(|part| matches!(part.node, Node::Reference(read) if read.price().is_some()));
        let raised =
            values.iter().find(is_input).or(values.iter().find(varies)).or(values.iter().find(reads_a_price))?;
        let is_floor =
            |value: &&Expr| !std::ptr::eq(*value, raised) && value.constant().is_none_or(|floor| floor.is_positive());
        let floors: Vec<&Expr> = values.iter().filter(is_floor).collect();
        let of = Some(raised).filter(|_| !std::ptr::eq(expr, charge.amount.ungrouped()));
        let fixed_floors: Option<Vec<Number>> = floors.iter().map(|floor| floor.constant()).collect();
        let amount = match (of, fixed_floors.iter().flatten().max()) {
            (Some(of), Some(highest)) if branches.is_empty() => self.at_least(evaluator, charge, of, highest),
            _ => None,
        };
        (!floors.is_empty()).then_some(Minimum { charge, of, floors, branches, amount })
    }

    /// The charge for a customer at the floor, if it is the same for one who has nothing, and depends on nothing else.
    fn at_least(&self, evaluator: &Evaluator<'_>, charge: &Charge, raised: &Expr, floor: &Number) -> Option<Quantity> {
        let Node::Reference(Reference::Input(input)) = raised.ungrouped().node else { return None };
        let is_seasonal = |id: PriceId| self.tariff[id].version_on(self.day).is_some_and(Version::is_seasonal);
        if self.tariff.inputs_behind(&charge.reads, None) != [input].into()
            || charge.reads.prices().into_iter().any(is_seasonal)
        {
            return None;
        }
        let amount_at = |quantity: &Number| {
            let mut customer = Customer::on(self.tariff, &Givens::default(), self.day);
            customer.set(input, Some(quantity.clone()));
            customer.line = LineTerms::of(self.tariff, charge, self.day, None);
            Evaluator::new(evaluator.market, customer).value(&charge.amount, self.day, &mut Default::default()).ok()
        };
        let value = amount_at(floor).filter(|value| amount_at(&Number::ZERO).as_ref() == Some(value))?;
        let unit = Unit::known(if charge.recurs { "EUR/year" } else { "EUR" });
        Some(Quantity::new(Figure::new(unit.amount_of(&value), 2), &unit))
            .filter(|_| charge.amount.ty.unit().dimension() == unit.dimension())
    }
}
