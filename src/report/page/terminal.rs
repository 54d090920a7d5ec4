//! A page as plain text.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::{Align, Annex, Block, Letterhead, Page, RowStyle, Table};
use crate::base::text::{Lang, Localize, Text, one_line};
use crate::language::phrase::inline;

#[derive(Clone, Copy)]
pub struct Terminal {
    pub lang: Lang,
    pub colour: bool,
}

const WIDTH: usize = 110;
const BOLD: &str = "1";
const DIM: &str = "2";
const ALERT: &str = "1;33";

/// Breaks only at blanks, so that a number stays with its sign and a word stays whole.
pub fn wrap(words: &str, first_indent: &str, indent: &str) -> String {
    if first_indent.len() + words.len() <= WIDTH && !words.contains('\n') {
        return [first_indent, words.trim_end_matches(' ')].concat();
    }
    let options =
        textwrap::Options::new(WIDTH).initial_indent(first_indent).subsequent_indent(indent).break_words(false);
    textwrap::fill(
        words,
        options
            .word_separator(textwrap::WordSeparator::AsciiSpace)
            .word_splitter(textwrap::WordSplitter::NoHyphenation)
            .wrap_algorithm(textwrap::WrapAlgorithm::FirstFit),
    )
}

/// A CI runner obeys lines of a log that start with `::` or hold `##[`, wherever they come from.
pub fn without_ci_commands(output: String) -> String {
    if !output.contains("::") && !output.contains("##") {
        return output;
    }
    let line =
        |line: &str| if line.trim_start().starts_with("::") { line.replacen("::", ": :", 1) } else { line.to_owned() };
    output.split_inclusive('\n').map(line).collect::<String>().replace("##[", "## [").replace("##vso[", "## vso[")
}

pub fn page_break() -> String {
    "═".repeat(WIDTH)
}

fn is_for_paper(block: &Block) -> bool {
    matches!(block, Block::Chart(_) | Block::Blanks(_) | Block::AddressField | Block::PageBreak)
}

fn push_padded(line: &mut String, words: &str, width: usize, align: Align) {
    let blanks = width.saturating_sub(if words.is_ascii() { words.len() } else { words.width() });
    let (before, after) = if align == Align::Left { (0, blanks) } else { (blanks, 0) };
    line.extend(std::iter::repeat_n(' ', before));
    line.push_str(words);
    line.extend(std::iter::repeat_n(' ', after));
}

fn pad(words: &str, width: usize, align: Align) -> String {
    let mut padded = String::new();
    push_padded(&mut padded, words, width, align);
    padded
}

impl Terminal {
    pub fn paint(self, style: &str, words: &str) -> String {
        if self.colour && !words.is_empty() { format!("\x1b[{style}m{words}\x1b[0m") } else { words.to_owned() }
    }

    fn plain(self, text: &Text) -> String {
        one_line(text.get(self.lang))
    }

    pub fn page(self, page: &Page) -> String {
        let sender = self.plain(&page.letterhead.as_ref().map(Letterhead::in_one_line).text());
        let heading = [sender, self.paint(BOLD, &self.plain(&page.title)), self.plain(&page.subtitle)];
        let mut out: String = heading.iter().filter(|line| !line.is_empty()).map(|line| format!("{line}\n")).collect();
        let (mut indent, mut after_heading) = ("", false);
        for block in page.blocks.iter().filter(|block| !is_for_paper(block)) {
            if !std::mem::replace(&mut after_heading, matches!(block, Block::Subsection(..))) && !out.is_empty() {
                out.push('\n');
            }
            let (own_indent, following) = match block {
                Block::Title(..) | Block::Section(..) => ("", ""),
                Block::Subsection(..) => ("", "  "),
                _ => (indent, indent),
            };
            indent = following;
            out.extend(self.block(block, own_indent).lines().map(|line| format!("{}\n", line.trim_end())));
        }
        without_ci_commands(out)
    }

