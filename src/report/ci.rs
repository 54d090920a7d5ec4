//! Findings in the forms that CI systems read.

use std::collections::{BTreeSet, HashMap};

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use serde_json::{Value, json};

use super::json::pretty;
use super::rules;
use crate::base::diagnostic::{Code, Denial, Finding, Severity};
use crate::base::hash::sha256;
use crate::base::keyword::Keyword;
use crate::base::text::{Lang, Localize, Text, one_line, text};

/// Something that was looked at and gave no finding.
pub struct Case {
    pub file: String,
    pub name: Text,
}

pub struct Run<'r> {
    pub findings: &'r [Finding],
    pub cases: &'r [Case],
    pub denial: &'r Denial,
    pub lang: Lang,
    /// The working folder, from which SARIF's paths start.
    pub root: &'r str,
}

impl Run<'_> {
    /// What fails the run is an error, and what is accepted is a note.
    fn level(&self, finding: &Finding) -> Severity {
        match (self.denial.fails(finding), &finding.diagnostic.accepted) {
            (true, _) => Severity::Error,
            (_, Some(_)) => Severity::Note,
            _ => finding.severity(),
        }
    }

    fn message(&self, finding: &Finding) -> String {
        let diagnostic = &finding.diagnostic;
        let source = crate::audit::review::source_of(diagnostic);
        let references = Text::join([diagnostic.clause.as_deref(), source], "; ").bracketed();
        let accepted = diagnostic.accepted.as_ref().map(|why| text!("Accepted", "Hingenommen").labelling(why));
        one_line(diagnostic.message.then(references).sentence().then(&diagnostic.help).then(accepted).get(self.lang))
    }

    /// Without the line, so that a finding stays the same when the text above it grows.
    fn fingerprinted(&self) -> impl Iterator<Item = (&Finding, String)> {
        let mut seen = HashMap::new();
        self.findings.iter().map(move |finding| {
            let identity = [
                finding.file().unwrap_or_default(),
                finding.code(),
                finding.diagnostic.subject.as_deref().unwrap_or_default(),
            ]
            .join("\0");
            let count = *seen.entry(identity.clone()).and_modify(|count| *count += 1).or_insert(0);
            (finding, sha256(format!("{identity}\0{count}").as_bytes()))
        })
    }

    pub fn github(&self) -> String {
        let data = |words: &str| words.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
        let annotation = |finding: &Finding| {
            let level = match self.level(finding) {
                Severity::Note => "notice",
                level => level.word(),
            };
            let number = |number: Option<usize>| number.map(|number| number.to_string());
            let properties = [
                ("file", finding.file().map(str::to_owned)),
                ("line", number(finding.line())),
                ("col", number(finding.column())),
                ("title", Some(finding.code().to_owned())),
            ];
            let properties: Vec<String> = properties
                .into_iter()
                .filter_map(|(name, value)| {
                    Some(format!("{name}={}", data(&value?).replace(':', "%3A").replace(',', "%2C")))
                })
                .collect();
            format!("::{level} {}::{}\n", properties.join(","), data(&self.message(finding)))
        };
        self.findings.iter().map(annotation).collect()
    }

    pub fn gitlab(&self) -> String {
        let issue = |(finding, fingerprint): (&Finding, String)| {
            let severity = match self.level(finding) {
                Severity::Error => "critical",
                Severity::Warning => "minor",
                Severity::Note => "info",
            };
            let location =
                json!({ "path": finding.file().unwrap_or("."), "lines": { "begin": finding.line().unwrap_or(1) } });
            json!({ "description": self.message(finding), "check_name": finding.code(), "fingerprint": fingerprint, "severity": severity, "location": location })
        };
        pretty(&self.fingerprinted().map(issue).collect::<Vec<_>>())
    }

    pub fn sarif(&self) -> String {
        let codes: BTreeSet<_> = self.findings.iter().map(|finding| finding.diagnostic.code).collect();
        let rules: Vec<Value> = codes.into_iter().map(|code| sarif_rule(code, self.lang)).collect();
        let result = |(finding, fingerprint): (&Finding, String)| {
            let message = sarif_text(&self.message(finding));
            let suppressions: Vec<Value> = finding
                .diagnostic
                .accepted
                .iter()
                .map(|why| json!({ "kind": "inSource", "justification": why }))
                .collect();
            json!({
                "ruleId": finding.code(),
                "level": self.level(finding).word(),
                "message": { "text": message },
                "locations": Vec::from_iter(sarif_location(finding, self.root)),
                "partialFingerprints": { "tariff/v1": fingerprint },
                "suppressions": suppressions,
            })
        };
        let driver = json!({ "name": "tariff", "version": env!("CARGO_PKG_VERSION"), "rules": rules });
        let run = json!({ "tool": { "driver": driver }, "columnKind": "unicodeCodePoints", "results": self.fingerprinted().map(result).collect::<Vec<_>>() });
        pretty(
            &json!({ "$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run] }),
        )
    }

    pub fn junit(&self) -> Vec<u8> {
        let of_finding = |finding: &Finding| {
            let name = Text::join(
                [
                    Some(finding.code().to_owned()),
                    finding.diagnostic.subject.clone(),
                    finding.line().map(|line| format!("({line})")),
                ],
                " ",
            );
            let outcome = match finding.diagnostic.code {
                _ if self.denial.fails(finding) => "failure",
                Code::NotCheckable => "skipped",
                _ => "system-out",
            };
            TestCase {
                file: finding.file().unwrap_or("tariff").to_owned(),
                name: name.localize(self.lang),
                outcome: Some((outcome, self.message(finding))),
            }
        };
        let of_case =
            |case: &Case| TestCase { file: case.file.clone(), name: case.name.localize(self.lang), outcome: None };
        let mut cases: Vec<TestCase> =
            self.cases.iter().map(of_case).chain(self.findings.iter().map(of_finding)).collect();
        cases.sort_by(|first, second| first.file.cmp(&second.file));
        // CI systems keep only one case of a name.
        let mut seen = HashMap::new();
        for case in &mut cases {
            let count =
                *seen.entry((case.file.clone(), case.name.clone())).and_modify(|count| *count += 1).or_insert(1_usize);
            case.name.extend((count > 1).then(|| format!(" #{count}")));
        }
        let mut writer = Writer::new_with_indent(Vec::new(), b' ', 2);
        // Writing to memory cannot fail.
        _ = writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)));
        _ = write_suite(&mut writer, "testsuites", "tariff", &cases, |writer| {
            cases.chunk_by(|first, second| first.file == second.file).try_for_each(|own| {
                write_suite(writer, "testsuite", own.first().map_or("", |first| &first.file), own, |writer| {
                    own.iter().try_for_each(|case| case.write(writer))
                })
            })
        });
        [writer.into_inner(), b"\n".to_vec()].concat()
    }
}

