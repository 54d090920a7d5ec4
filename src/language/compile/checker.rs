//! The state of checking one tariff: its names, and the order in which its parts are checked.

use std::collections::HashMap;

use super::expr::Typed;
use super::{duplicate, duplicates};
use crate::base::calendar::Days;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::limits;
use crate::base::source::Span;
use crate::base::text::{Text, quoted, text};
use crate::base::unit::Unit;
use crate::language::model::{Base, IndexId, InputId, Let, LetId, PriceId, Reads, Reference, Tariff};
use crate::language::syntax::ast::{self, Head};
use crate::language::syntax::vocabulary::VatMethod;
use crate::language::syntax::{base_owner, name_key};

/// Words with a meaning of their own in a formula.
const RESERVED: [&str; 9] = ["if", "then", "else", "and", "or", "not", "yes", "no", "date"];

pub struct Symbol {
    pub reference: Reference,
    pub name: String,
    span: Span,
}

pub enum LetState {
    InProgress,
    Done(Box<CheckedLet>),
}

#[derive(Clone)]
pub struct CheckedLet {
    pub typed: Typed,
    pub reads: Reads,
    /// The longest chain of `let`s that starts here.
    pub chain: usize,
}

pub struct Checker<'a> {
    pub text: &'a str,
    pub section: &'a ast::Section,
    pub diagnostics: Vec<Diagnostic>,
    pub symbols: HashMap<String, Symbol>,
    /// The blocks of each price, in the file's order.
    pub price_blocks: Vec<Vec<&'a ast::Price>>,
    /// By the span of a block's name.
    pub bases: HashMap<Span, Base>,
    pub lets: HashMap<LetId, LetState>,
    pub open_lets: Vec<LetId>,
    /// What the formula being checked has read so far.
    pub reads: Reads,
    /// The declaration being checked.
    pub subject: &'a str,
    /// It is a charge's amount that is being checked.
    pub reads_charges: bool,
}

/// `None` where the section is too large to check.
pub fn check(text: &str, section: &ast::Section, diagnostics: &mut Vec<Diagnostic>) -> Option<Tariff> {
    let header = section.header.clone().unwrap_or_default();
    let calculating = section.inputs.len() + section.indices.len() + section.lets.len() + section.prices.len();
    if calculating + section.charges.len() + section.published.len() + section.examples.len() > limits::DECLARATIONS {
        let most = limits::DECLARATIONS;
        let message = text!(
            "A tariff may hold at most {most} declarations",
            "Ein Tarif darf höchstens {most} Regelungen enthalten"
        );
        let help = text!("Split it into several tariffs.", "Teilen Sie ihn in mehrere Tarife auf.");
        diagnostics.push(Diagnostic::error(Code::LimitExceeded, message).at(header.head.span).help(help));
        return None;
    }
    let mut checker = Checker {
        text,
        section,
        diagnostics: Vec::new(),
        symbols: HashMap::new(),
        price_blocks: Vec::new(),
        bases: HashMap::new(),
        lets: HashMap::new(),
        open_lets: Vec::new(),
        reads: Reads::default(),
        subject: "",
        reads_charges: false,
    };
    let tariff = checker.tariff(header);
    diagnostics.append(&mut checker.diagnostics);
    Some(tariff)
}

