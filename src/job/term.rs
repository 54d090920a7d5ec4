//! For a notice received on a day: the earliest end, and the last day to give it.

use std::path::PathBuf;

use crate::base::calendar::{Date, Days};
use crate::base::diagnostic::Finding;
use crate::data::customer::Columns;
use crate::data::table::Row;
use crate::engine::bill::portfolio::row_error;
use crate::engine::prices::Evaluator;
use crate::engine::term::{Outlook, dated_rights, outlook};
use crate::job::support::{Answer, Context, CustomerList, Format, Opened, Outcome};
use crate::language::model::{Givens, Tariff};
use crate::report::term::NoticeDate;
use crate::report::{self, calendar, json};

pub const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Html, Format::Docx, Format::Ics];
pub const LIST_FORMATS: &[Format] =
    &[Format::Text, Format::Json, Format::Html, Format::Docx, Format::Ics, Format::Csv, Format::Xlsx];

pub struct Request {
    pub file: PathBuf,
    pub on: Option<Date>,
    pub list: Option<CustomerList>,
}

pub fn run(context: &Context<'_>, request: &Request) -> Outcome {
    let document = context.compile(&request.file)?;
    let (opened, day) = (context.choose(&document)?, request.on.unwrap_or(context.today));
    let (tariff, output, market, mut problems) = (opened.tariff, &context.output, opened.market(day), Vec::new());
    let notice_date = |id: &str, givens: Givens, columns: &Columns<'_>, row: &Row| {
        let outlook = outlook(tariff, &Evaluator::for_customer(&market, &givens, day), day);
        outlook
            .map(|outlook| NoticeDate::of(id, &outlook))
            .map_err(|failure| row_error(&market, columns, row.line, &failure))
    };
    let listed =
        request.list.as_ref().map(|list| list.each(context, &opened, &mut problems, notice_date)).transpose()?;
    let findings = opened.findings([problems, market.remarks_on_givens(Days::single(day))].concat());
    if let Some(dates) = listed {
        return answer_with(context, request, tariff, &dates, findings);
    }
    let outlook = work_out(&opened, day)?;
    if output.format == Format::Ics {
        return answer_with(context, request, tariff, &[NoticeDate::of("", &outlook)], findings);
    }
    let rights = dated_rights(tariff, &outlook);
    Ok(output.answer(
        findings,
        || report::term::page(tariff, &opened.givens, &outlook, &rights, output.format == Format::Text),
        || json::term::Term::of(&outlook, &rights),
    ))
}

pub fn work_out<'d>(opened: &Opened<'d>, day: Date) -> Outcome<Outlook<'d>> {
    let market = opened.market(day);
    outlook(opened.tariff, &Evaluator::for_customer(&market, &opened.givens, day), day)
        .map_err(|failure| opened.failed(&market, &failure))
}

fn answer_with(
    context: &Context<'_>,
    request: &Request,
    tariff: &Tariff,
    dates: &[NoticeDate],
    findings: Vec<Finding>,
) -> Outcome {
    let (output, day) = (&context.output, request.on.unwrap_or(context.today));
    let by_titles = request.list.as_ref().map(|list| list.wants_titles(output.format)).transpose()? == Some(true);
    Ok(match output.format {
        Format::Ics if dates.is_empty() => return Err([findings, calendar::no_dates().into()].concat()),
        Format::Ics => Answer::file(calendar::notice_dates(tariff, context.now, dates, output.lang), findings),
        Format::Csv | Format::Xlsx => {
            Answer::file(output.table(&report::term::list_rows(dates, by_titles, output.lang))?, findings)
        }
        _ => output.answer(
            findings,
            || report::term::list_page(tariff, day, dates),
            || json::term::NoticeDates::of(dates),
        ),
    })
}
