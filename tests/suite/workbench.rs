//! The workbench's guards and its care for files, over HTTP. `tests/browser` tests the page.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::support::{Folder, command};

struct Workbench {
    server: Child,
    host: String,
    token: String,
}

impl Drop for Workbench {
    fn drop(&mut self) {
        _ = (self.server.kill(), self.server.wait());
    }
}

impl Workbench {
    /// For the folder `inside`.
    fn start(folder: &Folder) -> Workbench {
        let mut server = command(&folder.path(""), "serve inside --port 0")
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let address = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let parts: Vec<&str> = address.split('/').collect();
        assert!(parts[2].starts_with("127.0.0.1:"));
        Workbench { server, host: parts[2].to_owned(), token: parts[3].to_owned() }
    }

    fn send(&self, request: &str) -> (u16, String) {
        let (mut stream, mut answer) = (TcpStream::connect(&self.host).unwrap(), String::new());
        stream.write_all(request.replacen("\r\n", "\r\nConnection: close\r\n", 1).as_bytes()).unwrap();
        stream.read_to_string(&mut answer).unwrap();
        (answer[9..12].parse().unwrap(), answer.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn post(&self, route: &str, body: impl ToString) -> (u16, String) {
        let body = body.to_string();
        self.send(&format!(
            "POST /{}/{route} HTTP/1.1\r\nHost: {}\r\nContent-Length: {}\r\n\r\n{body}",
            self.token,
            self.host,
            body.len()
        ))
    }

    fn upload(&self, folder: &str, name: &str, content: &str) -> u16 {
        let about = percent_encoded(&json!({ "folder": folder, "name": name, "replace": false }));
        self.post(&format!("upload/{about}"), content).0
    }
}

fn percent_encoded(value: &Value) -> String {
    value.to_string().bytes().map(|byte| format!("%{byte:02x}")).collect()
}

const TABLE: &str = "series,period,value\nsecret,2025,1\n";

#[test]
fn only_its_own_page_is_answered() {
    let folder = Folder::new();
    let bench = Workbench::start(folder.write("inside/t.tariff", ""));
    let (host, token) = (&bench.host, &bench.token);
    let status = |path: &str, headers: &str| bench.send(&format!("GET {path} HTTP/1.1\r\n{headers}\r\n\r\n")).0;
    assert_eq!(status(&format!("/{token}/"), &format!("Host: {host}\r\nOrigin: http://{host}")), 200);
    assert_eq!(status("/", &format!("Host: {host}")), 403);
    assert_eq!(status("/0123/", &format!("Host: {host}")), 403);
    assert_eq!(status(&format!("/{token}/"), "Host: other.invalid"), 403);
    assert_eq!(status(&format!("/{token}/"), &format!("Host: {host}\r\nOrigin: http://other.invalid")), 403);
    assert_eq!(
        bench.send(&format!("POST /{token}/save HTTP/1.1\r\nHost: {host}\r\nContent-Length: 1000000000000\r\n\r\n")).0,
        413
    );
    assert_eq!(bench.post("open", "{").0, 400);
}

#[test]
fn nothing_outside_the_folder_is_touched() {
    let folder = Folder::new();
    folder
        .write("inside/t.tariff", "")
        .write("inside/.git/x.tariff", "")
        .write("inside/notes.txt", "")
        .write("outside/o.tariff", "")
        .write("outside/o.csv", TABLE);
    let mut ways_out = vec!["../outside".to_owned(), folder.path("outside").display().to_string().replace('\\', "/")];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../outside", folder.path("inside/link")).unwrap();
        std::os::unix::fs::symlink("../outside/o.tariff", folder.path("inside/linked.tariff")).unwrap();
        ways_out.push("link".to_owned());
    }
    let bench = Workbench::start(&folder);
    assert!(bench.post("start", "{}").1.contains("\"files\":[\"t.tariff\"]"));
    for file in ["linked.tariff", ".git/x.tariff", "notes.txt"] {
        assert_eq!(bench.post("open", json!({ "file": file })).0, 400, "{file}");
    }
    for way in ways_out {
        assert_eq!(bench.post("open", json!({ "file": format!("{way}/o.tariff") })).0, 400, "{way}");
        assert_eq!(
            [
                bench.post("new", json!({ "file": format!("{way}/n") })).0,
                bench.upload(&way, "n.csv", TABLE),
                bench.upload(&format!("new/../{way}"), "n.csv", TABLE)
            ],
            [400; 3]
        );
        let choice = json!({ "view": "data", "tariff": 0, "day": "2026-01-01", "from": "", "to": "", "inputs": {} });
        let (_, answer) = bench.post(
            "analyse",
            json!({ "file": "t.tariff", "text": format!("tariff \"T\" {{ data \"{way}\" }}"), "choice": choice }),
        );
        assert!(answer.contains("left alone") && !answer.contains("o.csv"), "{answer}");
    }
    assert_eq!(std::fs::read_dir(folder.path("outside")).unwrap().count(), 2);
    assert_eq!(
        [
            bench.upload("data", "a.csv", TABLE),
            bench.upload("data", "a.csv", TABLE),
            bench.upload("data", "b.csv", "no table"),
            bench.upload("data", "a.sh", TABLE)
        ],
        [200, 409, 400, 400]
    );
}

#[test]
fn saving_keeps_the_encoding_and_spares_a_changed_file() {
    let folder = Folder::new();
    let bench = Workbench::start(folder.write("inside/t.tariff", b"# W\xe4rme\r\n"));
    let opened: Value = serde_json::from_str(&bench.post("open", json!({ "file": "t.tariff" })).1).unwrap();
    assert_eq!(opened["text"], "# Wärme\n");
    let save =
        |text: &str| bench.post("save", json!({ "file": "t.tariff", "text": text, "version": opened["version"] })).0;
    assert_eq!([save("# AP₀\n"), save("# Öl\n"), save("# too late\n")], [400, 200, 409]);
    assert_eq!(std::fs::read(folder.path("inside/t.tariff")).unwrap(), b"# \xd6l\r\n");
}

impl Workbench {
    /// About `t.tariff` with this text.
    fn ask(&self, route: &str, text: &str, mut question: Value) -> Value {
        question["file"] = "t.tariff".into();
        question["text"] = text.into();
        let (status, answer) = self.post(route, question);
        assert_eq!(status, 200, "{route}: {answer}");
        serde_json::from_str(&answer).unwrap()
    }
}

/// Made up: the factor for 2026 is 0.5 + 0.5 × 120/100 = 1.1.
const TWO_TARIFFS: &str = r#"Tarif eins "Eins" {
  Daten "d"
}
Index G { Reihe "g" jährlich
  Rolle Brennstoff Erdgas
  Basis 100
  Wert für J-1 }
