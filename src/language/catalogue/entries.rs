//! The series that heat clauses use. None was looked up at Destatis itself; each says how it is known.

use super::Known::{Analogy, Client, Contract, Download, EnergyReport, Statute, TradePress};
use super::{Entry, Use};

const CONSUMER: Entry = Entry::monthly("61111-0006", 2020);
const PRODUCER: Entry = Entry::monthly("61241-0004", 2021);
const WAGES: Entry = Entry::quarterly("62221-0002", 2020);

#[rustfmt::skip]
pub static ENTRIES: &[Entry] = &[
    CONSUMER.of("CC13-77", "Wärmepreisindex", Use::HeatMarket, &[Contract, Client]).selected(&[("CC13B1", "CC13-77")]),
    Entry::monthly("61111-0002", 2020).of("61111-0002", "Verbraucherpreisindex für Deutschland", Use::General, &[Download]),

    PRODUCER.of("GP19-35222", "Erdgas, Verteilung", Use::GAS, &[Contract, Analogy]),
    PRODUCER.of("GP19-352221", "Erdgas, bei Abgabe an Haushalte", Use::GAS, &[Contract, Client]),
    PRODUCER.of("GP19-352222", "Erdgas, bei Abgabe an Handel und Gewerbe", Use::GAS, &[EnergyReport, Client]),
    PRODUCER.of("GP19-352223", "Erdgas, bei Abgabe an die Industrie", Use::GAS, &[EnergyReport, Client]),
    PRODUCER.of("GP19-352224", "Erdgas, bei Abgabe an Kraftwerke", Use::GAS, &[EnergyReport, Client]),
    PRODUCER.of("GP19-352227", "Erdgas, bei Abgabe an Wiederverkäufer", Use::GAS, &[EnergyReport, Client]).in_report_as("GP09-352227100"),
    PRODUCER.of("GP19-352228", "Erdgas, Börsennotierung", Use::GAS, &[EnergyReport, Client]),
    PRODUCER.of("GP19-352228100", "Erdgas, Börsennotierung (neunstellig)", Use::GAS, &[Analogy]).in_report_as("GP09-352228"),

    PRODUCER.of("GP19-351111", "Strom, bei Abgabe an Weiterverteiler", Use::POWER, &[EnergyReport, Client]),
    PRODUCER.of("GP19-351113", "Strom, bei Abgabe an gewerbliche Anlagen", Use::POWER, &[EnergyReport, Client]),
    PRODUCER.of("GP19-351114", "Strom, Sondervertragskunden in Niederspannung", Use::POWER, &[EnergyReport, Client]),
    PRODUCER.of("GP19-351115", "Strom, Sondervertragskunden in Hochspannung", Use::POWER, &[EnergyReport, Client]),
    PRODUCER.of("GP19-351115300", "Strom, Börsennotierung", Use::POWER, &[EnergyReport, Analogy]),

    PRODUCER.of("GP19-353", "Fernwärme mit Dampf und Warmwasser", Use::HEAT, &[EnergyReport, Analogy]),
    PRODUCER.of("GP19-3530", "Fernwärme (vierstellig)", Use::HEAT, &[Contract, Analogy]),

    PRODUCER.of("GP19-161025", "Holz in Form von Plättchen oder Schnitzeln", Use::WOOD, &[EnergyReport]),
    PRODUCER.of("GP19-161025030", "Hackschnitzel", Use::WOOD, &[Contract, Analogy]),
    PRODUCER.of("GP19-162915", "Pellets, Briketts und Scheite aus Sägespänen", Use::WOOD, &[EnergyReport]),

    PRODUCER.of("GP19-192026007", "Leichtes Heizöl (Index)", Use::OIL, &[EnergyReport, Analogy]),
    Entry::prices("61241-0101", "EUR/hl").of("RHEINSCHIENE", "Leichtes Heizöl, Rheinschiene, 40–50 hl", Use::OIL, &[Client])
        .selected(&[("BEORT1", "RHEINSCHIENE"), ("LFGAT1", "LIEFERUNGOEL02")]),

    PRODUCER.of("GP-X008", "Investitionsgüter", Use::Capital, &[Contract, Analogy]),
    PRODUCER.of("GP19-253", "Dampfkessel", Use::Capital, &[Contract, Analogy]),
    PRODUCER.of("GP19-28", "Maschinenbauerzeugnisse", Use::Capital, &[Contract, Analogy]),

    WAGES.of("WZ08-D", "Tarifverdienste, Energieversorgung", Use::Wages, &[Contract, Client]).selected(&[("WZ08C7", "WZ08-D")]),
    WAGES.of("WZ08-35", "Tarifverdienste, Energieversorgung (Abteilung 35)", Use::Wages, &[Contract]),

    PRODUCER.of("GP-X002", "Investitionsgüter (GP 2009)", Use::Capital, &[Contract, Client]).retired_for("GP-X008"),
    PRODUCER.of("GP09-352228100", "Erdgas, Börsennotierung (GP 2009)", Use::GAS, &[Contract]).retired_for("GP19-352228100"),

    Entry::statutory("EUR/t", false).of("BEHG", "Nationaler CO₂-Preis (§ 10 BEHG)", Use::Emissions, &[Statute]),
    Entry::statutory("EUR/MWh", true).of("gas-storage-levy", "Gasspeicherumlage", Use::Levy, &[TradePress]),
];
