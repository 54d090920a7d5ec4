//! What an editor needs to know about a text. The language server and the workbench both ask here.

mod hover;
mod starter;
mod tidy;

use std::path::Path;
use std::sync::Arc;

use crate::audit::review::{Options, Review};
use crate::audit::verify::{Check, verify};
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::engine::eval::{Market, PriceSource};
use crate::front::files::{self, DataCache, Loaded};
use crate::language::compile::Document;
use crate::language::model::{Givens, Tariff};

pub use crate::language::editing::{Declaration, Symbols};
pub use crate::language::editing::{Suggestion, SuggestionKind, complete, keywords};
pub use starter::create_starter;
pub use tidy::tidy;

pub struct Analysis {
    pub document: Document,
    /// One for each of its tariffs.
    data: Vec<Arc<Loaded>>,
}

impl Analysis {
    /// `text` need not be what is saved at `path`.
    pub fn of(path: &Path, text: &str, cache: &DataCache) -> Analysis {
        let document = Document::compile(&files::display(path), text);
        Analysis { data: document.tariffs.iter().map(|tariff| cache.for_tariff(tariff, path)).collect(), document }
    }

    pub fn tariffs(&self) -> impl Iterator<Item = (&Tariff, &Loaded)> {
        self.document.tariffs.iter().zip(self.data.iter().map(AsRef::as_ref))
    }

    /// What `check`, `test` and `review` would say, the weightiest first.
    pub fn findings(&self, day: Date) -> Vec<Finding> {
        let (mut diagnostics, givens) = (Vec::<Diagnostic>::new(), Givens::default());
        for (tariff, loaded) in self.tariffs() {
            let market = Market::new(tariff, &loaded.data, PriceSource::Auto);
            let reviewed = Review::of(&market, &givens, &Options::on(day)).diagnostics();
            // The review has the published figures, and knows which of them are accepted.
            let tested = verify(tariff, &loaded.data, PriceSource::Auto, &givens);
            let tested = tested
                .iter()
                .flat_map(Check::diagnostics)
                .filter(|own| own.code != Code::NotCheckable && crate::audit::review::rule_of(own.code).is_none());
            loaded
                .diagnostics
                .iter()
                .cloned()
                .chain(reviewed)
                .chain(tested)
                .for_each(|diagnostic| diagnostic.add_to(&mut diagnostics));
        }
        let mut findings = [self.document.findings.clone(), self.document.locate(diagnostics)].concat();
        findings.sort_by_key(|finding| (std::cmp::Reverse(finding.severity()), finding.line()));
        findings
    }
}
