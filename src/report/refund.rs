//! What is owed back, step by step with each source; for a list, by year.

use super::page::{Align, Block, Page, RowStyle, Table};
use crate::base::calendar::Date;
use crate::base::number::{DecimalMark, Figure, Number};
use crate::base::text::{Lang, Localize, Text, provisional_mark, text};
use crate::base::unit::Quantity;
use crate::engine::refund::{BillRefund, Exposure, Objection, Refund, Sums};
use crate::language::model::{Head, PriceId, Tariff, Version};
use crate::language::phrase::clause;

/// One figure for each row of a version.
pub type Figures = Vec<Option<Figure>>;

/// A void price's initial figures and ceilings.
pub struct Limit<'l> {
    pub price: PriceId,
    /// The initial price was given, and not taken from the first bill.
    pub is_stated: bool,
    /// The rows are not those of the last bill, so the ceiling is what the customer would pay by them.
    pub has_changed_rows: bool,
    /// Two where the initial price and the one that has come to stand differ in their rows.
    pub tables: Vec<LimitTable<'l>>,
}

pub struct LimitTable<'l> {
    pub version: &'l Version,
    /// Either is empty where it has other rows.
    pub initial: Figures,
    pub ceiling: Figures,
}

pub struct Single<'s> {
    pub tariff: &'s Tariff,
    pub today: Date,
    pub refund: &'s Refund,
    pub limits: Vec<Limit<'s>>,
}

fn euros(cents: i128) -> Figure {
    Figure::cents(&Number::from_cents(cents))
}

fn opening(tariff: &Tariff, void: &[&Head], today: Date, sums: Sums, is_provisional: bool) -> Page {
    let mut page = Page::about(
        tariff,
        text!("Refund if a clause is void", "Rückforderung bei unwirksamer Klausel")
            .then(provisional_mark(is_provisional)),
    );
    let names = Text::all_of(void.iter().map(|head| head.label()));
    page.say(text!(
        "This takes the clause for {names} to be void, as of {today}. The program does not decide that. Each component stands or falls alone (BGH, 6.7.2022, VIII ZR 28/21).",
        "Unterstellt ist, dass die Klausel für {names} unwirksam ist; Stand {today}. Das Programm entscheidet das nicht. Jeder Preisbestandteil steht und fällt für sich (BGH, 6.7.2022, VIII ZR 28/21).",
        names, today
    ));
    let mut table = Table::new([
        (Text::default(), Align::Left),
        (text!("Net, EUR", "Netto in EUR"), Align::Right),
        (text!("Gross, EUR", "Brutto in EUR"), Align::Right),
    ]);
    for (style, label, cents) in [
        (RowStyle::Total, text!("Owed back", "Zurückzuzahlen"), sums.refund),
        (RowStyle::Plain, text!("Time-barred, and not included", "Verjährt und nicht enthalten"), sums.barred),
        (
            RowStyle::Plain,
            text!(
                "At the initial price, were the three-year rule to fall",
                "Zum Anfangspreis, falls die Dreijahreslösung entfällt"
            ),
            sums.at_initial_price,
        ),
    ] {
        table.add(style, [label, euros(cents.net).text(), euros(cents.gross).text()]);
    }
    page.table(table);
    page
}

fn next_limit(page: &mut Page, day: Option<Date>) {
    page.push(Block::Alert(day.map(|day| text!(
        "The next claim is time-barred after {day}. An objection does not stop that; a suit does.",
        "Der nächste Anspruch verjährt mit Ablauf des {day}. Ein Widerspruch hemmt die Verjährung nicht, eine Klage schon.",
        day
    )).text()));
}

