//! The checked tariff: names resolved, units settled, nothing left to fail but data.

mod acceptance;
mod behind;
mod charge;
mod counterpart;
mod evidence;
mod expr;
mod gross;
mod index;
mod input;
mod needed;
mod price;
mod rights;
mod spread;
mod steady;
mod timeline;

use std::ops::Index as Lookup;

use crate::base::calendar::{Date, Days, Duration, State};
use crate::base::keyword::key;
use crate::base::source::Spanned;
use crate::base::statute::{VatClass, VatRate, statutory_vat};
use crate::base::text::{Localize, Text, text};
use crate::base::unit::Dimension;
use crate::language::syntax::name_key;

pub use behind::{elements_of, formulas_behind};
pub use charge::Charge;
pub use evidence::{Example, Expectation, Published, PublishedPrice, PublishedRate, Target};
pub use expr::{Branch, Element, Expr, Extreme, Node, Operand, Operands, Reads, Reference, Type};
pub use gross::{Footing, Statement};
pub use index::{Index, IndexBase, Replacement, SeriesRequest};
pub use input::{Givens, Input, Setting, Variable};
pub use price::{Base, Charged, Price, Row, RowKey, Selector, Table, TableKind, Version};
pub use rights::Right;
pub use spread::{Meters, accruing, heat_among, price_and_quantity, spread_by};
pub use timeline::{Timeline, TimelineRow};

pub use crate::language::syntax::ast::{
    Acceptance, Exclusion, FuelMix, Head, Initial, InputKind, Letterhead, Occasion, Reservation,
};
pub use crate::language::syntax::vocabulary::*;

/// One product of a supplier: a `tariff` header and all that follows it.
#[derive(Debug)]
pub struct Tariff {
    pub head: Head,
    pub supplier: Option<String>,
    pub letterhead: Letterhead,
    /// The files with the contract's own text.
    pub texts: Vec<Spanned<String>>,
    pub valid: Days,
    pub state: Option<State>,
    pub data_paths: Vec<Spanned<String>>,
    /// Percentages that replace the statutory rates.
    pub vat: Timeline,
    pub vat_method: VatMethod,
    pub inputs: Vec<Input>,
    pub indices: Vec<Index>,
    pub lets: Vec<Let>,
    pub prices: Vec<Price>,
    pub charges: Vec<Charge>,
    pub terms: Vec<Term>,
    pub deadlines: Vec<Deadline>,
    pub reservations: Vec<Reservation>,
    pub exclusions: Vec<Exclusion>,
    pub fuel_mix: Option<FuelMix>,
    pub acceptances: Vec<Acceptance>,
    pub published: Vec<Published>,
    pub examples: Vec<Example>,
}

macro_rules! id {
    ($id:ident, $item:ty, $field:ident, $all:ident) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub usize);

        impl Lookup<$id> for Tariff {
            type Output = $item;

            #[expect(clippy::indexing_slicing, reason = "the compiler hands out ids only for what it stores")]
            fn index(&self, id: $id) -> &$item {
                &self.$field[id.0]
            }
        }

        impl Tariff {
            pub fn $all(&self) -> impl Iterator<Item = $id> + Clone + use<> {
                (0..self.$field.len()).map($id)
            }
        }
    };
}

id!(InputId, Input, inputs, input_ids);
id!(IndexId, Index, indices, index_ids);
id!(LetId, Let, lets, let_ids);
id!(PriceId, Price, prices, price_ids);
id!(ChargeId, Charge, charges, charge_ids);

impl Tariff {
    pub fn find_price(&self, name: &str) -> Option<PriceId> {
        self.price_ids().find(|id| name_key(&self[*id].head.name) == name_key(name))
    }

    pub fn find_variable(&self, name: &str) -> Option<Variable> {
        self.variables().find(|variable| name_key(&self.variable_head(*variable).name) == name_key(name))
    }

