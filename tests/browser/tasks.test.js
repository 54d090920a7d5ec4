// The five tasks of a pricing clerk and a lawyer, in both editions, by mouse and by keyboard. All new values are made up.

import assert from "node:assert/strict";
import { once } from "node:events";
import http from "node:http";
import { test } from "node:test";

import { EDITIONS, createPattern, example, isZip, newPage, workbench } from "./support.js";

/** @type {(series: string, value: string, base: number, table: string) => string} */
const quarterOf = (series, value, base, table) =>
  `series;period;value;base;table\n${["01", "02", "03"].map((month) => `${series};2026-${month};${value};${base};${table}\n`).join("")}`;
const CAPITAL_GOODS = quarterOf("GP-X008", "118,1", 2021, "61241-0004");
const HEAT_INDEX = quarterOf("CC13-77", "165,57", 2020, "61111-0006");

/** A stand-in for Destatis. @param {import("node:test").TestContext} context */
async function destatis(context) {
  const server = http.createServer(async (request, response) => {
    const form = (await request.toArray()).join("");
    response.statusCode = request.headers.username === "made-up" ? 200 : 401;
    response.end(form.includes("61241") ? CAPITAL_GOODS : HEAT_INDEX);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.after(() => server.close());
  return `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/rest/2020`;
}

for (const [edition, by] of EDITIONS.flatMap((own) => /** @type {const} */ ([[own, "mouse"], [own, "keyboard"]]))) {
  test(`the quarter's adjustment (${edition}, ${by})`, async (context) => {
    const flags = ["--server", await destatis(context)];
    const { page, disk, press, sees, fill, paste, give, download, inspect } = await workbench(context, { edition, by, files: example("enbw-stuttgart"), flags });
    await sees("#result", "vom 01.04.2026 bis 30.06.2026");
    await sees("#missing", "ab 01.07.2026");
    assert.equal(await page.isVisible("#text"), false);
    await inspect("first");

    await press("#to-missing");
    await sees("#panel", "Es fehlen 15 Indexwerte");
    await inspect("adjustment");
    if (edition === "serve") {
      await press("#fetch");
      await fill("#token", "made-up");
      await press("dialog .primary");
      await sees("#fetched", "CC13-77");
    } else {
      await sees("#result", "61241-0004");
      await give("#add-data", "investitionsgüter.csv", CAPITAL_GOODS);
      await sees("#panel", "Es fehlen 12 Indexwerte");
      await give("#add-data", "wärme.csv", HEAT_INDEX);
    }
    await sees("#panel", "Es fehlen 9 Indexwerte");

    await give("#add-data", "falsch.csv", "Monat;ECarbix (EUR/t)\n01.2026;7,2\n");
    await sees("#data-files", "Jan 2026: 7,2");
    await inspect("files");
    await press('[aria-label="Entfernen: falsch.csv"]');
    await sees("#message", "Papierkorb");
    await sees("#panel", "Es fehlen 9 Indexwerte");

    await paste("#entries-0-0", Array(4).fill(["40", "72,27", "94,45"]));
    await sees("#message", "nichts eingefügt");
    await paste("#entries-0-0", Array(3).fill(["40", "72,27", "9445"]));
    await press("#enter");
    await sees("dialog", "weit vom Basiswert");
    await press("dialog button[type=button]");
    for (const row of [0, 1, 2]) await fill(`#entries-${row}-2`, "94,45");
    await press("#enter");
    // 6.63 × (0.4 × 40/35.70 + 0.6), as all else is at its base.
    await sees("#result", "6,95");

    for (const view of ["sheet", "letter"]) assert.ok(isZip((await download(`#adjusted-${view}`)).bytes));
    await press("#record");
    await sees("#record", "eingetragen");
    await sees("#state", /^Gespeichert/);
    assert.match(await disk.read("enbw-stuttgart.tariff"), /published 2026-07-01 to 2026-09-30 {\n {2}AP 6,95 gross 8,27 fuel share/);
    await inspect("adjusted");
    await press("#view-letter");
    await sees("#result", "Fernwärmepreise ab 01.07.2026");
    await inspect("letter");
  });

  test(`what if (${edition}, ${by})`, async (context) => {
    const { page, press, sees, fill, download, inspect } = await workbench(context, { edition, by, files: example("enbw-stuttgart") });
    await press("#view-whatif");
    await fill("#what-if-WP", "10 %");
    await sees("#notices", "nicht seine Änderung");
    await fill("#what-if-WP", "");
    await fill("#what-if-EG", "50");
    // 6.63 × (0.4 × 50/35.70 + 0.25 × 118.43/118.10 + 0.1 × 80.82/72.27 − 0.25 × 72.40/94.45 + 0.5 × 165.23/165.57)
    await sees("#result", "8,16 ct/kWh");
    // 27,000 kWh × (8.16 − 6.68) ct × 1.19
    await sees("#result", "+475,5");
    await page.locator("#result svg").first().waitFor();
    await inspect("what-if");

    for (const view of ["whatif", "sheet", "letter"]) {
      await press(`#view-${view}`);
      const { name, bytes } = await download("#download-html");
      assert.match(name, /MODELLRECHNUNG/);
      assert.match(bytes.toString(), /<h1>[^<]*MODELLRECHNUNG.*Erdgas = 50/s);
    }
    await press("#view-review");
    await sees("#scenario", "gilt das nicht");
    await press("#reset-scenario");
    await press("#view-whatif");
    await press("#forecast");
    await sees("#scenario", "PROGNOSE");
    assert.match((await download("#download-html")).bytes.toString(), /<h1>[^<]*01.07.2026 – PROGNOSE/);
    await inspect("forecast");
  });

  test(`a list of customers (${edition}, ${by})`, async (context) => {
    const own = await workbench(context, { edition, by });
    const { press, sees, fill, pick, give, download, inspect } = own;
    await inspect("welcome");
    await createPattern(own);
    await press("#view-bill");
    await fill("#input-Wärmemenge", "99999");
    await press("#view-list");
    await sees("#inputs", "ohne eigenen Wert");
    assert.equal(await own.page.inputValue("#input-Wärmemenge"), "");
    await fill("#from", "2026-01-01");
    await fill("#to", "2026-12-31");
    await give("#choose-list", "kunden.csv", "Konto;Name;Wert;Menge in MWh;Seit\n007;A;15;27;01.01.2020\n008;B;20;10;01.03.2021\n009;C;viel;5;01.01.2022\n");
    await pick("#column-0", "Kundennummer");
    await pick("#column-2", "Anschlussleistung (kW)");
    await pick("#column-3", "Wärmemenge (kWh)");
    await sees("#notices", "MWh");
    await pick("#column-3", "Wärmemenge (MWh)");
    // 37,000 kWh × 10.26 ct + 35 kW × 40.60 EUR
    await sees("#result", "5.217,20");
    await sees("#result", /NICHT abgerechnete Zeilen: 1.*viel/s);
    await inspect("list");
    assert.match((await download("#download-csv")).bytes.toString(), /\n007;2770,20;609,00;3379,20;642,05;4021,25\n/);
    assert.ok(isZip((await download("#download-xlsx")).bytes));

    await press("#purpose-bills");
    await (by === "mouse" ? press("#purpose-notices") : own.page.keyboard.press("ArrowRight"));
    await pick("#column-2", "auslassen");
    await pick("#column-4", "Vertragsbeginn");
    await fill("#day", "2026-12-01");
    await sees("#result", "31.12.2029");
    await inspect("notices");
    assert.match((await download("#download-csv")).bytes.toString(), /\n008;28.02.2031;31.05.2030\n/);
  });

  test(`a review (${edition}, ${by})`, async (context) => {
    const own = await workbench(context, { edition, by });
    const { page, press, sees, fill, paste, give, download, type, inspect } = own;
    await createPattern(own);
    const pattern = await page.inputValue("#text");
    await press("#toggle-text");
    await type(/0,5 \* G\/G0 \+ 0,3/, "0,7 * G/G0 + 0,1");
    await type(/10,26 ct/, "10,30 ct");
    await press("#toggle-text");

    await press("#view-findings");
    await sees("#panel", "2 Warnungen");
    await inspect("findings");
    await press("#panel .place");
    assert.ok(await page.evaluate(() => document.activeElement?.id === "text"));
    await press("#panel .accept");
    await fill("#reason", 'So "vereinbart"');
    await inspect("accept");
    await press("dialog .primary");
    await sees("#panel", 'Begründung: So "vereinbart"');
    await inspect("accepted");
    assert.ok(isZip((await download("#download-docx")).bytes));
    await press("#toggle-text");
    await press("#view-review");
    await sees("#result", 'So "vereinbart"');
    await inspect("review");

    await press("#view-changes");
    await give("#choose-other", "musterstadt.tariff", pattern.replace("Basis 10,00", "Basis 9,00"));
    // 10.30 against 9.00 × 1.026
    await sees("#result", "+1,07 ct/kWh");
    await inspect("comparison");

    await press("#view-refund");
    await fill("#day", "2027-03-01");
    await press("#void-AP");
    await paste("#bills-0-0", [["01.01.2025", "31.12.2025", "01.02.2026", "15", "27.000"], ["01.01.2026", "31.12.2026", "01.02.2027", "15", "27.000"]]);
    // 27,000 kWh × (10.30 − 10.00) ct × 1.19
    await sees("#result", "96,39");
    await inspect("refund");
    assert.ok(isZip((await download("#download-docx")).bytes));
  });

  test(`a new contract (${edition}, ${by})`, async (context) => {
    const printer = await newPage(context);
    const formula = "AP = AP 0 x (0,4 + 0,6 W/W 0)";
    await printer.setContent(`<p>§ 4 Der Arbeitspreis ändert sich nach der Formel ${formula}.<p>AP 0 beträgt 8,40 ct/kWh.<p>W 0 ist der Wärmepreisindex von 160,5 (2020 = 100), im Mittel von zwölf Monaten.`);
    const { page, disk, press, sees, fill, pick, give, inspect } = await workbench(context, { edition, by });
    await press("#new");
    await give("#choose-wording", "Neustadt.pdf", await printer.pdf());
    await sees("#wording-name", "Neustadt.pdf");
    await fill("#formula", formula);
    await inspect("new");
    await press("dialog .primary");
    await sees("#panel", "Platzhalter: 6");
    await inspect("setup");

    await pick("#series-W", "Wärmepreisindex (CC13-77, 2020 = 100)");
    await press("form:has(#series-W) button");
    await sees("#panel", "Platzhalter: 5");
    const lines = { "AP-Basis": "Basis 8,40", "W-Basis": "Basis 165,0 (2020 = 100)", "AP-Anpassung": "", "AP-gerundet": "", "W-Mittel": "" };
    for (const [id, line] of Object.entries(lines)) {
      if (line) await fill(`#fill-${id}`, line);
      await press(`form:has(#fill-${id}) button`);
      await page.locator(`#fill-${id}`).waitFor({ state: "detached" });
    }
    assert.match(await page.inputValue("#text"), /Index W "Wärmepreisindex" {\n {2}Rolle Markt\n {2}Reihe "CC13-77" monatlich\n {2}Tabelle "61111-0006"/);
    await press("#to-proofread");
    await sees("#result", /Nicht gefunden.*165,0.*Gefunden.*beträgt 8,40 ct\/kWh/s);
    await press("#result .place");
    await page.keyboard.insertText("  Basis 160,5 (2020 = 100)");
    await sees("#result", /gefunden: (\d+) von \1 /);
    await inspect("proofreading");
    await press("#save");
    await sees("#state", /^Gespeichert/);

    const fromMenu = async (/** @type {string} */ id, name = "") => {
      await press("#file-menu summary");
      await press(id);
      if (name) await fill("#name", name);
      await press("dialog .primary");
    };
    await fromMenu("#copy", "Kopie");
    await sees("#files", "Kopie");
    await fromMenu("#move", "Altstadt");
    await sees("#files", /^AltstadtNeustadt$/);
    await fromMenu("#remove");
    await sees("#files", /^Neustadt$/);
    await press("#file-menu summary");
    await press("#bin");
    await inspect("bin");
    await press("dialog li button");
    await sees("#files", /^AltstadtNeustadt$/);
    assert.match(await disk.read("Altstadt.tariff"), /Basis 160,5/);

    await press("#view-doc");
    await press("#file-menu summary");
    await give("#import", "Neustadt.tariff", 'Tarif "Fremd" { }\n');
    await sees("dialog", "existiert bereits");
    await press("dialog .primary");
    await sees("#result", "Fremd");
    assert.match(await disk.read("Neustadt.tariff"), /Basis 160,5/);
  });
}
