//! References into the AVBFernwärmeV, as contracts write them.

/// Section, subsection, sentence and number; each is absent from some level on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Provision(Vec<String>);

impl Provision {
    /// Reads `§ 32 Abs. 2`, and lists such as `§§ 2 bis 4, 32 Abs. 3 und 4`. Other statutes give none.
    pub fn all_in(reference: &str) -> Vec<Provision> {
        let names_other_statute = |word: &str| {
            word.chars().filter(char::is_ascii_uppercase).count() > 1
                && !word.starts_with("AVB")
                && !word.starts_with("Fernw")
                && !word.chars().all(|c| "IVX".contains(c))
        };
        let spaced = reference.replace('§', " § ").replace('(', " Abs ").replace(['–', '-'], " bis ");
        let words: Vec<&str> =
            spaced.split(|c: char| !c.is_alphanumeric() && c != '§').filter(|word| !word.is_empty()).collect();
        if words.iter().any(|word| names_other_statute(word)) {
            return Vec::new();
        }
        let (mut all, mut path, mut level, mut is_range) = (Vec::new(), Vec::<String>::new(), 0, false);
        for (position, word) in words.iter().enumerate() {
            let opens_subsection = || words.get(position + 1).is_some_and(|next| next.starts_with("Abs"));
            match word.to_lowercase().as_str() {
                "§" => level = 0,
                "abs" | "absatz" | "absätze" => level = 1,
                "satz" | "s" | "sätze" => level = 2,
                "nr" | "nummer" => level = 3,
                "bis" => is_range = true,
                number if number.starts_with(|c: char| c.is_ascii_digit()) => {
                    level = if opens_subsection() { 0 } else { level };
                    if path.len() > level {
                        all.push(Provision(path.clone()));
                    }
                    let bounds = path
                        .get(level)
                        .and_then(|first| first.parse::<u8>().ok())
                        .zip(number.parse::<u8>().ok())
                        .filter(|_| is_range);
                    path.truncate(level);
                    all.extend(
                        bounds
                            .into_iter()
                            .flat_map(|(first, last)| (first..last).skip(1))
                            .map(|between| Provision([path.clone(), vec![between.to_string()]].concat())),
                    );
                    path.push(number.to_owned());
                    is_range = false;
                }
                _ => {}
            }
        }
        all.extend((!path.is_empty()).then_some(Provision(path)));
        all
    }

    /// Whether `reference` takes in the whole of `other`.
    pub fn covers(reference: &str, other: &str) -> bool {
        let own = Provision::all_in(reference);
        Provision::all_in(other).iter().any(|other| own.iter().any(|own| other.0.starts_with(&own.0)))
    }
}

#[cfg(test)]
mod tests {
    use super::Provision;

    #[test]
    fn a_reference_covers_what_lies_within_it() {
        for reference in [
            "§ 32",
            "§32 Abs. 2 AVBFernwärmeV",
            "§ 32 (2)",
            "§ 32 Abs. 1 und 2",
            "§§ 30 bis 33",
            "§ 3 Abs. 1, 32 Absatz 2",
        ] {
            assert!(Provision::covers(reference, "§ 32 Abs. 2 AVBFernwärmeV"), "{reference}");
        }
        for reference in ["§ 3", "§ 32 Abs. 3", "§ 32 Abs. 2 Satz 2", "§ 32 BGB", "§ 2 Abs. 32"] {
            assert!(!Provision::covers(reference, "§ 32 Abs. 2 AVBFernwärmeV"), "{reference}");
        }
    }
}