Preis AP: ct/kWh {
  Basis 10,00
  Anpassung jährlich zum 1. Januar ab 01.01.2026
  Formel AP0 * (0,5 + 0,5 * G/G0)
  gerundet auf 2 Stellen
}  # Ende

Tarif zwei "Zwei" { }
"#;

#[test]
fn typed_values_give_prices_that_are_recorded_in_the_files_own_words() {
    let folder = Folder::new();
    let bench = Workbench::start(folder.write("inside/t.tariff", TWO_TARIFFS));
    let choice = json!({ "view": "data", "day": "2026-01-01" });
    let lacking = bench.ask("view", TWO_TARIFFS, json!({ "choice": choice }));
    let key = lacking["panel"]["adjustment"]["series"][0]["cells"][0]["key"].as_str().unwrap();
    let entry =
        |typed: &str| json!({ "file": "t.tariff", "text": TWO_TARIFFS, "choice": choice, "values": { key: typed } });
    assert_eq!(
        ["viel", "1,200", "1200", "120.000", "120"].map(|typed| bench.post("enter", entry(typed)).0),
        [400, 400, 409, 200, 400]
    );

    let recorded = bench.ask("publish", TWO_TARIFFS, json!({ "choice": choice }));
    let text = recorded["text"].as_str().unwrap();
    let block = "}  # Ende\n\nveröffentlicht 01.01.2026 bis 31.12.2026 {\n  AP 11,00 brutto 13,09 Brennstoffanteil 100";
    assert!(text.contains(block) && text.ends_with("}\n\nTarif zwei \"Zwei\" { }\n"), "{text}");
    let tested = folder.write("inside/t.tariff", text).json("test inside/t.tariff");
    assert_eq!((tested.status, tested.json()["passed"].as_u64()), (0, Some(2)));
}

#[test]
fn every_series_of_the_catalogue_fits_a_new_contract() {
    let folder = Folder::new();
    let bench = Workbench::start(folder.write("inside/.keep", ""));
    assert_eq!(bench.post("new", json!({ "file": "t", "value": "AP = AP0 x (0.4 + 0.6 G/G0)" })).0, 200);
    let mut text = folder.read("inside/t.tariff");
    let setup = bench.ask("view", &text, json!({ "choice": { "view": "setup" } }));
    let catalogue = setup["panel"]["setup"]["catalogue"].as_array().unwrap();
    assert!(catalogue.len() > 20);
    for code in catalogue.iter().chain(catalogue.first()).map(|entry| entry["value"].as_str().unwrap()) {
        text = bench.ask("series", &text, json!({ "name": "G", "value": code }))["text"].as_str().unwrap().to_owned();
        assert!(text.contains(&format!("series \"{code}\"")) && text.matches("  role ").count() == 1, "{text}");
    }
    assert!(text.contains("mean of 12 months"), "the window went with a statutory series: {text}");
}

