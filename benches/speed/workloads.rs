//! Made-up files. They are streamed, because a child's peak memory starts at its parent's.

use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::Path;

use fastrand::Rng;
use rust_xlsxwriter::Workbook;

fn create(path: &Path) -> BufWriter<File> {
    BufWriter::new(File::create(path).unwrap())
}

/// Mostly small customers and a few large ones, with 800 to 2,200 hours of use.
fn size(rng: &mut Rng) -> (u32, u32) {
    let largest = 10 << rng.u32(..8);
    let kilowatts = rng.u32(5..largest);
    (kilowatts, rng.u32(kilowatts * 800..kilowatts * 2200))
}

pub fn customers(path: &Path, count: u32, own_dates: bool) {
    let (mut rng, mut out) = (Rng::with_seed(1), create(path));
    writeln!(out, "id,capacity,consumption{}", if own_dates { ",from,to" } else { "" }).unwrap();
    for id in 1..=count {
        let (kilowatts, heat) = size(&mut rng);
        write!(out, "{id},{kilowatts},{heat}").unwrap();
        if own_dates {
            write!(
                out,
                ",2026-{:02}-{:02},2026-{:02}-{:02}",
                rng.u8(1..=6),
                rng.u8(1..=28),
                rng.u8(7..=12),
                rng.u8(1..=28)
            )
            .unwrap();
        }
        writeln!(out).unwrap();
    }
}

/// As German Excel saves a list: Windows-1252, semicolons, grouped thousands, and here names as ids.
pub fn named_customers(path: &Path, count: u32) {
    let (mut rng, mut out) = (Rng::with_seed(1), create(path));
    out.write_all(b"Kunde;Anschlussleistung (kW);W\xe4rmemenge (kWh)\r\n").unwrap();
    for id in 1..=count {
        let (kilowatts, heat) = size(&mut rng);
        out.write_all(b"Erfundene Stra\xdfe ").unwrap();
        write!(out, "{id} a;{kilowatts},0;{}.{:03},00\r\n", 1 + heat / 1_000 % 999, heat % 1_000).unwrap();
    }
}

/// The plain list, as a workbook.
pub fn workbook(path: &Path, count: u32) {
    let (mut rng, mut book) = (Rng::with_seed(1), Workbook::new());
    let sheet = book.add_worksheet_with_constant_memory().unwrap();
    sheet.write_row(0, 0, ["id", "capacity", "consumption"]).unwrap();
    for id in 1..=count {
        let (kilowatts, heat) = size(&mut rng);
        sheet.write_row(id, 0, [id, kilowatts, heat]).unwrap();
    }
    book.save(path).unwrap();
}

/// Bills of one year each, which go through so many years in order.
pub fn years(path: &Path, years: u32) {
    const COUNT: u32 = 200_000;
    let mut out = create(path);
    writeln!(out, "id,c,from,to").unwrap();
    for id in 0..COUNT {
        writeln!(out, "{id},1,{year}-01-01,{year}-12-31", year = 2007 + id * years / COUNT).unwrap();
    }
}

/// Eight yearly bills for each customer, and a contract with a price for each year.
pub fn yearly_bills(folder: &Path, customers: u32) {
    let contract = "tariff \"Made up\" { }\ninput capacity: kW\ninput consumption: kWh metered
        price AP: ct/kWh { values { 2018: 7, 2019: 7.3, 2020: 7.1, 2021: 8.2, 2022: 13, 2023: 15, 2024: 12, 2025: 9 } }
        price GP: EUR/kW/year { base 30 }\ncharge energy = AP * consumption\ncharge standing {\namount GP * capacity\nprorate by day\n}";
    std::fs::write(folder.join("refund.tariff"), contract).unwrap();
    let (mut rng, mut out) = (Rng::with_seed(2), create(&folder.join("bills.csv")));
    writeln!(out, "id,from,to,received,capacity,consumption").unwrap();
    for (id, year) in (1..=customers).flat_map(|id| (2018..=2025).map(move |year| (id, year))) {
        let ((kilowatts, heat), month, day) = (size(&mut rng), rng.u8(1..=6), rng.u8(1..=28));
        writeln!(out, "{id},{year}-01-01,{year}-12-31,{}-{month:02}-{day:02},{kilowatts},{heat}", year + 1).unwrap();
    }
}

pub struct List {
    pub name: &'static str,
    pub contract: &'static str,
    /// Besides capacity and consumption.
    headings: &'static str,
    /// For a customer with so many kilowatts.
    cells: fn(&mut Rng, u32) -> String,
    pub flags: &'static str,
}

const PLAIN: List =
    List { name: "plain", contract: "enbw-stuttgart", headings: "", cells: |_, _| String::new(), flags: "" };

