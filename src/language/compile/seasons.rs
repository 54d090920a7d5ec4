//! How seasons pass from one price to another, and where they stop.

use std::collections::BTreeSet;

use super::checker::Checker;
use crate::base::budget;
use crate::base::calendar::MonthOfYear;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::base::text::text;
use crate::language::model::{PriceId, Reference, Tariff, Version};

type Seasons = BTreeSet<MonthOfYear>;

/// The seasons that a version meets in another price. One factor for all rows is the same in each of them.
fn seasons_behind(tariff: &Tariff, (own, reader): (PriceId, &Version), read: Reference) -> Seasons {
    let versions = read.price().filter(|id| *id != own).into_iter().flat_map(|id| &tariff[id].versions);
    let mut seasons = Seasons::new();
    for version in versions.filter(|version| version.valid.overlap(reader.valid).is_some()) {
        seasons.extend(&version.inherited_seasons);
        if !(matches!(read, Reference::Factor(_)) && version.has_one_factor() && version.charged.is_empty()) {
            seasons.extend(version.season_starts());
        }
    }
    seasons
}

/// A price that adjusts takes seasons only from its own version before; any other from the prices that it reads.
fn inherited_seasons(tariff: &Tariff, id: PriceId, version: &Version) -> Seasons {
    if version.schedule.is_none() {
        return version.reads.all().flat_map(|read| seasons_behind(tariff, (id, version), read)).collect();
    }
    let Some(earlier) = tariff[id].predecessor(id, version) else { return Seasons::new() };
    let mut seasons = earlier.inherited_seasons.clone();
    if !earlier.has_counterparts_for(version) {
        seasons.extend(earlier.season_starts().chain(version.season_starts()));
    }
    seasons
}

/// Tells whether any version has gained a season.
fn pass_on_seasons(tariff: &mut Tariff) -> bool {
    let all: Vec<Seasons> = tariff.versions().map(|(id, version)| inherited_seasons(tariff, id, version)).collect();
    let mut has_grown = false;
    for (version, seasons) in tariff.prices.iter_mut().flat_map(|price| &mut price.versions).zip(all) {
        has_grown |= version.inherited_seasons != seasons;
        version.inherited_seasons = seasons;
    }
    has_grown
}

impl Checker<'_> {
    pub fn link_seasons(&mut self, tariff: &mut Tariff) {
        if !tariff.has_seasons() {
            return;
        }
        while pass_on_seasons(tariff) && budget::spend(budget::STEP * tariff.prices.len()) {}
        for (id, version) in tariff.versions().filter(|(_, version)| version.schedule.is_some()) {
            for (read, span) in version.reads.now.iter().chain(&version.reads.previous) {
                if !seasons_behind(tariff, (id, version), *read).is_empty() {
                    self.report(season_frozen(&version.head.name, &read.symbol(tariff), *span));
                }
            }
        }
    }
}

fn season_frozen(name: &str, seasonal: &str, span: Span) -> Diagnostic {
    let message = text!(
        "{name} reads {seasonal} only on its adjustment day, and keeps that day's season until the next",
        "{name} liest {seasonal} nur am Anpassungstag und behält dessen Jahreszeit bis zur nächsten Anpassung"
    );
    let help = text!(
        "If it is to change with the season, leave {seasonal} out of this formula, and apply it in a further price without “adjusts”.",
        "Soll der Preis mit der Jahreszeit wechseln, nehmen Sie {seasonal} aus dieser Formel, und verwenden Sie es in einem weiteren Preis ohne „adjusts“."
    );
    Diagnostic::warning(Code::SeasonFrozen, message).at(span).about(name).help(help)
}
