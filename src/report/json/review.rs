//! JSON of `review` and `rule`.

use schemars::JsonSchema;
use serde::Serialize;

use super::{Day, Decimal};
use crate::audit::review::{Examined, Review, rule_of};
use crate::base::diagnostic::Code;
use crate::base::hash::FileHash;
use crate::base::keyword::Keyword;
use crate::base::number::{Figure, Number};
use crate::base::text::{Lang, Localize};
use crate::language::model::RoleKind;
use crate::report::review::Record;
use crate::report::rules::summary;

#[derive(Serialize, JsonSchema)]
pub struct Reviews {
    /// The program's.
    pub version: &'static str,
    pub tariffs: Vec<Reviewed>,
}

#[derive(Serialize, JsonSchema)]
pub struct Reviewed {
    file: String,
    tariff: String,
    on: Day,
    prices: Vec<PriceStructure>,
    /// The codes of the rules that judged something and found nothing.
    passed: Vec<&'static str>,
    not_checkable: Vec<NotCheckable>,
    files: Vec<FileHash>,
}

#[derive(Serialize, JsonSchema)]
struct NotCheckable {
    code: &'static str,
    reason: String,
}

/// Shares are in percent, and null for a formula without fixed weights.
#[derive(Serialize, JsonSchema)]
struct PriceStructure {
    name: String,
    /// Set where the formula behaves otherwise on other days.
    as_of: Option<Day>,
    /// Set where it behaves otherwise for other customers.
    #[serde(skip_serializing_if = "Option::is_none")]
    case: Option<String>,
    fixed_share: Option<Decimal>,
    fuel_weight: Option<Decimal>,
    market_weight: Option<Decimal>,
    sum: Option<Decimal>,
    elements: Vec<Element>,
}

#[derive(Serialize, JsonSchema)]
struct Element {
    name: String,
    role: Option<&'static str>,
    weight: Option<Decimal>,
}

impl Reviewed {
    pub fn of(file: &str, review: &Review<'_>, record: &Record, lang: Lang) -> Reviewed {
        let (tariff, percent) = (review.tariff, |share: Number| Decimal::from(Figure::percent(&share)));
        let price = |price: &Examined<'_>| {
            let structure = price.structure.as_ref();
            let element = |element, weight: Option<Number>| Element {
                name: tariff.element_head(element).name.clone(),
                role: tariff.role_of(element).map(|role| role.kind.word()),
                weight: weight.map(percent),
            };
            PriceStructure {
                name: price.version.head.name.clone(),
                as_of: price.is_one_of_several.then(|| price.day.into()),
                case: (!price.case.is_empty()).then(|| price.case.localize(lang)),
                fixed_share: structure.map(|structure| percent(structure.fixed_share())),
                fuel_weight: structure.map(|structure| percent(structure.weight_of(tariff, RoleKind::Fuel))),
                market_weight: structure.map(|structure| percent(structure.weight_of(tariff, RoleKind::Market))),
                sum: structure.map(|structure| percent(structure.sum.clone())),
                elements: match structure {
                    Some(structure) => {
                        structure.weights.iter().map(|(own, weight)| element(*own, Some(weight.clone()))).collect()
                    }
                    None => price.moving.iter().map(|own| element(*own, None)).collect(),
                },
            }
        };
        let open = review.verdicts.iter().flat_map(|(rule, verdict)| {
            verdict.open.iter().map(|why| NotCheckable { code: rule.code.word(), reason: why.localize(lang) })
        });
        Reviewed {
            file: file.to_owned(),
            tariff: tariff.head.title_or_name().to_owned(),
            on: record.day.into(),
            prices: review.prices.iter().map(price).collect(),
            passed: review
                .verdicts
                .iter()
                .filter(|(_, verdict)| verdict.is_clean())
                .map(|(rule, _)| rule.code.word())
                .collect(),
            not_checkable: open.collect(),
            files: record.files.clone(),
        }
    }
}

#[derive(Serialize, JsonSchema)]
pub struct Rules {
    rules: Vec<Rule>,
}

#[derive(Serialize, JsonSchema)]
struct Rule {
    code: &'static str,
    summary: String,
    /// Null, as the following are, for an error that is no rule of the review.
    source: Option<&'static str>,
    why: Option<String>,
}

impl Rules {
    pub fn of(codes: &[Code], lang: Lang) -> Rules {
        let rule = |code: &Code| Rule {
            code: code.word(),
            summary: summary(*code).localize(lang),
            source: rule_of(*code).map(|rule| rule.source),
            why: rule_of(*code).map(|rule| (rule.why)().localize(lang)),
        };
        Rules { rules: codes.iter().map(rule).collect() }
    }
}
