//! The whole contract read back in plain sentences, clause by clause.

use super::page::{Align, Block, Page, Table};
use crate::base::number::Number;
use crate::base::statute::VatClass;
use crate::base::text::{Localize, Text, text};
use crate::base::unit::{Quantity, Unit};
use crate::language::model::{Base, Charge, Expr, Head, Input, InputId, Metering, Tariff, Timeline, Version};
use crate::language::phrase::{self, clause, formula};
use crate::language::syntax::vocabulary::VatMethod;

struct Reader<'r> {
    tariff: &'r Tariff,
    page: Page,
}

pub fn page(tariff: &Tariff) -> Page {
    let mut reader =
        Reader { tariff, page: Page::about(tariff, text!("The contract in plain words", "Der Vertrag in Worten")) };
    reader.general();
    reader.section(text!("Prices", "Preise"), tariff.versions(), |reader, (_, version)| reader.price(version));
    reader.section(text!("Indices", "Indizes"), &tariff.indices, |reader, index| {
        reader.clause(index.head.label(), &index.head, |reader| {
            reader.page.say(clause::index(tariff, index));
            reader.timeline(&index.values, &index.unit);
            reader.page.remark(clause::index_source(index));
        });
    });
    reader.section(text!("Intermediate values", "Zwischengrößen"), &tariff.lets, |reader, definition| {
        reader.clause(definition.head.label(), &definition.head, |reader| {
            reader.equation(&definition.head, &definition.formula);
            reader.page.say(
                definition
                    .role
                    .map(|role| text!("It stands for: {role}.", "Die Größe steht für: {role}.", role))
                    .text(),
            );
        });
    });
    reader.section(text!("What is billed", "Abrechnung"), &tariff.charges, Reader::charge);
    reader.inputs();
    reader.dates();
    reader.reservations();
    reader.evidence();
    reader.page
}

impl<'r> Reader<'r> {
    /// Nothing, where there are no items.
    fn section<T>(&mut self, heading: Text, items: impl IntoIterator<Item = T>, mut show: impl FnMut(&mut Self, T)) {
        let mut items = items.into_iter().peekable();
        if items.peek().is_some() {
            self.page.section(heading);
        }
        items.for_each(|item| show(self, item));
    }

    fn clause(&mut self, heading: impl Localize, head: &Head, body: impl FnOnce(&mut Self)) {
        self.page.push(Block::Subsection(heading.text(), head.notes.clause.clone()));
        body(self);
        self.notes(head);
    }

    fn notes(&mut self, head: &Head) {
        head.notes.remarks.iter().for_each(|remark| self.page.remark(text!("Note", "Anmerkung").labelling(remark)));
        head.notes.assumptions.iter().for_each(|assumption| self.page.push(Block::Assumption(assumption.why.text())));
    }

    fn equation(&mut self, head: &Head, expr: &Expr) {
        self.page.push(Block::Equation(vec![formula::name_of(head)], vec![formula::titled(self.tariff, expr)]));
    }

    fn timeline(&mut self, timeline: &Timeline, unit: &Unit) {
        let mut table = Table::new([(text!("Valid", "Gültig"), Align::Left), (text!("Value", "Wert"), Align::Right)]);
        timeline.0.iter().for_each(|row| table.row([row.days.text(), Quantity::new(row.figure.clone(), unit).text()]));
        self.page.table(table);
    }