#[test]
fn nothing_that_is_removed_replaced_or_renamed_is_lost() {
    let (folder, text) = (Folder::new(), "tariff \"T\" { data \"d\" }");
    folder
        .write("inside/t.tariff", text)
        .write("inside/u.tariff", "")
        .write("inside/d/a.csv", TABLE)
        .write("inside/notes.txt", "");
    let bench = Workbench::start(&folder);
    let status =
        |route: &str, name: &str| bench.post(route, json!({ "file": "t.tariff", "text": text, "name": name })).0;
    for (route, name) in [("move", "u"), ("copy", "u"), ("import", "u"), ("move", "../v"), ("copy", "nul")] {
        assert_eq!(status(route, name), 400, "{route} {name}");
    }
    for (route, name) in
        [("remove", "notes.txt"), ("data-file", "notes.txt"), ("remove", "u.tariff"), ("restore", "d/a.csv")]
    {
        assert_eq!(status(route, name), 400, "{route} {name}");
    }

    let about = percent_encoded(&json!({ "folder": "d", "name": "a.csv", "replace": true }));
    assert_eq!(bench.post(&format!("upload/{about}"), TABLE.replace(",1", ",2")).0, 200);
    let replaced = bench.ask("removed", "", json!({}))[0]["keptAs"].as_str().unwrap().to_owned();
    assert_eq!(
        [status("restore", &replaced), status("remove", "d/a.csv"), status("restore", &replaced)],
        [400, 200, 200]
    );
    assert_eq!(folder.read("inside/d/a.csv"), TABLE);
}

#[test]
fn a_text_goes_where_the_header_expects_it_and_a_lost_file_is_saved_anew() {
    let (folder, text) = (Folder::new(), "tariff \"T\" { text \"own/terms.txt\"\n text \"../out.txt\" }");
    let bench = Workbench::start(folder.write("inside/.keep", ""));
    bench.ask("save", text, json!({}));
    let add = |name: &str| {
        bench.post(
            "add-text",
            format!("{}Made-up terms of supply", json!({ "file": "t.tariff", "text": text, "name": name })),
        )
    };
    assert_eq!(
        [add("terms.txt"), (add("out.txt").0, String::new())],
        [(200, json!({ "text": text }).to_string()), (400, String::new())]
    );
    assert_eq!(
        [folder.read("inside/t.tariff"), folder.read("inside/own/terms.txt")],
        [text, "Made-up terms of supply"]
    );
}

#[test]
fn every_script_of_the_page_is_served() {
    let folder = Folder::new();
    let bench = Workbench::start(folder.write("inside/t.tariff", ""));
    for script in crate::support::files_under(&crate::support::project("src/front/workbench/web"), "js") {
        let name = script.file_name().unwrap().display();
        assert_eq!(
            bench.send(&format!("GET /{}/{name} HTTP/1.1\r\nHost: {}\r\n\r\n", bench.token, bench.host)).0,
            200,
            "{name}"
        );
    }
}

#[test]
fn a_dated_value_can_be_renewed_and_an_odd_one_is_questioned() {
    let text = "tariff \"T\" { data \"d\" }\nindex L: EUR/month { series \"wage\" dated\n value in force }\n\
        price GP: EUR/month { adjusts yearly on 1 Jan\n formula L / 100\n round 2 }";
    let folder = Folder::new();
    folder.write("inside/t.tariff", text).write("inside/u.tariff", text);
    let bench = Workbench::start(folder.write("inside/d/a.csv", "series,period,value\nwage,2024-03-01,3400\n"));
    let choice = json!({ "view": "data", "day": "2026-01-01" });
    let view = || bench.ask("view", text, json!({ "choice": choice })).to_string();
    assert!(view().contains("since 2024-03-01") && view().contains("34.00"), "{}", view());
    let renew = |value: &str| {
        let renewed = json!([{ "index": "L", "since": "2025-06-01", "value": value }]);
        bench.post("enter", json!({ "file": "t.tariff", "text": text, "choice": choice, "renewed": renewed })).0
    };
    assert_eq!([renew("35"), renew("3500")], [409, 200]);
    assert!(view().contains("35.00"));
    assert_eq!(renew("3600"), 400, "a second value for that day");
    let (status, why) = bench.post("remove", json!({ "file": "t.tariff", "text": text, "name": "d/a.csv" }));
    assert!(status == 409 && why.contains("u.tariff"), "{why}");
}

#[test]
fn a_download_says_if_its_what_if_has_not_counted() {
    let text = "tariff \"T\" { }\nindex G { series \"g\" yearly\n base 100 }\nindex W { series \"w\" yearly\n base 100 }\n\
        price AP: ct/kWh { base 10\n adjusts yearly on 1 Jan\n formula AP0 * G/G0 * W/W0\n round 2 }\n\
        published 2026-01-01 to 2026-12-31 { AP 11.00 }";
    let folder = Folder::new();
    let bench = Workbench::start(folder.write("inside/t.tariff", text));
    let choice = json!({ "view": "sheet", "day": "2026-01-01", "whatIfs": { "G": "150" } });
    let download = |format: &str| {
        bench.post("download", json!({ "file": "t.tariff", "text": text, "choice": choice, "value": format }))
    };
    let ((_, page), (status, why)) = (download("html"), download("xlsx"));
    assert!(status == 400 && page.contains(&why) && page.contains("11.00"), "{why}");
}
