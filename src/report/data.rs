//! What index data holds, and what a tariff still lacks.

use super::page::{Align, Block, Page, Table};
use crate::audit::needs::Lacking;
use crate::base::calendar::{Days, Period};
use crate::base::number::Figure;
use crate::base::text::{Localize, Text, text};
use crate::data::series::{DataSet, Merged, Series, genesis};
use crate::engine::failure::Need;
use crate::language::model::{Frequency, Index, Sampling, Tariff};

use crate::language::catalogue;

pub fn extent(series: &Series) -> Option<(Period, Period)> {
    let periods = || series.observations.iter().map(|value| value.period);
    periods().min().zip(periods().max_by_key(|period| period.days.last))
}

pub fn description(series: &Series) -> String {
    let identity = &series.identity;
    let labels = identity.telling_facets().filter(|facet| !facet.code.is_empty()).map(|facet| facet.label.as_str());
    let measure = Some(identity.measure.label.as_str()).filter(|label| *label != identity.name());
    labels.chain(measure).filter(|label| !label.is_empty()).collect::<Vec<_>>().join(", ")
}

fn series_table(mut sorted: Vec<&Series>) -> Table {
    let left = |heading| (heading, Align::Left);
    let mut table = Table::new([
        left(text!("Series", "Reihe")),
        left(text!("Table", "Tabelle")),
        left(text!("Unit", "Einheit")),
        left(text!("From", "Von")),
        left(text!("To", "Bis")),
        (text!("Values", "Werte"), Align::Right),
        left(text!("Description", "Bezeichnung")),
    ]);
    sorted.sort_by_cached_key(|series| series.identity.full_name());
    for series in sorted {
        let (first, last) = extent(series).unzip();
        table.row([
            series.identity.name().text(),
            series.identity.table.name().text(),
            series.measured.describe().text(),
            first.text(),
            last.text(),
            Text::verbatim(series.observations.len()),
            description(series).text(),
        ]);
    }
    table
}

/// How the tables with these labels were read, with the latest values of each series.
pub fn of_file(data: &DataSet, is_own: impl Fn(&str) -> bool) -> Page {
    const SHOWN: usize = 12;
    let mut page = Page::default();
    let accounts = data.accounts.iter().filter(|account| is_own(&account.file));
    accounts.flat_map(|account| account.sentences()).for_each(|sentence| page.remark(sentence));
    let own: Vec<&Series> = data.series.iter().filter(|series| is_own(&series.file)).take(4 * SHOWN).collect();
    page.table(series_table(own.clone()));
    let latest = |series: &&Series| {
        let mut values: Vec<_> = series.observations.iter().collect();
        values.sort_by_key(|value| value.period);
        let shown = values
            .iter()
            .skip(values.len().saturating_sub(SHOWN))
            .map(|value| value.period.text().labelling(Figure::from(value.value)));
        (
            series.identity.name().text(),
            Text::join((values.len() > SHOWN).then(|| "…".text()).into_iter().chain(shown), "; "),
        )
    };
    page.push(Block::Facts(own.iter().map(latest).collect()));
    page
}

pub fn list(data: &DataSet) -> Page {
    let mut page = Page::default();
    let mut by_file = std::collections::HashMap::<&str, Vec<&Series>>::new();
    data.series.iter().for_each(|series| by_file.entry(&series.file).or_default().push(series));
    for account in &data.accounts {
        page.subsection(account.file.text());
        account.sentences().into_iter().for_each(|sentence| page.remark(sentence));
        page.table(series_table(by_file.remove(&*account.file).unwrap_or_default()));
    }
    let (series, values) = (data.series.len(), data.value_count());
    page.subsection(text!("Series: {series}. Values: {values}.", "Reihen: {series}. Werte: {values}."));
    page
}