    /// By its name or title, as people write those.
    pub fn input_called(&self, written: &str) -> Option<InputId> {
        let wanted = Some(key(written)).filter(|wanted| !wanted.is_empty())?;
        let by = |label: fn(&Head) -> &str| self.input_ids().find(|id| key(label(&self[*id].head)) == wanted);
        let exact = self.input_ids().find(|id| self[*id].head.name == written);
        exact.or_else(|| by(|head| &head.name)).or_else(|| by(Head::title_or_name))
    }

    /// Of the inputs of a kind: one that a bill cannot do without, and then the one that most charges rest on.
    fn main_input(&self, dimension: Dimension) -> Option<InputId> {
        let weight = |id: &InputId| {
            let (input, reads_it) =
                (&self[*id], |charge: &&Charge| self.inputs_behind(&charge.reads, None).contains(id));
            let is_needed = input.default.is_none() && !input.optional;
            (
                is_needed,
                input.metering.is_some() == (dimension == Dimension::ENERGY),
                self.charges.iter().filter(reads_it).count(),
                std::cmp::Reverse(*id),
            )
        };
        self.input_ids().filter(|id| self[*id].kind.unit().dimension() == dimension).take(16).max_by_key(weight)
    }

    pub fn heat_input(&self) -> Option<InputId> {
        self.main_input(Dimension::ENERGY)
    }

    pub fn capacity_input(&self) -> Option<InputId> {
        self.main_input(Dimension::POWER)
    }

    pub fn variables(&self) -> impl Iterator<Item = Variable> + use<> {
        self.input_ids().map(Variable::Input).chain(self.index_ids().map(Variable::Index))
    }

    pub fn variable_head(&self, variable: Variable) -> &Head {
        match variable {
            Variable::Input(id) => &self[id].head,
            Variable::Index(id) => &self[id].head,
        }
    }

    /// What an index is at an adjustment.
    pub fn element_on(&self, named: IndexId, adjustment: Date) -> Element {
        let by = self.succession(named).find(|id| self[*id].successor_on(adjustment).is_none()).unwrap_or(named);
        if by == named { Element::Index(named) } else { Element::Replaced { named, by } }
    }

    pub fn element_label(&self, element: Element) -> Text {
        let label = self.element_head(element).label();
        match element {
            Element::Replaced { by, .. } => {
                text!("{by} in place of {label}", "{by} anstelle von {label}", by = self[by].head.label())
            }
            Element::Index(_) | Element::Let(_) => label.text(),
        }
    }

    /// Of the name in the formula.
    pub fn element_head(&self, element: Element) -> &Head {
        match element {
            Element::Index(id) | Element::Replaced { named: id, .. } => &self[id].head,
            Element::Let(id) => &self[id].head,
        }
    }

    pub fn role_of(&self, element: Element) -> Option<Role> {
        match element {
            Element::Index(id) => self[id].role,
            // A successor that states no role carries on that of the index before.
            Element::Replaced { named, by } => {
                let before = self.succession(named).take_while(|id| *id != by);
                before.chain([by]).filter_map(|id| self[id].role).last()
            }
            Element::Let(id) => self[id].role,
        }
    }

    pub fn versions(&self) -> impl Iterator<Item = (PriceId, &Version)> {
        self.price_ids().flat_map(|id| self[id].versions.iter().map(move |version| (id, version)))
    }

    /// All inputs that a formula depends on, through prices too. The formula's `own` price is left out.
    pub fn inputs_behind(&self, reads: &Reads, own: Option<PriceId>) -> std::collections::BTreeSet<InputId> {
        let mut inputs = reads.inputs();
        for read in reads.all() {
            let Some(price) = read.price().filter(|id| Some(*id) != own).map(|id| &self[id]) else { continue };
            inputs.extend(&price.rate_inputs);
            if !(matches!(read, Reference::Factor(_)) && price.has_one_factor()) {
                inputs.extend(price.selector_inputs());
            }
        }
        inputs
    }

    /// Of the prices that read an index.
    pub fn schedules_reading(&self, index: IndexId) -> impl Iterator<Item = Schedule> {
        let leads_to_it = move |read: IndexId| self.succession(read).any(|own| own == index);
        let readers = self.versions().filter(move |(_, version)| version.reads.indices().into_iter().any(leads_to_it));
        readers.filter_map(|(_, version)| version.schedule)
    }

