//! The language server, over real standard input and output.

use std::io::BufReader;
use std::process::{Child, ChildStdout, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::support::{command, project};

const URI: &str = "file:///made%20up/t.tariff";
const TEXT: &str = "tariff \"Made up\" { }\r\nindex Öl₂ \"🔥 Heizöl\" { values { 1950-01-01: 110 }\r\n base 100 }\r\nprice AP \"🔥\": ct/kWh {\r\n  clause \"§ 4\"\r\n  base 10\r\n  adjusts yearly on 1 Jan\r\n  formula AP₀ * Öl₂/Öl₂₀\r\n  round 2\r\n}\r\nlet x \"🔥ä\" = 2 * AP\r\ncharge AP2 = 3 EUR\r\n";

struct Editor {
    server: Child,
    answers: BufReader<ChildStdout>,
}

impl Editor {
    fn start() -> Editor {
        let mut server = command(&project(""), "lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut editor = Editor { answers: BufReader::new(server.stdout.take().unwrap()), server };
        assert_eq!(
            editor.ask("initialize", json!({ "capabilities": {}, "locale": "de" }))["result"]["capabilities"]["hoverProvider"],
            true
        );
        editor.tell("initialized", json!({}));
        editor
    }

    fn tell(&mut self, method: &str, parameters: Value) {
        Message::from(Notification::new(method.to_owned(), parameters))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
    }

    fn hear(&mut self) -> Value {
        serde_json::to_value(Message::read(&mut self.answers).unwrap().unwrap()).unwrap()
    }

    fn ask(&mut self, method: &str, parameters: Value) -> Value {
        Message::from(Request::new(1.into(), method.to_owned(), parameters))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
        self.hear()
    }

    fn open(&mut self, text: &str) -> Value {
        self.tell(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": URI, "languageId": "tariff", "version": 1, "text": text } }),
        );
        self.hear()["params"]["diagnostics"].clone()
    }

    /// With the parameters of every request at once.
    fn at(&mut self, method: &str, line: u32, character: u32, new_name: &str) -> Value {
        let position = json!({ "line": line, "character": character });
        let parameters = json!({
            "textDocument": { "uri": URI }, "position": position, "range": { "start": position, "end": position }, "newName": new_name,
            "context": { "diagnostics": [], "triggerKind": 1 }, "options": { "tabSize": 2, "insertSpaces": true },
        });
        let answer = self.ask(&format!("textDocument/{method}"), parameters);
        answer.get("result").unwrap_or(&answer["error"]).clone()
    }

    fn quit(mut self) {
        self.ask("shutdown", Value::Null);
        self.tell("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

fn place(range: &Value) -> [u64; 3] {
    [&range["start"]["line"], &range["start"]["character"], &range["end"]["character"]]
        .map(|number| number.as_u64().unwrap())
}

#[test]
fn findings_hover_and_rename_have_the_right_places() {
    let mut editor = Editor::start();
    let findings = editor.open(TEXT);
    assert!(findings.as_array().unwrap().iter().any(|finding| finding["code"] == "role-missing"), "{findings}");
    let hover = editor.at("hover", 10, 19, "");
    let words = hover["contents"]["value"].as_str().unwrap();
    assert!(
        place(&hover["range"]) == [10, 18, 20] && words.contains("Fundstelle: § 4") && words.contains("11,00 ct/kWh"),
        "{hover}"
    );
    assert_eq!(place(&editor.at("definition", 7, 21, "")["range"]), [1, 6, 9]);
    let edits = editor.at("rename", 7, 17, "HEL")["changes"][URI].clone();
    assert_eq!(
        edits.as_array().unwrap().iter().map(|edit| place(&edit["range"])).collect::<Vec<_>>(),
        [[1, 6, 9], [7, 16, 19], [7, 20, 23]]
    );
    assert!(editor.at("rename", 7, 17, "AP")["message"].as_str().unwrap().contains("vergeben"));
    assert!(editor.at("rename", 7, 17, "then")["message"].is_string());
    assert!(editor.at("formatting", 0, 0, "")[0]["newText"].as_str().unwrap().contains("  base 100\r\n}"));
    editor.quit();
}

#[test]
fn it_keeps_working_in_a_broken_file() {
    let mut editor = Editor::start();
    editor.open(TEXT);
    let change = json!({ "range": { "start": { "line": 10, "character": 18 }, "end": { "line": 10, "character": 20 } }, "text": "Ap\r\nprice B: ct/kWh {\r\n  ro" });
    editor.tell(
        "textDocument/didChange",
        json!({ "textDocument": { "uri": URI, "version": 2 }, "contentChanges": [change] }),
    );
    let findings = editor.hear()["params"]["diagnostics"].clone();
    assert!(
        findings
            .as_array()
            .unwrap()
            .iter()
            .any(|finding| finding["code"] == "unknown-name" && place(&finding["range"]) == [10, 18, 20]),
        "{findings}"
    );
    assert_eq!(editor.at("codeAction", 10, 19, "")[0]["edit"]["changes"][URI][0]["newText"], "AP");
    let mut offers = |line, character, word: &str| {
        editor.at("completion", line, character, "").as_array().unwrap().iter().any(|item| item["label"] == word)
    };
    assert!(offers(12, 4, "round") && !offers(12, 4, "role") && offers(7, 17, "Öl₂₀") && offers(11, 10, "EUR"));
    assert_eq!(editor.at("documentSymbol", 0, 0, "")[4]["name"], "B");
    assert_eq!(editor.at("formatting", 0, 0, ""), Value::Null);
    assert_eq!(editor.at("hover", 999, 999, ""), Value::Null);
    assert_eq!(editor.ask("textDocument/hover", json!(7))["error"]["code"], -32602);
    editor.quit();
}
