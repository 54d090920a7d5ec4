//! A contract around a formula as it was pasted, with a block to fill in for each index.

use super::edit::placeholders;
use crate::base::calendar::Date;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::number::DecimalMark;
use crate::base::text::{Lang, Localize, text};
use crate::language::compile::Document;
use crate::language::paste::{self, Surroundings};
use crate::language::syntax::layout::unit_parts;
use crate::language::syntax::outline::{TokenKind, tokens_as_written};
use crate::language::syntax::words::{convert, phrases};
use crate::language::syntax::{base_owner, layout, name_key};

/// What the usual names of prices stand for.
struct Usual {
    title: String,
    unit: &'static str,
    kind: &'static str,
    /// The input that the price is multiplied by.
    quantity: Option<(&'static str, &'static str)>,
}

struct Draft<'d> {
    name: &'d str,
    lang: Lang,
    year: i32,
    price: String,
    formula: String,
    /// Each with whether the formula reads its base value.
    indices: Vec<(String, bool)>,
}

/// Which indices have the price's unit.
#[derive(Clone, Copy)]
enum Amounts {
    None,
    WithoutBase,
    All,
}

pub fn contract(name: &str, pasted: &str, today: Date, lang: Lang) -> Result<String, Diagnostic> {
    let starts_formula =
        |line: &&str| line.split_once('=').is_some_and(|(left, _)| (1..12).contains(&left.trim().len()));
    if pasted.lines().filter(starts_formula).count() > 1 {
        let message = text!("This is more than one formula", "Das ist mehr als eine Formel");
        let help = text!(
            "Paste one, and add the others in the text.",
            "Fügen Sie eine ein, und ergänzen Sie die übrigen im Text."
        );
        return Err(Diagnostic::error(Code::Usage, message).help(help));
    }
    let draft = Draft::of(name, pasted, today, lang);
    let texts = [Amounts::None, Amounts::WithoutBase, Amounts::All].map(|amounts| draft.text(amounts));
    let first_error =
        |text: &str| Document::compile("", text).findings.into_iter().find(|own| own.diagnostic.is_error());
    if let Some(sound) = texts.iter().find(|text| first_error(text).is_none()) {
        return Ok(layout::format(sound).unwrap_or_else(|_| sound.clone()));
    }
    let [plainest, ..] = texts;
    first_error(&plainest).map_or(Ok(plainest), |error| Err(unreadable(&draft.formula, &error.diagnostic)))
}

fn unreadable(formula: &str, cause: &Diagnostic) -> Diagnostic {
    let message =
        text!("The formula cannot be read: {cause}", "Die Formel ist nicht lesbar: {cause}", cause = cause.message);
    Diagnostic::error(Code::Usage, message).help(text!(
        "So far it reads “{formula}”. Compare that with the contract; it should look like AP = AP0 x (0.4 + 0.6 G/G0).",
        "Gelesen wurde „{formula}“. Vergleichen Sie das mit dem Vertrag; erwartet wird etwas wie AP = AP0 x (0,4 + 0,6 G/G0)."
    ))
}

