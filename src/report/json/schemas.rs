//! Keeps `docs/schemas` equal to the types that the JSON is written from.

#![expect(clippy::disallowed_methods, reason = "a test that reads and writes the project's own files")]

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema};

use super::{Answer, bill, checks, data, diff, pretty, prices, review, term};

fn schema<T: JsonSchema>() -> Schema {
    SchemaSettings::draft2020_12().for_serialize().into_generator().into_root_schema_for::<Answer<T>>()
}

#[test]
fn the_published_schemas_are_up_to_date() {
    let all = [
        ("check", schema::<checks::Checked>()),
        ("test", schema::<checks::Tested>()),
        ("proofread", schema::<checks::Proofread>()),
        ("written", schema::<checks::Written>()),
        ("price", schema::<prices::Prices>()),
        ("history", schema::<prices::History>()),
        ("bill", schema::<bill::Bill>()),
        ("portfolio", schema::<bill::Portfolio>()),
        ("compare", schema::<bill::Comparison>()),
        ("term", schema::<term::Term>()),
        ("term-list", schema::<term::NoticeDates>()),
        ("deadline", schema::<term::Deadline>()),
        ("review", schema::<review::Reviews>()),
        ("refund", schema::<super::refund::Refunds>()),
        ("rule", schema::<review::Rules>()),
        ("diff", schema::<diff::Diff>()),
        ("data-list", schema::<data::SeriesList>()),
        ("data-show", schema::<data::SeriesValues>()),
        ("data-fetch", schema::<data::Fetch>()),
        ("data-needs", schema::<data::Needs>()),
    ];
    for (name, mut schema) in all {
        schema.insert("title".to_owned(), name.into());
        let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("docs/schemas/{name}.json"));
        if std::env::var_os("UPDATE_SCHEMAS").is_some() {
            std::fs::write(&path, pretty(&schema)).unwrap();
        }
        assert_eq!(
            std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n"),
            pretty(&schema),
            "run: UPDATE_SCHEMAS=1 cargo test schemas"
        );
    }
}
