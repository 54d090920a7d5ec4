//! A page as a Word file, in named styles, so that it takes on the look of the letterhead that it is pasted into.
//!
//! The crates that write docx have no formulas. The template engine escapes all that it is given.

mod formula;
mod package;
mod table;

use maud::{Markup, html};

use super::{Block, Card, Letterhead, Link, Logo, Page};
use crate::base::diagnostic::Diagnostic;
use crate::base::text::{Lang, Text, one_line, text};

pub struct Docx<'p> {
    lang: Lang,
    /// A link is referred to by its position here.
    links: Vec<&'p Link>,
}

/// Of the text, in twentieths of a point: A4 less its margins.
const TEXT_WIDTH: usize = 9_866;

fn paragraph(style: &str, content: Markup) -> Markup {
    html! { w:p { w:pPr { w:pStyle w:val=(style) {} } (content) } }
}

fn run(style: Option<&str>, words: &str) -> Markup {
    html! { @if !words.is_empty() {
        w:r { @if let Some(style) = style { w:rPr { w:rStyle w:val=(style) {} } } w:t xml:space="preserve" { (words) } }
    } }
}

impl<'p> Docx<'p> {
    pub fn document(page: &'p Page, lang: Lang) -> Result<Vec<u8>, Diagnostic> {
        let sources =
            page.blocks.iter().flat_map(|block| if let Block::Sources(own) = block { own.as_slice() } else { &[] });
        let website = page.letterhead.iter().map(|letterhead| &letterhead.website);
        let docx = Docx { lang, links: website.chain(sources).filter_map(|(_, link)| link.as_ref()).collect() };
        package::pack(&docx, page, &docx.body(page))
    }

    /// XML has no place for the two non-characters.
    fn plain(&self, text: &Text) -> String {
        super::unbroken(&one_line(text.get(self.lang))).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
    }

    /// With each warning of a provisional value marked.
    fn words(&self, style: Option<&str>, text: &Text) -> Markup {
        let warning = self.lang.pick("PROVISIONAL", "VORLÄUFIG");
        html! { @for (position, part) in self.plain(text).split(warning).enumerate() {
            @if position > 0 { (run(Some("Provisional"), warning)) }
            (run(style, part))
        } }
    }

    fn say(&self, style: &str, text: &Text) -> Markup {
        paragraph(style, self.words(None, text))
    }

    fn link(&self, words: &str, link: &Link) -> Markup {
        let position = self.links.iter().position(|own| *own == link).unwrap_or_default();
        html! { w:hyperlink r:id=(format!("link{position}")) { (run(Some("Hyperlink"), words)) } }
    }

    fn body(&self, page: &Page) -> Markup {
        let first_section =
            page.blocks.iter().position(|block| matches!(block, Block::Section(..))).unwrap_or(usize::MAX);
        html! {
            @if let Some(letterhead) = &page.letterhead { (self.letterhead(letterhead)) }
            @if page.blocks.iter().any(|block| matches!(block, Block::AddressField)) { (paragraph("AddressField", html! {})) }
            (self.title("Title", &page.title, &page.subtitle))
            @for (position, block) in page.blocks.iter().enumerate() { (self.block(block, position > first_section)) }
        }
    }

    fn title(&self, style: &str, title: &Text, subtitle: &Text) -> Markup {
        html! { (self.say(style, title)) @if !subtitle.is_empty() { (self.say("Subtitle", subtitle)) } }
    }

    fn letterhead(&self, letterhead: &Letterhead) -> Markup {
        let (website, link) = (self.plain(&letterhead.website.0), &letterhead.website.1);
        let logo = letterhead.logo.as_ref().map(picture);
        html! {
            (paragraph("Sender", html! { @if let Some(logo) = logo { (logo) } (self.words(Some("Strong"), &letterhead.supplier)) }))
            (self.say("Sender", &letterhead.address))
            (paragraph("Sender", link.as_ref().map_or_else(|| run(None, &website), |link| self.link(&website, link))))
        }
    }