impl<'a> Checker<'a> {
    fn tariff(&mut self, header: ast::Header) -> Tariff {
        let section = self.section;
        self.declare_names();
        let vat = self.vat_rates(&header.vat);
        let inputs = section.inputs.iter().enumerate().map(|(id, input)| self.input(InputId(id), input)).collect();
        let indices = section.indices.iter().map(|index| self.index(index)).collect();
        // Bases come before formulas, because `total(LP)` takes its unit from LP's table.
        for price in &section.prices {
            let base = self.base(price);
            self.bases.insert(price.head.span, base);
        }
        let lets =
            section.lets.iter().enumerate().map(|(id, definition)| self.finished_let(LetId(id), definition)).collect();
        let prices = (0..self.price_blocks.len()).filter_map(|id| self.price(PriceId(id))).collect();
        let mut tariff = Tariff {
            head: header.head,
            supplier: header.supplier,
            letterhead: header.letterhead,
            texts: header.texts,
            valid: header.valid.unwrap_or(Days::ALWAYS),
            state: header.state,
            data_paths: header.data,
            vat,
            vat_method: header.vat_method.unwrap_or(VatMethod::Split),
            inputs,
            indices,
            lets,
            prices,
            charges: Vec::new(),
            terms: section.terms.iter().map(|term| self.term(term)).collect(),
            deadlines: section.deadlines.iter().filter_map(|deadline| self.deadline(deadline)).collect(),
            reservations: section.reservations.clone(),
            exclusions: section.exclusions.clone(),
            fuel_mix: section.fuel_mix.as_ref().map(|mix| self.fuel_mix(mix)),
            acceptances: section.acceptances.clone(),
            published: Vec::new(),
            examples: Vec::new(),
        };
        self.link_prices(&mut tariff);
        self.link_seasons(&mut tariff);
        self.check_windows(&tariff);
        tariff.charges = section.charges.iter().map(|charge| self.charge(charge, &tariff)).collect();
        self.link_charges(&mut tariff);
        self.check_bases_and_successors(&tariff);
        tariff.published = self.published(&tariff);
        tariff.examples = section.examples.iter().filter_map(|example| self.example(example, &tariff)).collect();
        tariff
    }

    fn declare_names(&mut self) {
        let section = self.section;
        let mut declared: Vec<(&Head, Reference)> = Vec::new();
        declared
            .extend(section.inputs.iter().enumerate().map(|(id, input)| (&input.head, Reference::Input(InputId(id)))));
        declared
            .extend(section.indices.iter().enumerate().map(|(id, index)| (&index.head, Reference::Index(IndexId(id)))));
        declared.extend(section.lets.iter().enumerate().map(|(id, named)| (&named.head, Reference::Let(LetId(id)))));
        let mut price_ids = HashMap::new();
        for price in &section.prices {
            let id = *price_ids.entry(name_key(&price.head.name)).or_insert(self.price_blocks.len());
            match self.price_blocks.get_mut(id) {
                Some(blocks) => blocks.push(price),
                None => {
                    declared.push((&price.head, Reference::Price(PriceId(id))));
                    self.price_blocks.push(vec![price]);
                }
            }
        }
        declared.retain(|(head, _)| !head.name.is_empty());
        declared.sort_by_key(|(head, _)| head.span);
        for (head, reference) in &declared {
            match self.symbols.get(&name_key(&head.name)) {
                Some(earlier) => self.diagnostics.push(duplicate(&head.name, head.span, earlier.span)),
                None => {
                    self.symbols.insert(
                        name_key(&head.name),
                        Symbol { reference: *reference, name: head.name.clone(), span: head.span },
                    );
                }
            }
        }
        for (head, _) in declared {
            self.refuse_taken_name(head);
        }
        self.diagnostics.extend(duplicates(section.charges.iter().map(|charge| &charge.head)));
        self.diagnostics.extend(duplicates(section.deadlines.iter().map(|deadline| &deadline.head)));
    }

    fn refuse_taken_name(&mut self, head: &Head) {
        let name = quoted(&head.name);
        let message = if RESERVED.contains(&head.name.as_str()) {
            text!("{name} has a meaning of its own in formulas", "{name} hat in Formeln eine eigene Bedeutung", name)
        } else if self.base_reference(&head.name).is_some_and(|base| self.has_base(base)) {
            text!("{name} already means a base value", "{name} bezeichnet bereits einen Basiswert", name)
        } else {
            return;
        };
        let help = text!("Choose another name.", "Wählen Sie einen anderen Namen.");
        self.diagnostics
            .push(Diagnostic::error(Code::DuplicateName, message).at(head.span).help(help).about(&head.name));
    }

    pub fn lookup(&self, name: &str) -> Option<Reference> {
        self.symbols.get(&name_key(name)).map(|symbol| symbol.reference).or_else(|| self.base_reference(name))
    }

    fn base_reference(&self, name: &str) -> Option<Reference> {
        let owner = |owner: &str| self.symbols.get(&name_key(owner)).map(|symbol| symbol.reference);
        match owner(base_owner(name)?).or_else(|| owner(name.strip_suffix('0')?))? {
            Reference::Index(id) => Some(Reference::IndexBase(id)),
            Reference::Price(id) => Some(Reference::PriceBase(id)),
            _ => None,
        }
    }