/// Square brackets would make a link, and braces a placeholder (SARIF 2.1.0, 3.11).
fn sarif_text(words: &str) -> String {
    words.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}")
}

fn sarif_rule(code: Code, lang: Lang) -> Value {
    let (rule, name) = (crate::audit::review::rule_of(code), code.word());
    let full = rules::summary(code).then(rule.map(|rule| (rule.why)()));
    let more = text!("“tariff rule {name}” says more.", "„tariff rule {name}“ erläutert das.");
    let help = full.then(rule.map(|rule| rule.source.text().sentence())).then(more);
    let message = |words: Text| json!({ "text": sarif_text(words.get(lang)) });
    json!({ "id": name, "shortDescription": message(rules::summary(code)), "fullDescription": message(full), "help": message(help) })
}

fn sarif_location(finding: &Finding, root: &str) -> Option<Value> {
    const RESERVED: &percent_encoding::AsciiSet =
        &percent_encoding::NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    // A sheet has no place of its own among the files.
    let file = finding.file()?.split(" › ").next()?;
    let file =
        file.strip_prefix(root).and_then(|rest| rest.strip_prefix('/')).filter(|_| !root.is_empty()).unwrap_or(file);
    let scheme = if file.starts_with('/') { "file://" } else { "" };
    let uri = format!("{scheme}{}", percent_encoding::utf8_percent_encode(file.trim_start_matches("./"), RESERVED));
    let region = match (finding.line(), finding.column(), finding.end()) {
        (Some(line), Some(column), Some(end)) => {
            json!({ "startLine": line, "startColumn": column, "endLine": end.line, "endColumn": end.column })
        }
        (line, ..) => json!({ "startLine": line.unwrap_or(1) }),
    };
    Some(json!({ "physicalLocation": { "artifactLocation": { "uri": uri }, "region": region } }))
}

struct TestCase {
    file: String,
    name: String,
    /// The element that says so, and its text.
    outcome: Option<(&'static str, String)>,
}

/// XML has no way to write control characters or these two.
fn xml_text(words: &str) -> String {
    one_line(words).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

impl TestCase {
    fn write(&self, writer: &mut Writer<Vec<u8>>) -> std::io::Result<()> {
        let (file, name) = (xml_text(&self.file), xml_text(&self.name));
        let element = writer.create_element("testcase").with_attributes([
            ("classname", file.as_str()),
            ("name", name.as_str()),
            ("file", file.as_str()),
        ]);
        let Some((outcome, words)) = &self.outcome else { return element.write_empty().map(drop) };
        let words = xml_text(words);
        let message = Some(("message", words.as_str())).filter(|_| *outcome != "system-out");
        element
            .write_inner_content(|writer| {
                writer
                    .create_element(*outcome)
                    .with_attributes(message)
                    .write_text_content(BytesText::new(&words))
                    .map(drop)
            })
            .map(drop)
    }
}

fn write_suite(
    writer: &mut Writer<Vec<u8>>,
    element: &str,
    name: &str,
    cases: &[TestCase],
    content: impl FnOnce(&mut Writer<Vec<u8>>) -> std::io::Result<()>,
) -> std::io::Result<()> {
    let count = |kind: &str| {
        cases.iter().filter(|case| case.outcome.as_ref().is_some_and(|(own, _)| *own == kind)).count().to_string()
    };
    let attributes = [
        ("name", xml_text(name)),
        ("tests", cases.len().to_string()),
        ("failures", count("failure")),
        ("errors", "0".to_owned()),
        ("skipped", count("skipped")),
    ];
    writer
        .create_element(element)
        .with_attributes(attributes.iter().map(|(name, value)| (*name, value.as_str())))
        .write_inner_content(content)
        .map(drop)
}
