//! The command line.

#![expect(clippy::disallowed_methods, reason = "this is the edge of the program")]

mod arguments;
mod bill;
mod check;
mod console;
mod context;
mod customers;
mod data;
mod diff;
mod documents;
mod editing;
mod portfolio;
mod price;
mod review;
mod term;
mod usage;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use console::{Console, Status, Stop};
use context::Context;

/// Runs the `tariff` program with the process's arguments.
pub fn run() -> ExitCode {
    let words: Vec<std::ffi::OsString> = std::env::args_os().collect();
    let mut console = Console::before_parsing(&words);
    let outcome = usage::parse(&words, &console).and_then(|arguments| match arguments {
        Some(Arguments { common, command }) => {
            console.configure(&common, command.formats(&common))?;
            dispatch(&Context::new(common, console.clone()), command)
        }
        None => Ok(Status::Fine),
    });
    outcome.unwrap_or_else(|stop| console.stop(stop)).into()
}

fn dispatch(context: &Context, command: Command) -> Result<Status, Stop> {
    match command {
        Command::Check(files) => check::check(context, &files),
        Command::Test(files) => check::test(context, &files),
        Command::Price(arguments) => price::price(context, &arguments),
        Command::Review(arguments) => review::review(context, &arguments),
        Command::Rule(arguments) => review::rule(context, &arguments),
        Command::Diff(arguments) => diff::diff(context, &arguments),
        Command::Sheet(arguments) => documents::sheet(context, &arguments),
        Command::Doc(contract) => documents::doc(context, &contract),
        Command::Fmt(arguments) => editing::format(context, &arguments),
        Command::New(arguments) => editing::new(context, &arguments),
        Command::Lsp(_) => editing::language_server(context),
        Command::Serve(arguments) => editing::serve(context, &arguments),
        Command::Completions(arguments) => editing::completions(context, &arguments),
        Command::Data(command) => command.run(context),
        Command::Bill(arguments) => bill::bill(context, &arguments),
        Command::Compare(arguments) => bill::compare(context, &arguments),
        Command::Term(arguments) => term::term(context, &arguments),
        Command::Deadline(arguments) => term::deadline(context, &arguments),
        Command::History(arguments) => price::history(context, &arguments),
    }
}