    fn general(&mut self) {
        let tariff = self.tariff;
        let count: usize = tariff.heads().iter().map(|head| head.notes.assumptions.len()).sum();
        let assumptions = (count > 0).then(|| text!("Where the text is silent or unclear, the file has chosen; those places are highlighted ({count}).", "Wo der Text schweigt oder unklar ist, trifft die Datei eine Annahme; diese Stellen sind hervorgehoben ({count})."));
        self.page.remark(
            text!(
                "This is what the file says, to be checked against the signed text.",
                "Dies gibt den Inhalt der Datei wieder, zum Abgleich mit dem unterzeichneten Text."
            )
            .then(assumptions),
        );
        let valid = clause::validity(tariff.valid)
            .map(|days| text!("These terms apply {days}.", "Diese Bedingungen gelten {days}.", days));
        let state = tariff.state.map(|state| {
            text!(
                "Deadlines observe the public holidays of the state {state}.",
                "Für Fristen gelten die gesetzlichen Feiertage des Bundeslandes {state}.",
                state = state.name()
            )
        });
        let vat = match tariff.vat.is_empty() {
            true => text!(
                "All prices are net; statutory VAT is added.",
                "Alle Preise sind Nettopreise; die gesetzliche Umsatzsteuer kommt hinzu."
            ),
            false => text!(
                "All prices are net; VAT is added, on these days at these rates:",
                "Alle Preise sind Nettopreise; die Umsatzsteuer kommt hinzu, in diesen Zeiträumen zu diesen Sätzen:"
            ),
        };
        let exception = tariff.versions().any(|(_, version)| version.statement.included_vat().is_some());
        let exception = exception.then(|| {
            text!(
                "Prices that are called gross below are the exception.",
                "Ausgenommen sind die unten als brutto bezeichneten Preise."
            )
        });
        let method = (tariff.vat_method == VatMethod::End).then(|| tariff.vat_method.text());
        self.page.say(Text::join([valid, state, method, Some(vat), exception], " "));
        self.timeline(&tariff.vat, &Unit::known("%"));
        self.notes(&tariff.head);
    }

    fn price(&mut self, version: &Version) {
        let tariff = self.tariff;
        self.clause(
            Text::join([Some(version.head.label().text()), clause::validity(version.valid)], ", "),
            &version.head,
            |reader| {
                let rate = |row: &crate::language::model::Row| formula::with_titles(tariff, &row.rate);
                let (mut base, footing) = (Text::default(), clause::footing(version));
                match (&version.base, version.rows()) {
                    (Base::Values(values), _) => reader.timeline(values, &version.unit),
                    (Base::None, _) => {}
                    (_, [only]) if version.selector().is_none() && version.formula.is_some() => {
                        base = text!(
                            "The {footing} base price is {rate}.",
                            "Der Basispreis beträgt {footing} {rate}.",
                            footing,
                            rate = rate(only)
                        )
                    }
                    (_, [only]) if version.selector().is_none() => {
                        base = text!(
                            "The {footing} price is {rate}.",
                            "Der Preis beträgt {footing} {rate}.",
                            footing,
                            rate = rate(only)
                        )
                    }
                    (_, rows) => {
                        reader.page.say(clause::table_rule(tariff, version));
                        let mut table =
                            Table::new([(text!("Row", "Stufe"), Align::Left), (footing.capitalized(), Align::Right)]);
                        rows.iter()
                            .enumerate()
                            .for_each(|(position, row)| table.row([version.row_label(position), rate(row)]));
                        reader.page.table(table);
                    }
                }
                reader.page.say(base.then(clause::adjustment(tariff, version)));
                if let Some(expr) = version.formula.as_ref().filter(|_| version.follows().is_none()) {
                    reader.equation(&version.head, expr);
                    let named = version
                        .reads
                        .indices()
                        .into_iter()
                        .map(|id| &tariff[id].head)
                        .filter(|head| head.title.is_some());
                    reader.page.remark(Text::join(named.map(|head| head.name.text().labelling(&head.title)), " · "));
                }
                let looks_back = (!version.reads.previous.is_empty()).then(|| {
                    text!(
                        "“previous” marks a value as it was before the adjustment.",
                        "„vorher“ kennzeichnet den Wert, der vor der Anpassung galt."
                    )
                });
                reader.page.say(looks_back.text().then(clause::result(tariff, version)));
                reader.charged(version);
            },
        );
    }

