//! Refunds against a naive calculation, and against the same customers in a list.

use chrono::{Datelike, Days, Months, NaiveDate};
use fastrand::Rng;
use serde_json::{Value, json};
use tariffc::{Date, Decimal};

use super::contract::{Contract, Spelling};
use super::customer::{Customer, INPUTS};
use super::naive::Naive;
use super::prices::Source;
use super::{date, folder_with, for_each_seed, pick, seeds};
use crate::support::Folder;

const TODAY: &str = "2029-06-01";

/// A customer with yearly bills, each received two months after its end.
struct Claimant {
    bills: Vec<Customer>,
    /// So many of the first bills are no longer open.
    settled: usize,
}

fn received(bill: &Customer) -> NaiveDate {
    date(&bill.to.iso()) + Months::new(2)
}

impl Claimant {
    fn of(rng: &mut Rng) -> Claimant {
        let start =
            date(pick(rng, &["2023-01-01", "2023-01-01", "2023-03-15", "2023-07-01", "2023-10-01", "2024-01-01"]));
        let own = |day: NaiveDate| Date::new(day.year(), day.month(), day.day()).unwrap();
        let anniversary = |years: u32| start + Months::new(12 * years);
        let bills =
            (0..4).map(|year| Customer::on([anniversary(year), anniversary(year + 1) - Days::new(1)].map(own), rng));
        Claimant { bills: bills.collect(), settled: rng.usize(..3) }
    }

    /// Early enough to keep all bills open, or just too late for the last that is settled.
    fn objection(&self) -> NaiveDate {
        match self.settled {
            0 => received(&self.bills[0]) + Months::new(30),
            settled => received(&self.bills[settled - 1]) + Months::new(37),
        }
    }

    fn rows(&self, id: usize) -> String {
        let row = |bill: &Customer| {
            format!(
                "{id},{},{},{},{},{}\n",
                bill.from.iso(),
                bill.to.iso(),
                received(bill),
                self.objection(),
                bill.cells()
            )
        };
        self.bills.iter().map(row).collect()
    }

    /// Net and gross.
    fn refund(&self, contract: &Contract, void: &[&'static str], bill: &Customer, settled: usize) -> [Decimal; 2] {
        let last_settled = self.bills[..settled].last().map(|bill| bill.to);
        let ceiling_days = [self.bills[0].from].into_iter().chain(last_settled).map(|day| date(&day.iso())).collect();
        let as_billed = Source { is_as_billed: true, ..Source::default() };
        let capped = Source { void: void.to_vec(), ceiling_days, ..as_billed.clone() };
        let [issued, owed] = [as_billed, capped].map(|source| Naive::new(contract, &source, bill).bill());
        ["net", "gross"].map(|sum| issued[sum] - owed[sum])
    }
}

/// The energy price more often than not, since most others follow it.
fn void_prices(contract: &Contract, rng: &mut Rng) -> Vec<&'static str> {
    let names = contract.prices.iter().map(|price| price.name);
    let void: Vec<&str> = names.filter(|name| rng.u8(..6) < if *name == "AP" { 4 } else { 2 }).collect();
    if void.is_empty() { vec!["AP"] } else { void }
}

fn call(folder: &Folder, void: &[&str], rows: &str, format: &str) -> crate::support::Run {
    folder.write("bills.csv", format!("id,from,to,received,objected,{}\n{rows}", INPUTS.join(",")));
    let void: String = void.iter().map(|name| format!(" --void {name}")).collect();
    folder.run(&format!("refund t.tariff{void} --bills bills.csv --on {TODAY} --format {format} --lang en"))
}

#[test]
fn a_refund_is_what_a_naive_calculation_gives() {
    let mut refunded = 0;
    for_each_seed(12, |seed| {
        let (contract, rng) = (Contract::of(seed), &mut Rng::with_seed(!seed));
        let (void, claimant) = (void_prices(&contract, rng), Claimant::of(rng));
        let folder = folder_with(&contract);
        let answer = call(&folder, &void, &claimant.rows(1), "json").json();
        let context =
            || format!("seed {seed}, {void:?}, {answer}\n{}{}", claimant.rows(1), contract.text(Spelling::default()));

        let open = &claimant.bills[claimant.settled..];
        let refunds = open.iter().map(|bill| claimant.refund(&contract, &void, bill, claimant.settled));
        let expected: Vec<Value> = refunds.map(|sums| json!(sums.map(|sum| format!("{sum:.2}")))).collect();
        let found = answer["refunds"].as_array().into_iter().flatten().map(|bill| json!([bill["net"], bill["gross"]]));
        assert_eq!(found.collect::<Vec<_>>(), expected, "{}", context());

        let not_barred = claimant.bills.iter().filter(|bill| received(bill).year() + 3 >= date(TODAY).year());
        let at_initial_price: Decimal = not_barred.map(|bill| claimant.refund(&contract, &void, bill, 0)[0]).sum();
        assert_eq!(answer["net_at_initial_price"], format!("{at_initial_price:.2}"), "{}", context());
        refunded += usize::from(answer["net"] != "0.00");
    });
    assert!(2 * refunded >= seeds(12).count() - 1, "only {refunded} refunds");
}

#[test]
fn a_refund_does_not_depend_on_other_rows() {
    for_each_seed(6, |seed| {
        let (contract, rng) = (Contract::of(seed), &mut Rng::with_seed(!seed));
        let (void, folder) = (void_prices(&contract, rng), folder_with(&contract));
        let claimants: Vec<String> = (0..5).map(|id| Claimant::of(rng).rows(id)).collect();
        let sums = |rows: &str| {
            let table = call(&folder, &void, rows, "csv").stdout;
            let mut rows: Vec<String> = table.lines().skip(1).map(str::to_owned).collect();
            rows.sort();
            rows
        };
        let alone: Vec<String> = claimants.iter().flat_map(|rows| sums(rows)).collect();
        assert_eq!(alone.len(), claimants.len(), "seed {seed}");
        assert_eq!(sums(&claimants.concat()), alone, "seed {seed}");
        assert_eq!(sums(&claimants.iter().rev().cloned().collect::<String>()), alone, "seed {seed}");
    });
}
