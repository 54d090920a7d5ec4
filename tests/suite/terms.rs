//! Term, notice and deadlines. Expected dates are counted by hand under §§ 187, 188 and 193 BGB.

use chrono::{Datelike, Days, Months, NaiveDate};
use fastrand::Rng;
use tariffc::{Contract, Date, IndexData};

use crate::support::{Folder, Run, json};

fn term(block: &str, call: &str) -> Run {
    Folder::with_tariff(&format!("input start: date\ninput end: date\nterm {{\nbegins start\n{block}\n}}"))
        .json(&format!("term t.tariff {call}"))
}

fn dates(run: &Run) -> String {
    format!("{} by {}", run.json()["earliest_end"], run.json()["notice_by"]).replace('"', "")
}

#[test]
fn month_ends_and_leap_days_are_counted_as_the_statute_says() {
    let renewing = |start: &str, on: &str| {
        dates(&term("initial 10 years\nrenews 5 years\nnotice 9 months", &format!("--set start={start} --on {on}")))
    };
    assert_eq!(renewing("2017-10-01", "2026-12-31"), "2027-09-30 by 2026-12-31");
    assert_eq!(renewing("2017-10-01", "2027-01-01"), "2032-09-30 by 2031-12-31");
    assert_eq!(renewing("2016-02-29", "2025-05-31"), "2026-02-28 by 2025-05-31");
    assert_eq!(renewing("2016-02-29", "2030-06-01"), "2036-02-29 by 2035-05-31");
}

#[test]
fn fixed_and_indefinite_terms() {
    assert_eq!(dates(&term("initial 2 years", "--set start=2026-01-15 --on 2026-06-01")), "2028-01-14 by null");
    assert_eq!(
        dates(&term("indefinite\nnotice 9 months to end of year", "--on 2026-04-01")),
        "2027-12-31 by 2027-03-31"
    );
    assert_eq!(
        dates(&term(
            "initial 2 years\nindefinite\nnotice 6 weeks to end of quarter",
            "--set start=2026-01-01 --on 2026-02-01"
        )),
        "2027-12-31 by 2027-11-19"
    );
}

#[test]
fn impossible_terms_are_errors() {
    assert_eq!(term("initial until end", "--set start=2026-01-02 --set end=2026-01-01").codes(), ["invalid-date"]);
    assert_eq!(term("initial 0 years", "").codes(), ["invalid-value"]);
    assert_eq!(term("initial 1 year", "--set start=2026-02-29").codes(), ["invalid-value"]);
    assert_eq!(term("when start < 2020-01-01\ninitial 1 year", "--set start=2026-01-01").codes(), ["no-term"]);
}

fn ours(date: NaiveDate) -> Date {
    Date::new(date.year(), date.month(), date.day()).unwrap()
}

/// The forward count, by chrono: the day with the same number, or the month's last.
#[test]
fn notice_on_the_stated_day_is_in_time_and_a_day_later_it_is_not() {
    let (mut rng, data) = (Rng::with_seed(5), IndexData::default());
    let day_in = |rng: &mut Rng, year| {
        NaiveDate::from_ymd_opt(year, rng.u32(1..=12), 1).unwrap()
            - Days::new(if rng.bool() { rng.u64(..4) } else { rng.u64(..31) })
    };
    for _ in 0..400 {
        let (count, unit) = (rng.u32(1..14), ["months", "weeks", "days"][rng.usize(..3)]);
        let forward = |day: NaiveDate| {
            if unit == "months" {
                day + Months::new(count)
            } else {
                day + Days::new(u64::from(count) * if unit == "weeks" { 7 } else { 1 })
            }
        };
        let afterwards = match rng.u8(..3) {
            0 => {
                format!("indefinite\nnotice {count} {unit} to end of {}", ["month", "quarter", "year"][rng.usize(..3)])
            }
            _ => format!("renews {} months\nnotice {count} {unit}", rng.u32(1..61)),
        };
        let (start, on) = (day_in(&mut rng, 2024), day_in(&mut rng, 2028));
        let text = format!(
            "tariff \"Random\" {{ }}\nterm {{\nbegins {}\ninitial {} months\n{afterwards}\n}}",
            ours(start).iso(),
            rng.u32(1..121)
        );
        let contract = Contract::compile("t.tariff", &text).unwrap();
        let notice_on = |day| contract.tariff(None, &data).unwrap().term(ours(day)).unwrap();
        let stated = notice_on(on);
        let [end, last] =
            [stated.earliest_end, stated.notice_by.unwrap()].map(|date| date.iso().parse::<NaiveDate>().unwrap());
        assert!(on <= last && forward(last) <= end && forward(last + Days::new(1)) > end, "{text}");
        assert_eq!(notice_on(last).earliest_end, stated.earliest_end, "{text}");
        assert!(notice_on(last + Days::new(1)).earliest_end > stated.earliest_end, "{text}");
    }
}

