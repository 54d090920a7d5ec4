//! Which lines may stand in which block. Parsing, its error messages and completion all read these tables.

use super::grammar::Rule;

pub struct Form {
    pub keyword: &'static str,
    pub(super) rule: Rule,
    /// Forms of one slot exclude each other; a form without a slot may repeat.
    pub(super) slot: Option<&'static str>,
    pub examples: &'static [&'static str],
}

const fn once(keyword: &'static str, rule: Rule, examples: &'static [&'static str]) -> Form {
    Form { keyword, rule, slot: Some(keyword), examples }
}

const fn one_of(slot: &'static str, keyword: &'static str, rule: Rule, examples: &'static [&'static str]) -> Form {
    Form { keyword, rule, slot: Some(slot), examples }
}

const fn many(keyword: &'static str, rule: Rule, examples: &'static [&'static str]) -> Form {
    Form { keyword, rule, slot: None, examples }
}

pub const FILE: &[Form] = &[
    many("numbers", Rule::numbers_head, &["numbers 1.234,56"]),
    many("tariff", Rule::tariff_head, &["tariff \"Fernwärme\" { … }"]),
    many(
        "input",
        Rule::input_head,
        &["input capacity \"Anschlusswert\": kW", "input consumption: kWh metered", "input meters: count = 1"],
    ),
    many("index", Rule::index_head, &["index L \"Lohn\" { … }", "index EG \"Erdgas\": EUR/MWh { … }"]),
    many("price", Rule::price_head, &["price AP \"Arbeitspreis\": ct/kWh { … }"]),
    many("let", Rule::let_head, &["let factor = L/L₀", "let share: % = bands of capacity { … }"]),
    many(
        "charge",
        Rule::charge_head,
        &["charge energy \"Arbeitsentgelt\" = AP * consumption", "charge standing { … }"],
    ),
    many("term", Rule::term_head, &["term { … }"]),
    many("deadline", Rule::deadline_head, &["deadline payment \"Fälligkeit\" { … }"]),
    many("reserves", Rule::reserves_head, &["reserves formula change { clause \"§ 4\" }"]),
    many("excludes", Rule::excludes_head, &["excludes \"§ 3\", \"§ 32 Abs. 2\" { clause \"§ 2\" }"]),
    once("fuel", Rule::fuel_mix_head, &["fuel mix { … }"]),
    many("accept", Rule::accept_head, &["accept market-weight-low for AP because \"…\""]),
    many("published", Rule::published_head, &["published 2026-01-01 to 2026-12-31 { … }"]),
    many("example", Rule::example_head, &["example \"20 kW\" { … }"]),
];

/// Keywords that a released file may have as names, at the start of a formula's further line.
pub(super) const LATER_KEYWORDS: [&str; 12] = [
    "address", "changes", "charged", "counts", "gross", "includes", "link", "logo", "reason", "replaced", "text",
    "website",
];

/// Any block may carry these.
pub const NOTES: &[Form] =
    &[once("clause", Rule::text_line, &["clause \"§ 5 Abs. 1\""]), many("note", Rule::text_line, &["note \"…\""])];

const VALID: Form = once("valid", Rule::valid_line, &["valid from 2026-01-01", "valid from 2026-01-01 to 2027-12-31"]);
const ROLE: Form = once("role", Rule::role_line, &["role fuel gas", "role wages", "role market"]);
const ROUND: Form = one_of("rounding", "round", Rule::round_line, &["round 2", "round 2 half even", "round 2 up"]);
const TRUNCATE: Form = one_of("rounding", "truncate", Rule::truncate_line, &["truncate 2"]);
const EXACT: Form = one_of("rounding", "exact", Rule::bare_line, &["exact"]);
const FORMULA: Form = once("formula", Rule::expression_line, &["formula AP₀ * (G/G₀ + W/W₀) / 2"]);
const VAT: Form = once("vat", Rule::vat_line, &["vat exempt", "vat heat", "vat standard"]);
const WHEN: Form = once("when", Rule::expression_line, &["when capacity > 50 kW"]);

pub const TARIFF: &[Form] = &[
    once("supplier", Rule::text_line, &["supplier \"Stadtwerke\""]),
    once("address", Rule::text_line, &["address \"Musterweg 1, 12345 Musterstadt\""]),
    once("website", Rule::text_line, &["website \"https://www.example.org\""]),
    once("logo", Rule::text_line, &["logo \"logo.png\""]),
    many("text", Rule::text_line, &["text \"vertrag.pdf\""]),
    VALID,
    once("state", Rule::word_line, &["state BW"]),
    many("data", Rule::text_line, &["data \"data\""]),
    once("vat", Rule::header_vat_line, &["vat { 2020-01-01: 20 % }", "vat method end"]),
];

pub const INDEX: &[Form] = &[
    ROLE,
    once("series", Rule::series_line, &["series \"CC13-77\" monthly"]),
    once("table", Rule::text_line, &["table \"61111-0006\""]),
    once("measure", Rule::text_line, &["measure \"Monatsverdienste ohne Sonderzahlungen\""]),
    once("source", Rule::text_line, &["source \"Destatis GENESIS-Online\""]),
    once("link", Rule::text_line, &["link \"https://www.example.org/index\""]),
    once(
        "base",
        Rule::index_base_line,
        &["base 100", "base 116 (2020 = 100) over 2024-10 to 2025-09", "base 112 for GP"],
    ),
    one_of("window", "mean", Rule::mean_line, &["mean of 12 months lag 3 months", "mean from Nov Y-2 to Oct Y-1"]),
    one_of("window", "value", Rule::value_line, &["value of Y", "value of Q3 Y-1", "value in force"]),
    once("sample", Rule::sample_line, &["sample all days", "sample day 15", "sample on 15 Jan, 15 Jul"]),
    once("delivery", Rule::word_line, &["delivery quarter", "delivery year"]),
    once("weighted", Rule::weighted_line, &["weighted by degree days", "weighted by series \"…\""]),
    ROUND,
    TRUNCATE,
    EXACT,
    once("missing", Rule::missing_line, &["missing carry forward"]),
    once(
        "rebase",
        Rule::rebase_line,
        &["rebase by long series", "rebase to 2021 = 100 by factor …", "rebase to 2021 = 100 base …"],
    ),
    once("replaced", Rule::replaced_line, &["replaced by W from 2026-01-01"]),
    once("values", Rule::bare_line, &["values { 2026: 60 }"]),
];

pub const PRICE: &[Form] = &[
    once("kind", Rule::word_line, &["kind energy"]),
    VALID,
    once(
        "base",
        Rule::price_base_line,
        &[
            "base 30",
            "base tiers of capacity { … }",
            "base bands of capacity { … }",
            "base by package { … }",
            "base by month { … }",
        ],
    ),
    one_of("base", "values", Rule::bare_line, &["values { 2026: 30 }"]),
    once("adjusts", Rule::adjusts_line, &["adjusts yearly on 1 Jan", "adjusts quarterly from 2026-04-01"]),
    FORMULA,
    once("stated", Rule::stated_line, &["stated weights L 50 %, I 1/2"]),
    once("changes", Rule::changes_line, &["changes only beyond 10 %"]),
    once("charged", Rule::bare_line, &["charged { 2026-01-01 to 2026-12-31: 130 }"]),
    once("includes", Rule::includes_line, &["includes vat 19 %"]),
    once("gross", Rule::gross_line, &["gross round 2"]),
    ROUND,
    TRUNCATE,
    EXACT,
    VAT,
];

pub const LET: &[Form] =
    &[ROLE, once("formula", Rule::cell_line, &["formula G/G₀", "formula bands of capacity { … }"])];

pub const CHARGE: &[Form] = &[
    once("amount", Rule::expression_line, &["amount GP * capacity"]),
    VALID,
    WHEN,
    one_of("prorate", "each", Rule::each_line, &["each month"]),
    once(
        "prorate",
        Rule::prorate_line,
        &["prorate by day", "prorate by day of 365", "prorate by month", "prorate by started month"],
    ),
    VAT,
];

pub const TERM: &[Form] = &[
    WHEN,
    once("begins", Rule::expression_line, &["begins start"]),
    once("initial", Rule::initial_line, &["initial 10 years", "initial until first_end"]),
    once("renews", Rule::renews_line, &["renews 5 years"]),
    one_of("renews", "indefinite", Rule::bare_line, &["indefinite"]),
    once("notice", Rule::notice_line, &["notice 9 months", "notice 9 months to end of year"]),
];

pub const DEADLINE: &[Form] = &[
    once("after", Rule::after_line, &["after 14 days", "after 6 weeks to start of month"]),
    one_of("after", "before", Rule::before_line, &["before 2 weeks"]),
    one_of("after", "working", Rule::working_day_line, &["working day 5 of month"]),
    one_of("after", "day", Rule::day_line, &["day 1 of month"]),
    one_of("after", "by", Rule::by_line, &["by 15 Apr"]),
    once("or", Rule::next_day_line, &["or next working day"]),
    once("saturday", Rule::saturday_line, &["saturday counts"]),
    once("counts", Rule::counts_line, &["counts from end of term"]),
];

pub const RESERVES: &[Form] =
    &[many("reason", Rule::reason_line, &["reason discretion", "reason taxes", "reason index ends", "reason costs"])];

pub const EXAMPLE: &[Form] = &[
    once("on", Rule::on_line, &["on 2026-04-01"]),
    one_of("on", "bill", Rule::bill_line, &["bill 2026-01-01 to 2026-12-31"]),
    many("given", Rule::given_line, &["given capacity = 20 kW", "given consumption@2026-Q1 = 9000 kWh"]),
    many("expect", Rule::expect_line, &["expect AP = 7 ct/kWh", "expect net = 800 EUR"]),
];

pub(super) const PERIOD_ROW: Form = many("", Rule::period_rows, &["2026: 60", "2026-07-01: 60"]);
pub(super) const TIER_ROW: Form = many("", Rule::tier_rows, &["up to 50 kW: 30", "below 100 kW: 28", "above: 25"]);
pub(super) const OPTION_ROW: Form = many("", Rule::option_rows, &["basis: 10", "Oct to Apr: 10"]);
pub(super) const CHARGED_ROW: Form = many("", Rule::charged_rows, &["2026-01-01 to 2026-12-31: 130", "2026: 30, 25"]);
pub(super) const SHARE_ROW: Form = many("", Rule::share_rows, &["gas: 80 %"]);
pub(super) const PUBLISHED_ROW: Form = many("", Rule::published_line, &["AP 100 gross 119"]);

/// The properties of the block that a declaration's keyword opens.
pub fn inside(declaration: &str) -> &'static [Form] {
    match declaration {
        "tariff" => TARIFF,
        "index" => INDEX,
        "price" => PRICE,
        "let" => LET,
        "charge" => CHARGE,
        "term" => TERM,
        "deadline" => DEADLINE,
        "reserves" => RESERVES,
        "example" => EXAMPLE,
        _ => &[],
    }
}

pub(super) fn is_property(word: &str) -> bool {
    word != "or" && FILE.iter().flat_map(|form| inside(form.keyword)).chain(NOTES).any(|form| form.keyword == word)
}
