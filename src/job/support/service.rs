//! Destatis's web service as a job sees it: what is asked, and what its answers mean.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{Text, one_line, text};
use crate::data::series::genesis::Place;
use crate::data::table::web_answer::{self, Status};

const TRIES: u32 = 4;

pub struct Query {
    pub place: Place,
    pub first_year: i32,
}

impl Query {
    /// The form of `data/tablefile`.
    pub fn fields(&self) -> Vec<(String, String)> {
        let year = self.first_year.to_string();
        let fixed = [
            ("name", self.place.table.as_str()),
            ("area", "all"),
            ("format", "ffcsv"),
            ("language", "de"),
            ("compress", "false"),
            ("job", "false"),
            ("quality", "on"),
            ("startyear", &year),
        ];
        let choices = (1..).zip(&self.place.choices).flat_map(|(number, choice)| {
            [
                (format!("classifyingvariable{number}"), choice.variable.clone()),
                (format!("classifyingkey{number}"), choice.key.clone()),
            ]
        });
        fixed.into_iter().map(|(name, value)| (name.to_owned(), value.to_owned())).chain(choices).collect()
    }
}

pub struct Reply {
    pub status: u16,
    pub body: Vec<u8>,
}

/// Why there is no reply.
pub enum Outage {
    NoToken,
    TimedOut,
    CutOff,
    Unreachable(String),
}

pub trait Service {
    fn post(&self, query: &Query) -> Result<Reply, Outage>;

    /// Before a further try; the first is 1.
    fn pause(&self, retry: u32);

    fn tell(&self, progress: &Text);
}

pub enum Refusal {
    /// Destatis has no value for the selection.
    NothingMatches,
    OfThisSeries(Diagnostic),
    /// No other series would fare better.
    OfAll(Diagnostic),
    /// It may pass.
    ForNow(Diagnostic),
}

pub fn failed(message: Text, help: Text) -> Diagnostic {
    Diagnostic::error(Code::FetchFailed, message).help(help)
}

pub fn later() -> Text {
    text!(
        "Try again later, or download by hand what “tariff data needs” names.",
        "Versuchen Sie es später erneut, oder laden Sie von Hand herunter, was „tariff data needs“ nennt."
    )
}

fn get_a_token() -> Text {
    text!(
        "Put the API token of a free account at genesis.destatis.de into the environment variable GENESIS_TOKEN.",
        "Tragen Sie den API-Token eines kostenlosen Kontos bei genesis.destatis.de in die Umgebungsvariable GENESIS_TOKEN ein."
    )
}

fn check_the_way() -> Text {
    text!(
        "Check the address, the connection and, in a company, its proxy (HTTPS_PROXY).",
        "Prüfen Sie die Adresse, die Verbindung und im Firmennetz den Proxy (HTTPS_PROXY)."
    )
}

impl From<Outage> for Refusal {
    fn from(outage: Outage) -> Refusal {
        match outage {
            Outage::NoToken => Refusal::OfAll(failed(
                text!(
                    "Destatis answers only to a token, and none is given",
                    "Destatis antwortet nur mit einem Token, und es ist keiner angegeben"
                ),
                get_a_token(),
            )),
            Outage::TimedOut => Refusal::OfAll(failed(
                text!("Destatis did not answer in time", "Destatis hat nicht rechtzeitig geantwortet"),
                later().then(text!(
                    "GENESIS_TIMEOUT sets the seconds to wait.",
                    "GENESIS_TIMEOUT legt die Wartezeit in Sekunden fest."
                )),
            )),
            Outage::CutOff => {
                Refusal::ForNow(failed(text!("The download was cut off", "Der Download ist abgebrochen"), later()))
            }
            Outage::Unreachable(cause) => Refusal::OfAll(failed(
                text!("Destatis cannot be reached: {cause}", "Destatis ist nicht erreichbar: {cause}"),
                check_the_way(),
            )),
        }
    }
}

fn refusal(http: u16, status: Option<Status>) -> Refusal {
    let words =
        status.as_ref().map_or(format!("HTTP {http}"), |status| one_line(&status.content).chars().take(400).collect());
    let said = text!("Destatis answers: {words}", "Destatis antwortet: {words}");
    let is_about_token = ["nutzer", "passwort", "token", "password", "angemeldet"]
        .iter()
        .any(|word| words.to_lowercase().contains(word));
    match (http, status.map(|status| status.code)) {
        (300..=399, _) => Refusal::OfAll(failed(
            text!(
                "The server points to another address, to which the token is not sent",
                "Der Server verweist auf eine andere Adresse; dorthin wird der Token nicht gesendet"
            ),
            text!("Give the current address with --server.", "Geben Sie die aktuelle Adresse mit --server an."),
        )),
        (_, Some(104)) => Refusal::NothingMatches,
        (429 | 500.., _) | (_, Some(-1 | 6)) => Refusal::ForNow(failed(said, later())),
        (401, _) | (403, Some(_)) | (_, Some(15)) => Refusal::OfAll(failed(
            said,
            text!("The token was not accepted.", "Der Token wurde nicht angenommen.").then(get_a_token()),
        )),
        _ if is_about_token => Refusal::OfAll(failed(said, get_a_token())),
        (_, Some(98)) => Refusal::OfThisSeries(failed(
            said,
            text!(
                "Download the one series by hand; “tariff data needs” says how.",
                "Laden Sie die eine Reihe von Hand herunter; „tariff data needs“ erklärt, wie."
            ),
        )),
        (_, Some(_)) => Refusal::OfThisSeries(failed(
            said,
            text!("Check “table” and “series” in the index.", "Prüfen Sie „table“ und „series“ im Index."),
        )),
        (_, None) => Refusal::OfAll(failed(said, check_the_way())),
    }
}

fn table_in(Reply { status, body }: Reply) -> Result<Vec<u8>, Refusal> {
    let start = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&body).trim_ascii_start();
    match (status, start.first()) {
        (200, Some(b'<')) => Err(Refusal::OfAll(failed(
            text!("The answer is a web page, not data", "Die Antwort ist eine Webseite und enthält keine Daten"),
            text!("Destatis may be under maintenance.", "Möglicherweise wird Destatis gerade gewartet.")
                .then(check_the_way()),
        ))),
        (200, None) => Err(Outage::CutOff.into()),
        (200, Some(first)) if *first != b'{' => Ok(body),
        _ => Err(refusal(status, web_answer::status(start))),
    }
}

/// The table as it came. What may pass is tried a few times.
pub fn download(service: &dyn Service, query: &Query) -> Result<Vec<u8>, Refusal> {
    let ask = || table_in(service.post(query)?);
    for retry in 1..TRIES {
        let outcome = ask();
        let Err(Refusal::ForNow(cause)) = &outcome else { return outcome };
        service.tell(&cause.message.sentence().then(text!("Trying again …", "Neuer Versuch …")));
        service.pause(retry);
    }
    ask()
}