pub fn show(found: &[&Series], merged: &Merged) -> Page {
    let first = found.first();
    let mut page = Page::new(
        first.map(|series| series.identity.full_name()).text(),
        first.map(|series| description(series)).text(),
    );
    for (reference, values) in &merged.parts {
        let delivery =
            reference.delivery.map(|delivery| text!("delivery {delivery}", "Lieferung {delivery}", delivery));
        let heading = Text::join(
            [merged.unit.text(), reference.base_year.map(|year| year.to_string()).text(), delivery.text()],
            ", ",
        );
        if !heading.is_empty() {
            page.subsection(heading);
        }
        let left = |heading| (heading, Align::Left);
        let mut table = Table::new([
            left(text!("Period", "Zeitraum")),
            (text!("Value", "Wert"), Align::Right),
            left(text!("Note", "Hinweis")),
            left(text!("Taken from", "Fundstelle")),
        ]);
        for (period, value) in values {
            table.row([
                period.text(),
                value.figure.text(),
                value.provisional.then(|| text!("provisional", "vorläufig")).text(),
                value.place.text(),
            ]);
        }
        page.table(table);
    }
    page
}

/// For a code that is retired, or seems mistyped.
pub fn hint(name: &str) -> Option<Text> {
    let retired = catalogue::successor(name).map(|successor| {
        text!(
            "Destatis has retired this code; its successor is {code}. Agree the change, and write it with “replaced by”.",
            "Destatis führt diesen Code nicht fort; Nachfolger ist {code}. Vereinbaren Sie den Wechsel, und tragen Sie ihn mit „replaced by“ ein.",
            code = successor.code
        )
    });
    retired.or_else(|| catalogue::surely_meant(name).map(catalogue::did_you_mean))
}

pub fn catalogue_table() -> Table {
    let headings = [
        text!("Series", "Reihe"),
        text!("Title", "Titel"),
        text!("Usual role", "Übliche Rolle"),
        text!("Base or unit", "Basis oder Einheit"),
    ];
    let mut table = Table::new(headings.map(|heading| (heading, Align::Left)));
    for entry in catalogue::current() {
        let measure = entry.base_year.map(|year| year.to_string()).text().then(entry.unit);
        table.row([entry.code.text(), entry.title.text(), entry.measures.usual_role().text(), measure]);
    }
    table
}

impl Lacking<'_> {
    /// That of its first index; a series of weights has only its name.
    pub fn title(&self) -> Text {
        let name = || self.series.as_ref().map(|series| &series.name).text();
        self.owner().map_or_else(name, |index| index.head.title_or_name().text())
    }

    pub fn measure(&self) -> Text {
        let of = |index: &Index| {
            Text::join([index.unit.text(), index.base_year().map(|year| year.to_string()).text()], ", ")
        };
        self.owner().map(of).text()
    }

    pub fn facts(&self) -> Vec<(Text, Text)> {
        let (series, owner, table) = (self.series.as_ref(), self.owner(), self.at_destatis().map(|place| place.table));
        let frequency = owner.filter(|_| series.is_some()).and_then(|index| match (index.frequency, &index.sampling) {
            (Frequency::Daily, Sampling::MonthlyMeans | Sampling::AllDays) => Some(text!(
                "each trading day's quote, or the month's mean",
                "der Kurs jedes Handelstags oder das Monatsmittel"
            )),
            (Frequency::Daily, _) => Some(text!(
                "the quote of that day, or of the next trading day",
                "der Kurs dieses Tages oder des nächsten Handelstags"
            )),
            (Frequency::Dated, _) => Some(text!(
                "the value in force on that day, with the day that it took effect",
                "der an diesem Tag geltende Wert, mit dem Tag, seit dem er gilt"
            )),
            _ => None,
        });

        let entry = series.and_then(|series| catalogue::find(&series.name));
        let known = entry.map(|entry| Text::join(entry.known.iter().map(|known| known.words()), "; "));
        vec![
            (text!("Missing", "Es fehlt"), Need::list(self.needs.iter())),
            (text!("Namely", "Und zwar"), frequency.text()),
            (
                text!("Enter it in", "Einzutragen in"),
                series
                    .is_none()
                    .then(|| {
                        text!("the index's “values” in the contract file", "„values“ des Index in der Vertragsdatei")
                    })
                    .text(),
            ),
            (text!("Source", "Quelle"), owner.and_then(|index| index.source.as_ref()).text()),
            (text!("Table", "Tabelle"), series.and_then(|series| series.table.clone()).or(table.clone()).text()),
            (
                text!("Select", "Auswählen"),
                series.and_then(|series| genesis::selection(series, self.frequency())).text(),
            ),
            (text!("Address", "Adresse"), table.as_deref().map(catalogue::link).text()),
            (text!("Known from", "Bekannt aus"), known.text()),
            (text!("Note", "Hinweis"), series.and_then(|series| hint(&series.name)).text()),
            (text!("Unit", "Einheit"), self.measure()),
        ]
    }
}