pub fn page(Single { tariff, today, refund, limits }: &Single<'_>) -> Page {
    let void: Vec<&Head> = limits.iter().map(|limit| &tariff[limit.price].head).collect();
    let mut page = opening(tariff, &void, *today, refund.sums(), refund.is_provisional);
    next_limit(&mut page, refund.next_limit());
    page.section(text!("1. The objection that counts", "1. Der maßgebliche Widerspruch"));
    page.say(objection(&refund.objection));
    page.remark(text!(
        "An objection needs no reasons, and reaches the earlier rises that are still open (BGH, 10.3.2021, VIII ZR 200/18). One within three years of the first bill lapses unless it is repeated within three years (25.9.2024, VIII ZR 165/21 and 176/21).",
        "Ein Widerspruch braucht keine Begründung und erfasst die früheren, noch angreifbaren Erhöhungen (BGH, 10.3.2021, VIII ZR 200/18). Wird er binnen drei Jahren nach der ersten Abrechnung erhoben, verliert er seine Wirkung, wenn er nicht binnen drei Jahren bekräftigt wird (25.9.2024, VIII ZR 165/21 und 176/21)."
    ));
    page.section(text!("2. The bills that are still open", "2. Die noch angreifbaren Abrechnungen"));
    page.table(periods(&refund.bills));
    page.remark(text!(
        "A rise stands unless it is contested within three years of receiving the yearly bill that first shows it (BGH, 23.1.2013, VIII ZR 80/12; 16.11.2022, VIII ZR 75/21). A claim is time-barred three years after the end of the bill's year (§§ 195, 199, 204 BGB).",
        "Eine Erhöhung bleibt bestehen, wenn ihr nicht binnen drei Jahren nach Zugang der Jahresabrechnung widersprochen wird, die sie erstmals ausweist (BGH, 23.1.2013, VIII ZR 80/12; 16.11.2022, VIII ZR 75/21). Der Anspruch verjährt drei Jahre nach dem Schluss des Jahres der Abrechnung (§§ 195, 199, 204 BGB)."
    ));
    page.section(text!("3. The ceiling", "3. Der höchstens geschuldete Preis"));
    let is_in_force = |day: Date| limits.iter().all(|limit| tariff[limit.price].version_on(day).is_some());
    if ![Some(refund.first_day), refund.settled_on].into_iter().flatten().all(is_in_force) {
        page.remark(text!(
            "A price that begins later starts from its first figure. One that has ended stands at its last.",
            "Für einen Preis, der später beginnt, gilt sein erster Wert als Anfangspreis; für einen ausgelaufenen zählt sein letzter."
        ));
    }
    page.say(match refund.settled_on {
        Some(day) => text!(
            "It is the price of {day}, the last in a bill that is no longer open, and at least the initial price. It replaces that for good (BGH, 5.10.2016, VIII ZR 241/15, on gas).",
            "Es ist der Preis vom {day}, der letzte einer nicht mehr angreifbaren Abrechnung, mindestens aber der Anfangspreis. Er tritt endgültig an dessen Stelle (BGH, 5.10.2016, VIII ZR 241/15, zu Gas).",
            day
        ),
        None => text!("All bills are open, so it is the initial price.", "Alle Abrechnungen sind angreifbar; es bleibt beim Anfangspreis."),
    });
    page.table(ceilings(limits));
    limits.iter().filter(|limit| limit.has_changed_rows).for_each(|limit| page.say(changed_rows(tariff, limit)));
    if limits.iter().any(|limit| !tariff[limit.price].rate_inputs.is_empty()) {
        page.say(text!(
            "A price that depends on the customer's values is shown for those of the last bill. Each bill's ceiling is worked out with its own values.",
            "Ein Preis, der von den Werten des Kunden abhängt, ist für die Werte der letzten Abrechnung gezeigt. Für jede Abrechnung wird die Obergrenze mit deren eigenen Werten errechnet."
        ));
    }
    if limits.iter().any(|limit| tariff[limit.price].versions.iter().any(Version::inherits_seasons)) {
        page.say(text!(
            "A price that changes with the season without a row for each is shown for one season. In the others, its ceiling is what it last was in those. A stated initial price counts for the first bill's first season only.",
            "Ein Preis, der ohne eigene Zeilen mit der Jahreszeit wechselt, ist für eine Jahreszeit gezeigt. In den übrigen gilt als Obergrenze, was er in diesen zuletzt betrug. Ein angegebener Anfangspreis zählt nur für die Jahreszeit, in der die erste Abrechnung beginnt."
        ));
    }
    page.section(text!("4. Bill by bill", "4. Die einzelnen Abrechnungen"));
    page.say(text!("Each is the bill as issued, less the same bill with no price above the ceiling, at its own VAT.", "Von der Abrechnung, wie sie gestellt wurde, geht dieselbe Abrechnung ab, in der kein Preis höher ist; es gilt ihr eigener Steuersatz."));
    page.table(amounts(refund));
    caveats(&mut page, limits.iter().any(|limit| !limit.is_stated).then_some(Some(refund.first_day)));
    page
}

