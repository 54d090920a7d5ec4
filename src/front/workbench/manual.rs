//! The manual, inside the page.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use serde_json::{Value, json};

use crate::base::text::Lang;

struct Chapter {
    name: &'static str,
    english: &'static str,
    german: &'static str,
}

macro_rules! chapter {
    ($name:literal) => {
        Chapter {
            name: $name,
            english: include_str!(concat!("../../../docs/", $name, ".md")),
            german: include_str!(concat!("../../../docs/", $name, ".de.md")),
        }
    };
}

const CHAPTERS: [Chapter; 7] = [
    chapter!("workbench"),
    chapter!("tutorial"),
    chapter!("language"),
    chapter!("recipes"),
    chapter!("prices"),
    chapter!("data"),
    chapter!("review"),
];

impl Chapter {
    fn text(&self, lang: Lang) -> &'static str {
        lang.pick(self.english, self.german)
    }
}

pub fn page(name: &str, lang: Lang) -> Value {
    let [first, ..] = &CHAPTERS;
    let chosen = CHAPTERS.iter().find(|chapter| chapter.name == name).unwrap_or(first);
    // The page has its own switch for the language.
    let own = chosen.name;
    let text = chosen
        .text(lang)
        .replace(&format!("([English]({own}.md))"), "")
        .replace(&format!("([Deutsch]({own}.de.md))"), "");
    let entry = |chapter: &Chapter| json!({ "name": chapter.name, "title": chapter.text(lang).lines().next().unwrap_or_default().trim_start_matches("# ") });
    json!({ "name": chosen.name, "chapters": CHAPTERS.iter().map(entry).collect::<Vec<_>>(), "html": html(&text) })
}

/// A link to another chapter becomes `#its-name`. Any other is plain text, and so is whatever looks like HTML.
fn html(markdown: &str) -> String {
    let mut is_linked = false;
    let events = Parser::new_ext(markdown, Options::ENABLE_TABLES).filter_map(|event| match event {
        Event::Start(Tag::Link { link_type, dest_url, title, id }) => {
            let chapter = CHAPTERS.iter().find(|chapter| dest_url.split('.').next() == Some(chapter.name));
            is_linked = chapter.is_some();
            Some(Event::Start(Tag::Link { link_type, dest_url: format!("#{}", chapter?.name).into(), title, id }))
        }
        Event::End(TagEnd::Link) => is_linked.then_some(event),
        Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => None,
        Event::Start(Tag::Table(columns)) => {
            Some(Event::Start(Tag::Table(vec![pulldown_cmark::Alignment::None; columns.len()])))
        }
        Event::Html(words) | Event::InlineHtml(words) => Some(Event::Text(words)),
        other => Some(other),
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    html
}
