//! The pages on the right, and the form above them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::audit::diff::{Revision, Side, paired};
use crate::audit::review::{Options, Review};
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::hash::{FileHash, sha256};
use crate::base::text::{Lang, Localize, Text, text};
use crate::data::customer::assignment::{assign, days_between};
use crate::engine::bill::compare::{Pricing, profiles};
use crate::engine::bill::{Bill, Request};
use crate::engine::eval::{self, Customer, Evaluator, Failure, Market, PriceSource};
use crate::front::editing::Analysis;
use crate::front::files::{self, Loaded};
use crate::language::compile::Document;
use crate::language::model::{Givens, Input, InputKind, Tariff};
use crate::report;
use crate::report::data::Lacking;
use crate::report::diff::{Compared, Outcome};
use crate::report::page::{Block, Page};
use crate::report::prices::PriceList;
use crate::report::review::Record;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum View {
    Sheet,
    Doc,
    Review,
    Bill,
    Term,
    Changes,
    Data,
}

/// What the user has chosen and typed on the right.
#[derive(Deserialize)]
pub struct Choice {
    pub view: View,
    pub tariff: usize,
    day: String,
    from: String,
    to: String,
    inputs: BTreeMap<String, String>,
}

#[derive(Serialize)]
pub struct Field {
    name: String,
    label: String,
    /// text, date or choice.
    kind: &'static str,
    options: Vec<String>,
    default: String,
    /// The view has no result without it.
    needed: bool,
}

pub struct Shown<'s> {
    pub document: &'s Document,
    pub tariff: &'s Tariff,
    pub loaded: &'s Loaded,
    pub choice: &'s Choice,
}

/// Why there is no page.
#[derive(Default)]
pub struct Obstacle {
    failure: Failure,
    reasons: Vec<Diagnostic>,
}

impl From<Diagnostic> for Obstacle {
    fn from(reason: Diagnostic) -> Obstacle {
        Obstacle { reasons: vec![reason], ..Obstacle::default() }
    }
}

impl Obstacle {
    fn of(failure: Failure, market: &Market<'_>) -> Obstacle {
        Obstacle {
            reasons: failure
                .diagnostics(market)
                .into_iter()
                .filter(|reason| reason.code != Code::MissingInput)
                .collect(),
            failure,
        }
    }

    pub fn page(&self, tariff: &Tariff) -> Page {
        let mut page = Page::default();
        let inputs = Text::all_of(self.failure.inputs().iter().map(|id| tariff[*id].head.title_or_name()));
        page.say(if inputs.is_empty() {
            inputs
        } else {
            text!("Please fill in above: {inputs}.", "Bitte oben ausfüllen: {inputs}.", inputs)
        });
        for reason in &self.reasons {
            let help = (reason.code == Code::MissingData)
                .then(|| text!("Add them under “Data”.", "Ergänzen Sie sie unter „Daten“."));
            page.push(Block::Alert(reason.message.sentence().then(help.or(reason.help.clone()))));
        }
        page
    }
}

fn date(written: &str) -> Result<Date, Diagnostic> {
    Date::read(written, None).map_err(|_| {
        Diagnostic::error(Code::InvalidDate, text!("Please choose a date above", "Bitte wählen Sie oben ein Datum"))
    })
}

