//! Lists of customers.

use calamine::{Data, Reader, Xlsx};
use fastrand::Rng;
use tariffc::{Contract, Date, Decimal, IndexData};

use crate::made_up::index_data;
use crate::support::{CONTRACTS, Folder, Run, project, read};

/// Every shape of charge that the five contracts lack.
const SHAPES: &str = "tariff \"Made up\" { }
input capacity: kW\ninput consumption: kWh metered by 5, 4, 3, 2, 1, 0, 0, 0, 1, 2, 3, 4\ninput area: m² optional\ninput plan: one of a, b = a
index I { values { 2020-01-01: 100, 2027-03-15: 100.004, 2027-07-01: 110, 2028-02-01: 120 } }
price AP: ct/kWh {\nbase tiers of consumption {\nup to 5 MWh: 700 EUR flat\nup to 50 MWh: 9\nabove: 7\n}\nadjusts monthly\nformula AP0 * I / 100\nround 2\n}
price MP: EUR/year {\nbase bands of capacity {\nbelow 50 kW: 10\nabove: 1000\n}\nadjusts monthly\nformula MP0 * I / 100\nround 2\n}
price S: EUR/month { base by plan { a: 0, b: 7.77 } }
price F: EUR {\nkind fee\nbase 9.99\n}
let floor_space = if given(area) then ceil(area, 10 m²) else 0
charge energy = total(AP)
charge minimum = 1 ct/kWh * max(consumption, 9 MWh)
charge meter {\namount MP\nprorate by month\n}
charge service {\namount S + floor_space * 0.013 EUR/m²/month\neach month\n}
charge fee {\nwhen not (capacity < 30 kW) or plan = b\namount F * capacity / 7 kW\n}";

fn random_value(rng: &mut Rng, column: &str) -> String {
    match column {
        "capacity" | "peak" => {
            format!("{}.{}", [8, 20, 49, 50, 100, 180, 640, 2300][rng.usize(..8)], [0, 0, 5][rng.usize(..3)])
        }
        "consumption" if rng.u8(..10) == 0 => ["0", "0.6", "912345678901234.56"][rng.usize(..3)].to_owned(),
        "consumption" => rng.u32(..900_000).to_string(),
        "hot_water" | "lost_water" | "area" if rng.bool() => format!("{}.{}", rng.u32(..400), rng.u8(..10)),
        "meters" | "settings" | "days_over" => rng.u8(..13).to_string(),
        "monthly_billing" => ["yes", "nein", ""][rng.usize(..3)].to_owned(),
        "package" => ["basis", "komfort"][rng.usize(..2)].to_owned(),
        "plan" => ["a", "b", ""][rng.usize(..3)].to_owned(),
        "return_temp" if rng.bool() => rng.u8(45..60).to_string(),
        "hot_water" | "lost_water" | "area" | "return_temp" => String::new(),
        "supply_temp" => "105".to_owned(),
        _ => format!("{}.{}", rng.u8(40..44), rng.u8(..2)),
    }
}

fn random_day(rng: &mut Rng, first_year: i32, last_year: i32) -> Date {
    loop {
        let day = if rng.bool() { [1, 28, 29, 30, 31][rng.usize(..5)] } else { rng.u32(1..=31) };
        if let Some(date) = Date::new(rng.i32(first_year..=last_year), rng.u32(1..=12), day) {
            return date;
        }
    }
}

/// The later half of the list shares its days, and so is billed in bundles.
fn agree(text: &str, columns: &[&str], first_year: i32, last_year: i32) {
    let (mut rng, mut data, folder) = (Rng::with_seed(4), IndexData::default(), Folder::new());
    data.add("made-up.csv", index_data().as_bytes()).unwrap();
    let contract = Contract::compile("t.tariff", text).unwrap();
    let (mut list, mut bills) = (format!("id,from,to,{}\n", columns.join(",")), Vec::new());
    for id in 0..128 {
        let mut days = [(); 2].map(|()| random_day(&mut rng, first_year, last_year));
        days.sort();
        if id >= 64 {
            days = [Date::new(last_year - 1, 10, 1).unwrap(), Date::new(last_year, 9, 30).unwrap()];
        }
        if columns.iter().any(|column| column.contains('@')) {
            days = [Date::new(2026, 1, 1).unwrap(), Date::new(2026, 12, 31).unwrap()];
        }
        let values: Vec<String> =
            columns.iter().map(|column| random_value(&mut rng, column.split('@').next().unwrap())).collect();
        let mut tariff = contract.tariff(None, &data).unwrap();
        columns
            .iter()
            .zip(&values)
            .filter(|(_, value)| !value.is_empty())
            .for_each(|(column, value)| tariff.set(column, value).unwrap());
        bills.push(tariff.bill(days[0], days[1]).unwrap());
        list += &format!("{id},{},{},{}\n", days[0].iso(), days[1].iso(), values.join(","));
    }
    folder.write("t.tariff", text).write("list.csv", &list).write("made-up.csv", index_data());
    let result = folder.run("bill t.tariff --data made-up.csv --customers list.csv --format jsonl");
    assert_eq!(result.stdout.lines().count(), bills.len(), "{}{list}", result.stderr);
    for ((row, bill), customer) in result.stdout.lines().zip(bills).zip(list.lines().skip(1)) {
        for (key, amount) in serde_json::from_str::<serde_json::Value>(row).unwrap().as_object().unwrap().iter().skip(1)
        {
            let expected = match key.as_str() {
                "net" => bill.net,
                "vat" => bill.vat,
                "gross" => bill.gross,
                charge => bill.lines.iter().filter(|line| line.charge == charge).map(|line| line.net).sum(),
            };
            assert_eq!(amount.as_str().unwrap().parse::<Decimal>().unwrap(), expected, "{key} of {customer}");
        }
    }
}