    fn block(&self, block: &Block, within_section: bool) -> Markup {
        let heading = |style: &str, words: &Text, clause: &Option<String>| {
            let clause = clause.as_ref().map(|clause| Text::verbatim(format!("  {clause}"))).unwrap_or_default();
            paragraph(style, html! { (self.words(None, words)) (self.words(Some("Clause"), &clause)) })
        };
        match block {
            Block::Title(title, subtitle) => self.title("PartTitle", title, subtitle),
            Block::Subsection(words, clause) if within_section => heading("Heading2", words, clause),
            Block::Section(words, clause) | Block::Subsection(words, clause) => heading("Heading1", words, clause),
            Block::Paragraph(words) => self.say("Normal", words),
            Block::Remark(words) => self.say("Remark", words),
            Block::Alert(words) => self.say("Alert", words),
            Block::Assumption(why) => self.say("Assumption", &super::assumed(why)),
            Block::List(items) => html! { @for item in items { (self.say("ListBullet", item)) } },
            Block::Facts(facts) => self.facts(facts),
            Block::Table(table) => self.table(table),
            Block::Equation(name, sides) => self.equation(name, sides),
            Block::Code(lines) => html! { @for line in lines.lines() { (self.say("Code", &Text::verbatim(line))) } },
            Block::Sources(sources) => html! { @for (words, link) in sources {
                (paragraph("Remark", html! {
                    (self.words(None, words)) @if let Some(link) = link { (run(None, " ")) (self.link(link.address(), link)) }
                }))
            } },
            Block::Quotation(words, place) => self.say("Quote", &super::quotation(words, place)),
            Block::Blanks(labels) => self.blanks(labels),
            Block::PageBreak => html! { w:p { w:pPr { w:pStyle w:val="Gap" {} } w:r { w:br w:type="page" {} } } },
            Block::Finding(card) => self.finding(card),
            // A table beside a chart has the same figures.
            Block::Chart(_) | Block::AddressField => html! {},
        }
    }

    fn finding(&self, card: &Card) -> Markup {
        let heading =
            html! { (self.words(Some("Strong"), &card.heading())) (run(None, " ")) (self.words(None, &card.message)) };
        html! { (paragraph("Finding", heading)) @if !card.details.is_empty() { (self.facts(&card.details)) } }
    }

    fn footer(&self) -> Markup {
        let field = |name: &str| html! { w:fldSimple w:instr=(name) { (run(None, "1")) } };
        let between = self.plain(&text!(" of ", " von "));
        paragraph(
            "Footer",
            html! { (run(None, self.lang.pick("Page ", "Seite "))) (field("PAGE")) (run(None, &between)) (field("NUMPAGES")) },
        )
    }
}

/// At the top right of the page.
fn picture(logo: &Logo) -> Markup {
    const UNITS_PER_HUNDREDTH_MM: usize = 360;
    let [width, height] = [logo.width, logo.height].map(|side| side * UNITS_PER_HUNDREDTH_MM);
    let drawing = "http://schemas.openxmlformats.org/drawingml/2006";
    html! { w:r { w:drawing {
        wp:anchor xmlns:wp=(format!("{drawing}/wordprocessingDrawing")) simplePos="0" relativeHeight="1" behindDoc="0" locked="0" layoutInCell="1" allowOverlap="0" {
            wp:simplePos x="0" y="0" {}
            wp:positionH relativeFrom="margin" { wp:align { "right" } }
            wp:positionV relativeFrom="margin" { wp:align { "top" } }
            wp:extent cx=(width) cy=(height) {}
            wp:wrapSquare wrapText="left" {}
            wp:docPr id="1" name="Logo" descr="Logo" {}
            a:graphic xmlns:a=(format!("{drawing}/main")) { a:graphicData uri=(format!("{drawing}/picture")) {
                pic:pic xmlns:pic=(format!("{drawing}/picture")) {
                    pic:nvPicPr { pic:cNvPr id="1" name="Logo" {} pic:cNvPicPr {} }
                    pic:blipFill { a:blip r:embed="logo" {} a:stretch { a:fillRect {} } }
                    pic:spPr { a:xfrm { a:off x="0" y="0" {} a:ext cx=(width) cy=(height) {} } a:prstGeom prst="rect" {} }
                }
            } }
        }
    } } }
}
