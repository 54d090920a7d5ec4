//! Reads a file's declarations into sections; headers and inputs are read here too.

use super::ast::{File, Head, Header, Input, InputKind, Name, Section};
use super::forms::{self, Form};
use super::grammar::{Node, Rule};
use super::outline::{Outline, Statement, statements};
use super::reader::{Filled, Reader};
use super::vocabulary::Metering;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::{DecimalMark, evident_mark};
use crate::base::statute::MonthWeights;
use crate::base::text::text;
use crate::base::unit::Unit;

/// A declaration whose first line has been parsed.
pub struct Opened<'s> {
    /// Empty if that line could not be read.
    pub node: Node,
    pub statement: &'s Statement,
    pub head: Head,
    failures_before: usize,
}

impl Reader<'_> {
    pub fn file(&mut self, outline: &Outline) -> File {
        let (mut sections, mut section, mut filled) = (Vec::new(), Section::default(), Filled::new());
        let names = statements(&outline.items).filter_map(|statement| statement.words().nth(1));
        self.declared = names.map(|name| name.text.clone()).collect();
        for (position, statement) in statements(&outline.items).enumerate() {
            let Some(form) = self.form_of(statement, forms::FILE.iter()) else {
                section.unreadable_names.extend(statement.words().take(2).map(|word| word.text.clone()));
                continue;
            };
            if form.keyword == "tariff" && section.header.is_some() {
                sections.push(std::mem::take(&mut section));
                filled.clear();
            }
            let opened = self.open(statement, form);
            self.fill_slot(form, opened.head.span, &mut filled);
            match form.keyword {
                "numbers" => self.number_style(&opened, position),
                "tariff" => section.header = Some(self.header(opened)),
                "input" => section.inputs.push(self.input(opened)),
                "index" => section.indices.push(self.index(opened)),
                "price" => section.prices.push(self.price(opened)),
                "let" => section.lets.push(self.definition(opened)),
                "charge" => section.charges.push(self.charge(opened)),
                "term" => section.terms.push(self.term(opened)),
                "deadline" => section.deadlines.push(self.deadline(opened)),
                "reserves" => section.reservations.extend(self.reservation(opened)),
                "excludes" => section.exclusions.push(self.exclusion(opened)),
                "fuel" => section.fuel_mix = Some(self.fuel_mix(opened)),
                "accept" => section.acceptances.extend(self.acceptance(opened)),
                "published" => section.published.extend(self.published(opened)),
                _ => section.examples.push(self.example(opened)),
            }
        }
        sections.push(section);
        File { sections }
    }

    fn open<'s>(&mut self, statement: &'s Statement, form: &Form) -> Opened<'s> {
        let failures_before = self.failures;
        let mut head = Head { span: statement.head(), extent: statement.extent(), ..Head::default() };
        let parsed = self.line(statement, form, &mut head.notes);
        let is_named = ["tariff", "input", "index", "price", "let", "charge", "deadline"].contains(&form.keyword);
        let name = match &parsed {
            Some(node) => node.find(Rule::name),
            None => statement.words().nth(1).filter(|word| word.rule == Rule::name),
        };
        if let Some(name) = name.filter(|_| is_named) {
            (head.name, head.span) = (name.text.clone(), name.span);
        }
        if form.keyword == "numbers" {
            self.block_as_expected(statement, form, false);
        }
        let node = parsed.unwrap_or_else(|| Node::empty(form.rule, statement.head()));
        head.title = node.string().filter(|_| !["excludes", "accept"].contains(&form.keyword));
        Opened { node, statement, head, failures_before }
    }

    /// The head of a declaration that has been read to its end.
    pub fn close(&self, opened: Opened<'_>) -> Head {
        Head { broken: self.failures > opened.failures_before, ..opened.head }
    }

    /// For a declaration whose block may hold only `clause` and `note`.
    pub fn close_with_notes(&mut self, mut opened: Opened<'_>) -> Head {
        self.properties(opened.statement, &[], &mut opened.head.notes, |_, _, _| None);
        self.close(opened)
    }

    fn number_style(&mut self, opened: &Opened<'_>, position: usize) {
        let Some(sample) = opened.node.find(Rule::number) else { return };
        let help = text!("Start the file with “numbers 1.234,56”.", "Beginnen Sie die Datei mit „numbers 1.234,56“.");
        let mark = evident_mark(&sample.text);
        self.mark = mark.unwrap_or(DecimalMark::Comma);
        if position > 0 {
            let message =
                text!("“numbers” must be the file's first line", "„numbers“ muss die erste Zeile der Datei sein");
            self.fail::<()>(Diagnostic::error(Code::Syntax, message).at(opened.head.span).help(help));
        } else if mark.is_none() {
            self.invalid::<()>(
                sample,
                text!("This sample does not show the decimal mark", "Dieses Muster zeigt das Dezimalzeichen nicht"),
                help,
            );
        }
    }

    fn header(&mut self, mut opened: Opened<'_>) -> Header {
        let (mut header, mut method_line) = (Header::default(), None);
        self.properties(opened.statement, forms::TARIFF, &mut opened.head.notes, |reader, line, notes| {
            let node = &line.node;
            match line.keyword {
                "supplier" => header.supplier = node.string(),
                "address" => header.letterhead.address = node.string(),
                "website" => header.letterhead.website = node.string(),
                "logo" => header.letterhead.logo = path_in(node),
                "text" => header.texts.extend(path_in(node)),
                "valid" => header.valid = reader.validity(node),
                "state" => header.state = reader.keyword(node.last(Rule::name)?),
                "data" => header.data.extend(path_in(node)),
                _ if let Some(method) = node.find(Rule::vat_method) => {
                    method_line
                        .replace(node.span)
                        .map_or(Some(()), |earlier| reader.settled_twice(node.span, earlier))?;
                    header.vat_method = reader.keyword(method.find(Rule::name)?);
                }
                _ => header.vat = reader.rows(line.statement, &forms::PERIOD_ROW, notes, Reader::period_row),
            }
            Some(())
        });
        Header { head: self.close(opened), ..header }
    }

    fn input(&mut self, opened: Opened<'_>) -> Input {
        let node = &opened.node;
        let kind = self.input_kind(node);
        let metering = node.find(Rule::metered).and_then(|metered| match metered.find(Rule::weights) {
            Some(weights) => self.month_weights(weights).map(Metering::ByMonths),
            None if metered.has(Rule::by_days) => Some(Metering::ByDays),
            None => Some(Metering::ByMonths(MonthWeights::degree_days())),
        });
        let (optional, default) = (node.has(Rule::optional), self.expression_in(node));
        Input { head: self.close_with_notes(opened), kind, metering, optional, default }
    }

    fn input_kind(&mut self, node: &Node) -> Option<InputKind> {
        if let Some(options) = node.find(Rule::one_of) {
            return Some(InputKind::Choice(options.children.iter().map(|option| option.text.clone()).collect()));
        }
        let unit = node.find(Rule::unit)?;
        match unit.text.as_str() {
            "count" => Some(InputKind::Count),
            "yes/no" => Some(InputKind::YesNo),
            "date" => Some(InputKind::Date),
            "number" => Some(InputKind::Quantity(Unit::NONE)),
            _ => self.unit(unit).map(InputKind::Quantity),
        }
    }
}

fn path_in(line: &Node) -> Option<Name> {
    line.find(Rule::string).map(|path| path.spanned(path.unquoted()))
}
