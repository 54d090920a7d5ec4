//! Which findings an `accept` covers.

use super::Acceptance;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::Keyword;
use crate::language::syntax::name_key;

impl Acceptance {
    /// The findings that it takes besides the review's. They arise in checking or billing.
    pub const FURTHER_CODES: [Code; 2] = [Code::SeasonFrozen, Code::PartialLumpSum];

    pub fn covers(&self, finding: &Diagnostic) -> bool {
        let is_about = |subject: &str| finding.subject.as_deref().is_some_and(|own| name_key(own) == name_key(subject));
        // Who has accepted a light market element has accepted the imbalance that it causes.
        let has_code = self.is_for(finding.code)
            || (finding.code == Code::MarketCostBalance && self.is_for(Code::MarketWeightLow));
        has_code && self.subject.as_deref().is_none_or(is_about)
    }

    pub fn is_for(&self, code: Code) -> bool {
        code.word() == self.code.value
    }
}