fn objection(Objection { day, is_assumed, lapsed, repeated, repeat_by, .. }: &Objection) -> Text {
    let lapsed = lapsed.iter().map(|day| {
        text!(
            "The early objection of {day} was not repeated in time, and has lapsed.",
            "Der frühe Widerspruch vom {day} wurde nicht rechtzeitig bekräftigt und hat seine Wirkung verloren.",
            day
        )
    });
    let counts = match is_assumed {
        true => text!(
            "No objection counts so far; one on {day} is assumed.",
            "Bisher zählt kein Widerspruch; unterstellt wird einer am {day}.",
            day
        ),
        false => text!("The objection of {day} counts.", "Maßgeblich ist der Widerspruch vom {day}.", day),
    };
    let repeated = repeated.map(|day| text!("It was repeated on {day}.", "Er wurde am {day} bekräftigt.", day));
    let pending =
        repeat_by.map(|day| text!("It must be repeated by {day}.", "Er muss bis zum {day} bekräftigt werden.", day));
    Text::join(lapsed, " ").then(counts).then(repeated).then(pending)
}

fn periods(bills: &[BillRefund]) -> Table {
    let headings = [
        text!("Bill", "Abrechnung"),
        text!("Received", "Zugang"),
        text!("Object by", "Widerspruch bis"),
        text!("Open", "Angreifbar"),
        text!("Time-barred after", "Verjährt nach"),
    ];
    let mut table = Table::new(headings.map(|heading| (heading, Align::Left)));
    for bill in bills {
        let is_open = if bill.is_open { text!("yes", "ja") } else { text!("no", "nein") };
        table.row([bill.days.text(), bill.received.text(), bill.object_by.day.text(), is_open, bill.sue_by.day.text()]);
    }
    table
}

