//! A page as Markdown, for a pull request.

use std::io::{self, Write};

use super::{Align, Annex, Block, Page, RowStyle, Table};
use crate::base::text::{Lang, Text, one_line};
use crate::language::phrase::inline;

fn escaped(words: &str) -> String {
    let mut out = String::new();
    push_escaped(&mut out, &one_line(words));
    out
}

/// No markup, link or mention comes of what users wrote. GitHub finds those even after a backslash, hence the joiner.
fn push_escaped(out: &mut String, line: &str) {
    let after_digits = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let is_numbered = after_digits.len() < line.len() && [". ", ") "].iter().any(|end| after_digits.starts_with(end));
    if is_numbered || line.starts_with(['-', '+', '=']) {
        out.push('\u{2060}');
    }
    for (at, c) in line.char_indices() {
        match c {
            '<' => *out += "&lt;",
            '>' => *out += "&gt;",
            '&' => *out += "&amp;",
            '@' => *out += "@\u{2060}",
            '#' => *out += "\\#\u{2060}",
            ':' if line.get(at..).is_some_and(|rest| rest.starts_with("://")) => *out += ":\u{2060}",
            '.' if out.ends_with("www") => *out += "\u{2060}.",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
}

fn table(table: &Table, lang: Lang) -> String {
    let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
    let cell = |style: RowStyle, cell: &Text| match escaped(cell.get(lang)) {
        words if style == RowStyle::Total && !words.is_empty() => format!("**{words}**"),
        words => words,
    };
    let headings = line(table.columns.iter().map(|(heading, _)| cell(RowStyle::Plain, heading)).collect());
    let rule = line(
        table.columns.iter().map(|(_, align)| if *align == Align::Left { "---" } else { "--:" }.to_owned()).collect(),
    );
    let rows = table.rows.iter().map(|(style, cells)| line(cells.iter().map(|own| cell(*style, own)).collect()));
    [headings, rule].into_iter().chain(rows).collect::<Vec<_>>().join("\n")
}

pub fn markdown(page: &Page, lang: Lang) -> String {
    let plain = |text: &Text| escaped(text.get(lang));
    let list = |items: Vec<Text>| items.iter().map(|item| format!("- {}", plain(item))).collect::<Vec<_>>().join("\n");
    let title = |title: &Text, subtitle: &Text| format!("# {}\n\n{}", plain(title), plain(subtitle));
    let block = |block: &Block| match block {
        Block::Title(heading, subtitle) => title(heading, subtitle),
        Block::Section(heading, clause) => format!("## {}", plain(&super::with_clause(heading, clause))),
        Block::Subsection(heading, clause) => format!("### {}", plain(&super::with_clause(heading, clause))),
        Block::Paragraph(words) | Block::Remark(words) => plain(words),
        Block::Alert(words) => format!("> **{}**", plain(words)),
        Block::Assumption(why) => format!("> {}", plain(&super::assumed(why))),
        Block::List(items) => list(items.clone()),
        Block::Facts(facts) => list(facts.iter().map(|(label, value)| label.labelling(value)).collect()),
        Block::Table(own) => table(own, lang),
        Block::Equation(name, sides) => {
            plain(&Text::join([name].into_iter().chain(sides).map(|side| inline(side)), " = "))
        }
        Block::Code(lines) => lines.lines().map(|line| format!("    {line}\n")).collect(),
        Block::Finding(card) => format!(
            "**{}** {}\n\n{}",
            plain(&card.heading()),
            plain(&card.message),
            list(card.details.iter().map(|(label, value)| label.labelling(value)).collect())
        ),
        Block::Sources(sources) => list(sources.iter().map(super::source_line).collect()),
        Block::Quotation(words, place) => format!("> {}", plain(&super::quotation(words, place))),
        Block::Chart(_) | Block::Blanks(_) | Block::AddressField | Block::PageBreak => String::new(),
    };
    let heading = (!page.title.is_empty()).then(|| title(&page.title, &page.subtitle));
    let sender = page.letterhead.iter().map(|letterhead| plain(&letterhead.in_one_line()));
    let parts: Vec<String> = sender
        .chain(heading)
        .chain(page.blocks.iter().map(block))
        .map(|part| part.trim_end().to_owned())
        .filter(|part| !part.is_empty())
        .collect();
    parts.join("\n\n") + "\n"
}

pub fn write_markdown_with(page: &Page, annexes: &[Annex], lang: Lang, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(markdown(page, lang).as_bytes())?;
    for annex in annexes {
        let headings = table(&Table::new(annex.columns.iter().cloned()), lang);
        writeln!(out, "\n## {}\n\n{headings}", escaped(annex.heading.get(lang)))?;
        let mut line = String::new();
        annex.for_each_row(lang, &mut |cells| {
            line.clear();
            for (cell, (_, align)) in cells.iter().zip(&annex.columns) {
                line.push_str("| ");
                match align {
                    Align::Left => push_escaped(&mut line, cell),
                    // Figures are our own, and hold no markup.
                    _ => line.push_str(cell),
                }
                line.push(' ');
            }
            line.push_str("|\n");
            out.write_all(line.as_bytes())
        })?;
    }
    Ok(())
}
