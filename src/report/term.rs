//! Term, notice dates and deadlines.

use super::page::{Align, Block, Page, RowStyle, Table};
use crate::base::calendar::Date;
use crate::base::text::{Lang, Localize, Text, text};
use crate::engine::term::{Counted, DatedRight, Outlook, Stage};
use crate::language::model::{Counting, Givens, Right, Setting, Tariff, Variable};
use crate::language::phrase;

fn stage_name(stage: &Stage) -> Text {
    match stage.renewal {
        0 if stage.days.end().is_none() => text!("Indefinite", "Unbefristet"),
        0 => text!("Initial term", "Erstlaufzeit"),
        number => text!("Renewal {number}", "{number}. Verlängerung"),
    }
}

/// The values that were given, by their titles.
pub fn entered(tariff: &Tariff, givens: &Givens) -> Vec<(Text, Text)> {
    let fact = |setting: &Setting| {
        let Variable::Input(id) = setting.variable else { return None };
        let title = tariff[id].head.title_or_name().text().then(setting.days.text().bracketed());
        Some((title, tariff[id].kind.type_of(id).show(&setting.value, tariff)))
    };
    givens.all().iter().filter_map(fact).collect()
}

/// A terminal gets the deadlines' names, which `tariff deadline` asks for.
pub fn page(
    tariff: &Tariff,
    givens: &Givens,
    outlook: &Outlook<'_>,
    dated: &[DatedRight<'_>],
    with_names: bool,
) -> Page {
    let Outlook { term, day, earliest_end, notice_by, .. } = outlook;
    let mut page = Page::about(tariff, text!("Notice received on {day}", "Kündigung mit Zugang am {day}", day));
    let by_itself = if earliest_end < day {
        text!("none: the contract has ended", "keiner: Der Vertrag ist beendet")
    } else {
        text!("none: the contract ends by itself", "keiner: Der Vertrag endet von selbst")
    };
    page.push(Block::Facts(vec![
        (text!("Earliest end", "Frühestes Vertragsende"), earliest_end.text()),
        (
            text!("Last day for that notice", "Letzter Tag für diese Kündigung"),
            notice_by.map_or(by_itself, |date| date.with_weekday()),
        ),
    ]));
    if notice_by.is_some() {
        page.remark(text!(
            "The notice must arrive by then, in writing (§ 32 Abs. 6 AVBFernwärmeV). The day does not move for a weekend or holiday (BGH, 17.2.2005, III ZR 172/04).",
            "Die Kündigung muss bis dahin schriftlich zugehen (§ 32 Abs. 6 AVBFernwärmeV). Wochenende und Feiertage verschieben den Tag nicht (BGH, 17.2.2005, III ZR 172/04)."
        ));
    }
    page.push(Block::Section(text!("Term", "Laufzeit"), term.head.notes.clause.clone()));
    page.push(Block::Facts(entered(tariff, givens)));
    page.say(
        phrase::term(tariff, term).then(text!("(Counted under §§ 187, 188 BGB.)", "(Berechnet nach §§ 187, 188 BGB.)")),
    );
    term.head.notes.assumptions.iter().for_each(|assumption| page.push(Block::Assumption(assumption.why.text())));
    page.table(stages(outlook));
    page.section(text!("Other deadlines", "Weitere Fristen"));
    page.table(rights(dated, with_names));
    page
}

fn stages(outlook: &Outlook<'_>) -> Table {
    let Outlook { day, earliest_end, .. } = outlook;
    let mut stages = Table::new(
        [
            text!("Stage", "Abschnitt"),
            text!("Period", "Zeitraum"),
            text!("Notice by", "Kündigung bis"),
            text!("Note", "Hinweis"),
        ]
        .map(|heading| (heading, Align::Left)),
    );
    for stage in outlook.stages.iter().filter(|stage| stage.days.last.is_supported() || stage.renewal == 0) {
        let is_earliest = stage.days.last == *earliest_end;
        let notes = [
            stage.days.contains(*day).then(|| text!("running", "läuft")),
            stage.notice_by.is_some_and(|by| by < *day).then(|| text!("too late for this end", "dafür ist es zu spät")),
            is_earliest.then(|| text!("earliest end", "frühestes Ende")),
        ];
        stages.add(
            if is_earliest { RowStyle::Total } else { RowStyle::Plain },
            [stage_name(stage), stage.days.text(), stage.notice_by.text(), Text::join(notes, ", ")],
        );
    }
    stages
}

/// Only a deadline whose start is known gets a date.
fn rights(dated: &[DatedRight<'_>], with_names: bool) -> Table {
    let mut table = Table::new(
        [text!("Deadline", "Frist"), text!("Date", "Termin"), text!("Source", "Grundlage")]
            .map(|heading| (heading, Align::Left)),
    );
    for DatedRight { right, from, date } in dated {
        let (head, is_dated) = (&right.deadline.head, right.deadline.counts_from_end_of_term);
        let date = match right.excluded_by {
            Some(exclusion) => text!("excluded", "ausgeschlossen").then(exclusion.head.notes.clause.text().bracketed()),
            None => date.filter(|_| is_dated).text(),
        };
        let start = is_dated
            .then(|| text!("Counted from the end on {from}.", "Gerechnet ab dem Vertragsende am {from}.", from));
        table.row([right.title.then(with_names.then(|| head.name.text().bracketed())), date, head.notes.clause.text()]);
        table.add(
            RowStyle::Note,
            [phrase::deadline(&right.deadline).sentence().then(start).then(right.remark.sentence())],
        );
    }
    table
}

pub fn deadline_page(tariff: &Tariff, right: &Right<'_>, from: Date, counted: &Counted) -> Page {
    let mut page = Page::about(tariff, right.title.labelling(counted.date.with_weekday()));
    let deadline = &right.deadline;
    let statute = match (deadline.counting, deadline.next_working_day) {
        (Counting::After(..), true) => "§§ 187, 188, 193 BGB",
        (Counting::After(..) | Counting::Before(_), _) => "§§ 187, 188 BGB",
        (_, true) => "§ 193 BGB",
        _ => "",
    };
    page.push(Block::Facts(vec![
        (
            text!("Counted from", "Gerechnet ab"),
            from.with_weekday().then(
                deadline
                    .counts_from_end_of_term
                    .then(|| text!("(taken as the end of the term)", "(als Ende der Laufzeit verstanden)")),
            ),
        ),
        (text!("Rule", "Regel"), phrase::deadline(deadline)),
        (text!("The period runs out", "Die Frist läuft ab am"), counted.runs_out.map(Date::with_weekday).text()),
        (
            text!("No working days", "Keine Werktage"),
            Text::join(counted.skipped.iter().map(|(day, why)| day.text().then(why.bracketed())), ", "),
        ),
        (text!("Source", "Grundlage"), Text::join([deadline.head.notes.clause.text(), statute.text()], "; ")),
        (text!("Note", "Hinweis"), right.remark.clone()),
    ]));
    deadline.head.notes.assumptions.iter().for_each(|assumption| page.push(Block::Assumption(assumption.why.text())));
    page
}

/// One customer's next chance to give notice.
pub struct NoticeDate {
    /// Empty where there is only one customer.
    pub id: String,
    pub earliest_end: Date,
    pub notice_by: Option<Date>,
    pub clause: Option<String>,
}

impl NoticeDate {
    pub fn of(id: &str, outlook: &Outlook<'_>) -> NoticeDate {
        NoticeDate {
            id: id.to_owned(),
            earliest_end: outlook.earliest_end,
            notice_by: outlook.notice_by,
            clause: outlook.term.head.notes.clause.clone(),
        }
    }
}

pub fn list_page(tariff: &Tariff, day: Date, dates: &[NoticeDate]) -> Page {
    let mut page =
        Page::about(tariff, text!("Next notice dates as of {day}", "Nächste Kündigungstermine, Stand {day}", day));
    let mut table = Table::new(
        [
            text!("Customer", "Kunde"),
            text!("Notice by", "Kündigung bis"),
            text!("Earliest end", "Frühestes Ende"),
            text!("Clause", "Grundlage"),
        ]
        .map(|heading| (heading, Align::Left)),
    );
    let mut soonest_first: Vec<&NoticeDate> = dates.iter().collect();
    soonest_first.sort_by_key(|date| date.notice_by.unwrap_or(Date::LATEST));
    soonest_first.into_iter().for_each(|date| {
        table.row([date.id.text(), date.notice_by.text(), date.earliest_end.text(), date.clause.text()])
    });
    page.table(table);
    page
}

/// In the list's order.
pub fn list_rows(dates: &[NoticeDate], by_titles: bool, lang: Lang) -> Vec<Vec<String>> {
    let titles = lang.pick(["Customer", "Earliest end", "Notice by"], ["Kunde", "Frühestes Ende", "Kündigung bis"]);
    let headings = if by_titles { titles } else { ["id", "earliest_end", "notice_by"] };
    let rows =
        dates.iter().map(|date| vec![date.id.clone(), date.earliest_end.localize(lang), date.notice_by.localize(lang)]);
    std::iter::once(headings.map(str::to_owned).to_vec()).chain(rows).collect()
}
