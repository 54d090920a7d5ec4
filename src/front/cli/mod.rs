//! The command line.
#![expect(clippy::disallowed_methods, reason = "this is the edge of the program")]

mod arguments;
mod console;
mod desktop;
mod flags;
mod help;
mod portfolio;
mod requests;
mod servers;
mod usage;

use std::ffi::OsString;
use std::process::ExitCode;

use arguments::{Arguments, Command, DataCommand};
use console::{Console, Status, Stop};
use requests::Billing;

use super::destatis::Destatis;
use crate::base::budget;
use crate::base::text::{Lang, Text, one_line};
use crate::engine::prices::PriceSource;
use crate::front::files::{self, Commit, Disk};
use crate::job::{self, Answer, Context, DataCache, Folder};

/// Runs the `tariff` program with the process's arguments.
pub fn run() -> ExitCode {
    crate::base::guard::keep_quiet_about_caught_panics();
    let words: Vec<OsString> = std::env::args_os().collect();
    let mut console = Console::before_parsing(&words);
    let Some(target) = desktop::target(&words) else {
        return follow(&words, &mut console).unwrap_or_else(|stop| console.stop(stop)).into();
    };
    let serve = |target: std::path::PathBuf| follow(&["tariff".into(), "serve".into(), target.into()], &mut console);
    let status = target.map_err(Stop::from).and_then(serve).unwrap_or_else(|stop| console.stop(stop));
    desktop::wait_to_be_read(&console);
    status.into()
}

fn follow(words: &[OsString], console: &mut Console) -> Result<Status, Stop> {
    usage::parse(words, console)?.map_or(Ok(Status::Fine), |arguments| carry_out(arguments, console))
}

fn carry_out(Arguments { common, command }: Arguments, console: &mut Console) -> Result<Status, Stop> {
    console.configure(&common, command.formats())?;
    console.output.root = job::display(&std::env::current_dir().unwrap_or_default());
    let (disk, cache) = (Disk::default(), DataCache::default());
    let context = Context {
        data: common.data_options(),
        source: common.prices.unwrap_or(PriceSource::Auto),
        vat_method: common.vat_method,
        tariff: common.tariff,
        assignments: common.set,
        ..Context::new(&disk, &cache, files::now(), console.output.clone())
    };
    // The servers give each request an allowance of its own.
    budget::within(|| dispatch(&context, console, command, common.lang.as_deref().map(Lang::of_locale)))?
}

fn dispatch(
    context: &Context<'_>,
    console: &Console,
    command: Command,
    chosen_lang: Option<Lang>,
) -> Result<Status, Stop> {
    let today = context.today;
    let answer = match command {
        Command::Check(files) => job::check::run(context, &files.paths)?,
        Command::Test(files) => job::test::run(context, &files.paths)?,
        Command::Price(arguments) => job::price::run(context, &arguments.request())?,
        Command::History(arguments) => job::history::run(context, &arguments.request()?)?,
        Command::Bill(arguments) => match arguments.request()? {
            Billing::Single(request) => job::bill::run(context, &request)?,
            Billing::List(request) => return portfolio::bill(context, console, &request),
        },
        Command::Compare(arguments) => job::compare::run(context, &arguments.request()?)?,
        Command::Term(arguments) => job::term::run(context, &arguments.request())?,
        Command::Deadline(arguments) => job::deadline::run(context, &arguments.request())?,
        Command::Review(arguments) => job::review::run(context, &arguments.request(today))?,
        Command::Refund(arguments) => job::refund::run(context, &arguments.request())?,
        Command::Rule(arguments) => job::rule::run(context, arguments.name.as_deref())?,
        Command::Diff(arguments) => {
            let commit =
                arguments.against.as_ref().map(|revision| Commit::find(&arguments.first, revision)).transpose()?;
            job::diff::run(context, &arguments.request(commit.as_ref().map(|commit| commit as &dyn Folder))?)?
        }
        Command::Sheet(arguments) if arguments.letter => job::letter::run(context, &arguments.request())?,
        Command::Sheet(arguments) => job::sheet::run(context, &arguments.request().sheet)?,
        Command::Doc(contract) => job::doc::run(context, &contract.file)?,
        Command::Data(DataCommand::List { paths }) => job::data_list::run(context, &paths)?,
        Command::Data(DataCommand::Show(arguments)) => job::data_show::run(context, &arguments.request())?,
        Command::Data(DataCommand::Needs(arguments)) => {
            console.keep_filled_in_table()?;
            job::data_needs::run(context, &arguments.request(today)?)?
        }
        Command::Data(DataCommand::Fetch(arguments)) => {
            // A revised value is reported only once.
            console.out.as_deref().map(files::WholeFile::create).transpose()?;
            let progress = |line: &Text| console.tell(&format!("{}\n", one_line(line.get(context.output.lang))));
            let request = job::data_fetch::Request { file: arguments.contract.file, on: arguments.on.on };
            job::data_fetch::run(context, &request, &Destatis::new(arguments.server.as_deref(), None, &progress)?)?
        }
        Command::Fmt(arguments) => job::format::run(context, &arguments.request())?,
        Command::New(arguments) => job::new::run(context, &arguments.name, arguments.formula.as_deref())?,
        Command::Proofread(arguments) => job::proofread::run(context, &arguments.request())?,
        Command::Lsp(_) => return servers::language_server(context, chosen_lang),
        Command::Serve(arguments) => return servers::workbench(context, console, &arguments),
        Command::Completions(arguments) => Answer::file(usage::completions(arguments.shell), Vec::new()),
    };
    budget::check(0)?;
    console.show(answer)
}