    fn charged(&mut self, version: &Version) {
        let mut table = Table::new([
            (text!("Valid", "Gültig"), Align::Left),
            (text!("Row", "Stufe"), Align::Left),
            (text!("Charged", "Berechnet"), Align::Right),
        ]);
        for charged in &version.charged {
            for (row, figure) in charged.figures.iter().enumerate() {
                table.row([
                    charged.days.text(),
                    version.row_label(row),
                    Quantity::new(figure.clone(), version.row_unit(row)).text(),
                ]);
            }
        }
        if !table.rows.is_empty() {
            self.page.say(text!(
                "On these days the supplier charges another price. Later adjustments go on from the clause's.",
                "In diesen Zeiträumen berechnet der Versorger einen anderen Preis. Spätere Anpassungen gehen vom Preis nach der Klausel aus."
            ));
        }
        self.page.table(table);
    }

    fn charge(&mut self, charge: &Charge) {
        self.clause(charge.head.title_or_name(), &charge.head, |reader| {
            reader.page.push(Block::Equation(
                vec![phrase::Symbol::Value(text!("Amount", "Betrag"))],
                vec![formula::titled(reader.tariff, &charge.amount)],
            ));
            let condition = charge.when.as_ref().map(|when| {
                text!(
                    "It is billed only if: {when}.",
                    "Er wird nur berechnet, wenn gilt: {when}.",
                    when = formula::with_titles(reader.tariff, when)
                )
            });
            let proration = charge.proration.map(|how| text!("It is billed {how}.", "Abgerechnet wird {how}.", how));
            let valid = clause::validity(charge.valid)
                .map(|days| text!("It is billed only {days}.", "Er wird nur {days} berechnet.", days));
            let follows = charge.leaders().next().map(|_| {
                text!(
                    "It is worked out from each rounded line of those charges.",
                    "Er wird aus jeder gerundeten Zeile dieser Entgelte ermittelt."
                )
            });
            let gross = charge.is_gross.then(|| text!("It includes VAT.", "Die Umsatzsteuer ist darin enthalten."));
            let vat = clause::vat(charge.vat, VatClass::Heat);
            reader.page.say(Text::join([valid, condition, proration, follows, gross, vat], " "));
        });
    }

    fn inputs(&mut self) {
        let tariff = self.tariff;
        let describe = |id: InputId, input: &Input| {
            let split = input.metering.as_ref().map(|metering| match metering {
                Metering::ByMonths(weights) => text!(
                    "metered, and split over time by {weights}",
                    "gemessen, zeitlich aufgeteilt nach {weights}",
                    weights
                ),
                Metering::ByDays => {
                    text!("metered, and split over time by days", "gemessen, zeitlich aufgeteilt nach Tagen")
                }
            });
            let default = input.default.as_ref().map(|value| {
                text!("{value} unless given", "ohne Angabe {value}", value = input.kind.type_of(id).show(value, tariff))
            });
            Text::join(
                [Some(input.kind.text()), split, default, input.optional.then(|| text!("optional", "freiwillig"))],
                "; ",
            )
        };
        if !tariff.inputs.is_empty() {
            self.page.section(text!(
                "What is agreed or measured for each customer",
                "Was je Kunde vereinbart oder gemessen wird"
            ));
        }
        self.page.push(Block::List(
            tariff
                .input_ids()
                .map(|id| tariff[id].head.title_or_name().text().labelling(describe(id, &tariff[id])))
                .collect(),
        ));
        tariff.inputs.iter().for_each(|input| self.notes(&input.head));
    }

    fn dates(&mut self) {
        let tariff = self.tariff;
        self.section(text!("Term and notice", "Laufzeit und Kündigung"), &tariff.terms, |reader, term| {
            let heading = term.head.title.as_ref().map_or(text!("Term", "Laufzeit"), Localize::text);
            reader.clause(heading, &term.head, |reader| reader.page.say(phrase::term(tariff, term)));
        });
        self.section(text!("Deadlines", "Fristen"), &tariff.deadlines, |reader, deadline| {
            reader.clause(deadline.head.title_or_name(), &deadline.head, |reader| {
                reader.page.say(
                    text!("Deadline", "Frist").labelling(phrase::deadline(deadline)).sentence().then(
                        deadline.counts_from_end_of_term.then(|| {
                            text!("It counts from the end of the contract.", "Sie läuft ab dem Vertragsende.")
                        }),
                    ),
                )
            });
        });
    }