fn ceilings(limits: &[Limit<'_>]) -> Table {
    let mut table = Table::new([
        (text!("Price", "Preis"), Align::Left),
        (text!("Initial price", "Anfangspreis"), Align::Right),
        (text!("Ceiling", "Höchstens"), Align::Right),
    ]);
    for LimitTable { version, initial, ceiling } in limits.iter().flat_map(|limit| &limit.tables) {
        for row in 0..version.row_count() {
            let shown = |figures: &[Option<Figure>]| {
                figures.get(row).cloned().flatten().map(|figure| Quantity::new(figure, version.row_unit(row))).text()
            };
            let name = Text::join(
                [version.head.title_or_name().text(), version.row_label(row), clause::footing(version)],
                ", ",
            );
            table.row([name, shown(initial), shown(ceiling)]);
        }
    }
    table
}

fn changed_rows(tariff: &Tariff, limit: &Limit<'_>) -> Text {
    let name = tariff[limit.price].head.title_or_name();
    let higher = (limit.tables.len() > 1)
        .then(|| text!("Of the two, the higher counts.", "Von beiden zählt der höhere Betrag."));
    text!(
        "The rows of {name} have changed since. The customer owes no more than they would have paid by the rows above, with their own values and in each season.",
        "Die Zeilen von {name} haben sich seither geändert. Geschuldet ist höchstens, was der Kunde mit seinen Werten und in der jeweiligen Jahreszeit nach den obigen Zeilen gezahlt hätte."
    )
    .then(higher)
}

fn amounts(refund: &Refund) -> Table {
    let figures = [
        text!("Issued, net", "Berechnet, netto"),
        text!("Owed, net", "Geschuldet, netto"),
        text!("Refund, net", "Erstattung, netto"),
        text!("Gross", "Brutto"),
        text!("At the initial price, net", "Zum Anfangspreis, netto"),
    ];
    let mut table = Table::new(
        [(text!("Bill", "Abrechnung"), Align::Left)].into_iter().chain(figures.map(|heading| (heading, Align::Right))),
    );
    let row = |bill: &BillRefund| {
        let issued = bill.issued?.net;
        let figures = [
            Some(issued),
            Some(issued - bill.refund.net),
            Some(bill.refund.net),
            Some(bill.refund.gross),
            (!bill.is_barred).then_some(bill.at_initial_price.net),
        ];
        Some([bill.days.text()].into_iter().chain(figures.map(|cents| cents.map(euros).text())))
    };
    let (barred, current): (Vec<&BillRefund>, Vec<&BillRefund>) = refund.bills.iter().partition(|bill| bill.is_barred);
    current.into_iter().filter_map(row).for_each(|cells| table.row(cells));
    let Sums { refund: sum, at_initial_price, .. } = refund.sums();
    table.add(
        RowStyle::Total,
        [text!("Sum", "Summe"), Text::default(), Text::default()]
            .into_iter()
            .chain([sum.net, sum.gross, at_initial_price.net].map(|cents| euros(cents).text())),
    );
    if barred.iter().any(|bill| bill.issued.is_some()) {
        table.add(RowStyle::Note, [text!("Time-barred:", "Verjährt:")]);
        barred.into_iter().filter_map(row).for_each(|cells| table.add(RowStyle::Detail, cells));
    }
    table
}

/// `initial` is there where the initial price is that of the first bill, with that day for one customer.
fn caveats(page: &mut Page, initial: Option<Option<Date>>) {
    page.section(text!("What this rests on", "Worauf das beruht"));
    let initial = initial.map(|day| {
        text!(
            "The initial price is the price on the first bill's first day",
            "Anfangspreis ist der Preis am ersten Tag der ersten Abrechnung"
        )
        .then(day.text().bracketed())
        .sentence()
        .then(text!(
            "A price that begins later starts from its first figure.",
            "Ein Preis, der später beginnt, geht von seinem ersten Wert aus."
        ))
    });
    let assumptions = [
        text!(
            "The list begins with the contract's first bill. Earlier bills could raise the ceiling.",
            "Die Liste beginnt mit der ersten Abrechnung des Vertrags. Frühere Abrechnungen könnten den geschuldeten Preis erhöhen."
        ),
        text!(
            "The ceiling is never below the initial price, and a billed price below it holds for its own days only.",
            "Der höchstens geschuldete Preis liegt nie unter dem Anfangspreis; ein niedrigerer berechneter Preis gilt nur für seine Tage."
        ),
        text!(
            "§ 193 BGB moves the last day of each period, and one repetition of an objection lasts.",
            "§ 193 BGB verschiebt das Ende jeder Frist, und eine einmalige Bekräftigung des Widerspruchs genügt."
        ),
        text!(
            "The bills were issued at this file's prices: the published ones where it has them, unless the clauses alone were asked for or the price depends on the customer's own values. A price that is worked out from a void one follows it; one that only changes in the same proportion does not.",
            "Abgerechnet wurde zu den Preisen dieser Datei: zu den veröffentlichten, soweit sie solche nennt, nicht allein die Klauseln verlangt waren und der Preis nicht von eigenen Werten des Kunden abhängt. Ein Preis, der aus einem betroffenen errechnet wird, folgt ihm; einer, der sich nur im selben Verhältnis ändert, nicht."
        ),
    ];
    initial.into_iter().chain(assumptions).for_each(|assumption| page.push(Block::Assumption(assumption)));
    page.remark(text!(
        "Interest, suspension and the effect on the relief of 2023 are left out. The statutes were read, but of the judgments only the headnotes, and none had a whole worked example: the calculation is tested on made-up cases only. By a report, the Kammergericht has asked the CJEU whether the three-year rule may stand for consumers (10.12.2024, 9 U 1087/20); no answer is known.",
        "Zinsen, Hemmung und die Auswirkung auf die Entlastung 2023 bleiben außer Betracht. Die Gesetze wurden gelesen, von den Urteilen nur die Leitsätze; keines enthielt ein vollständiges Rechenbeispiel, sodass die Berechnung nur an erfundenen Fällen erprobt ist. Nach einem Bericht hat das Kammergericht dem EuGH vorgelegt, ob die Dreijahreslösung gegenüber Verbrauchern Bestand hat (10.12.2024, 9 U 1087/20); eine Antwort ist nicht bekannt."
    ));
}

pub fn list_page(tariff: &Tariff, void: &[&Head], today: Date, exposure: &Exposure<'_>) -> Page {
    let mut page = opening(tariff, void, today, exposure.sums(), exposure.is_provisional);
    let [customers, assumed, refused] =
        [exposure.customers.len(), exposure.without_objection, exposure.refused].map(Number::count);
    page.say(text!(
        "Customers: {customers}. For {assumed} of them no objection counts so far, and one on {today} is assumed.",
        "Kunden: {customers}. Bei {assumed} davon zählt bisher kein Widerspruch; unterstellt wird einer am {today}.",
        customers,
        assumed,
        today
    ));
    page.push(Block::Alert(
        (exposure.refused > 0)
            .then(|| {
                text!(
                    "Customers with errors, who are in no sum: {refused}.",
                    "Kunden mit Fehlern, die in keiner Summe enthalten sind: {refused}.",
                    refused
                )
            })
            .text(),
    ));
    next_limit(&mut page, exposure.next_limit);
    page.section(text!("By the year in which the bills end", "Nach dem Jahr, in dem die Abrechnungen enden"));
    let figures = [
        text!("Bills", "Abrechnungen"),
        text!("Open", "Angreifbar"),
        text!("Refund, net", "Erstattung, netto"),
        text!("Gross", "Brutto"),
        text!("Time-barred, net", "Verjährt, netto"),
        text!("At the initial price, net", "Zum Anfangspreis, netto"),
    ];
    let mut table = Table::new(
        [(text!("Year", "Jahr"), Align::Left)].into_iter().chain(figures.map(|heading| (heading, Align::Right))),
    );
    for (year, own) in &exposure.years {
        let counts = [own.bills, own.open].map(|count| Number::count(count).text());
        table.row(
            [Text::verbatim(year)].into_iter().chain(counts).chain(in_columns(own.sums).map(|figure| figure.text())),
        );
    }
    page.table(table);
    page.remark(text!(
        "The rules are those for a single customer (BGH, 16.11.2022, VIII ZR 75/21; §§ 195, 199 BGB), whose page gives each step with its source.",
        "Es gelten die Regeln für den einzelnen Kunden (BGH, 16.11.2022, VIII ZR 75/21; §§ 195, 199 BGB); dessen Berechnung nennt jeden Schritt mit seiner Quelle."
    ));
    caveats(&mut page, Some(None));
    page
}

fn in_columns(sums: Sums) -> [Figure; 4] {
    [sums.refund.net, sums.refund.gross, sums.barred.net, sums.at_initial_price.net].map(euros)
}

/// A row for each customer.
pub fn rows(exposure: &Exposure<'_>, lang: Lang) -> Vec<Vec<String>> {
    let headings = ["id", "net", "gross", "barred_net", "net_at_initial_price"].map(str::to_owned).to_vec();
    let row = |(id, sums): &(&str, Sums)| {
        [(*id).to_owned()]
            .into_iter()
            .chain(in_columns(*sums).map(|figure| figure.write(DecimalMark::of(lang), false)))
            .collect()
    };
    [headings].into_iter().chain(exposure.customers.iter().map(row)).collect()
}