fn deadline(state: &str, block: &str, from: &str) -> Run {
    Folder::new()
        .write("t.tariff", format!("tariff \"Made up\" {{ {state} }}\ndeadline d {{\n{block}\n}}"))
        .json(&format!("deadline t.tariff d --from {from}"))
}

#[test]
fn deadlines_count_forward_backward_and_by_working_days() {
    for (block, from, expected) in [
        ("after 1 month", "2026-01-31", "2026-02-28"),
        ("after 6 weeks to start of month", "2026-11-19", "2027-01-01"),
        ("after 6 weeks to start of month", "2026-11-20", "2027-02-01"),
        ("after 4 weeks to end of month", "2026-03-03", "2026-03-31"),
        ("before 2 weeks", "2027-02-01", "2027-01-17"),
        ("before 2 months", "2026-05-01", "2026-02-28"),
        ("working day 5 of month", "2026-04-20", "2026-04-09"),
        ("working day 5 of month\nsaturday counts", "2026-04-20", "2026-04-08"),
        ("by 15 Apr", "2026-12-31", "2027-04-15"),
    ] {
        assert_eq!(deadline("state BY", block, from).json()["date"], expected, "{block} from {from}");
    }
}

#[test]
fn each_state_has_its_own_holidays() {
    let states = "BW BY BE BB HB HH HE MV NI NW RP SL SN ST SH TH";
    for (day, holiday_in) in [
        ("2028-01-06", "BW BY ST"),
        ("2028-03-08", "BE MV"),
        ("2028-06-15", "BW BY HE NW RP SL"),
        ("2028-08-15", "SL"),
        ("2028-09-20", "TH"),
        ("2028-10-31", "BB HB HH MV NI SN ST SH TH"),
        ("2028-11-01", "BW BY NW RP SL"),
        ("2028-11-22", "SN"),
        ("2028-04-14", states),
    ] {
        let moves = |state: &&str| {
            deadline(&format!("state {state}"), "after 0 days\nor next working day", day).json()["date"] != day
        };
        assert_eq!(states.split(' ').filter(moves).collect::<Vec<_>>().join(" "), holiday_in, "{day}");
    }
    assert_eq!(deadline("state BY", "after 0 days\nor next working day", "2028-08-15").codes(), ["local-holiday"]);
    assert_eq!(deadline("", "after 0 days\nor next working day", "2028-11-01").codes(), ["local-holiday"]);
}

#[test]
fn statutory_rights_hold_unless_they_are_excluded() {
    let right =
        |contract: &str, name: &str| json(&format!("deadline contracts/{contract}.tariff {name} --from 2026-03-04"));
    assert_eq!(right("erfurt", "capacity_change").json()["date"], "2026-04-30");
    assert_eq!(right("tuebingen", "tenant_notice").json()["clause"], "§ 32 Abs. 2 AVBFernwärmeV");
    assert_eq!(right("tuebingen", "capacity_change").codes(), ["statute-excluded"]);
    assert_eq!(right("enbw-stuttgart", "payment").json()["date"], "2026-03-18");
}

#[test]
fn a_list_of_customers_becomes_a_calendar() {
    let folder = Folder::with_contracts();
    folder.write("list.csv", "id;signed;start\n\"a;b\nEND:VEVENT\";01.03.2016;01.03.2016\nbad;30.02.2026;01.03.2026\nnew;2026-03-01;2026-03-01\n");
    let call = "term contracts/tuebingen.tariff --on 2026-12-20 --customers list.csv";
    let calendar = folder.run(&format!("{call} --format ics"));
    let starting = |start| calendar.stdout.split("\r\n").filter(|line| line.starts_with(start)).collect::<Vec<_>>();
    assert_eq!(starting("DTSTART"), ["DTSTART;VALUE=DATE:20300531", "DTSTART;VALUE=DATE:20270531"]);
    assert_eq!((calendar.status, starting("END:VEVENT").len()), (1, 2));
    assert!(calendar.stdout.contains("a\\;b END:VEVENT") && calendar.stderr.contains("line 4, column 2"));
    assert!(folder.run(&format!("{call} --format csv")).stdout.ends_with("new,2028-02-29,2027-05-31\n"));
}
