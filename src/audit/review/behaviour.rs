//! What each formula does, found by trying it and not by reading it.

use std::collections::BTreeSet;

use super::cases::Cases;
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::Diagnostic;
use crate::base::number::Number;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Dimension;
use crate::engine::analysis::{AtBase, Structure};
use crate::engine::prices::{Customer, Market};
use crate::language::model::{
    Element, Expr, Fuel, Givens, LetId, Node, PriceId, PriceKind, Reference, Role, RoleKind, Tariff, Type, Version,
    formulas_behind,
};
use crate::language::phrase::formula::called;

/// A formula whose dates cut time into more parts than this is tried in the first ones only.
const MOST_PERIODS: usize = 12;
const MOST_ROWS: usize = 12;

/// A version of a price, for days on which its formula behaves alike.
pub struct Examined<'e> {
    pub id: PriceId,
    pub version: &'e Version,
    pub day: Date,
    /// The formula behaves otherwise on other days.
    pub is_one_of_several: bool,
    /// The customers for whom it behaves so; empty if that is all.
    pub case: Text,
    /// On these days or for these customers the price is simply fixed, while it moves otherwise.
    pub is_fixed: bool,
    /// It has more cases than were tried.
    pub has_untried_cases: bool,
    pub structure: Option<Structure>,
    /// The elements that move the price at all.
    pub moving: Vec<Element>,
    /// It has a `min`, `max` or `if`.
    pub has_kinks: bool,
    pub probe: AtBase<'e>,
    tariff: &'e Tariff,
}

/// The first day that the formula applies, and the adjustments around each date that it names or on which
/// one of its indices is replaced.
fn days_to_try(tariff: &Tariff, version: &Version) -> Vec<Date> {
    let from = version.schedule.and_then(|schedule| schedule.from).map_or(Days::ALWAYS, Days::starting);
    let applies = version.valid.within(tariff.valid).within(from);
    let default = applies.start().unwrap_or(Date::SAMPLE.min(applies.last));
    let mut days = BTreeSet::new();
    if let Some(schedule) = version.schedule {
        let parts = formulas_behind(tariff, version, default).into_iter().flat_map(|formula| formula.walk());
        let dates_in = |part: &Expr| match part.node {
            Node::Reference(Reference::Index(id)) | Node::Previous(Reference::Index(id)) => {
                tariff.succession(id).filter_map(|id| Some(tariff[id].replacement.as_ref()?.from)).collect()
            }
            _ => Vec::from_iter(part.constant().filter(|_| part.ty == Type::Date).map(|date| Date::from_number(&date))),
        };
        for adjustment in parts.flat_map(dates_in).map(|date| schedule.latest(date)) {
            days.extend(
                [schedule.before(adjustment), adjustment, schedule.after(adjustment)]
                    .into_iter()
                    .filter(|day| applies.contains(*day)),
            );
        }
    }
    days.extend(applies.start().or(days.is_empty().then_some(default)));
    days.into_iter().take(MOST_PERIODS).collect()
}

pub fn examine<'e>(market: &'e Market<'e>, givens: &Givens, today: Date) -> Vec<Examined<'e>> {
    let (tariff, mut all) = (market.tariff, Vec::new());
    for (id, version) in tariff.versions().filter(|(_, version)| is_worth_trying(version)) {
        let of_day = |day| in_each_case(market, (id, version), givens, [day, today]);
        let mut days: Vec<Vec<Examined<'e>>> =
            days_to_try(tariff, version).into_iter().map(of_day).filter(|cases| !cases.is_empty()).collect();
        days.dedup_by(|later, earlier| later.iter().map(Examined::conduct).eq(earlier.iter().map(Examined::conduct)));
        let is_one_of_several = days.len() > 1 || tariff[id].versions.len() > 1;
        all.extend(days.into_iter().flatten().map(|examined| Examined { is_one_of_several, ..examined }));
    }
    let moves: BTreeSet<PriceId> = all.iter().filter(|own| !own.moving.is_empty()).map(|own| own.id).collect();
    all.iter_mut().for_each(|own| own.is_fixed = own.moving.is_empty() && moves.contains(&own.id));
    all
}

