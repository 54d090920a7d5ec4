//! The parts of a Word file around its text.

use std::io::{Cursor, Write};

use maud::{Markup, html};
use zip::write::SimpleFileOptions;

use super::Docx;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{Text, text};
use crate::report::page::{Logo, Page};

const SCHEMAS: &str = "http://schemas.openxmlformats.org";
const WORD: &str = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
/// Each is the file `word/….xml`, and its name is also its type.
const BESIDE_THE_TEXT: [&str; 4] = ["styles", "numbering", "settings", "footer"];

pub fn pack(docx: &Docx<'_>, page: &Page, body: &Markup) -> Result<Vec<u8>, Diagnostic> {
    let logo = page.letterhead.as_ref().and_then(|letterhead| letterhead.logo.as_ref());
    let locale = docx.lang.pick("en-GB", "de-DE");
    let parts = [
        ("[Content_Types].xml", content_types().0),
        ("_rels/.rels", roots().0),
        ("docProps/core.xml", properties(&docx.plain(&Text::join([&page.title, &page.subtitle], " – ")), locale).0),
        ("word/document.xml", document(body).0),
        ("word/_rels/document.xml.rels", relations(docx, logo).0),
        ("word/styles.xml", include_str!("styles.xml").replace("{locale}", locale)),
        ("word/numbering.xml", bullets().0),
        ("word/settings.xml", settings().0),
        ("word/footer.xml", html! { w:ftr xmlns:w=(WORD) { (docx.footer()) } }.0),
    ];
    let write = || -> zip::result::ZipResult<Vec<u8>> {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, xml) in parts {
            archive.start_file(name, SimpleFileOptions::default())?;
            write!(archive, "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n{xml}")?;
        }
        if let Some(logo) = logo {
            archive.start_file(format!("word/logo.{}", logo.kind), SimpleFileOptions::default())?;
            archive.write_all(&logo.bytes)?;
        }
        Ok(archive.finish()?.into_inner())
    };
    write().map_err(|error| {
        let message =
            text!("The Word file cannot be written ({error})", "Die Word-Datei lässt sich nicht schreiben ({error})");
        Diagnostic::error(Code::Unwritable, message).help(text!("Choose HTML.", "Wählen Sie HTML."))
    })
}

fn content_types() -> Markup {
    let of_word = |kind: &str| format!("application/vnd.openxmlformats-officedocument.wordprocessingml.{kind}+xml");
    html! { Types xmlns=(format!("{SCHEMAS}/package/2006/content-types")) {
        Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml" {}
        Default Extension="png" ContentType="image/png" {}
        Default Extension="jpeg" ContentType="image/jpeg" {}
        Override PartName="/docProps/core.xml" ContentType="application/vnd.openxmlformats-package.core-properties+xml" {}
        Override PartName="/word/document.xml" ContentType=(of_word("document.main")) {}
        @for part in BESIDE_THE_TEXT { Override PartName=(format!("/word/{part}.xml")) ContentType=(of_word(part)) {} }
    } }
}

fn related(relations: Markup) -> Markup {
    html! { Relationships xmlns=(format!("{SCHEMAS}/package/2006/relationships")) { (relations) } }
}

fn roots() -> Markup {
    related(html! {
        Relationship Id="text" Type=(format!("{RELATIONS}/officeDocument")) Target="word/document.xml" {}
        Relationship Id="core" Type=(format!("{SCHEMAS}/package/2006/relationships/metadata/core-properties")) Target="docProps/core.xml" {}
    })
}

fn relations(docx: &Docx<'_>, logo: Option<&Logo>) -> Markup {
    related(html! {
        @for part in BESIDE_THE_TEXT { Relationship Id=(part) Type=(format!("{RELATIONS}/{part}")) Target=(format!("{part}.xml")) {} }
        @if let Some(logo) = logo { Relationship Id="logo" Type=(format!("{RELATIONS}/image")) Target=(format!("logo.{}", logo.kind)) {} }
        @for (position, link) in docx.links.iter().enumerate() {
            Relationship Id=(format!("link{position}")) Type=(format!("{RELATIONS}/hyperlink")) Target=(link.address()) TargetMode="External" {}
        }
    })
}

fn properties(title: &str, locale: &str) -> Markup {
    html! { cp:coreProperties xmlns:cp=(format!("{SCHEMAS}/package/2006/metadata/core-properties")) xmlns:dc="http://purl.org/dc/elements/1.1/" {
        dc:title { (title) } dc:language { (locale) }
    } }
}

fn document(body: &Markup) -> Markup {
    html! { w:document xmlns:w=(WORD) xmlns:r=(RELATIONS) xmlns:m=(format!("{SCHEMAS}/officeDocument/2006/math")) { w:body {
        (body)
        w:sectPr {
            w:footerReference w:type="default" r:id="footer" {}
            w:pgSz w:w="11906" w:h="16838" {}
            w:pgMar w:top="850" w:right="906" w:bottom="964" w:left="1134" w:header="454" w:footer="454" w:gutter="0" {}
        }
    } } }
}

fn bullets() -> Markup {
    html! { w:numbering xmlns:w=(WORD) {
        w:abstractNum w:abstractNumId="0" { w:lvl w:ilvl="0" {
            w:start w:val="1" {} w:numFmt w:val="bullet" {} w:pStyle w:val="ListBullet" {} w:lvlText w:val="•" {}
            w:pPr { w:ind w:left="284" w:hanging="284" {} }
        } }
        w:num w:numId="1" { w:abstractNumId w:val="0" {} }
    } }
}

/// Without this, Word opens the file in its mode for old documents.
fn settings() -> Markup {
    html! { w:settings xmlns:w=(WORD) {
        w:compat { w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15" {} }
    } }
}