pub const LISTS: [List; 6] = [
    PLAIN,
    List {
        name: "own package price",
        contract: "tuebingen",
        headings: ",package,package_price",
        cells: |rng, _| format!(",komfort,{}.{:02}", rng.u8(10..30), rng.u8(..100)),
        flags: "",
    },
    List {
        name: "own return temperature",
        contract: "bad-toelz",
        headings: ",return_temp,max_return_temp",
        cells: |rng, _| format!(",{}.{},{}", rng.u8(40..70), rng.u8(..10), 45 + 5 * rng.u8(..3)),
        flags: "--set AP_start=130 --set GP_start=50 --set VP_start=200",
    },
    List {
        name: "own starting prices",
        contract: "bad-toelz",
        headings: ",AP_start,GP_start",
        cells: |rng, _| format!(",{}.{:02},{}.{:02}", rng.u8(90..140), rng.u8(..100), rng.u8(30..60), rng.u8(..100)),
        flags: "--set VP_start=200",
    },
    List {
        name: "a fifth change their capacity",
        headings: ",capacity@2028-07-01..2028-12-31",
        cells: |rng, kilowatts| if rng.u8(..5) == 0 { format!(",{}", kilowatts + 5) } else { ",".to_owned() },
        ..PLAIN
    },
    List { name: "one quantity for a quarter", flags: "--set hot_water@2028-Q1=3", ..PLAIN },
];

pub fn list(path: &Path, list: &List, count: u32) {
    let (mut rng, mut out) = (Rng::with_seed(1), create(path));
    writeln!(out, "id,capacity,consumption{}", list.headings).unwrap();
    for id in 1..=count {
        let (kilowatts, heat) = size(&mut rng);
        writeln!(out, "{id},{kilowatts},{heat}{}", (list.cells)(&mut rng, kilowatts)).unwrap();
    }
}

/// In Destatis's new flat layout: ten years of months for as many products as fill the size.
pub fn flat_file(path: &Path, megabytes: usize) {
    let (mut rng, mut out) = (Rng::with_seed(2), create(path));
    let variable =
        |n| format!("{n}_variable_code;{n}_variable_label;{n}_variable_attribute_code;{n}_variable_attribute_label");
    writeln!(out, "statistics_code;statistics_label;time_code;time_label;time;{};{};{};value;value_unit;value_variable_code;value_variable_label;value_q", variable(1), variable(2), variable(3)).unwrap();
    let row = |year: u32, month: u32, product: usize, value: u32| {
        let product = format!("GP19N1;Güterverzeichnis;GP19-{product:09};Erfundenes Erzeugnis");
        format!(
            "61241;Erzeugerpreise;JAHR;Jahr;{year};MONAT;Monate;MONAT{month:02};Monat;DINSG;Deutschland;DG;Deutschland;{product};{},{};2021=100;PRE001;Index;e\n",
            value / 10,
            value % 10
        )
    };
    let products = megabytes * 1_000_000 / 120 / row(2025, 1, 1, 1000).len() + 1;
    for (year, month) in (2016..=2025).flat_map(|year| (1..=12).map(move |month| (year, month))) {
        (0..products)
            .for_each(|product| out.write_all(row(year, month, product, rng.u32(1000..2000)).as_bytes()).unwrap());
    }
}

/// So many prices, each with an index of the flat file and a charge.
pub fn contract(path: &Path, prices: usize) {
    let mut out = create(path);
    writeln!(out, "tariff \"Made up\" {{ }}\ninput consumption: kWh metered").unwrap();
    for n in 1..=prices {
        writeln!(out, "index I_{n}x {{\nrole wages\nseries \"GP19-{n:09}\" monthly\nbase 100\nmean of 12 months\n}}")
            .unwrap();
        writeln!(out, "price P_{n}x: ct/kWh {{\nkind levy\nbase 7\nadjusts yearly\nformula P_{n}x0 * (0.2 + 0.8 * I_{n}x/I_{n}x0)\nround 2\n}}").unwrap();
        writeln!(out, "charge c{n} = P_{n}x * consumption").unwrap();
    }
}

pub fn same_lines(first: &Path, second: &Path) -> bool {
    let lines = |path| BufReader::new(File::open(path).unwrap()).lines().map(Result::unwrap);
    lines(first).eq(lines(second))
}

/// So many copies of each contract, with the data beside them.
pub fn copies(from: &Path, to: &Path, count: usize) {
    for file in
        walkdir::WalkDir::new(from).into_iter().map(|entry| entry.unwrap().into_path()).filter(|path| path.is_file())
    {
        let target = to.join(file.strip_prefix(from).unwrap());
        std::fs::create_dir_all(target.parent().unwrap()).unwrap();
        if file.extension().is_some_and(|ending| ending == "tariff") {
            (0..count)
                .for_each(|copy| _ = std::fs::copy(&file, target.with_extension(format!("{copy}.tariff"))).unwrap());
        } else {
            std::fs::copy(&file, target).unwrap();
        }
    }
}

/// A price that is worked out from last month's, from 1950 on.
pub fn chain(folder: &Path, years: usize) {
    let index = "index I {\nseries \"i\" monthly\nvalue in force\n}";
    let price =
        "price P: EUR {\nbase 100\nadjusts monthly from 1950-02-01\nformula previous(P) * I/previous(I)\nround 2\n}";
    std::fs::write(
        folder.join("chain.tariff"),
        format!("tariff \"Made up\" {{\nvat {{ 1950-01-01: 10 % }}\n}}\n{index}\n{price}\n"),
    )
    .unwrap();
    let mut out = create(&folder.join("chain.csv"));
    writeln!(out, "series,period,value").unwrap();
    (0..years * 12)
        .for_each(|month| writeln!(out, "i,{}-{:02},{}", 1950 + month / 12, month % 12 + 1, 100 + month % 7).unwrap());
}
