// The text and its tools, in both editions.

import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";

import { EDITIONS, createPattern, example, workbench } from "./support.js";

const FILE = "musterstadt.tariff";

for (const edition of EDITIONS) {
  const withPattern = async (/** @type {import("node:test").TestContext} */ context) => {
    const own = await workbench(context, { edition });
    await createPattern(own);
    await own.press("#toggle-text");
    return own;
  };

  test(`the tutorial works in the workbench alone (${edition})`, async (context) => {
    const { page, disk, press, sees, fill, type, give, download, inspect } = await withPattern(context);
    const blocks = [...fs.readFileSync("docs/tutorial.de.md", "utf8").matchAll(/```\w+\n(.*?)\n```/gs)].map(([, block]) => block ?? "");
    const [contract = "", price = "", formula = "", index = "", table = "", expected = "", notice = ""] = blocks;

    await type(/Preis AP.*?\n}/s, price);
    await page.locator("#painted .has-error .error").first().waitFor();
    await inspect("error");
    await press("#problems .fix");
    await sees("#painted", formula);
    await sees("#problems .error", "„H“");
    await type(/Index G ".*?\n}/s, index);
    await press("#to-missing");
    await sees("#panel", "Holzpreis");
    await give("#add-data", "holz.csv", table);
    await sees("#data-files", "holz.csv");
    await press("#view-sheet");
    await sees("#result", "9,37");
    await sees("#problems .error", "10,26");
    await type(/erwartet AP.*/, expected);
    await page.locator("#problems .error").waitFor({ state: "detached" });

    await press("#view-proofread");
    await give("#add-text", "vertrag.txt", contract);
    await sees("#result", "Nicht gefunden");
    await type(/Kündigungsfrist 9.*/, notice);
    await page.locator("#result", { hasText: "Nicht gefunden" }).waitFor({ state: "detached" });

    await press("#view-doc");
    await sees("#result .assumption", "keine Rundung");
    await sees("#count", "2 Warnungen");
    await press("#view-bill");
    await fill("#input-Anschlussleistung", "15");
    await fill("#input-Wärmemenge", "27.000");
    await sees("#fields output", "27.000 kWh");
    await fill("#from", "2026-01-01");
    await fill("#to", "2026-12-31");
    await sees("#result", "3.735,29");
    await inspect("bill");
    await press("#view-term");
    await fill("#input-Vertragsbeginn", "2020-01-01");
    await fill("#day", "2026-01-01");
    await sees("#result", "31.12.2029");
    await press("#view-changes");
    await sees("#result", "−0,89 ct/kWh");

    assert.match((await download("#download-html")).bytes.toString(), /^<!DOCTYPE html>/);
    await press("#save");
    await sees("#result", "Keine inhaltliche Änderung");
    assert.ok((await disk.read(FILE)).includes(formula));
  });

  test(`completion, a quick fix and undo (${edition})`, async (context) => {
    const { page, press, sees, type } = await withPattern(context);
    await type(/Anschlussleistung(?=\n {2}anteilig)/, "Anschlusleistung");
    await press("#problems .fix");
    await sees("#count", "Keine Fehler");
    await press("#undo");
    await sees("#problems .error", "Anschlusleistung");
    await sees("#files", "● musterstadt");
    await type(/Anschlusleistung/, "A");
    await page.keyboard.type("ns");
    await sees("#suggestions:not([hidden])", "Anschlussleistung");
    await page.keyboard.press("Tab");
    await sees("#state", /^Gespeichert/);
    await press("#language");
    await sees("#result", "Price sheet");
  });

  test(`find, rename, outline, help and keywords (${edition})`, async (context) => {
    const { page, press, sees, fill, pick, inspect } = await workbench(context, { edition, files: example("enbw-stuttgart") });
    await press("#toggle-text");
    const original = await page.inputValue("#text");
    await press("#find");
    await fill("#wanted", "Ziffern 7.6");
    await fill("#replacement", "$& <b>");
    await sees("#hits", "1 von 1");
    await inspect("finding");
    await press("#replace-all");
    assert.equal(await page.inputValue("#text"), original.replace("Ziffern 7.6", () => "$& <b>"));
    await press("#undo");
    await press("#close-finder");

    await sees("#outline", "index EG");
    await pick("#outline", 'index EG "Erdgas": EUR/MWh');
    await page.locator("#text").press("F1");
    await sees("#tip", "Basiswert 35,70");
    await page.keyboard.press("F2");
    await fill("#name", "Gas");
    await page.keyboard.press("Enter");
    await sees("#painted", "0,4 * Gas/Gas₀");
    await page.keyboard.press("Control+z");
    const word = await page.locator("#painted .keyword", { hasText: "delivery" }).first().elementHandle();
    await word?.scrollIntoViewIfNeeded();
    const box = await word?.boundingBox();
    await page.mouse.move((box?.x ?? 0) + 15, (box?.y ?? 0) + 8);
    await sees("#tip", "delivery");
    await inspect("hover");

    for (const header of ['Tarif "EnBW', 'tariff "EnBW']) {
      await press("#tool-menu summary");
      await press("#keywords");
      await sees("#painted", header);
    }
    assert.equal(await page.inputValue("#text"), original);
    await page.locator("#divider").press("ArrowLeft");
    assert.equal(await page.getAttribute("#divider", "aria-valuenow"), "50");
  });

  test(`a view asks only for its fields, the manual is inside, and only the document is printed (${edition})`, async (context) => {
    const { page, press, sees, inspect } = await workbench(context, { edition, files: example("enbw-stuttgart") });
    await press("#view-term");
    await sees("#missing", "Bitte oben ausfüllen");
    assert.equal(await page.locator("#inputs :is(input, select)").count(), 2);
    await inspect("term");
    await press("#view-manual");
    await press("#chapter-language");
    await sees("#result", "Kündigungsfrist");
    await inspect("manual");
    await press("#view-sheet");
    await sees("#result", "6,68");
    await page.emulateMedia({ media: "print" });
    assert.equal((await page.innerText("body")).trim(), (await page.innerText("#result")).trim());
  });

  test(`nobody's text is lost, and none is run (${edition})`, async (context) => {
    const { page, disk, press, sees, type } = await withPattern(context);
    await type(/"Arbeitspreis"/, '"<img src=x onerror=alert(1)>"');
    await page.reload();
    await sees("#result", "<img src=x");
    assert.equal(await page.locator("img").count(), 0);

    await disk.write(FILE, `${await disk.read(FILE)}# Von anderer Seite\n`);
    await press("#save");
    await sees("#message", "nicht gespeichert");
    assert.doesNotMatch(await disk.read(FILE), /img/);
    await press("#file-menu summary");
    await press("#reload");
    await sees("#painted", "Von anderer Seite");
    assert.equal(await page.inputValue("#text"), await disk.read(FILE));
    await press("#undo");
    await sees("#painted", "<img");

    if (!disk.stop) return;
    await disk.stop();
    await type(/onerror/, "weiter");
    await sees("#stale", "wurde beendet");
  });

  test(`a file that was changed elsewhere is shown as it is now (${edition})`, async (context) => {
    const { page, disk, sees } = await withPattern(context);
    await disk.write(FILE, (await disk.read(FILE)).replace("Basis 10,00", "Basis 20,00"));
    await page.evaluate(() => dispatchEvent(new Event("focus")));
    await sees("#result", "20,52");
    await sees("#state", /^Gespeichert/);
  });

  test(`a tab keeps its text when another saves, and a closed tab's text comes back (${edition})`, async (context) => {
    const { page, disk, press, sees, type } = await withPattern(context);
    await type(/"Arbeitspreis"/, '"Erster Tab"');
    const [other, address] = [await page.context().newPage(), page.url()];
    await other.goto(address);
    await other.locator("#painted", { hasText: "Preis AP" }).waitFor();
    assert.doesNotMatch(await other.inputValue("#text"), /Erster Tab/);
    await other.locator("#text").focus();
    await other.keyboard.insertText("# Zweiter Tab\n");
    await other.click("#save");
    await other.locator("#state", { hasText: /^Gespeichert/ }).waitFor();

    await press("#save");
    await sees("#message", "nicht gespeichert");
    await page.reload();
    await sees("#painted", "Erster Tab");
    await sees("#state", "Nicht gespeichert");
    assert.match(await disk.read(FILE), /Zweiter Tab/);

    await page.goto("about:blank");
    await page.close();
    await other.goto("about:blank");
    await other.goto(address);
    await other.locator("#painted", { hasText: "Erster Tab" }).waitFor();
  });
}