#[test]
fn portfolio_and_single_bill_agree_on_all_five_contracts() {
    let cases: [(&[&str], i32, i32); 5] = [
        (&["AP_start", "GP_start", "VP_start", "peak", "return_temp", "max_return_temp"], 2025, 2028),
        (&["hot_water", "monthly_billing", "settings", "day_visit", "days_over", "spread", "supply_temp"], 2026, 2027),
        (&["meters", "lost_water"], 2025, 2028),
        (&[], 2024, 2026),
        (&["package", "package_price"], 2026, 2028),
    ];
    for (name, (columns, first_year, last_year)) in CONTRACTS.into_iter().zip(cases) {
        agree(
            &read(project(&format!("contracts/{name}.tariff"))),
            &[&["capacity", "consumption"], columns].concat(),
            first_year,
            last_year,
        );
    }
}

#[test]
fn portfolio_and_single_bill_agree_on_other_shapes() {
    agree(SHAPES, &["capacity", "consumption", "area", "plan"], 2026, 2028);
    agree(SHAPES, &["capacity", "consumption"], 2022, 2024);
    agree(
        &read(project("contracts/enbw-stuttgart.tariff")),
        &["capacity", "consumption@2026-05..2026-12", "consumption@2026-01..2026-04"],
        2026,
        2026,
    );
}

fn simple() -> Folder {
    Folder::with_tariff(
        "input consumption \"Wärmemenge\": kWh metered\ninput meters: count = 1\ncharge energy = 10 ct/kWh * consumption\ncharge meter = 5 EUR * meters",
    )
}

fn bill(folder: &Folder, list: impl AsRef<[u8]>, more: &str) -> Run {
    folder.write("list", list).run(&format!("bill t.tariff --from 2026-01-01 --to 2026-12-31 --customers list {more}"))
}

#[test]
fn a_german_list_comes_back_ready_for_german_excel_with_ids_as_text() {
    let list = crate::data::windows_1252("Kunden 2026\r\n\r\nID;WÄRMEMENGE (MWh)\r\n007;1.000\r\n\"=1+1;x\";0,5\r\n");
    let run = bill(&simple(), list, "--lang de");
    assert_eq!(
        run.stdout,
        "\u{feff}id;energy;meter;net;vat;gross\n007;100000,00;5,00;100005,00;19000,95;119005,95\n\"'=1+1;x\";50,00;5,00;55,00;10,45;65,45\n"
    );
    assert!(run.stderr.contains("brutto 119.071,40 EUR"), "{}", run.stderr);
}

#[test]
fn workbooks_go_in_and_out() {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book
        .add_worksheet()
        .write_row(0, 0, ["id", "consumption"])
        .unwrap()
        .write(1, 0, "=A1")
        .unwrap()
        .write(1, 1, 10.5)
        .unwrap();
    sheet
        .write_with_format(2, 0, 7, &rust_xlsxwriter::Format::new().set_num_format("0000"))
        .unwrap()
        .write(2, 1, 0)
        .unwrap();
    let folder = simple();
    assert_eq!(bill(&folder, book.save_to_buffer().unwrap(), "--out bills.xlsx").status, 0);
    let cells = calamine::open_workbook::<Xlsx<_>, _>(folder.path("bills.xlsx"))
        .unwrap()
        .worksheet_range_at(0)
        .unwrap()
        .unwrap();
    assert_eq!(
        [&cells[(1, 0)], &cells[(1, 1)], &cells[(2, 0)]],
        [&Data::String("=A1".into()), &Data::Float(1.05), &Data::String("0007".into())]
    );
}

