//! A finding as part of a page.

use crate::base::diagnostic::{Finding, Severity};
use crate::base::text::{Localize, Text, text};

pub struct Card {
    pub severity: Severity,
    pub code: &'static str,
    pub is_accepted: bool,
    pub message: Text,
    pub details: Vec<(Text, Text)>,
}

impl Card {
    pub fn of(finding: &Finding) -> Card {
        let diagnostic = &finding.diagnostic;
        let details = [
            (text!("File", "Datei"), finding.location().text()),
            (text!("Contract", "Vertrag"), diagnostic.clause.text()),
            (text!("Law", "Recht"), crate::audit::review::source_of(diagnostic).text()),
            (text!("Mend", "Abhilfe"), diagnostic.help.text()),
            (text!("Reason", "Grund"), diagnostic.accepted.text()),
        ];
        Card {
            severity: diagnostic.severity,
            code: finding.code(),
            is_accepted: diagnostic.accepted.is_some(),
            message: diagnostic.message.clone(),
            details: details.into_iter().filter(|(_, value)| !value.is_empty()).collect(),
        }
    }

    /// "Warning, accepted [one-sided]".
    pub fn heading(&self) -> Text {
        Text::join([Some(self.severity.text()), self.is_accepted.then(|| text!("accepted", "hingenommen"))], ", ")
            .then(format!("[{}]", self.code))
    }
}