/// One for each way in which the formula of `day` behaves for today's customers.
fn in_each_case<'e>(
    market: &'e Market<'e>,
    (id, version): (PriceId, &'e Version),
    givens: &Givens,
    [day, today]: [Date; 2],
) -> Vec<Examined<'e>> {
    let formulas = formulas_behind(market.tariff, version, day);
    let cases = Cases::of(market, &formulas, givens, today);
    // A surcharge or a rebate on the whole price is no other clause.
    let ignores_scale = !cases.choose_between_indices(&formulas);
    let mut kinds: Vec<(Examined<'e>, Conduct, Vec<usize>)> = Vec::new();
    for (position, case) in cases.all.iter().enumerate() {
        let Some(own) = Examined::of(market, &case.customer, (id, version), version.leading_row(), day) else {
            continue;
        };
        let conduct = if ignores_scale { own.conduct().unscaled() } else { own.conduct() };
        match kinds.iter_mut().find(|(_, other, _)| *other == conduct) {
            Some((first, _, positions)) => {
                positions.push(position);
                if own.structure.as_ref().is_some_and(|structure| structure.sum == Number::ONE) {
                    *first = own;
                }
            }

            None => kinds.push((own, conduct, vec![position])),
        }
    }
    // Some customers fit no row of a table.
    if kinds.iter().any(|(own, ..)| own.probe.price_with(&[]).is_some()) {
        kinds.retain(|(own, ..)| own.probe.price_with(&[]).is_some());
    }
    let has_several = kinds.len() > 1;
    let named = |(own, _, positions): (Examined<'e>, Conduct, Vec<usize>)| {
        let customer = positions.first().and_then(|first| cases.all.get(*first)).map(|case| &case.customer);
        let case = has_several.then(|| cases.describe(&positions)).text();
        let rows = customer.map(|customer| in_each_row(market, customer, own)).into_iter().flatten();
        rows.map(move |own| Examined { case: Text::join([&case, &own.case], ", "), ..own }).collect::<Vec<_>>()
    };
    kinds.into_iter().flat_map(named).map(|own| Examined { has_untried_cases: !cases.is_complete, ..own }).collect()
}

/// A formula that is no multiple of its base weighs its elements otherwise in each row of the table.
fn in_each_row<'e>(market: &'e Market<'e>, customer: &Customer, leading: Examined<'e>) -> Vec<Examined<'e>> {
    let (id, version, day) = (leading.id, leading.version, leading.day);
    let is_rate = |row: &usize| {
        version.rows().get(*row).is_some_and(|row| !row.flat && row.rate.constant() != Some(Number::ZERO))
    };
    let rows = (0..version.row_count()).filter(|_| !version.proportional).filter(is_rate).take(MOST_ROWS);
    let examined = rows.filter_map(|row| {
        Some(Examined {
            case: text!("the row is {label}", "Stufe {label}", label = version.row_label(row)),
            ..Examined::of(market, customer, (id, version), row, day)?
        })
    });
    let all: Vec<Examined<'e>> = examined.collect();
    if all.iter().all(|own| own.structure == leading.structure) { vec![leading] } else { all }
}

/// All by which two behaviours of a formula are told apart.
#[derive(PartialEq, Eq)]
struct Conduct {
    moving: Vec<Element>,
    /// The price at base values, then with all elements moved, then with each alone, then a chain's next link.
    responses: Vec<Option<Number>>,
}

impl Conduct {
    fn unscaled(self) -> Conduct {
        let Some(start) = self.responses.first().cloned().flatten().filter(|start| !start.is_zero()) else {
            return self;
        };
        Conduct { responses: self.responses.into_iter().map(|price| price?.checked_div(&start)).collect(), ..self }
    }
}

/// A fee that is its base times another price's factor behaves exactly as that price does.
fn is_worth_trying(version: &Version) -> bool {
    version.formula.is_some() && (version.follows().is_none() || version.kind == Some(PriceKind::Energy))
}

impl<'e> Examined<'e> {
    fn of(
        market: &'e Market<'e>,
        customer: &Customer,
        (id, version): (PriceId, &'e Version),
        row: usize,
        day: Date,
    ) -> Option<Examined<'e>> {
        let (tariff, probe) = (market.tariff, AtBase::new(market, customer, id, day)?.in_row(Some(row)).lenient());
        let elements = Some(probe.elements()).filter(|elements| !elements.is_empty())?;
        let structure = Structure::of_row(market, customer, id, Some(row), day);
        let has_weight = |element: &Element| {
            structure
                .iter()
                .flat_map(|structure| &structure.weights)
                .any(|(own, weight)| own == element && !weight.is_zero())
        };
        let moving =
            elements.into_iter().filter(|element| has_weight(element) || probe.is_moved_by(*element)).collect();
        let has_kinks = formulas_behind(tariff, version, day)
            .into_iter()
            .flat_map(|formula| formula.walk())
            .any(|expr| matches!(expr.node, Node::Extreme(..) | Node::If(_)));
        Some(Examined {
            id,
            version,
            day,
            is_one_of_several: false,
            case: Text::default(),
            is_fixed: false,
            has_untried_cases: false,
            structure,
            moving,
            has_kinks,
            probe,
            tariff,
        })
    }

    /// The price with all elements moved together.
    pub fn with_all_at(&self, factor: &Number) -> Option<Number> {
        self.probe.price_with(&self.moving.iter().map(|element| (*element, factor.clone())).collect::<Vec<_>>())
    }

