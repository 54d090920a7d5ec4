//! `data fetch` against a stand-in for Destatis on loopback. All values are made up.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Cursor, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

use crate::support::{Folder, Run, command, files_under};

const TOKEN: &str = "made-up-token-0815";
const CONTRACT: &str = "\
index W {\nseries \"CC13-77\" monthly\nbase 100 (2020 = 100) over 2021-01 to 2021-12\nmean of 2 months lag 1 month\n}
index G {\nseries \"GP19-352227\" monthly\nbase 100 (2021 = 100)\nmean of 2 months lag 1 month\n}
index X { series \"exchange\" dated }
price AP: ct/kWh {\nbase 10\nadjusts monthly\nformula AP0 * (W/W0 + G/G0) / 2\nround 2\n}
price XP: ct/kWh {\nadjusts monthly\nformula X * 1 ct/kWh\nround 2\n}";

#[derive(Default)]
struct State {
    /// Whole HTTP answers that come before the usual ones. An empty one never comes.
    faults: VecDeque<Vec<u8>>,
    /// Of gas in November 2025, in place of 140.
    revised: Option<u32>,
    forms: Vec<String>,
}

#[derive(Clone)]
struct StandIn {
    port: u16,
    state: Arc<Mutex<State>>,
}

fn answer(status: u16, body: impl AsRef<[u8]>) -> Vec<u8> {
    let body = body.as_ref();
    let head = format!(
        "HTTP/1.1 {status} X\r\nContent-Length: {}\r\nLocation: http://127.0.0.1:9/\r\nConnection: close\r\n\r\n",
        body.len()
    );
    [head.as_bytes(), body].concat()
}

fn status(http: u16, code: i32, words: &str) -> Vec<u8> {
    answer(http, format!(r#"{{"Status": {{"Code": {code}, "Content": "{words}"}}}}"#))
}

/// Up to November 2025.
fn zipped_table(form: &str, revised: Option<u32>) -> Vec<u8> {
    let field = |name: &str| form.split('&').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('=')).unwrap();
    let (variable, key, statistic) =
        (field("classifyingvariable1"), field("classifyingkey1"), field("name").get(..5).unwrap());
    let (level, base) = if (variable, key) == ("CC13B1", "CC13-77") { (120, 2020) } else { (140, 2021) };
    let mut table = "statistics_code;statistics_label;time_code;time_label;time;1_variable_code;1_variable_label;1_variable_attribute_code;\
        1_variable_attribute_label;2_variable_code;2_variable_label;2_variable_attribute_code;2_variable_attribute_label;value;value_unit;\
        value_variable_code;value_variable_label;value_q\n".to_owned();
    for (year, month) in
        (field("startyear").parse().unwrap()..=2025).flat_map(|year| (1..=12).map(move |month| (year, month)))
    {
        let value = match (year, month) {
            (2025, 12) => "...".to_owned(),
            (2025, 11) if base == 2021 => format!("{},0", revised.unwrap_or(level)),
            _ => format!("{level},0"),
        };
        table += &format!(
            "{statistic};Erfunden;JAHR;Jahr;{year};MONAT;Monate;MONAT{month:02};M;{variable};V;{key};Erfunden;{value};{base}=100;PREIS1;Index;e\n"
        );
    }
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("flat.csv", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(table.as_bytes()).unwrap();
    archive.finish().unwrap().into_inner()
}

impl StandIn {
    fn start() -> StandIn {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let stand_in = StandIn { port: listener.local_addr().unwrap().port(), state: Arc::default() };
        let server = stand_in.clone();
        std::thread::spawn(move || listener.incoming().for_each(|stream| server.serve(stream.unwrap())));
        stand_in
    }

    fn serve(&self, stream: TcpStream) {
        let mut reader = BufReader::new(stream);
        let head: Vec<String> =
            reader.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
        assert_eq!(head[0], "POST /rest/2020/data/tablefile HTTP/1.1");
        let header = |name: &str| {
            head.iter().find_map(|line| Some(line.to_lowercase().strip_prefix(name)?.trim().to_owned())).unwrap()
        };
        let mut form = String::new();
        reader.by_ref().take(header("content-length:").parse().unwrap()).read_to_string(&mut form).unwrap();
        let (mut state, token) = (self.state.lock().unwrap(), header("username:"));
        let reply = match state.faults.pop_front() {
            Some(fault) => fault,
            None if token != TOKEN => status(401, 15, &format!("Unbekannt: {token}")),
            None => answer(200, zipped_table(&form, state.revised)),
        };
        state.forms.push(form);
        drop(state);
        _ = if reply.is_empty() { reader.read(&mut [0]).map(drop) } else { reader.get_mut().write_all(&reply) };
    }

    fn fetch(&self, folder: &Folder, day: &str, token: &str) -> Run {
        let call = format!("data fetch t.tariff --on {day} --server http://127.0.0.1:{}/rest/2020", self.port);
        let patience = if self.state.lock().unwrap().faults.contains(&Vec::new()) { "1" } else { "60" };
        let output = command(&folder.path(""), &call)
            .env("GENESIS_TOKEN", token)
            .env("GENESIS_TIMEOUT", patience)
            .output()
            .unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(token.is_empty() || !format!("{stdout}{stderr}").contains(token));
        Run { status: output.status.code().unwrap(), stdout, stderr }
    }
}

fn stored(folder: &Folder) -> usize {
    files_under(&folder.path("data"), "").len()
}

#[test]
fn an_empty_folder_is_filled_and_a_revision_is_named() {
    let (server, folder) = (StandIn::start(), Folder::with_tariff(CONTRACT));
    let first = server.fetch(&folder, "2026-01-01", TOKEN);
    assert!(
        first.status == 0 && first.stdout.contains("Must come from elsewhere: X"),
        "{}{}",
        first.stdout,
        first.stderr
    );
    assert!(server.state.lock().unwrap().forms[0].contains("startyear=2021"));
    assert_eq!(folder.price_on("2026-01-01").net("AP"), "13.00");

    let second = server.fetch(&folder, "2026-02-01", TOKEN);
    assert!(second.stdout.contains("Destatis has not published this yet: W"), "{}", second.stdout);
    assert_eq!(stored(&folder), 2);

    server.state.lock().unwrap().revised = Some(144);
    let third = server.fetch(&folder, "2026-01-01", TOKEN);
    assert!(
        third.stderr.contains("140.0 → 144.0") && third.stdout.contains("13.00 ct/kWh → 13.10 ct/kWh"),
        "{}{}",
        third.stdout,
        third.stderr
    );
    insta::with_settings!({ snapshot_path => "../inputs/files", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("value-revised", third.stderr);
    });
    assert_eq!((folder.price_on("2026-01-01").net("AP").as_str(), stored(&folder)), ("13.10", 3));
}

#[test]
fn each_failure_says_what_to_do_and_stores_nothing() {
    let whole =
        zipped_table("name=61111-0006&startyear=2021&classifyingvariable1=CC13B1&classifyingkey1=CC13-77", None);
    let cases = [
        ("", vec![], "GENESIS_TOKEN"),
        ("another-token", vec![], "not accepted"),
        (TOKEN, vec![status(200, 90, "Keine Tabelle"); 2], "Keine Tabelle"),
        (TOKEN, vec![status(200, 104, "Nichts"); 2], "has no values"),
        (TOKEN, vec![answer(200, "<html>Wartung</html>")], "web page"),
        (TOKEN, vec![answer(200, &whole[..whole.len() / 2]); 2], "damaged"),
        (TOKEN, vec![answer(307, "")], "another address"),
        (TOKEN, vec![Vec::new()], "in time"),
        (TOKEN, vec![answer(500, ""); 4], "HTTP 500"),
    ];
    for (token, faults, words) in cases {
        let (server, folder) = (StandIn::start(), Folder::with_tariff(CONTRACT));
        server.state.lock().unwrap().faults = faults.into();
        let run = server.fetch(&folder, "2026-01-01", token);
        assert!(run.status == 2 && run.stderr.contains(words) && stored(&folder) == 0, "{words}: {}", run.stderr);
    }
}

#[test]
fn an_overloaded_server_is_asked_again() {
    let (server, folder) = (StandIn::start(), Folder::with_tariff(CONTRACT));
    server.state.lock().unwrap().faults = [status(200, 6, "Zu viele Anfragen")].into();
    assert_eq!((server.fetch(&folder, "2026-01-01", TOKEN).status, stored(&folder)), (0, 2));
}

#[test]
fn a_download_that_contradicts_the_users_table_leaves_it_in_force() {
    let (server, folder) = (StandIn::start(), Folder::with_tariff(CONTRACT));
    folder.write("data/own.csv", "series,period,value\nCC13-77,2025-10,121\n");
    assert!(server.fetch(&folder, "2026-01-01", TOKEN).stderr.contains("two values"));
    assert!(!folder.price_on("2026-01-01").codes().contains(&"data-conflict".to_owned()));
}