    fn reservations(&mut self) {
        let tariff = self.tariff;
        let reserved = tariff.reservations.iter().map(|reservation| {
            (reservation.what.text(), &reservation.head, Text::all_of(&reservation.reasons).sentence())
        });
        let excluded = tariff.exclusions.iter().map(|exclusion| {
            let provisions = Text::all_of(exclusion.provisions.iter().map(|provision| &provision.value));
            (
                text!("Exclusion", "Ausschluss"),
                &exclusion.head,
                text!(
                    "The contract excludes {provisions} AVBFernwärmeV.",
                    "Der Vertrag schließt {provisions} AVBFernwärmeV aus.",
                    provisions
                ),
            )
        });
        let mix = tariff.fuel_mix.iter().map(|mix| {
            (
                text!("Fuel mix", "Brennstoffmix"),
                &mix.head,
                Text::all_of(mix.shares.iter().map(|(fuel, share)| fuel.value.name().then(share.as_percent())))
                    .capitalized()
                    .sentence(),
            )
        });
        let accepted = tariff.acceptances.iter().map(|acceptance| {
            (
                text!("Accepted finding", "Hingenommener Befund")
                    .labelling(acceptance.code.value.text().then(acceptance.subject.text().bracketed())),
                &acceptance.head,
                acceptance.because.text(),
            )
        });
        self.section(
            text!("Reservations and other statements", "Vorbehalte und weitere Angaben"),
            reserved.chain(excluded).chain(mix).chain(accepted),
            |reader, (heading, head, words)| {
                reader.clause(heading, head, |reader| reader.page.say(words));
            },
        );
    }

    fn evidence(&mut self) {
        let tariff = self.tariff;
        self.section(text!("Published prices", "Veröffentlichte Preise"), &tariff.published, |reader, block| {
            let figures = [
                text!("Net", "Netto"),
                text!("Gross", "Brutto"),
                text!("Factor", "Faktor"),
                text!("Fuel's share (%)", "Brennstoffanteil (%)"),
            ]
            .map(|heading| (heading, Align::Right));
            let mut table = Table::new(
                [(text!("Price", "Preis"), Align::Left)]
                    .into_iter()
                    .chain(figures)
                    .chain([(text!("Differs from the clause", "Abweichung von der Klausel"), Align::Left)]),
            );
            for price in &block.prices {
                let Some(version) = tariff[price.price].version_on(block.days.first) else { continue };
                for (row, rate) in price.rates.iter().enumerate() {
                    let name = Text::join([version.head.title_or_name().text(), version.row_label(row)], ", ")
                        .then(version.row_unit(row).text().bracketed());
                    table.row([
                        name,
                        rate.net.text(),
                        rate.gross
                            .as_ref()
                            .map(
                                |gross| {
                                    if gross.unit == *version.row_unit(row) {
                                        gross.figure.text()
                                    } else {
                                        gross.text()
                                    }
                                },
                            )
                            .text()
                            .then(rate.gross_at.as_ref().map(Number::as_percent).text().bracketed()),
                        rate.factor.text(),
                        rate.fuel_share.as_ref().map(|share| &share.value).text(),
                        rate.differs.text(),
                    ]);
                }
            }
            reader.clause(block.days, &block.head, |reader| reader.page.table(table));
        });
        // Examples test the file and are no part of the contract, but what they assume is.
        let assuming = tariff.examples.iter().filter(|example| !example.head.notes.assumptions.is_empty());
        self.section(text!("Assumptions in examples", "Annahmen in Beispielen"), assuming, |reader, example| {
            reader.clause(example.head.title_or_name(), &example.head, |_| {})
        });
    }
}
