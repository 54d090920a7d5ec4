//! What each formula does, found by trying it and not by reading it.

use std::collections::BTreeSet;

use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::Diagnostic;
use crate::base::number::Number;
use crate::base::text::{Text, text};
use crate::base::unit::Dimension;
use crate::engine::eval::{AtBase, Customer, Market, Structure, formulas_behind};
use crate::language::model::{Element, Fuel, Node, PriceId, PriceKind, Role, RoleKind, Tariff, Type, Version};

/// A formula whose dates cut time into more parts than this is tried in the first ones only.
const MOST_PERIODS: usize = 12;

/// A version of a price, for days on which its formula behaves alike.
pub struct Examined<'e> {
    pub id: PriceId,
    pub version: &'e Version,
    pub day: Date,
    /// The formula behaves otherwise on other days.
    pub is_one_of_several: bool,
    pub structure: Option<Structure>,
    /// The elements that move the price at all.
    pub moving: Vec<Element>,
    /// It has a `min`, `max` or `if`.
    pub has_kinks: bool,
    pub probe: AtBase<'e>,
    tariff: &'e Tariff,
}

/// The first day that the formula applies, and the adjustments around each date that it names.
fn days_to_try(tariff: &Tariff, version: &Version) -> Vec<Date> {
    let from = version.schedule.and_then(|schedule| schedule.from).map_or(Days::ALWAYS, Days::starting);
    let applies = version.valid.within(tariff.valid).within(from);
    let default = applies.start().unwrap_or(Date::SAMPLE.min(applies.last));
    let mut days = BTreeSet::new();
    if let Some(schedule) = version.schedule {
        let constants = formulas_behind(tariff, version, default)
            .into_iter()
            .flat_map(|formula| formula.walk())
            .filter(|expr| expr.ty == Type::Date);
        for adjustment in
            constants.filter_map(|expr| expr.constant()).map(|date| schedule.latest(Date::from_number(&date)))
        {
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

pub fn examine<'e>(market: &'e Market<'e>, customer: &Customer) -> Vec<Examined<'e>> {
    let (tariff, mut all) = (market.tariff, Vec::new());
    for (id, version) in tariff.versions().filter(|(_, version)| is_worth_trying(version)) {
        let mut own: Vec<Examined<'e>> = days_to_try(tariff, version)
            .into_iter()
            .filter_map(|day| Examined::of(market, customer, id, version, day))
            .collect();
        own.dedup_by(|later, earlier| later.structure == earlier.structure && later.responses() == earlier.responses());
        let is_one_of_several = own.len() > 1 || tariff[id].versions.len() > 1;
        all.extend(own.into_iter().map(|examined| Examined { is_one_of_several, ..examined }));
    }
    all
}

/// A fee that is its base times another price's factor behaves exactly as that price does.
fn is_worth_trying(version: &Version) -> bool {
    version.formula.is_some() && (version.follows().is_none() || version.kind == Some(PriceKind::Energy))
}

impl<'e> Examined<'e> {
    fn of(
        market: &'e Market<'e>,
        customer: &Customer,
        id: PriceId,
        version: &'e Version,
        day: Date,
    ) -> Option<Examined<'e>> {
        let (tariff, probe) = (market.tariff, AtBase::new(market, customer, id, day)?.lenient());
        let elements = Some(probe.elements()).filter(|elements| !elements.is_empty())?;
        let structure = Structure::of(market, customer, id, day);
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
        Some(Examined { id, version, day, is_one_of_several: false, structure, moving, has_kinks, probe, tariff })
    }

    /// The price with all elements moved together.
    pub fn with_all_at(&self, factor: &Number) -> Option<Number> {
        self.probe.price_with(&self.moving.iter().map(|element| (*element, factor.clone())).collect::<Vec<_>>())
    }

    fn responses(&self) -> Vec<Option<Number>> {
        [10, 50, 90, 110, 150, 400].into_iter().map(|percent| self.with_all_at(&Number::ratio(percent, 100))).collect()
    }

    /// With the days, where they matter.
    pub fn name(&self) -> Text {
        let name = &self.version.head.name;
        if self.is_one_of_several {
            text!("{name} (as of {day})", "{name} (Stand {day})", day = self.day)
        } else {
            Text::verbatim(name)
        }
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

    /// The fuels that move the price, also from within a `let`; `None` for one that is not named.
    pub fn fuels(&self) -> Vec<Option<Fuel>> {
        let fuel_of =
            |element| self.tariff.role_of(element).filter(|role| role.kind == RoleKind::Fuel).map(|role| role.fuel);
        let fuels = |element: &Element| match (*element, fuel_of(*element)) {
            (Element::Let(id), Some(None)) => {
                let inner = self.tariff[id]
                    .reads
                    .indices()
                    .into_iter()
                    .map(Element::Index)
                    .filter(|inner| self.probe.is_moved_by(*inner));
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
