//! Refuses a day on which a tariff, a price or a VAT rate does not hold.

use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::base::statute::{VatClass, VatRate};
use crate::base::text::{Text, text};
use crate::engine::failure::Failure;
use crate::language::model::Tariff;

pub(super) fn not_in_force(name: &str, span: Span, day: Date, valid: Text) -> Failure {
    let message = text!("{name} is not in force on {day}", "{name} gilt am {day} nicht", day);
    Diagnostic::error(Code::NotInForce, message)
        .at(span)
        .help(text!("It is valid {valid}.", "Gültigkeit: {valid}.", valid))
        .into()
}

impl Tariff {
    pub fn check_in_force(&self, day: Date) -> Result<(), Failure> {
        if self.valid.contains(day) {
            Ok(())
        } else {
            Err(not_in_force(self.head.title_or_name(), self.head.span, day, Text::join([self.valid], "")))
        }
    }

    pub fn vat(&self, class: VatClass, day: Date) -> Result<VatRate, Failure> {
        self.vat_on(class, day).ok_or_else(|| {
            let message =
                text!("No VAT rate is on record for {day}", "Für den {day} ist kein Umsatzsteuersatz hinterlegt", day);
            let help = text!(
                "State it in the header: vat {{ 2000-01-01: … % }}",
                "Geben Sie ihn im Kopf an: vat {{ 2000-01-01: … % }}"
            );
            Diagnostic::error(Code::MissingData, message).at(self.head.span).help(help).into()
        })
    }
}
