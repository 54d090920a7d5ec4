//! The price sheet as a workbook with live formulas. Users' text is only ever written as text.

mod formula;
mod ledger;

use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet, XlsxError};

use ledger::{FIRST_ROW, Ledger};

use super::prices::{by_customer, standing};
use super::spreadsheet::{cell_number, workbook_error};
use crate::base::diagnostic::Diagnostic;
use crate::base::number::{Figure, Number};
use crate::base::text::{Lang, Localize, Text, one_line, text};
use crate::base::unit::Unit;
use crate::engine::analysis::{PriceList, Workings};
use crate::engine::prices::{Quote, Rate};
use crate::language::model::Footing;

struct Sheet<'s> {
    cells: &'s mut Worksheet,
    lang: Lang,
}

type Written = Result<(), XlsxError>;

impl Sheet<'_> {
    fn text(&mut self, row: u32, column: u16, text: &Text, format: &Format) -> Written {
        let words: String = one_line(text.get(self.lang)).chars().take(2_000).collect();
        self.cells.write_string_with_format(row, column, words, format).map(drop)
    }

    /// A formula carries its result, for viewers that do not recalculate. An input is blue.
    fn figure(&mut self, row: u32, column: u16, figure: &Figure, formula: Option<&str>) -> Written {
        let format = Format::new()
            .set_num_format(format!("#,##0.{}", "0".repeat(figure.decimals as usize)).trim_end_matches('.'));
        match formula {
            Some(formula) => self.cells.write_formula_with_format(
                row,
                column,
                Formula::new(formula).set_result(cell_number(&figure.value).to_string()),
                &format,
            ),
            None => self.cells.write_number_with_format(
                row,
                column,
                cell_number(&figure.value),
                &format.set_font_color(0x0000c0),
            ),
        }
        .map(drop)
    }

    fn begin(&mut self, name: &Text, list: &PriceList<'_>, remark: &Text, columns: &[(Text, u16)]) -> Written {
        self.cells
            .set_name(name.get(self.lang))?
            .set_freeze_panes(4, 0)?
            .set_landscape()
            .set_paper_size(9)
            .set_print_fit_to_pages(1, 0);
        self.text(0, 0, &list.sheet_title(), &Format::new().set_bold().set_font_size(14))?;
        self.text(
            1,
            0,
            &Text::join([list.tariff.head.title.text(), list.tariff.supplier.text()], " · "),
            &Format::new(),
        )?;
        self.text(2, 0, remark, &Format::new().set_italic())?;
        (0..).zip(columns).try_for_each(|(column, (heading, width))| {
            self.cells.set_column_width(column, *width)?;
            self.text(3, column, heading, &Format::new().set_bold().set_background_color(0xeef1f4))
        })
    }

    fn prices(&mut self, list: &PriceList<'_>, ledger: &Ledger<'_>, ledger_name: &Text) -> Written {
        let columns = [
            (text!("Price", "Preis"), 58),
            (text!("Net", "Netto"), 12),
            (text!("Gross", "Brutto"), 12),
            (text!("Unit", "Einheit"), 16),
            (text!("VAT (%)", "USt. (%)"), 9),
            (text!("Net by tariff", "Netto laut tariff"), 17),
            (text!("Difference", "Differenz"), 12),
            (text!("Note", "Hinweis"), 30),
        ];
        let remark = text!(
            "The difference is zero until you change a blue value.",
            "Die Differenz ist null, solange Sie keinen blauen Wert ändern."
        );
        self.begin(&text!("Prices", "Preise"), list, &remark, &columns)?;
        let (mut line, plain) = (3, Format::new());
        for (id, derived) in &list.prices {
            let quote = match derived {
                Ok(derived) => &derived.quote,
                Err(failure) => {
                    line += 1;
                    self.text(line, 0, &list.tariff[*id].head.label().text(), &plain)?;
                    self.text(line, 7, &failure.summary(list.tariff), &plain)?;
                    continue;
                }
            };
            let version = quote.value.version(list.tariff);
            for (row, rate) in quote.value.rows() {
                line += 1;
                self.text(line, 0, &Text::join([version.head.label().text(), version.row_label(row)], ", "), &plain)?;
                let cell = ledger.nets.get(&(*id, row)).map(|cell| format!("{}!{cell}", ledger_name.get(self.lang)));
                match rate {
                    Some(rate) => self.rate(line, quote, rate, version.row_unit(row), cell)?,
                    None => self.text(line, 7, &by_customer(), &plain)?,
                }
            }
        }
        Ok(())
    }

    /// `cell` is where the derivation has the price as it is stated.
    fn rate(&mut self, line: u32, quote: &Quote, rate: &Rate, unit: &Unit, cell: Option<String>) -> Written {
        let (number, net, plain) = (line + 1, &rate.net, Format::new());
        let stated = cell.unwrap_or_else(|| rate.stated.plain());
        let (net_formula, exact_net) = match quote.statement.included_vat() {
            Some(included) => (
                ledger::converted(&stated, &quote.statement, rate, &Footing::Net),
                format!("{stated}/(1+{})", formula::literal(included)),
            ),
            None => (stated, format!("B{number}")),
        };
        let rounding = quote.statement.rounding_to(&Footing::Gross(quote.vat.rate.clone()), rate.stated.decimals);
        self.figure(line, 1, net, Some(&net_formula))?;
        self.figure(
            line,
            2,
            &quote.gross(rate),
            Some(&formula::rounded(&format!("{exact_net}*(1+E{number}/100)"), &rounding.step, rounding.mode)),
        )?;
        self.text(line, 3, &unit.text(), &plain)?;
        self.figure(line, 4, &Figure::natural(&quote.vat.rate * &Number::whole(100), 0), None)?;
        self.cells.write_number(line, 5, cell_number(&net.value))?;
        self.figure(line, 6, &Figure::new(Number::ZERO, net.decimals), Some(&format!("ROUND(B{number}-F{number},9)")))?;
        self.text(line, 7, &standing(quote), &plain)
    }

    fn derivation(&mut self, list: &PriceList<'_>, ledger: &Ledger<'_>, name: &Text) -> Written {
        let columns = [
            (text!("Item", "Größe"), 52),
            (text!("Value", "Wert"), 16),
            (text!("Unit", "Einheit"), 16),
            (text!("Weight", "Gewicht"), 10),
            (text!("Note", "Hinweis"), 90),
        ];
        self.begin(
            name,
            list,
            &text!(
                "Blue values are given; black ones are formulas.",
                "Blaue Werte sind vorgegeben, schwarze sind Formeln."
            ),
            &columns,
        )?;
        for (row, line) in (FIRST_ROW as u32 - 1..).zip(&ledger.lines) {
            let plain = Format::new();
            self.text(
                row,
                0,
                &line.label,
                &if line.figure.is_none() { Format::new().set_bold() } else { Format::new() },
            )?;
            line.figure.iter().try_for_each(|figure| self.figure(row, 1, figure, line.formula.as_deref()))?;
            self.text(row, 2, &line.unit, &plain)?;
            line.weight.iter().try_for_each(|weight| self.figure(row, 3, &Figure::natural(weight.clone(), 0), None))?;
            self.text(row, 4, &line.note, &plain)?;
        }
        Ok(())
    }
}

pub fn sheet(list: &PriceList<'_>, workings: &Workings, lang: Lang) -> Result<Vec<u8>, Diagnostic> {
    let (ledger, name, mut book) = (Ledger::of(list, workings), text!("Derivation", "Herleitung"), Workbook::new());
    Sheet { cells: book.add_worksheet(), lang }.prices(list, &ledger, &name).map_err(workbook_error)?;
    Sheet { cells: book.add_worksheet(), lang }.derivation(list, &ledger, &name).map_err(workbook_error)?;
    book.save_to_buffer().map_err(workbook_error)
}