impl<'d> Draft<'d> {
    fn of(name: &'d str, pasted: &str, today: Date, lang: Lang) -> Draft<'d> {
        let file = Surroundings { names: None, mark: DecimalMark::of(lang), lang };
        let paste::Mended { result, formula, .. } = paste::mend(&pasted.replace(['#', '"'], "?"), &file);
        let tokens = tokens_as_written(&formula);
        let is_keyword = |word: &str| {
            phrases().iter().any(|phrase| {
                matches!(phrase.places[..], ["formula" | "call"])
                    && [Lang::En, lang].iter().any(|lang| phrase.written(*lang) == word)
            })
        };
        let units = unit_parts(&tokens.iter().collect::<Vec<_>>());
        let names = tokens
            .iter()
            .zip(units)
            .filter(|(token, is_unit)| token.rule == TokenKind::name && !is_unit && !is_keyword(&token.text));
        let mut indices: Vec<(String, bool)> = Vec::new();
        for (token, _) in names {
            let (owner, is_base) = base_owner(&token.text).map_or((token.text.as_str(), false), |owner| (owner, true));
            match indices.iter_mut().find(|(own, _)| name_key(own) == name_key(owner)) {
                Some((_, has_base)) => *has_base |= is_base,
                None => indices.push((owner.to_owned(), is_base)),
            }
        }
        // Without a left side, the price is the one whose base stands alone.
        let stands_alone = |name: &&(String, bool)| name.1 && tokens.iter().all(|token| token.text != name.0);
        let price =
            result.or_else(|| Some(indices.iter().find(stands_alone)?.0.clone())).unwrap_or_else(|| "AP".to_owned());
        indices.retain(|(own, _)| name_key(own) != name_key(&price));
        Draft { name, lang, year: today.year(), price, formula, indices }
    }

    fn usual(&self) -> Usual {
        let (title, unit, kind, quantity) = match self.price.get(..2) {
            Some("GP" | "LP") => (
                text!("Capacity price", "Grundpreis"),
                "EUR/kW/year",
                "capacity",
                Some((self.lang.pick("capacity", "Leistung"), "kW")),
            ),
            Some("MP" | "VP") => (text!("Meter price", "Messpreis"), "EUR/year", "meter", None),
            Some("EP") => (
                text!("Emission price", "Emissionspreis"),
                "ct/kWh",
                "emission",
                Some((self.lang.pick("consumption", "Wärmemenge"), "kWh metered")),
            ),
            _ => (
                text!("Energy price", "Arbeitspreis"),
                "ct/kWh",
                "energy",
                Some((self.lang.pick("consumption", "Wärmemenge"), "kWh metered")),
            ),
        };
        Usual { title: title.localize(self.lang), unit, kind, quantity }
    }

    fn text(&self, amounts: Amounts) -> String {
        let (Draft { name, lang, year, price, formula, .. }, Usual { title, unit, kind, quantity }) =
            (self, self.usual());
        let advice = text!(
            "Replace each line marked “assumed” by what the contract says, and then remove the mark.",
            "Ersetzen Sie jede Zeile mit „angenommen“ durch das, was der Vertrag sagt, und entfernen Sie dann den Vermerk."
        );
        let (advice, open) = (advice.get(*lang), self.open_mark());
        let input = quantity.map(|(input, kind)| format!("input {input}: {kind}\n\n")).unwrap_or_default();
        let times = quantity.map(|(input, _)| format!(" * {input}")).unwrap_or_default();
        let prorate = if unit.ends_with("year") { format!("  prorate by day {open}\n") } else { String::new() };
        let reads_itself =
            tokens_as_written(formula).iter().any(|token| base_owner(&token.text).unwrap_or(&token.text) == price);
        let base = if reads_itself { format!("  base 1 {open}\n") } else { String::new() };
        let from = if reads_itself { format!(" from {}-01-01", year + 1) } else { String::new() };
        let indices: String =
            self.indices.iter().map(|(index, has_base)| self.index(index, *has_base, amounts)).collect();
        let (numbers, charge) = lang.pick(("", "amount_due"), ("numbers 1.234,56\n\n", "Position"));
        let english = format!(
            "{numbers}# {advice}\n\ntariff \"{name}\" {{\n  data \"data/{name}\"\n}}\n\n{input}\
             price {price} \"{title}\": {unit} {{\n  kind {kind}\n{base}  adjusts yearly on 1 Jan{from} {open}\n  formula {formula}\n  round 2 {open}\n}}\n\n\
             {indices}charge {charge} \"{title}\" {{\n  amount {price}{times}\n{prorate}}}\n"
        );
        convert(&english, *lang)
    }

    fn open_mark(&self) -> String {
        format!("assumed \"{}\"", placeholders::reason().get(self.lang))
    }

    fn index(&self, name: &str, has_base: bool, amounts: Amounts) -> String {
        let is_amount = matches!((amounts, has_base), (Amounts::All, _) | (Amounts::WithoutBase, false));
        let (open, unit) =
            (self.open_mark(), if is_amount { format!(": {}", self.usual().unit) } else { String::new() });
        let base = if has_base { format!("  base 100 {open}\n") } else { String::new() };
        let role = placeholders::advice();
        format!(
            "index {name}{unit} {{\n  # {}\n  series \"{name}\" monthly {open}\n{base}  {}\n}}\n\n",
            role.get(self.lang),
            placeholders::window(self.lang)
        )
    }
}
