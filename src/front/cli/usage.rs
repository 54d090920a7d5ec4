//! clap's help and errors, in the user's language.

use std::ffi::OsString;

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, ArgAction, CommandFactory, FromArgMatches};

use super::arguments::Arguments;
use super::console::{Console, Stop};
use super::help::{LANG, say};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::keyword::did_you_mean;
use crate::base::text::{Text, quoted, text};

fn localized(command: clap::Command) -> clap::Command {
    let heading = |argument: &Arg| {
        say(if argument.is_positional() { text!("Arguments", "Argumente") } else { text!("Options", "Optionen") })
    };
    let help = Arg::new("help")
        .short('h')
        .long("help")
        .action(ArgAction::Help)
        .help(say(text!("Show this help", "Diese Hilfe zeigen")));
    command
        .disable_help_flag(true)
        .disable_help_subcommand(true)
        .arg(help.help_heading(say(text!("Options", "Optionen"))))
        .subcommand_help_heading(say(text!("Commands", "Befehle")))
        .help_template(format!(
            "{{about}}\n\n{} {{usage}}\n\n{{all-args}}{{after-help}}",
            say(text!("Usage:", "Aufruf:"))
        ))
        .mut_args(|argument| {
            let own = argument.get_help_heading().map_or_else(|| heading(&argument), str::to_owned);
            let takes_values = argument.get_action().takes_values();
            argument.help_heading(own).hide_possible_values(takes_values)
        })
        .mut_subcommands(localized)
}

fn command() -> clap::Command {
    let version = Arg::new("version")
        .short('V')
        .long("version")
        .action(ArgAction::Version)
        .help(say(text!("Show the version", "Die Version zeigen")));
    localized(
        Arguments::command().disable_version_flag(true).arg(version.help_heading(say(text!("Options", "Optionen")))),
    )
}

pub fn completions(shell: clap_complete::Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(), "tariff", &mut script);
    script
}

/// `None` once help or the version has been shown.
pub fn parse(words: &[OsString], console: &Console) -> Result<Option<Arguments>, Stop> {
    LANG.get_or_init(|| console.output.lang);
    match command().try_get_matches_from(words).and_then(|matches| Arguments::from_arg_matches(&matches)) {
        Ok(arguments) => Ok(Some(arguments)),
        Err(error) if matches!(error.kind(), ErrorKind::DisplayHelp | ErrorKind::DisplayVersion) => {
            console.print(error.to_string().as_bytes()).map(|()| None)
        }
        Err(error) if error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => {
            console.tell(&error.to_string());
            Err(explain(&error).into())
        }
        Err(error) => Err(explain(&error).into()),
    }
}

fn explain(error: &clap::Error) -> Diagnostic {
    let context = |kind| error.get(kind).map(ToString::to_string).filter(|words| !words.is_empty());
    let argument = context(ContextKind::InvalidArg).or(context(ContextKind::InvalidSubcommand)).unwrap_or_default();
    let message = match (error.kind(), context(ContextKind::InvalidValue)) {
        (ErrorKind::InvalidSubcommand, _) => {
            text!("There is no command {name}", "Es gibt keinen Befehl {name}", name = quoted(&argument))
        }
        (ErrorKind::UnknownArgument, _) => {
            text!("{name} is not expected here", "{name} wird hier nicht erwartet", name = quoted(&argument))
        }
        (ErrorKind::MissingRequiredArgument, _) => text!("This is missing: {argument}", "Es fehlt: {argument}"),
        (ErrorKind::MissingSubcommand | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand, _) => {
            text!("A command is missing", "Es fehlt ein Befehl")
        }
        (ErrorKind::ArgumentConflict, _) => match context(ContextKind::PriorArg).filter(|other| *other != argument) {
            Some(other) => text!("{argument} does not go with {other}", "{argument} passt nicht zu {other}"),
            None => text!("{argument} is given twice", "{argument} ist doppelt angegeben"),
        },
        (_, Some(value)) => text!(
            "{value} is not possible for {argument}",
            "{value} ist für {argument} nicht möglich",
            value = quoted(&value)
        ),
        (ErrorKind::InvalidValue, None) => text!("{argument} needs a value", "{argument} braucht einen Wert"),
        _ => text!("The call cannot be read", "Der Aufruf ist nicht lesbar"),
    };
    let suggested = [ContextKind::SuggestedArg, ContextKind::SuggestedSubcommand, ContextKind::SuggestedValue]
        .into_iter()
        .find_map(context);
    let possible =
        context(ContextKind::ValidValue).map(|list| text!("Possible here: {list}.", "Möglich ist hier: {list}."));
    let help = suggested
        .as_deref()
        .and_then(|best_last| best_last.rsplit(", ").next())
        .map(did_you_mean)
        .or(possible)
        .or(std::error::Error::source(error).map(Text::verbatim));
    Diagnostic::error(Code::Usage, message).help(help.unwrap_or_else(|| {
        text!("Add --help to see the options and an example.", "Mit --help sehen Sie die Optionen und ein Beispiel.")
    }))
}
