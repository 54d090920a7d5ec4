//! Downloads what Destatis has of the index values that a tariff lacks.

use std::path::{Path, PathBuf};

use super::support::downloads::{Download, Shelf};
use super::support::service::{self, Query, Refusal, Service, failed};
use super::{Context, Opened, Outcome, display};
use crate::audit::needs::{Lacking, needs};
use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::{Code, Diagnostic, Finding};
use crate::base::text::{Localize, Text, quoted, text};
use crate::data::series::genesis::Place;
use crate::engine::prices::{Evaluator, Market, PriceSource, history};
use crate::language::catalogue;
use crate::language::model::{Index, IndexId, Tariff};
use crate::report::fetch::{Fetched, Moved, Summary};
use crate::report::json;

pub struct Request {
    pub file: PathBuf,
    pub on: Option<Date>,
}

/// One download, for all indices that it serves.
struct Errand<'t> {
    query: Query,
    indices: Vec<&'t Index>,
}

pub fn run(context: &Context<'_>, request: &Request, service: &dyn Service) -> Outcome {
    let document = context.compile(&request.file)?;
    let before = context.open(&document, &request.file).map_err(advise_removal)?;
    let day = request.on.unwrap_or(context.today);
    before.check_in_force(day)?;
    let tariff = before.tariff;
    let shelf =
        Shelf { folder: context.folder, directory: data_folder(context, tariff, &request.file)?, today: context.today };
    let (fetched, mut problems) = carry_out(&errands(&before, &shelf, day), &before, &shelf, service);
    let after = context.open(&document, &request.file)?;
    let failure = needs(tariff, &after.loaded.data, &after.givens, Days::single(day));
    let first_revised = fetched.iter().flat_map(|own| &own.revisions).map(|revision| revision.period.days.first).min();
    let moved = first_revised
        .map(|first| moved_prices(&before, &after, Days { first: first.min(day), last: day }))
        .unwrap_or_default();
    let summary =
        Summary { tariff, day, today: context.today, fetched, moved, lacking: Lacking::all(tariff, &failure) };
    problems.extend(summary.warnings().into_iter().chain(failure.errors().to_vec()));
    let output = &context.output;
    let mut findings = after.findings(problems);
    // The first download that succeeds creates the folder.
    findings.retain(|finding| finding.diagnostic.code != Code::Unreadable || finding.diagnostic.is_error());
    Ok(output.answer(findings, || summary.page(), || json::data::Fetch::of(&summary, output.lang)))
}

/// Whether a download would contradict a damaged file cannot be known.
fn advise_removal(mut findings: Vec<Finding>) -> Vec<Finding> {
    for finding in findings.iter_mut().filter(|finding| finding.file().is_some_and(|file| file.contains("destatis_"))) {
        finding.diagnostic.help =
            Some(text!("Remove this file, and fetch again.", "Entfernen Sie diese Datei, und rufen Sie erneut ab."));
    }
    findings
}

fn data_folder(context: &Context<'_>, tariff: &Tariff, file: &Path) -> Result<PathBuf, Diagnostic> {
    let is_folder = |path: &PathBuf| {
        context.folder.is_directory(path) || (!context.folder.exists(path) && path.extension().is_none())
    };
    let folder = context.data.paths_of(tariff, file).into_iter().find(is_folder).ok_or_else(|| {
        let message = text!(
            "The tariff names no folder to keep downloads in",
            "Der Tarif nennt keinen Ordner, in dem sich Downloads ablegen lassen"
        );
        Diagnostic::error(Code::Usage, message)
            .help(text!("Add to its header: data \"data\"", "Ergänzen Sie im Kopf: data \"daten\""))
    })?;
    let nearest = folder.ancestors().find(|path| context.folder.exists(path));
    nearest.map_or(Ok(()), |path| context.folder.admit(path)).map(|()| folder.clone())
}