impl Shown<'_> {
    pub fn fields(&self, obstacle: Option<&Obstacle>, lang: Lang) -> Vec<Field> {
        let field = |id| {
            let input: &Input = &self.tariff[id];
            let (kind, options) = match &input.kind {
                InputKind::Date => ("date", Vec::new()),
                InputKind::YesNo => {
                    ("choice", vec![text!("yes", "ja").localize(lang), text!("no", "nein").localize(lang)])
                }
                InputKind::Choice(options) => ("choice", options.clone()),
                InputKind::Quantity(_) | InputKind::Count => ("text", Vec::new()),
            };
            let label = input.head.title_or_name().text().then(input.kind.unit().text().bracketed()).localize(lang);
            let default =
                input.default.as_ref().map(|value| input.kind.type_of(id).show(value, self.tariff)).localize(lang);
            Field {
                name: input.head.name.clone(),
                label,
                kind,
                options,
                default,
                needed: obstacle.is_some_and(|obstacle| obstacle.failure.inputs().contains(&id)),
            }
        };
        self.tariff.input_ids().map(field).collect()
    }

    fn givens(&self, tariff: &Tariff) -> Result<Givens, Diagnostic> {
        let mut givens = Givens::default();
        for input in &tariff.inputs {
            if let Some(value) = self.choice.inputs.get(&input.head.name).filter(|value| !value.trim().is_empty()) {
                assign(&mut givens, tariff, &format!("{}={value}", input.head.name))?;
            }
        }
        Ok(givens)
    }

    /// Hands over the evaluator for the chosen day. Data with errors gives no result, since a price from the rest could be wrong.
    fn on_the_day<T>(
        &self,
        work: impl FnOnce(&Evaluator<'_>, &Givens, Date) -> Result<T, Obstacle>,
    ) -> Result<T, Obstacle> {
        if self.loaded.has_errors() {
            return Err(Diagnostic::error(
                Code::DataFormat,
                text!(
                    "The index data has errors; they are listed below the text",
                    "Die Indexdaten haben Fehler; sie stehen unter dem Text"
                ),
            )
            .into());
        }
        let (givens, day, market) = (
            self.givens(self.tariff)?,
            date(&self.choice.day)?,
            Market::new(self.tariff, &self.loaded.data, PriceSource::Auto),
        );
        let market = market.with_what_ifs(&givens, day);
        work(&Evaluator::new(&market, Customer::on(self.tariff, &givens, day)), &givens, day)
    }

    fn with_prices<T>(
        &self,
        work: impl FnOnce(&Evaluator<'_>, &Givens, &PriceList<'_>) -> Result<T, Obstacle>,
    ) -> Result<T, Obstacle> {
        self.on_the_day(|evaluator, givens, day| {
            self.tariff.check_in_force(day).map_err(|failure| Obstacle::of(failure, evaluator.market))?;
            work(evaluator, givens, &PriceList::of(evaluator, day, &[]))
        })
    }

    pub fn workbook(&self, lang: Lang) -> Result<Vec<u8>, Obstacle> {
        self.with_prices(|evaluator, _, list| Ok(report::workbook::sheet(evaluator, list, lang)?))
    }

    /// `saved` is asked only for the changes.
    pub fn page(&self, saved: impl FnOnce() -> Result<Analysis, Diagnostic>) -> Result<Page, Obstacle> {
        let tariff = self.tariff;
        match self.choice.view {
            View::Doc => Ok(report::contract::page(tariff)),
            View::Sheet => self.with_prices(|evaluator, givens, list| Ok(report::sheet::page(evaluator, givens, list))),
            View::Review => self.on_the_day(|evaluator, givens, day| {
                let source = &self.document.source;
                let own =
                    FileHash { file: format!("{} (UTF-8, LF)", source.name), sha256: sha256(source.text.as_bytes()) };
                let record =
                    Record { day, files: [own].into_iter().chain(self.loaded.hashes().iter().cloned()).collect() };
                Ok(report::review::page(
                    self.document,
                    &Review::of(evaluator.market, givens, &Options::on(day)),
                    &record,
                ))
            }),
            View::Bill => self.on_the_day(|evaluator, givens, _| {
                let days = days_between(date(&self.choice.from)?, date(&self.choice.to)?)?;
                let bill = Bill::of(evaluator.market, Request { givens, days, prices_of: None })
                    .map_err(|failure| Obstacle::of(failure, evaluator.market))?;
                let mut page = report::bill::page(tariff, &bill, None);
                bill.trace
                    .warnings
                    .iter()
                    .chain(&evaluator.market.remarks_on_givens(days))
                    .for_each(|warning| page.remark(warning.message.sentence()));
                Ok(page)
            }),
            View::Term => self.on_the_day(|evaluator, _, day| {
                let outlook = crate::engine::term::outlook(evaluator, day)
                    .map_err(|failure| Obstacle::of(failure, evaluator.market))?;
                Ok(report::term::page(tariff, &outlook))
            }),
            View::Changes => {
                self.on_the_day(|evaluator, givens, day| self.changes(&saved()?, evaluator.market, givens, day))
            }
            View::Data => self.on_the_day(|_, givens, day| Ok(self.data(givens, day))),
        }
    }

    fn changes(&self, saved: &Analysis, market: &Market<'_>, givens: &Givens, day: Date) -> Result<Page, Obstacle> {
        let is_shown = |new: &Option<&Tariff>| new.is_some_and(|new| std::ptr::eq(new, self.tariff));
        let old = paired(&saved.document.tariffs, &self.document.tariffs)
            .into_iter()
            .find(|[_, new]| is_shown(new))
            .and_then(|[old, _]| old);
        let outcome = match saved.tariffs().find(|(tariff, _)| old.is_some_and(|old| std::ptr::eq(old, *tariff))) {
            Some((old, loaded)) if !loaded.has_errors() => {
                let (pricing, old_givens, old_market) =
                    (Pricing::KeyDate(day), self.givens(old)?, Market::new(old, &loaded.data, PriceSource::Auto));
                let before =
                    Side { market: &old_market, givens: &old_givens, profiles: &profiles(old, &old_givens, pricing) };
                let after = Side { market, givens, profiles: &profiles(self.tariff, givens, pricing) };
                Outcome::Revised(Box::new(Revision::of(
                    [&saved.document, self.document],
                    [&before, &after],
                    pricing,
                    &Options::on(day),
                )))
            }
            None if !saved.document.tariffs.is_empty() => Outcome::Added,
            _ => Outcome::Incomparable,
        };
        let compared = Compared {
            file: self.document.source.name.clone(),
            tariff: self.tariff.head.title_or_name().to_owned(),
            outcome,
        };
        Ok(report::diff::page(text!("Against the saved file", "Gegenüber der gespeicherten Datei"), &[compared]))
    }

    fn data(&self, givens: &Givens, day: Date) -> Page {
        let days = crate::base::calendar::Days::single(day.clamp(self.tariff.valid.first, self.tariff.valid.last));
        let failure = eval::needs(self.tariff, &self.loaded.data, givens, days);
        let mut page = report::data::needs(self.tariff, days, &Lacking::all(self.tariff, &failure));
        failure.errors().iter().for_each(|error| page.push(Block::Alert(error.message.sentence().then(&error.help))));
        page.section(text!("What is there", "Was vorliegt"));
        page.blocks.extend(report::data::list(&self.loaded.data).blocks);
        page.push(Block::List(self.loaded.files.iter().map(|file| files::display(file).text()).collect()));
        page
    }
}