#[test]
fn a_bad_row_is_reported_and_the_others_are_billed() {
    let run =
        bill(&simple(), "id;consumption;meters\na;10;\nb;-1;1\nc;;1\nd;27.000;1\ne;1;1;1\nf;20;2\n", "--format json");
    let places: Vec<String> = run.json()["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|finding| format!("{}:{} {}", finding["line"], finding["column"], finding["code"].as_str().unwrap()))
        .collect();
    assert_eq!(places, ["3:2 invalid-value", "4:2 missing-input", "5:2 ambiguous", "6:4 data-format"]);
    assert_eq!((run.status, &run.json()["bills"][1]["net"], &run.json()["net"]), (1, &"12.00".into(), &"18.00".into()));
}

#[test]
fn a_mistyped_column_stops_the_run_and_leaves_the_old_result() {
    let folder = simple();
    folder.write("bills.csv", "old");
    let run = bill(&folder, "id,consumption,meter\na,1,3\n", "--out bills.csv");
    assert!(run.status == 1 && run.stderr.contains("Did you mean “meters”?"), "{}", run.stderr);
    assert_eq!(bill(&folder, "id,consumption\na,x\n", "--out bills.csv").status, 1);
    assert_eq!(folder.read("bills.csv"), "old");
    assert!(bill(&folder, "id,consumption,Ort\na,1,X\n", "").stderr.contains("“Ort”"));
    assert_eq!(bill(&folder, "id,consumption\na,1\n", "--out list").status, 2);
}

#[test]
fn a_long_list_keeps_its_order_and_its_line_numbers() {
    let rows: String = (0..30_000).map(|id| format!("{id},1,\"two\r\nlines\"\r\n")).collect();
    let run = bill(&simple(), format!("id,consumption,Anschrift\r\n{rows}last,x,\r\n"), "");
    assert!(run.stdout.lines().skip(1).map(|row| row.split(',').next().unwrap().parse::<u32>().unwrap()).eq(0..30_000));
    assert!(run.stderr.contains("list, line 60002, column 2"), "{}", run.stderr);
}

#[test]
fn rows_of_a_bundle_are_refused_in_order_and_large_ones_are_exact() {
    let cell = |id: u64| match id % 23 {
        3 => String::new(),
        7 => "x".to_owned(),
        11 => format!("{id}00000000000"),
        _ => (id * 100).to_string(),
    };
    let rows: String = (1..=200)
        .map(|id| format!("{id},{}\n", if id > 100 || id % 23 != 7 { cell(id) } else { "0".into() }))
        .collect();
    let folder = Folder::new();
    let contract = "tariff \"Made up\" { }\ninput consumption: kWh metered\ncharge energy = -7 ct/kWh * consumption";
    folder.write("t.tariff", contract).write("list.csv", format!("id,consumption\n{rows}"));
    let run = folder.json("bill t.tariff --customers list.csv --from 2026-01-01 --to 2026-12-31");
    let (mut billed, mut refused) = (Vec::new(), Vec::new());
    for (row, line) in rows.lines().zip(2..) {
        match row.split_once(',').unwrap().1.parse::<Decimal>() {
            Ok(heat) => billed.push(heat * Decimal::new(-7, 2)),
            Err(_) => refused.push(line),
        }
    }
    let (answer, all) = (run.json(), |list: &serde_json::Value| list.as_array().unwrap().clone());
    let nets = all(&answer["bills"]).into_iter().map(|bill| bill["net"].as_str().unwrap().parse().unwrap());
    assert_eq!(nets.collect::<Vec<Decimal>>(), billed);
    assert_eq!(all(&answer["findings"]).iter().map(|own| own["line"].as_u64().unwrap()).collect::<Vec<_>>(), refused);
}

#[test]
fn a_late_row_shows_the_order_of_day_and_month_for_all_rows() {
    let rows = |date: &str| (0..5_000).map(|id| format!("{date}-{id},100,{date},2026-12-31\n")).collect::<String>();
    let list = format!(
        "id,consumption,from,to\n{}{}last1,100,02/13/2026,2026-12-31\n",
        rows("2026-01-01"),
        rows("01/02/2026")
    );
    let run = bill(&simple(), list, "");
    assert_eq!((run.status, run.stdout.lines().count()), (0, 10_002), "{}", run.stderr);
}

#[test]
fn long_bills_keep_their_order_and_their_line_numbers() {
    let charges: String = (1..=60).map(|n| format!("charge c{n}_ = {n} EUR/kWh * consumption\n")).collect();
    let folder = Folder::with_tariff(&format!("input consumption: kWh metered\n{charges}"));
    let rows: String = (0..3_000).map(|id| format!("{id},{id},\"two\nlines\"\n\n")).collect();
    let run = bill(&folder, format!("id,consumption,Anschrift\n{rows}last,x,\n"), "--format jsonl");
    let net = |row: &str| serde_json::from_str::<serde_json::Value>(row).unwrap()["net"].as_str().unwrap().to_owned();
    assert!(run.stdout.lines().map(net).eq((0..3_000).map(|id| format!("{}.00", id * (60 * 61 / 2)))));
    assert!(run.stderr.contains("list, line 9002, column 2"), "{}", run.stderr);
}

/// Further down than the rows that are read first, and than the first run.
fn far_apart(headings: &str, [first, usual, last]: [&str; 3]) -> String {
    let rows: String = (2..9_000).map(|id| format!("{id};{usual}\n")).collect();
    format!("id;{headings}\n1;{first}\n{rows}{last}\n")
}

fn nets(run: &Run) -> Vec<&str> {
    run.stdout.lines().skip(1).map(|row| row.rsplit(',').nth(2).unwrap()).collect()
}

#[test]
fn a_late_end_in_9999_makes_all_days_those_of_supply() {
    let folder = Folder::with_tariff("input c: kW\ncharge base {\namount 365 EUR/kW/year * c\nprorate by day\n}");
    let rows = ["0,5;01.07.2025;31.01.2026", "1;01.01.2026;31.12.2026", "9000;1;01.01.2020;31.12.9999"];
    let list = far_apart("c;von;bis", rows);
    for list in [list.replace("9000;", "\"9000\";"), list] {
        assert_eq!(nets(&bill(&folder, list, ""))[0], "15.50");
    }
}

#[test]
fn a_meters_factor_shows_the_decimal_mark_for_all_rows() {
    let folder = Folder::with_tariff("input consumption: kWh metered\ncharge energy = 1 EUR/kWh * consumption");
    let list = far_apart("Zählerstand alt;Zählerstand neu;Faktor", ["1;3;0,5", "1;3;1", "9000;1;3;1,500"]);
    assert_eq!(nets(&bill(&folder, list, "")).last(), Some(&"3.00"));
}

#[test]
fn a_total_with_a_number_is_left_out_and_a_number_with_a_prefix_is_not() {
    let folder = Folder::with_tariff("input consumption: kWh metered\ncharge energy = 1 EUR/kWh * consumption");
    let last = "Summe_2025;2\nGesamt/2025;3\nSumme\u{a0}2025;4\n1) Stand 31.12.2025;\nGES-2025;5\nKunden-17;8\nGES-Süd-1;9\nTotal-17;6 kWh";
    let run = bill(&folder, far_apart("consumption", ["1", "1", last]), "--set consumption=7");
    assert_eq!(nets(&run)[8_998..], ["1.00", "5.00", "8.00", "9.00", "6.00"], "{}", run.stderr);
}

#[test]
fn nines_in_a_time_of_day_do_not_mean_for_ever() {
    let folder = Folder::with_tariff("charge base {\namount 365 EUR/year\nprorate by day\n}");
    for (end, days) in
        [("2026-01-31 23:59:59.9999999", "31.00"), ("9999-12-31 23:59:59", "365.00"), ("99991231", "365.00")]
    {
        assert_eq!(nets(&bill(&folder, format!("id;von;bis\n1;2026-01-01;{end}\n"), "")), [days], "{end}");
    }
    assert_eq!(bill(&folder, "id;von;bis\n1;2026-01-01;99999\n", "").status, 1);
}

#[test]
fn many_notes_do_not_crowd_out_a_warning() {
    let index = "index G {\nseries \"g\" monthly\nbase 100\nmean of 1 months lag 1 months\n}";
    let price = "price AP: ct/kWh {\nbase 8\nadjusts monthly\nformula AP0 * G/G0\nround 2\n}";
    let folder =
        Folder::with_tariff(&format!("input heat: kWh metered\n{index}\n{price}\ncharge c = AP * min(heat, 20 MWh)"));
    folder.write("g.csv", "series,period,value\ng,2020-01,100\n");
    let years: String = (2021..=2030).map(|year| format!("{year},1,{year}-01-01,{year}-12-31\n")).collect();
    let list = format!("id,heat,from,to\n{years}last,1,2030-01-01,2030-11-30\n");
    let codes =
        folder.write("l.csv", list).json("bill t.tariff --data g.csv --prices forecast --customers l.csv").codes();
    assert!(codes.len() > 100 && codes.iter().any(|code| code == "limit-per-bill"), "{codes:?}");
}
