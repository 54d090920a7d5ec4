//! Names as print and PDF readers tear them apart.

use regex_lite::{Captures, Regex};

/// Subscripts that say "the new value".
pub const CURRENT: [&str; 6] = ["t", "n", "i", "neu", "akt", "aktuell"];

fn replaced(text: &str, pattern: &str, with: impl FnMut(&Captures<'_>) -> String) -> String {
    Regex::new(pattern).map_or_else(|_| text.to_owned(), |pattern| pattern.replace_all(text, with).into_owned())
}

fn part<'c>(found: &Captures<'c>, position: usize) -> &'c str {
    found.get(position).map_or("", |part| part.as_str())
}

/// `G(t-1)` becomes `G_alt`, `CO 2,0` becomes `CO2_0`, and `G1` beside `G0` becomes `G_t`.
pub fn joined(text: &str) -> String {
    let text = replaced(text, r"([A-Za-z0-9])(?:_|\( ?)[tn] ?[-−–] ?1(?: ?\))?", |found| {
        let closes_other = part(found, 0).contains('_') && part(found, 0).ends_with(')');
        format!("{}_alt{}", part(found, 1), if closes_other { ")" } else { "" })
    });
    let text = replaced(&text, r"([A-Za-z0-9])\([tn]\)", |found| format!("{}_t", part(found, 1)));
    let text = replaced(&text, r"\bCO[ _]?(?:2|₂)(, ?0\b)?", |found| match (found.get(1), part(found, 0)) {
        (Some(_), _) => "CO2_0".to_owned(),
        (None, "CO₂") => "CO₂".to_owned(),
        _ => "CO2".to_owned(),
    });
    let has_base = |name: &str| ["0", "_0", " 0", "₀"].iter().any(|zero| text.contains(&format!("{name}{zero}")));
    let hyphenated = replaced(&text, r"\b([A-Za-z][A-Za-z0-9₂]*)-([A-Za-zäöü]{2,})", |found| {
        let is_one_name = has_base(part(found, 0)) && !part(found, 1).starts_with(part(found, 2));
        if is_one_name { part(found, 0).replace('-', "_") } else { part(found, 0).to_owned() }
    });
    replaced(&hyphenated, r"\b([A-Za-z]+)(?:_?1\b|₁)", |found| {
        match has_base(part(found, 1)) && !has_base(part(found, 0)) {
            true => format!("{}_t", part(found, 1)),
            false => part(found, 0).to_owned(),
        }
    })
}

pub fn without_time_index(name: &str) -> Option<&str> {
    let glued = ["neu", "aktuell"]
        .into_iter()
        .find_map(|word| name.strip_suffix(word))
        .filter(|stem| !stem.is_empty() && !stem.ends_with('_'));
    glued.or_else(|| name.rsplit_once('_').filter(|(_, time)| CURRENT.contains(time)).map(|(stem, _)| stem))
}
