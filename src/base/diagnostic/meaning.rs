//! What each error means, in a sentence or two.

use super::Code;
use crate::base::text::{Text, text};

impl Code {
    /// `None` for the review's rules, which have pages of their own.
    pub fn meaning(self) -> Option<Text> {
        Some(match self {
            Code::Syntax => text!(
                "A line does not have a form that the language knows; the message shows the forms that could stand there.",
                "Eine Zeile hat keine Form, die die Sprache kennt; die Meldung zeigt, welche dort stehen könnten."
            ),
            Code::PriceNotInForce => text!(
                "A charge goes on after a price that it reads has ended, so later bills would fail. Give the charge its own “valid” line.",
                "Ein Entgelt läuft weiter, obwohl ein Preis darin endet; spätere Abrechnungen würden scheitern. Geben Sie dem Entgelt eine eigene Zeile „valid“."
            ),
            Code::LimitPerBill => text!(
                "A fixed limit stands against a metered quantity in a bill that is not one year long, and counts in full. A limit per year, such as 100 MWh/year, is scaled to the bill.",
                "Eine feste Grenze steht einer gemessenen Menge gegenüber und zählt voll, obwohl nicht genau ein Jahr abgerechnet wird. Eine Grenze je Jahr, etwa 100 MWh/year, wird anteilig umgerechnet."
            ),
            Code::PartialLumpSum => text!(
                "A one-off amount has its own days. The bill covers only some of them, so that another bill may have it too, or the bill has only a share of it.",
                "Ein einmaliger Betrag hat eine eigene Gültigkeit. Die Abrechnung umfasst nur einen Teil davon, sodass ihn auch eine andere enthalten kann, oder sie enthält nur einen Anteil des Betrags."
            ),
            Code::ChargedAboveClause => text!(
                "A figure under “charged” is higher than the clause's price. A supplier may waive part of a price, but not add to it.",
                "Ein Wert unter „charged“ liegt über dem Preis nach der Klausel. Der Versorger kann auf einen Teil des Preises verzichten, aber nicht mehr verlangen."
            ),
            Code::NumberStyle => text!(
                "A number is written with the other decimal mark than the file's, or could be read in two ways. The line “numbers 1.234,56” sets the German style.",
                "Eine Zahl hat ein anderes Dezimalzeichen als die Datei oder ist doppeldeutig. Die Zeile „numbers 1.234,56“ legt die deutsche Schreibweise fest."
            ),
            Code::InvalidDate => text!(
                "There is no such day, or a span ends before it begins.",
                "Diesen Tag gibt es nicht, oder ein Zeitraum endet vor seinem Beginn."
            ),
            Code::InvalidValue => text!(
                "A value is not possible at this place, such as a negative quantity.",
                "Ein Wert ist an dieser Stelle nicht möglich, etwa eine negative Menge."
            ),
            Code::MissingOperator => text!(
                "Two values stand side by side, as in a printed formula. Write the * between them.",
                "Zwei Werte stehen nebeneinander wie in einer gedruckten Formel. Schreiben Sie das * dazwischen."
            ),
            Code::UnknownName => text!(
                "Nothing in this tariff has that name. Correct it, or declare it.",
                "Nichts in diesem Tarif trägt diesen Namen. Berichtigen Sie ihn, oder legen Sie ihn an."
            ),
            Code::DuplicateName => text!(
                "A name or a property is there twice. Keep one, or rename the other.",
                "Ein Name oder eine Angabe kommt doppelt vor. Behalten Sie eine, oder benennen Sie die andere um."
            ),
            Code::UnknownUnit => text!(
                "The unit is not known; the message names the nearest one.",
                "Die Einheit ist unbekannt; die Meldung nennt die nächstliegende."
            ),
            Code::UnitMismatch => text!(
                "Quantities of different kinds are added or compared, or a formula does not give the unit that it declares.",
                "Größen verschiedener Art werden addiert oder verglichen, oder eine Formel ergibt nicht die angegebene Einheit."
            ),
            Code::TypeMismatch => text!(
                "A number, date, choice or condition stands where another of these belongs.",
                "Eine Zahl, ein Datum, eine Auswahl oder eine Bedingung steht dort, wo etwas anderes hingehört."
            ),
            Code::ConvertedTwice => text!(
                "A formula converts units by hand, such as by / 100, although units convert by themselves. Leave the number out.",
                "Eine Formel rechnet Einheiten von Hand um, etwa mit / 100, obwohl das von selbst geschieht. Lassen Sie die Zahl weg."
            ),
            Code::Cycle => text!(
                "A value is worked out from itself. Use previous(…) for the value before the adjustment.",
                "Ein Wert wird aus sich selbst berechnet. Den Wert vor der Anpassung erhalten Sie mit previous(…)."
            ),
            Code::PropertyMissing => text!(
                "A block lacks a line that it needs; the message shows it.",
                "Einem Block fehlt eine nötige Zeile; die Meldung zeigt sie."
            ),
            Code::PropertyConflict => text!(
                "Two lines of a block exclude each other, or one has no effect there.",
                "Zwei Zeilen eines Blocks schließen einander aus, oder eine bleibt dort ohne Wirkung."
            ),
            Code::BaseMissing => text!(
                "A formula reads the base value of something that has none. Add a “base” line.",
                "Eine Formel verwendet einen Basiswert, den es nicht gibt. Ergänzen Sie eine Zeile „base“."
            ),
            Code::RoundingMissing => text!(
                "A price with a formula must say how it is rounded: “round 2”, “truncate 2” or “exact”.",
                "Ein Preis mit Formel muss seine Rundung nennen: „round 2“, „truncate 2“ oder „exact“."
            ),
            Code::AdjustsMissing => text!(
                "A price that reads an index must say when it changes: “adjusts yearly on 1 Jan”.",
                "Ein Preis, der einem Index folgt, muss seine Anpassungstermine nennen: „adjusts yearly on 1 Jan“."
            ),
            Code::ProrateMissing => text!(
                "A charge per year or month must say how a part of it counts: “prorate by day”.",
                "Ein Entgelt je Jahr oder Monat muss sagen, wie ein Teil davon zählt: „prorate by day“."
            ),
            Code::WindowMissing => text!(
                "An index must say which of its values count: “mean of 12 months lag 3 months”.",
                "Ein Index muss sagen, welche seiner Werte zählen: „mean of 12 months lag 3 months“."
            ),
            Code::EmptyWindow => text!(
                "An index's window ends before it begins. Check its years.",
                "Der Bezugszeitraum eines Index endet vor seinem Beginn. Prüfen Sie die Jahre."
            ),
            Code::WindowMisaligned => text!(
                "A window cuts through the quarters or years that its series is published for.",
                "Ein Bezugszeitraum zerschneidet die Quartale oder Jahre, für die seine Reihe erscheint."
            ),
            Code::TierOrder => text!(
                "The limits of tiers or bands must rise, with “above” last.",
                "Die Grenzen von Stufen oder Gruppen müssen steigen; „above“ steht zuletzt."
            ),
            Code::TieredPrice => text!(
                "A price with tiers has no single rate. Use total(…) for the sum of its slices, or top(…) for the rate of the last.",
                "Ein Preis mit Stufen hat keinen einzelnen Satz. total(…) ergibt die Summe der Stufen, top(…) den Satz der letzten."
            ),
            Code::PeriodsOverlap => text!(
                "Two rows, versions or values hold for the same day.",
                "Zwei Zeilen, Fassungen oder Werte gelten für denselben Tag."
            ),
            Code::VatMixed => text!(
                "A charge reads prices with different VAT. Split it into two.",
                "Ein Entgelt enthält Preise mit verschiedener Umsatzsteuer. Teilen Sie es auf."
            ),
            Code::SeasonFrozen => text!(
                "A price that adjusts reads a price with seasons. It does so on its adjustment day, and keeps that day's season until the next.",
                "Ein Preis, der angepasst wird, liest einen Preis mit Jahreszeiten. Das geschieht am Anpassungstag; dessen Jahreszeit gilt dann bis zur nächsten Anpassung."
            ),
            Code::ChainStart => text!(
                "A later version of a chained price has a base of its own, and a first adjustment before it holds. Its chain runs from that base and that date.",
                "Eine spätere Fassung eines verketteten Preises hat einen eigenen Basispreis und eine erste Anpassung vor ihrem Beginn. Ihre Kette läuft ab diesem Preis und diesem Termin."
            ),
            Code::MeanDiffers => text!(
                "The data has single values and a published mean for the same span, and they disagree. The single values are used.",
                "Die Daten enthalten für denselben Zeitraum Einzelwerte und einen veröffentlichten Mittelwert, die einander widersprechen. Verwendet werden die Einzelwerte."
            ),
            Code::RebasingMovesPrice => text!(
                "A formula counts index points, not ratios, so data on a new base year gives another price. Rebase by a factor.",
                "Eine Formel rechnet mit Indexpunkten statt mit Verhältnissen; Daten auf einem neuen Basisjahr ergeben daher einen anderen Preis. Basieren Sie mit einem Faktor um."
            ),
            Code::WhatIfBase => text!(
                "An index is rebased, and the note says on which base year a what-if for it counts.",
                "Ein Index ist umbasiert; der Hinweis nennt das Basisjahr, auf dem ein vorgegebener Wert zählt."
            ),
            Code::NotCheckable => text!(
                "“tariff test” could not hold a figure against its clause, mostly for lack of index data. --deny not-checkable makes that fail.",
                "„tariff test“ konnte einen Wert nicht an seiner Klausel messen, meist mangels Indexdaten. Mit --deny not-checkable scheitert der Lauf daran."
            ),
            Code::FewerDecimals => text!(
                "An expectation holds only because it is written with fewer decimals than the result has.",
                "Eine Erwartung trifft nur zu, weil sie mit weniger Nachkommastellen geschrieben ist, als das Ergebnis hat."
            ),
            Code::LimitExceeded => text!(
                "An input is larger than the program takes; the message names the limit.",
                "Eine Angabe ist größer, als das Programm annimmt; die Meldung nennt die Grenze."
            ),
            Code::DivisionByZero => {
                text!("A formula divides by a value that is zero.", "Eine Formel teilt durch einen Wert, der null ist.")
            }
            Code::Overflow => text!(
                "A result has far more digits than any price. Check the formula and the values.",
                "Ein Ergebnis hat weit mehr Stellen als jeder Preis. Prüfen Sie Formel und Werte."
            ),
            Code::MissingInput => text!(
                "A result depends on something about the customer. Give it with --set.",
                "Ein Ergebnis hängt von einer Angabe zum Kunden ab. Geben Sie sie mit --set an."
            ),
            Code::MissingData => text!(
                "Index values are missing. “tariff data needs” lists them.",
                "Es fehlen Indexwerte. „tariff data needs“ listet sie auf."
            ),
            Code::NotInForce => text!(
                "The tariff or the price does not hold on that day.",
                "Der Tarif oder der Preis gilt an diesem Tag nicht."
            ),
            Code::NotPublished => text!(
                "Published prices were asked for, but the file has none for that day.",
                "Es wurden veröffentlichte Preise verlangt, doch die Datei enthält für diesen Tag keine."
            ),
            Code::OutsideTable => text!(
                "A quantity or a day lies beyond the last row of a table.",
                "Eine Menge oder ein Tag liegt jenseits der letzten Zeile einer Tabelle."
            ),
            Code::CarriedForward => text!(
                "A value is not yet published, and the last one stands in for it, as the contract says. The price is provisional.",
                "Ein Wert ist noch nicht veröffentlicht; laut Vertrag tritt der letzte an seine Stelle. Der Preis ist vorläufig."
            ),
            Code::ProvisionalValue => text!(
                "The data marks a value as not final, so the price is provisional.",
                "Die Daten kennzeichnen einen Wert als nicht endgültig; der Preis ist daher vorläufig."
            ),
            Code::DataGap => text!(
                "A daily series lacks more days than weekends and holidays explain.",
                "Einer täglichen Reihe fehlen mehr Tage, als Wochenenden und Feiertage erklären."
            ),
            Code::BaseYearDiffers => text!(
                "The data has another base year than the contract. Use the old series, or add the contract's “rebase” rule.",
                "Die Daten haben ein anderes Basisjahr als der Vertrag. Verwenden Sie die alte Reihe, oder ergänzen Sie die Regel „rebase“ des Vertrags."
            ),
            Code::DifferenceGone => text!(
                "A published figure is marked “differs”, but agrees with the clause. Remove the mark.",
                "Ein veröffentlichter Wert ist mit „differs“ markiert, stimmt aber mit der Klausel überein. Entfernen Sie die Markierung."
            ),
            Code::ExampleFailed => text!(
                "An example expects another figure than the clauses give.",
                "Ein Beispiel erwartet einen anderen Wert, als die Klauseln ergeben."
            ),
            Code::UnusedValue => text!(
                "A value or a column was given that nothing uses: its name is unknown, its period lies outside, or a published figure stands in for the clause.",
                "Ein Wert oder eine Spalte wurde angegeben, aber nicht verwendet: Der Name ist unbekannt, der Zeitraum liegt außerhalb, oder ein veröffentlichter Wert tritt an die Stelle der Klausel."
            ),
            Code::NoTerm => text!(
                "No “term” block applies to this customer, or the contract has already ended.",
                "Kein Block „term“ trifft auf diesen Kunden zu, oder der Vertrag ist schon beendet."
            ),
            Code::LocalHoliday => text!(
                "A deadline touches a holiday that only some municipalities keep; it is counted as a working day.",
                "Eine Frist berührt einen Feiertag, der nur in manchen Gemeinden gilt; er zählt als Werktag."
            ),
            Code::FormulaChanged => text!(
                "A revision changes a price clause. Under § 24 Abs. 4 Satz 4 AVBFernwärmeV that may not be done one-sidedly by public notice.",
                "Eine Überarbeitung ändert eine Preisänderungsklausel. Nach § 24 Abs. 4 Satz 4 AVBFernwärmeV darf das nicht einseitig durch öffentliche Bekanntgabe geschehen."
            ),
            Code::Unformatted => text!(
                "A file is not in the common layout. “tariff fmt” lays it out.",
                "Eine Datei hat nicht das einheitliche Layout. „tariff fmt“ stellt es her."
            ),
            Code::Usage => text!(
                "The call is wrong. --help shows the options and an example.",
                "Der Aufruf ist fehlerhaft. --help zeigt die Optionen und ein Beispiel."
            ),
            Code::Forecast => text!(
                "With --prices forecast, missing index values are the last known ones. The note says how much of a window is known.",
                "Mit --prices forecast gelten für fehlende Indexwerte die letzten bekannten. Der Hinweis nennt, wie viel eines Bezugszeitraums schon feststeht."
            ),
            Code::SeriesMistyped => text!(
                "A series' name is one slip away from a well-known code.",
                "Der Name einer Reihe weicht nur um einen Tippfehler von einem bekannten Code ab."
            ),
            Code::SeriesRelabelled => text!(
                "Destatis's report on energy prices prints codes of GP 2009 over values of GP 2019. They serve a contract that names the GP19 code.",
                "Der Destatis-Bericht zu den Energiepreisen druckt Codes des GP 2009 über Werte des GP 2019. Sie werden für einen Vertrag verwendet, der den GP19-Code nennt."
            ),
            Code::FetchFailed => text!(
                "A series could not be downloaded from Destatis. What was there before is unchanged.",
                "Eine Reihe ließ sich nicht von Destatis herunterladen. Was vorher vorlag, ist unverändert."
            ),
            Code::ValueRevised => text!(
                "Destatis has changed a value since the last download. The earlier download is kept aside.",
                "Destatis hat einen Wert seit dem letzten Abruf geändert. Der frühere Download wird aufbewahrt."
            ),
            Code::Unreadable => text!(
                "A file, folder or revision cannot be read.",
                "Eine Datei, ein Ordner oder eine Revision ist nicht lesbar."
            ),
            Code::Unwritable => text!(
                "A file cannot be written. What was there before is unchanged.",
                "Eine Datei lässt sich nicht schreiben. Ihr bisheriger Inhalt ist unverändert."
            ),
            Code::NotATable => text!(
                "A file holds no table of a known layout. Save it as CSV or xlsx.",
                "Eine Datei enthält keine Tabelle bekannten Aufbaus. Speichern Sie sie als CSV oder xlsx."
            ),
            Code::DataFormat => text!(
                "A row or cell of a table cannot be read; the message names it.",
                "Eine Zeile oder Zelle einer Tabelle ist nicht lesbar; die Meldung nennt sie."
            ),
            Code::Ambiguous => text!(
                "A number or date could be read in two ways, such as 27.000. Write it so that it cannot, or pass --decimal or --date-order.",
                "Eine Zahl oder ein Datum ist doppeldeutig, etwa 27.000. Schreiben Sie es eindeutig, oder geben Sie --decimal oder --date-order an."
            ),
            Code::LeftOut => text!(
                "A part of a file does not count, such as a hidden sheet.",
                "Ein Teil einer Datei zählt nicht, etwa ein ausgeblendetes Blatt."
            ),
            Code::NotInText => text!(
                "The contract's text does not have a figure of the file, or not beside the figures and words that belong to it.",
                "Eine Zahl der Datei steht nicht im Vertragstext oder nicht bei den Zahlen und Wörtern, zu denen sie gehört."
            ),
            Code::NotInFile => text!(
                "The contract's text names an amount of money that the file has neither net nor with VAT.",
                "Der Vertragstext nennt einen Geldbetrag, den die Datei weder netto noch brutto enthält."
            ),
            Code::LastDayMoved => text!(
                "An objection or a claim is in time only because § 193 BGB moves the last day past a weekend or holiday. That it applies is an assumption.",
                "Ein Widerspruch oder Anspruch ist nur rechtzeitig, weil § 193 BGB den letzten Tag über ein Wochenende oder einen Feiertag verschiebt. Dass die Vorschrift gilt, ist eine Annahme."
            ),
            Code::DuplicateId => text!(
                "A list has one id twice for the same days. The first million rows are checked.",
                "Eine Liste nennt eine Kennung zweimal für dieselben Tage. Geprüft wird die erste Million Zeilen."
            ),
            Code::DataConflict => text!(
                "Two places give different values for one period. Remove the outdated one.",
                "Zwei Stellen nennen für denselben Zeitraum verschiedene Werte. Entfernen Sie den überholten."
            ),
            Code::UnknownSeries => text!(
                "The data holds no series of that name. “tariff data list” shows what it holds.",
                "Die Daten enthalten keine Reihe dieses Namens. „tariff data list“ zeigt, was sie enthalten."
            ),
            Code::SeriesAmbiguous => text!(
                "A name fits several series. Add the “table” or “measure” that is meant.",
                "Ein Name passt zu mehreren Reihen. Ergänzen Sie mit „table“ oder „measure“, welche gemeint ist."
            ),
            _ => return None,
        })
    }
}