    /// An index, and those that replace it in turn.
    pub fn succession(&self, index: IndexId) -> impl Iterator<Item = IndexId> {
        std::iter::successors(Some(index), |id| Some(self[*id].replacement.as_ref()?.by)).take(self.indices.len())
    }

    /// A charge, and all that follow its lines.
    pub fn with_followers(&self, leader: ChargeId) -> Vec<ChargeId> {
        let (mut found, mut next) = (vec![leader], 0);
        while let Some(&leader) = found.get(next) {
            let further: Vec<ChargeId> =
                self.charge_ids().filter(|id| self[*id].follows(leader) && !found.contains(id)).collect();
            found.extend(further);
            next += 1;
        }
        found
    }

    pub fn has_seasons(&self) -> bool {
        self.versions().any(|(_, version)| version.has_seasons())
    }

    /// One year's dates on which an index is read; 1 January if no price reads it.
    pub fn sample_adjustments(&self, index: IndexId) -> Vec<Date> {
        let dates: std::collections::BTreeSet<Date> =
            self.schedules_reading(index).flat_map(Schedule::sample_dates).collect();
        if dates.is_empty() { vec![Date::SAMPLE] } else { dates.into_iter().collect() }
    }

    /// The head of every declaration, in the file's order.
    pub fn heads(&self) -> Vec<&Head> {
        let mut heads = vec![&self.head];
        heads.extend(self.variables().map(|variable| self.variable_head(variable)));
        heads.extend(self.let_ids().map(|id| &self[id].head));
        heads.extend(self.versions().map(|(_, version)| &version.head));
        heads.extend(self.charges.iter().map(|charge| &charge.head));
        heads.extend(self.terms.iter().map(|term| &term.head));
        heads.extend(self.deadlines.iter().map(|deadline| &deadline.head));
        heads.extend(self.reservations.iter().map(|reservation| &reservation.head));
        heads.extend(self.exclusions.iter().map(|exclusion| &exclusion.head));
        heads.extend(self.fuel_mix.iter().map(|mix| &mix.head));
        heads.extend(self.acceptances.iter().map(|acceptance| &acceptance.head));
        heads.extend(self.published.iter().map(|published| &published.head));
        heads.extend(self.examples.iter().map(|example| &example.head));
        heads.sort_by_key(|head| head.extent);
        heads
    }

    /// The file's own rate where it has one for the day, else the statute's.
    pub fn vat_on(&self, class: VatClass, day: Date) -> Option<VatRate> {
        if class == VatClass::Exempt {
            return statutory_vat(class, day);
        }
        match self.vat.on(day) {
            Some(row) => Some(VatRate {
                rate: &row.figure.value * &crate::base::number::Number::place(2),
                days: row.days,
                source: None,
            }),
            None => {
                statutory_vat(class, day).map(|vat| VatRate { days: vat.days.within(self.vat.gap_around(day)), ..vat })
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Let {
    pub head: Head,
    pub role: Option<Role>,
    pub formula: Expr,
    pub reads: Reads,
}

#[derive(Debug)]
pub struct Term {
    pub head: Head,
    pub when: Option<Expr>,
    pub begins: Option<Expr>,
    pub initial: Option<Spanned<Initial<Expr>>>,
    pub afterwards: Afterwards,
}

/// What follows the initial term.
#[derive(Clone, Debug)]
pub enum Afterwards {
    Ends,
    Renews { by: Spanned<Duration>, notice: Spanned<Notice> },
    Indefinite { notice: Spanned<Notice> },
}

impl Afterwards {
    pub fn notice(&self) -> Option<&Spanned<Notice>> {
        match self {
            Afterwards::Ends => None,
            Afterwards::Renews { notice, .. } | Afterwards::Indefinite { notice } => Some(notice),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Deadline {
    pub head: Head,
    pub counting: Counting,
    /// § 193 BGB.
    pub next_working_day: bool,
    pub saturday_counts: bool,
    pub counts_from_end_of_term: bool,
}