    /// Also true where a broken block may have meant to give one.
    pub fn has_base(&self, base: Reference) -> bool {
        match base {
            Reference::IndexBase(id) => {
                self.section.indices.get(id.0).is_some_and(|index| !index.bases.is_empty() || index.head.broken)
            }
            Reference::PriceBase(id) | Reference::Factor(id) => {
                self.blocks(id).iter().any(|price| price.base.is_some() || price.head.broken)
            }
            _ => true,
        }
    }

    pub fn blocks(&self, id: PriceId) -> &[&'a ast::Price] {
        self.price_blocks.get(id.0).map_or(&[], Vec::as_slice)
    }

    pub fn price_name(&self, id: PriceId) -> &'a str {
        self.blocks(id).first().map_or("", |price| &price.head.name)
    }

    pub fn price_unit(&self, id: PriceId) -> Option<Unit> {
        self.blocks(id).first()?.unit.clone()
    }

    pub fn report(&mut self, mut diagnostic: Diagnostic) {
        if !self.subject.is_empty() {
            diagnostic.subject.get_or_insert_with(|| self.subject.to_owned());
        }
        self.diagnostics.push(diagnostic);
    }

    pub fn error(&mut self, code: Code, span: Span, message: Text, help: Text) {
        self.report(Diagnostic::error(code, message).at(span).help(help));
    }

    /// Reports a line that a block lacks, unless the block is broken and may hold it.
    pub fn require(&mut self, head: &Head, code: Code, message: Text, line: &str) {
        if !head.broken {
            self.error(
                code,
                head.span,
                message,
                text!("Add a line such as: {line}", "Ergänzen Sie eine Zeile wie: {line}"),
            );
        }
    }

    /// Runs a check, and returns what it read besides its result.
    pub fn tracking<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> (T, Reads) {
        let outer = std::mem::take(&mut self.reads);
        let result = check(self);
        (result, std::mem::replace(&mut self.reads, outer))
    }

    fn finished_let(&mut self, id: LetId, definition: &ast::Let) -> Let {
        let CheckedLet { typed, reads, .. } = self.definition(id, definition.head.span);
        Let { head: definition.head.clone(), role: definition.role, formula: typed.expr, reads }
    }

    /// Checks a `let` when it is first read, at `span`.
    pub fn definition(&mut self, id: LetId, span: Span) -> CheckedLet {
        let failed = CheckedLet { typed: Typed::unknown(span), reads: Reads::default(), chain: 0 };
        let Some(definition) = self.section.lets.get(id.0) else { return failed };
        match self.lets.get(&id) {
            Some(LetState::Done(checked)) => return (**checked).clone(),
            Some(LetState::InProgress) => {
                let members = self.open_lets.iter().skip_while(|open| **open != id).chain([&id]);
                let names: Vec<&str> =
                    members.filter_map(|open| Some(self.section.lets.get(open.0)?.head.name.as_str())).collect();
                self.report(super::graph::cycle(&names, span));
                return failed;
            }
            None => {}
        }
        self.lets.insert(id, LetState::InProgress);
        self.open_lets.push(id);
        let outer = std::mem::replace(&mut self.subject, &definition.head.name);
        let mut checked = failed.clone();
        match &definition.formula {
            Some(formula) => {
                (checked.typed, checked.reads) =
                    self.tracking(|checker| checker.declared_as(formula, definition.unit.as_ref()))
            }
            None => {
                let message = text!("{name} has no formula", "{name} hat keine Formel", name = definition.head.name);
                self.require(&definition.head, Code::PropertyMissing, message, "formula G/G₀");
            }
        }
        let chain_of = |read| match read {
            Reference::Let(id) => {
                if let Some(LetState::Done(inner)) = self.lets.get(&id) {
                    inner.chain
                } else {
                    0
                }
            }
            _ => 0,
        };
        checked.chain = 1 + checked.reads.all().map(chain_of).max().unwrap_or(0);
        if checked.chain > limits::CHAIN {
            self.report(super::graph::chain_too_long(definition.head.span));
            checked = failed;
        }
        self.subject = outer;
        self.open_lets.pop();
        self.lets.insert(id, LetState::Done(Box::new(checked.clone())));
        checked
    }
}
