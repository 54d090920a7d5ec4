//! Tables in a Word file.

use maud::{Markup, html};

use super::{Docx, TEXT_WIDTH, paragraph};
use crate::base::text::Text;
use crate::report::page::{Align, RowStyle, Table, spans_table};

/// In characters: what a column cannot do without, and what would keep each of its cells on one line.
struct Need {
    least: usize,
    most: usize,
}

/// What the columns do not need at least goes to those that could use more.
fn widths(needs: &[Need]) -> Vec<usize> {
    const CHARACTERS_A_LINE: usize = 116;
    let (least, most): (usize, usize) =
        (needs.iter().map(|need| need.least).sum(), needs.iter().map(|need| need.most).sum());
    let spare = CHARACTERS_A_LINE.min(most).saturating_sub(least);
    let shares: Vec<usize> =
        needs.iter().map(|need| need.least + (need.most - need.least) * spare / (most - least).max(1)).collect();
    let all = shares.iter().sum::<usize>().max(1);
    shares.iter().map(|share| TEXT_WIDTH * share / all).collect()
}

fn grid(style: &str, widths: &[usize], has_headings: bool, rows: Markup) -> Markup {
    html! {
        w:tbl {
            w:tblPr { w:tblStyle w:val=(style) {} w:tblW w:w="5000" w:type="pct" {} w:tblLook w:val=(if has_headings { "0620" } else { "0600" }) {} }
            w:tblGrid { @for width in widths { w:gridCol w:w=(width) {} } }
            (rows)
        }
        // Two tables with nothing between them would become one.
        (paragraph("Gap", html! {}))
    }
}

fn cell(width: usize, content: Markup) -> Markup {
    html! { w:tc { w:tcPr { w:tcW w:w=(width) w:type="dxa" {} } (content) } }
}

impl Docx<'_> {
    fn need(&self, table: &Table, column: usize, (heading, align): &(Text, Align)) -> Need {
        const MARGINS: usize = 3;
        let longest_word = |words: &str| words.split(' ').map(|word| word.chars().count()).max().unwrap_or(0);
        let rows = table.rows.iter().filter(|(style, cells)| !spans_table(*style, cells));
        let cells: Vec<String> = rows.filter_map(|(_, cells)| Some(self.plain(cells.get(column)?))).collect();
        let whole = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
        let own =
            if *align == Align::Left { cells.iter().map(|cell| longest_word(cell)).max().unwrap_or(0) } else { whole };
        let heading = self.plain(heading);
        Need {
            least: own.max(longest_word(&heading) + 1) + MARGINS,
            most: whole.max(heading.chars().count() + 1) + MARGINS,
        }
    }

    pub(super) fn table(&self, table: &Table) -> Markup {
        let needs: Vec<Need> =
            table.columns.iter().enumerate().map(|(column, own)| self.need(table, column, own)).collect();
        let widths = widths(&needs);
        let rows = html! {
            @if table.has_headings() {
                w:tr { w:trPr { w:cantSplit {} w:tblHeader {} } @for ((heading, align), width) in table.columns.iter().zip(&widths) {
                    (cell(*width, self.say(if *align == Align::Left { "TableHeading" } else { "TableHeadingRight" }, heading)))
                } }
            }
            @for (style, cells) in &table.rows { w:tr { w:trPr { w:cantSplit {} } (self.cells(table, &widths, *style, cells)) } }
        };
        grid("Figures", &widths, table.has_headings(), rows)
    }

    fn cells(&self, table: &Table, widths: &[usize], style: RowStyle, cells: &[Text]) -> Markup {
        if spans_table(style, cells) {
            let content =
                self.say(if style == RowStyle::Note { "TableNote" } else { "TableText" }, &Text::join(cells, " "));
            return html! { w:tc { w:tcPr { w:gridSpan w:val=(widths.len()) {} } (content) } };
        }
        html! { @for (column, ((words, (_, align)), width)) in cells.iter().zip(&table.columns).zip(widths).enumerate() {
            @let look = match (align, style, column) {
                (Align::Left, RowStyle::Detail, 0) => "TableDetail",
                (Align::Left, ..) => "TableText",
                _ => "TableFigure",
            };
            @let is_bold = style == RowStyle::Total || *align == Align::RightBold;
            (cell(*width, paragraph(look, self.words(is_bold.then_some("Strong"), words))))
        } }
    }

    pub(super) fn facts(&self, facts: &[(Text, Text)]) -> Markup {
        let longest = facts.iter().map(|(label, _)| self.plain(label).chars().count()).max().unwrap_or(0);
        let labels = (300 + longest * 90).min(TEXT_WIDTH * 45 / 100);
        let rows = html! { @for (label, value) in facts {
            w:tr { (cell(labels, self.say("TableLabel", label))) (cell(TEXT_WIDTH - labels, self.say("TableText", value))) }
        } };
        grid("Facts", &[labels, TEXT_WIDTH - labels], false, rows)
    }

    pub(super) fn blanks(&self, labels: &[Text]) -> Markup {
        let width = TEXT_WIDTH / labels.len().max(1);
        let cells = html! { @for label in labels { (cell(width, html! { (paragraph("Blank", html! {})) (self.say("Remark", label)) })) } };
        grid("Facts", &vec![width; labels.len()], false, html! { w:tr { w:trPr { w:cantSplit {} } (cells) } })
    }
}