    pub fn write_with(self, page: &Page, annexes: &[Annex], out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.page(page).as_bytes())?;
        for annex in annexes {
            let heading = without_ci_commands(self.block(&Block::Section(annex.heading.clone(), None), ""));
            writeln!(out, "\n{heading}\n")?;
            let (widths, mut line) = (self.widths_of(annex), String::new());
            let mut write_row = |cells: &mut dyn Iterator<Item = &str>| {
                line.clear();
                for (cell, (width, (_, align))) in cells.zip(widths.iter().zip(&annex.columns)) {
                    push_padded(&mut line, cell, *width, *align);
                    line.push_str("  ");
                }
                line.truncate(line.trim_end().len());
                line.push('\n');
                line = without_ci_commands(std::mem::take(&mut line));
                out.write_all(line.as_bytes())
            };
            write_row(&mut annex.columns.iter().map(|(heading, _)| heading.get(self.lang)))?;
            annex.for_each_row(self.lang, &mut |cells| write_row(&mut cells.iter()))?;
        }
        Ok(())
    }

    /// By the first rows; a wider cell further down pushes its neighbours aside.
    fn widths_of(self, annex: &Annex) -> Vec<usize> {
        const MEASURED_ROWS: usize = 1_000;
        let mut widths: Vec<usize> = annex.columns.iter().map(|(heading, _)| heading.get(self.lang).width()).collect();
        let mut rows = 0;
        _ = annex.for_each_row(self.lang, &mut |cells| {
            widths.iter_mut().zip(cells.iter()).for_each(|(width, cell)| *width = cell.width().max(*width));
            rows += 1;
            if rows < MEASURED_ROWS { Ok(()) } else { Err(io::ErrorKind::Interrupted.into()) }
        });
        widths
    }

    fn block(self, block: &Block, indent: &str) -> String {
        let with_clause = |heading: &Text, clause: &Option<String>| {
            let clause = clause.as_ref().map(|clause| format!("  [{}]", one_line(clause))).unwrap_or_default();
            format!("{}{}", self.paint(BOLD, &self.plain(heading)), self.paint(DIM, &clause))
        };
        let hanging = |mark: &str, words: &str| {
            wrap(words, &format!("{indent}{mark}"), &format!("{indent}{}", " ".repeat(mark.width())))
        };
        match block {
            Block::Section(heading, clause) => {
                format!("{}\n{}", with_clause(heading, clause), "─".repeat(self.plain(heading).width().min(WIDTH)))
            }
            Block::Subsection(heading, clause) => with_clause(heading, clause),
            Block::Paragraph(words) => hanging("", &self.plain(words)),
            Block::Remark(words) => self.paint(DIM, &hanging("", &self.plain(words))),
            Block::Alert(words) => self.paint(ALERT, &hanging("! ", &self.plain(words))),
            Block::Assumption(why) => self.paint(ALERT, &hanging("? ", &self.plain(&super::assumed(why)))),
            Block::List(items) => items.iter().map(|item| hanging("• ", &self.plain(item)) + "\n").collect(),
            Block::Facts(facts) => {
                let width = facts.iter().map(|(label, _)| self.plain(label).width()).max().unwrap_or(0);
                facts
                    .iter()
                    .map(|(label, value)| {
                        hanging(&pad(&self.plain(label), width + 2, Align::Left), &self.plain(value)) + "\n"
                    })
                    .collect()
            }
            Block::Table(table) => self.table(table, indent),
            Block::Title(title, subtitle) => {
                format!("{}\n{}\n{}", page_break(), self.paint(BOLD, &self.plain(title)), self.plain(subtitle))
            }
            Block::Code(lines) => lines.lines().map(|line| format!("{indent}    {line}\n")).collect(),
            Block::Finding(card) => {
                let heading = wrap(&self.plain(&card.heading().then(&card.message)), indent, &format!("{indent}  "));
                format!(
                    "{}\n{}",
                    self.paint(BOLD, &heading),
                    self.block(&Block::Facts(card.details.clone()), &format!("{indent}    "))
                )
            }
            Block::Sources(sources) => {
                self.block(&Block::List(sources.iter().map(super::source_line).collect()), indent)
            }
            Block::Quotation(words, place) => hanging("> ", &self.plain(&super::quotation(words, place))),
            Block::Chart(_) | Block::Blanks(_) | Block::AddressField | Block::PageBreak => String::new(),
            Block::Equation(name, sides) => {
                let name = self.plain(&inline(name));
                let mark =
                    |line: usize| format!("{} = ", if line == 0 { name.clone() } else { " ".repeat(name.width()) });
                sides
                    .iter()
                    .enumerate()
                    .map(|(line, side)| hanging(&mark(line), &self.plain(&inline(side))) + "\n")
                    .collect()
            }
        }
    }

    fn table(self, table: &Table, indent: &str) -> String {
        let words = |style: RowStyle, cells: &[Text]| -> Vec<String> {
            let inset = |column: usize| if column == 0 && style == RowStyle::Detail { "  " } else { "" };
            cells.iter().enumerate().map(|(column, cell)| format!("{}{}", inset(column), self.plain(cell))).collect()
        };
        let headings: Vec<String> = table.columns.iter().map(|(heading, _)| self.plain(heading)).collect();
        let rows: Vec<(RowStyle, Vec<String>)> =
            table.rows.iter().map(|(style, cells)| (*style, words(*style, cells))).collect();
        let width_of = |column: usize| {
            rows.iter()
                .filter(|(style, cells)| *style != RowStyle::Note && !cells.iter().skip(1).all(String::is_empty))
                .map(|(_, cells)| cells)
                .chain([&headings])
                .filter_map(|cells| cells.get(column))
                .map(|cell| cell.width())
                .max()
                .unwrap_or(0)
        };
        let widths: Vec<usize> = (0..headings.len()).map(width_of).collect();
        let line = |cells: &[String]| {
            let padded: Vec<String> = cells
                .iter()
                .zip(&widths)
                .zip(&table.columns)
                .map(|((cell, width), (_, align))| pad(cell, *width, *align))
                .collect();
            format!("{indent}{}", padded.join("  ").trim_end())
        };
        let heading = headings.iter().any(|heading| !heading.is_empty()).then(|| self.paint(DIM, &line(&headings)));
        let body = rows.iter().map(|(style, cells)| match style {
            RowStyle::Total => self.paint(BOLD, &line(cells)),
            RowStyle::Note => self.paint(DIM, &wrap(&cells.concat(), &format!("{indent}  "), &format!("{indent}    "))),
            RowStyle::Plain | RowStyle::Detail => line(cells),
        });
        heading.into_iter().chain(body).collect::<Vec<_>>().join("\n")
    }
}
