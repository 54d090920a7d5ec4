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
        let about = json!({ "folder": folder, "name": name, "replace": false }).to_string();
        self.post(&format!("upload/{}", about.bytes().map(|byte| format!("%{byte:02x}")).collect::<String>()), content)
            .0
    }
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