/// What is missing, and what was downloaded before and may have been revised since.
fn errands<'t>(opened: &Opened<'t>, shelf: &Shelf<'_>, day: Date) -> Vec<Errand<'t>> {
    let (tariff, data, market) = (opened.tariff, &opened.loaded.data, opened.real_market());
    let (failure, mut errands) = (needs(tariff, data, &opened.givens, Days::single(day)), Vec::<Errand<'t>>::new());
    let errand = |id: IndexId| {
        let index = &tariff[id];
        let series = index
            .series
            .as_ref()
            .filter(|series| index.values.is_empty() && catalogue::successor(&series.name).is_none())?;
        let (place, base) = (Place::of(series, index.frequency)?, index.bases().filter_map(|base| base.over).min());
        // The year before is for fuel's share of the change.
        let missing =
            failure.needs().get(&id).and_then(|needs| needs.iter().map(|need| need.period.days.first.year() - 1).min());
        let earlier = shelf.first_year(&place, data);
        let lacks_base = base.is_some() && market.indices.series(id).is_ok_and(|merged| merged.parts.is_empty());
        let first_year = [missing, earlier, base.map(|base| base.first.year())].into_iter().flatten().min();
        Some(Errand {
            query: Query { place, first_year: first_year.filter(|_| missing.or(earlier).is_some() || lacks_base)? },
            indices: vec![index],
        })
    };
    for new in tariff.index_ids().filter_map(errand) {
        match errands.iter_mut().find(|known| known.query.place == new.query.place) {
            Some(known) => {
                known.query.first_year = known.query.first_year.min(new.query.first_year);
                known.indices.extend(new.indices);
            }
            None => errands.push(new),
        }
    }
    errands
}

fn carry_out(
    errands: &[Errand<'_>],
    opened: &Opened<'_>,
    shelf: &Shelf<'_>,
    service: &dyn Service,
) -> (Vec<Fetched>, Vec<Diagnostic>) {
    let (mut fetched, mut problems, all) = (Vec::new(), Vec::new(), errands.len());
    for (number, errand) in (1..).zip(errands) {
        let Some((index, series)) = errand.indices.first().and_then(|index| Some((index, index.series.as_ref()?)))
        else {
            continue;
        };
        let (name, table) = (&series.name, &errand.query.place.table);
        service.tell(&text!(
            "Asking for {name} in table {table} ({number} of {all}) …",
            "{name} wird aus Tabelle {table} abgerufen ({number} von {all}) …"
        ));
        let here = |error: Diagnostic| {
            if error.code == Code::FetchFailed { error.at(series.span).about(&index.head.name) } else { error }
        };
        match fetch(errand, opened, shelf, service) {
            Ok(own) => fetched.push(Fetched { series: name.clone(), ..own }),
            Err(Refusal::NothingMatches) => problems.push(here(nothing_matches(name, errand))),
            Err(Refusal::OfThisSeries(error)) => problems.push(here(error)),
            Err(Refusal::OfAll(error) | Refusal::ForNow(error)) => {
                problems.push(error);
                break;
            }
        }
    }
    (fetched, problems)
}

fn fetch(
    errand: &Errand<'_>,
    opened: &Opened<'_>,
    shelf: &Shelf<'_>,
    service: &dyn Service,
) -> Result<Fetched, Refusal> {
    let download = Download::read(service::download(service, &errand.query)?).map_err(Refusal::OfThisSeries)?;
    if !errand.indices.iter().flat_map(|index| &index.series).any(|series| download.holds(series)) {
        let message = text!(
            "The download has other series than the index names: {names}",
            "Der Download enthält andere Reihen, als der Index nennt: {names}",
            names = download.series_names().join("; ")
        );
        let help = text!("Check “series” and “measure”.", "Prüfen Sie „series“ und „measure“.");
        return Err(Refusal::OfThisSeries(failed(message, help)));
    }
    let stored = shelf
        .store(&errand.query.place, &download, &errand.indices, &opened.loaded.data)
        .map_err(Refusal::OfThisSeries)?;
    Ok(Fetched {
        series: String::new(),
        indices: errand.indices.iter().map(|index| index.head.name.clone()).collect(),
        file: stored.file.as_deref().map(display),
        kept_aside: stored.kept_aside.as_deref().map(display),
        new: stored.new,
        revisions: stored.revisions,
    })
}

fn nothing_matches(name: &str, Errand { query, .. }: &Errand<'_>) -> Diagnostic {
    let message = text!(
        "Destatis has no values for {name} in table {table} from {year} on",
        "Destatis hat in Tabelle {table} ab {year} keine Werte für {name}",
        name = quoted(name),
        table = query.place.table,
        year = Text::verbatim(query.first_year)
    );
    let help = text!("Check the code, the table and the day.", "Prüfen Sie Code, Tabelle und Tag.");
    failed(message, help.then(catalogue::nearest(name).map(catalogue::did_you_mean)))
}

fn moved_prices(before: &Opened<'_>, after: &Opened<'_>, days: Days) -> Vec<Moved> {
    let [old, new] =
        [before, after].map(|opened| Market::new(opened.tariff, &opened.loaded.data, PriceSource::Computed));
    let (tariff, mut moved) = (after.tariff, Vec::new());
    for entry in tariff.price_ids().flat_map(|price| history(&old, &before.givens, price, days)) {
        let day = entry.days.within(days).first;
        let now = Evaluator::for_customer(&new, &after.givens, day).price(entry.price, day).ok();
        let Ok(was) = entry.quote else { continue };
        for (row, _) in was.value.priced_rows() {
            let name =
                Text::join([tariff[entry.price].head.caption().text(), was.value.version(tariff).row_label(row)], ", ");
            let (old, new) = (was.value.net(tariff, row), now.as_ref().and_then(|now| now.net(tariff, row)));
            moved.extend(old.filter(|old| Some(old) != new.as_ref()).map(|old| Moved {
                name,
                days: entry.days,
                old,
                new,
            }));
        }
    }
    moved
}