    fn conduct(&self) -> Conduct {
        let together = [100, 10, 50, 90, 110, 150, 400].map(|percent| self.with_all_at(&Number::ratio(percent, 100)));
        let alone =
            self.moving.iter().take(12).map(|element| self.probe.price_with(&[(*element, Number::ratio(3, 2))]));
        let at_rest = self.probe.base_price().filter(|_| self.version.chains(self.id));
        let at_rest = at_rest.map(|base| self.probe.next_price_at_rest(&Number::ratio(11, 10), &(&base + &base)));
        Conduct { moving: self.moving.clone(), responses: together.into_iter().chain(alone).chain(at_rest).collect() }
    }

    /// The days and the customers, where they matter.
    pub fn scope(&self) -> Text {
        let days = self.is_one_of_several.then(|| text!("as of {day}", "Stand {day}", day = self.day));
        let customers = (!self.case.is_empty()).then(|| text!("where {case}", "bei {case}", case = self.case));
        Text::join([days, customers], ", ")
    }

    pub fn name(&self) -> Text {
        called(&self.version.head).then(self.scope().bracketed())
    }

    /// The weights of its cost elements, less those of its revenues.
    pub fn cost_weight(&self) -> Option<Number> {
        let structure = self.structure.as_ref()?;
        let all: Number = structure.weights.iter().map(|(_, weight)| weight).sum();
        Some(all - structure.weight_of(self.tariff, RoleKind::Market))
    }

    pub fn roles(&self) -> impl Iterator<Item = Role> + Clone {
        self.moving.iter().filter_map(|element| self.tariff.role_of(*element))
    }

    pub fn has(&self, kind: RoleKind) -> bool {
        self.roles().any(|role| role.kind == kind)
    }

    pub fn has_cost_element(&self) -> bool {
        self.roles().any(|role| !matches!(role.kind, RoleKind::Market | RoleKind::Revenue))
    }

    /// Why an element that seems to be missing may not be.
    pub fn unclear_roles(&self) -> Option<Text> {
        (self.roles().count() < self.moving.len()).then(|| {
            text!(
                "{name}: not all of its indices have a role",
                "{name}: Nicht alle Indizes haben eine Rolle",
                name = self.name()
            )
        })
    }

    /// Without a `kind`, a price per unit of energy is taken for one, unless only emissions and levies move it.
    fn is_energy(tariff: &Tariff, version: &Version) -> bool {
        let passes_on = |id: crate::language::model::IndexId| {
            tariff[id].role.is_some_and(|role: Role| matches!(role.kind, RoleKind::Emissions | RoleKind::Levy))
        };
        let indices = version.reads.indices();
        version.kind.map_or(
            version.unit.dimension() == Dimension::ENERGY_PRICE
                && (indices.is_empty() || !indices.into_iter().all(passes_on)),
            |kind| kind == PriceKind::Energy,
        )
    }

    /// An energy price that only follows another is judged there.
    pub fn is_energy_clause(&self) -> bool {
        let follows_one = || {
            self.version
                .reads
                .prices()
                .iter()
                .flat_map(|id| &self.tariff[*id].versions)
                .any(|other| other.formula.is_some() && Examined::is_energy(self.tariff, other))
        };
        Examined::is_energy(self.tariff, self.version) && (self.version.schedule.is_some() || !follows_one())
    }

    /// The indices that a `let` reads.
    pub fn within(&self, id: LetId) -> impl Iterator<Item = Element> {
        let adjustment = self.version.schedule.map_or(self.day, |schedule| schedule.latest(self.day));
        self.tariff[id].reads.indices().into_iter().map(move |index| self.tariff.element_on(index, adjustment))
    }

    /// The fuels that move the price, also from within a `let`; `None` for one that is not named.
    pub fn fuels(&self) -> Vec<Option<Fuel>> {
        let fuel_of =
            |element| self.tariff.role_of(element).filter(|role| role.kind == RoleKind::Fuel).map(|role| role.fuel);
        let fuels = |element: &Element| match (*element, fuel_of(*element)) {
            (Element::Let(id), Some(None)) => {
                let inner = self.within(id).filter(|inner| self.probe.is_moved_by(*inner));
                Some(inner.filter_map(fuel_of).collect::<Vec<_>>())
                    .filter(|named| !named.is_empty())
                    .unwrap_or(vec![None])
            }
            (_, fuel) => fuel.into_iter().collect(),
        };
        self.moving.iter().flat_map(fuels).collect()
    }

    /// A finding at the price's formula.
    pub fn finding(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic
            .at(self.version.formula.as_ref().map_or(self.version.head.span, |formula| formula.span))
            .concerning(&self.version.head)
    }
}