pub fn needs(tariff: &Tariff, days: Days, lacking: &[Lacking<'_>]) -> Page {
    let mut page = Page::about(
        tariff,
        text!("Index values still needed for {days}", "Noch benötigte Indexwerte für {days}", days),
    );
    for series in lacking {
        let readers = Text::all_of(series.indices.iter().map(|index| index.head.caption()));
        page.subsection(series.series.as_ref().map(|series| &series.name).text().labelling(readers));
        page.push(Block::Facts(series.facts()));
    }
    if lacking.is_empty() {
        page.say(text!("Nothing is missing.", "Es fehlt nichts."));
    }
    page
}

pub fn template_headings() -> Vec<String> {
    ["series", "period", "value", "unit", "base", "delivery", "table", "measure", "source"].map(str::to_owned).to_vec()
}

pub fn template_row(lacking: &Lacking<'_>, need: &Need, value: Option<String>) -> Vec<String> {
    let (series, owner) = (lacking.series.as_ref(), lacking.owner());
    let cells = [
        series.map(|series| series.name.clone()),
        Some(need.period.iso()),
        value,
        owner.map(|index| index.unit.to_string()),
        owner.and_then(Index::base_year).map(|year| year.0.to_string()),
        need.delivery.map(Period::iso),
        series.and_then(|series| series.table.clone()),
        series.and_then(|series| series.measure.clone()),
        owner.and_then(|index| index.source.clone()),
    ];
    cells.map(Option::unwrap_or_default).to_vec()
}

/// A plain table with a row for each missing value, ready to fill in.
pub fn template(lacking: &[Lacking<'_>]) -> Vec<Vec<String>> {
    let of_series = lacking.iter().filter(|entry| entry.series.is_some());
    let rows = of_series.flat_map(|entry| entry.needs.iter().map(move |need| template_row(entry, need, None)));
    std::iter::once(template_headings()).chain(rows).collect()
}

#[cfg(test)]
#[expect(clippy::disallowed_methods, reason = "a test that reads and writes the project's own files")]
mod tests {
    use super::*;
    use crate::base::text::Lang;

    #[test]
    fn the_manual_has_the_catalogue() {
        let row = |entry: &catalogue::Entry| {
            let request = crate::language::model::SeriesRequest {
                name: entry.code.to_owned(),
                table: entry.table.map(str::to_owned),
                ..Default::default()
            };
            let place = genesis::Place::of(&request, entry.frequency).filter(|_| entry.successor.is_none());
            let choices = place
                .iter()
                .flat_map(|place| &place.choices)
                .map(|choice| choice.variable.as_str())
                .collect::<Vec<_>>()
                .join(", ");
            let cells = [
                entry.code.text(),
                entry.title.text().then(entry.successor.map(|code| format!("→ {code}"))),
                entry.measures.usual_role().text(),
                entry
                    .table
                    .map_or("built in".to_owned(), |table| format!("[{table}]({}) {choices}", catalogue::link(table)))
                    .text(),
                entry.base_year.map(|year| year.to_string()).text().then(entry.unit),
                Text::join(entry.known.iter().map(|known| known.words()), "; "),
            ];
            format!("| {} |\n", cells.map(|cell| cell.get(Lang::En).trim().to_owned()).join(" | "))
        };
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/catalogue.md");
        let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        let rule = "|---|---|---|---|---|---|\n";
        let expected = format!(
            "{}{rule}{}",
            page.split(rule).next().unwrap(),
            catalogue::ENTRIES.iter().map(row).collect::<String>()
        );
        if std::env::var_os("UPDATE_SCHEMAS").is_some() {
            return std::fs::write(path, expected).unwrap();
        }
        assert_eq!(page, expected, "run: UPDATE_SCHEMAS=1 cargo test catalogue");
    }
}
