//! A page as one HTML file that loads nothing. The template engine escapes all that it is given.

use std::fmt::Write as _;
use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use maud::{DOCTYPE, Escaper, Markup, PreEscaped, html};

use super::{Align, Annex, Block, Letterhead, Link, Page, RowStyle, Table};
use crate::base::keyword::Keyword;
use crate::base::text::{Lang, Text, one_line, text};
use crate::language::phrase::{Symbol, inline};

pub const STYLE: &str = include_str!("page.css");

#[derive(Clone, Copy)]
pub struct Html(pub Lang);

impl Html {
    pub fn document(self, page: &Page) -> String {
        let markup = html! {
            (DOCTYPE)
            html lang=(self.0.code()) {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:";
                    meta name="generator" content=(concat!("tariff ", env!("CARGO_PKG_VERSION")));
                    title { (self.plain(&Text::join([&page.title, &page.subtitle], " – "))) }
                    style { (PreEscaped(STYLE)) }
                }
                body { main.page { (self.content(page)) } }
            }
        };
        markup.into_string() + "\n"
    }

    pub fn write_with(self, page: &Page, annexes: &[Annex], out: &mut dyn Write) -> io::Result<()> {
        let document = self.document(page);
        let (before, after) = document.split_at(document.rfind("</main>").unwrap_or(0));
        out.write_all(before.as_bytes())?;
        annexes.iter().try_for_each(|annex| self.write_annex(annex, out))?;
        out.write_all(after.as_bytes())
    }

    fn write_annex(self, annex: &Annex, out: &mut dyn Write) -> io::Result<()> {
        let table = Table { is_matrix: true, ..Table::new(annex.columns.iter().cloned()) };
        let empty = html! { h2 { (self.words(&annex.heading)) } (self.table(&table)) }.into_string();
        let (before, after) = empty.split_at(empty.rfind("</tbody>").unwrap_or(0));
        out.write_all(before.as_bytes())?;
        let mut line = String::new();
        annex.for_each_row(self.0, &mut |cells| {
            line.clear();
            line.push_str("<tr>");
            for (cell, (_, align)) in cells.iter().zip(&annex.columns) {
                line.push_str(if *align == Align::Left { "<td>" } else { "<td class=figure>" });
                // Writing to memory cannot fail.
                _ = Escaper::new(&mut line).write_str(cell);
            }
            line.push('\n');
            out.write_all(line.as_bytes())
        })?;
        out.write_all(after.as_bytes())
    }

    pub fn content(self, page: &Page) -> Markup {
        // Headings must not skip a level.
        let first_section =
            page.blocks.iter().position(|block| matches!(block, Block::Section(..))).unwrap_or(usize::MAX);
        html! {
            @if let Some(letterhead) = &page.letterhead { (self.letterhead(letterhead)) }
            @if page.blocks.iter().any(|block| matches!(block, Block::AddressField)) { div.address-field {} }
            @if !page.title.is_empty() { (self.title(&page.title, &page.subtitle)) }
            @for (position, block) in page.blocks.iter().enumerate() { (self.block(block, position > first_section)) "\n" }
        }
    }

    fn plain(self, text: &Text) -> String {
        one_line(text.get(self.0))
    }

    /// With each warning of a provisional value marked.
    fn words(self, text: &Text) -> Markup {
        let (words, warning) = (super::unbroken(&self.plain(text)), text!("PROVISIONAL", "VORLÄUFIG"));
        let warning = warning.get(self.0);
        html! { @for (position, part) in words.split(warning).enumerate() { @if position > 0 { mark.provisional { (warning) } } (part) } }
    }

    fn link(words: &str, link: &Link) -> Markup {
        html! { a href=(link.address()) target="_blank" rel="noopener noreferrer" { (words) } }
    }

    fn letterhead(self, letterhead: &Letterhead) -> Markup {
        let (website, link) = (self.plain(&letterhead.website.0), &letterhead.website.1);
        html! { div.letterhead {
            address {
                strong { (self.plain(&letterhead.supplier)) }
                span { (self.plain(&letterhead.address)) }
                span { @if let Some(link) = link { (Html::link(&website, link)) } @else { (website) } }
            }
            @if let Some(logo) = &letterhead.logo {
                img alt="Logo" src=(format!("data:image/{};base64,{}", logo.kind, BASE64_STANDARD.encode(&logo.bytes)));
            }
        } }
    }

    fn title(self, title: &Text, subtitle: &Text) -> Markup {
        html! { header { h1 { (self.words(title)) } @if !subtitle.is_empty() { p { (self.words(subtitle)) } } } }
    }

    fn facts(self, facts: &[(Text, Text)]) -> Markup {
        html! { dl { @for (label, value) in facts { dt { (self.words(label)) } dd { (self.words(value)) } } } }
    }

    fn block(self, block: &Block, within_section: bool) -> Markup {
        let heading = |heading: &Text, clause: &Option<String>| html! { (self.words(heading)) @if let Some(clause) = clause { " " small { (one_line(clause)) } } };
        html! {
            @match block {
                Block::Title(title, subtitle) => (self.title(title, subtitle)),
                Block::Subsection(words, clause) if within_section => h3 { (heading(words, clause)) },
                Block::Section(words, clause) | Block::Subsection(words, clause) => h2 { (heading(words, clause)) },
                Block::Paragraph(words) => p { (self.words(words)) },
                Block::Remark(words) => p.remark { (self.words(words)) },
                Block::Alert(words) => p.alert role="note" { (self.words(words)) },
                Block::Assumption(why) => p.assumption role="note" { (self.words(&super::assumed(why))) },
                Block::List(items) => ul { @for item in items { li { (self.words(item)) } } },
                Block::Facts(facts) => (self.facts(facts)),
                Block::Table(table) => (self.table(table)),
                Block::Equation(name, sides) => (self.equation(name, sides)),
                Block::Code(lines) => pre { (lines) },
                Block::Sources(sources) => ul.sources { @for (words, link) in sources {
                    li { (self.words(words)) @if let Some(link) = link { " " (Html::link(link.address(), link)) } }
                } },
                Block::Quotation(words, place) => blockquote { (self.plain(&super::quotation(words, place))) },
                Block::Blanks(labels) => div.blanks { @for label in labels { span { (self.words(label)) } } },
                Block::AddressField => {},
                Block::PageBreak => hr.page-break;
                Block::Finding(card) => div.finding.(if card.is_accepted { "accepted" } else { card.severity.word() }) {
                    p { strong { (self.words(&card.heading())) } " " (self.words(&card.message)) }
                    (self.facts(&card.details))
                },
                Block::Chart(chart) => @if let Some(svg) = chart.svg(self.0) {
                    figure { figcaption { (self.words(&chart.caption)) } div role="img" aria-label=(self.plain(&chart.caption)) { (PreEscaped(svg)) } }
                },
            }
        }
    }

    fn table(self, table: &Table) -> Markup {
        let class = |align: &Align| match align {
            Align::Left => None,
            Align::Right => Some("figure"),
            Align::RightBold => Some("figure main"),
        };
        // On a phone each row of such a table becomes a few lines, with its headings beside the figures.
        let stacks = table.columns.len() > 3 && !table.is_matrix;
        let label = |heading: &Text| stacks.then(|| self.plain(heading));
        html! {
            // A table that is wider than the screen scrolls, by keyboard too.
            div.scroll.short[table.rows.len() <= 16].wide[table.columns.len() > 6].stacks[stacks].matrix[table.is_matrix] tabindex="0" { table {
                @if table.has_headings() {
                    thead { tr { @for (heading, align) in &table.columns {
                        @if heading.is_empty() { td {} } @else { th scope="col" class=[class(align)] { (self.words(heading)) } }
                    } } }
                }
                tbody { @for (style, cells) in &table.rows {
                    @if super::spans_table(*style, cells) {
                        tr.note[*style == RowStyle::Note] { td colspan=(table.columns.len()) { (self.words(&Text::join(cells, " "))) } }
                    } @else {
                        tr.detail[*style == RowStyle::Detail].total[*style == RowStyle::Total] {
                            @for (column, (cell, (heading, align))) in cells.iter().zip(&table.columns).enumerate() {
                                @if column == 0 && !cell.is_empty() { th scope="row" { (self.words(cell)) } } @else { td class=[class(align)] data-label=[label(heading)] { (self.words(cell)) } }
                            }
                        }
                    }
                    "\n"
                } }
            } }
        }
    }

    fn equation(self, name: &[Symbol], sides: &[Vec<Symbol>]) -> Markup {
        html! { div.equation {
            @for (line, side) in sides.iter().enumerate() {
                div.name { @if line == 0 {
                    // A title may be long, and only text can break.
                    @if let [Symbol::Value(title)] = name { (self.plain(title)) } @else { math { (self.symbols(name)) } }
                } }
                // Browsers do not break a formula, so each term is one of its own.
                div role="math" aria-label=(self.plain(&inline(name).then("=").then(inline(side)))) {
                    math { mo { "=" } }
                    @for term in side.chunk_by(|_, next| !matches!(next, Symbol::Sign(_))) { " " math displaystyle="true" { (self.symbols(term)) } }
                }
            }
        } }
    }

    fn symbols(self, symbols: &[Symbol]) -> Markup {
        html! { mrow { @for symbol in symbols {
            @match symbol {
                Symbol::Name { name, index } if index.is_empty() => mi mathvariant="normal" { (name) },
                Symbol::Name { name, index } => msub { mi mathvariant="normal" { (name) } mtext { (self.plain(index)) } },

                Symbol::Value(value) => mn { (self.plain(value).replace(' ', "\u{a0}")) },
                Symbol::Sign(sign) => mo lspace="0.1em" rspace="0.3em" { (self.plain(sign)) },
                Symbol::Open => mo stretchy="false" { "(" },
                Symbol::Close => mo stretchy="false" { ")" },
                Symbol::Separator => mo separator="true" { ";" },
                Symbol::Fraction(above, below) => mfrac { (self.symbols(above)) (self.symbols(below)) },
            }
        } } }
    }
}
