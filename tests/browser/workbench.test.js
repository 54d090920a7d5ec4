// The workbench in real Chromium. TARIFF names the program, and CHROMIUM the browser if it is not Playwright's own.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";

import { chromium } from "playwright-core";

/** @param {import("node:test").TestContext} context */
async function workbench(context) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "workbench-"));
  const server = spawn(process.env.TARIFF ?? "target/debug/tariff", ["serve", folder, "--port", "0", "--lang", "de"]);
  context.after(() => server.kill());
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
  context.after(() => browser.close().then(() => fs.rmSync(folder, { recursive: true })));
  const [address] = await once(server.stdout, "data");
  const page = await (await browser.newContext({ viewport: { width: 1500, height: 900 } })).newPage();
  page.on("pageerror", (error) => assert.fail(error));
  await page.goto(String(address).trim());
  page.once("dialog", (dialog) => dialog.accept("musterstadt"));
  await page.getByRole("button", { name: "Neuer Vertrag" }).click();

  /** @type {(selector: string, text: string) => Promise<void>} */
  const sees = (selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
  /** Selects a passage, and types over it. @type {(passage: RegExp, text: string) => Promise<void>} */
  const type = async (passage, text) => {
    const found = passage.exec(await page.inputValue("#text"));
    assert.ok(found, String(passage));
    await page.locator("#text").evaluate((/** @type {HTMLTextAreaElement} */ area, { from, to }) => {
      area.focus();
      area.setSelectionRange(from, to);
    }, { from: found.index, to: found.index + found[0].length });
    await page.keyboard.insertText(text);
  };
  await page.fill("#day", "2026-01-01");
  await sees("#result", "10,26");
  return { page, sees, type, file: path.join(folder, "musterstadt.tariff") };
}

test("the tutorial works in the workbench alone", async (context) => {
  const { page, sees, type, file } = await workbench(context);
  const blocks = [...fs.readFileSync("docs/tutorial.de.md", "utf8").matchAll(/```\w+\n(.*?)\n```/gs)].map(([, block]) => block ?? "");
  const [contract = "", price = "", formula = "", index = "", table = "", expected = "", named = "", notice = ""] = blocks;

  await type(/Preis AP.*?\n}/s, price);
  await sees("#problems .error", "*");
  await page.locator("#painted .has-error .error").first().waitFor();
  await page.click("#problems .fix");
  await sees("#painted", formula);
  await sees("#problems .error", "„H“");
  await type(/Index G ".*?\n}/s, index);
  await page.click("#view-data");
  await sees("#result", "Holz");

  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], "holz.csv"));
    return transfer;
  }, table);
  await page.dispatchEvent("#result", "drop", { dataTransfer });
  await sees("#result", "holz.csv");
  await page.click("#view-sheet");
  await sees("#result", "9,37");
  await sees("#problems .error", "10,26");
  await type(/erwartet AP.*/, expected);
  await page.locator("#problems .error").waitFor({ state: "detached" });

  fs.writeFileSync(path.join(path.dirname(file), "vertrag.txt"), contract);
  await type(/gültig ab/, `${named}\ngültig ab`);
  await page.click("#view-proofread");
  await sees("#result", "Nicht gefunden");
  await type(/Kündigungsfrist 9.*/, notice);
  await page.locator("#result", { hasText: "Nicht gefunden" }).waitFor({ state: "detached" });

  await page.click("#view-doc");
  await sees("#result .assumption", "keine Rundung");
  await page.click("#view-review");
  await sees("#result", "market-weight-low");
  await page.click("#view-bill");
  await page.getByLabel("Anschlussleistung").fill("15");
  await page.getByLabel("Wärmemenge").fill("27.000");
  await sees("#fields output", "27.000 kWh");
  await page.fill("#from", "2026-01-01");
  await page.fill("#to", "2026-12-31");
  await sees("#result", "3.735,29");
  await page.click("#view-term");
  await page.getByLabel("Vertragsbeginn").fill("2020-01-01");
  await sees("#result", "31.12.2029");
  await page.click("#view-changes");
  await sees("#result", "−0,89 ct/kWh");

  await page.click("#save");
  await sees("#result", "Keine inhaltliche Änderung");
  assert.ok(fs.readFileSync(file, "utf8").includes(formula));
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#export-page")]);
  assert.match(fs.readFileSync(await download.path(), "utf8"), /^<!DOCTYPE html>/);
});

test("completion, a quick fix and undo", async (context) => {
  const { page, sees, type } = await workbench(context);
  await type(/Anschlussleistung(?=\n {2}anteilig)/, "Anschlusleistung");
  await page.click("#problems .fix");
  await sees("#problems", "Keine Fehler");
  await page.click("#undo");
  await sees("#problems .error", "Anschlusleistung");
  await type(/Anschlusleistung/, "A");
  await page.keyboard.type("ns");
  await sees("#suggestions:not([hidden])", "Anschlussleistung");
  await page.keyboard.press("Tab");
  await sees("#state", "Gespeichert");
  assert.match(await page.inputValue("#text"), /GP \* Anschlussleistung\n/);
  await page.click("#language");
  await sees("#result", "Price sheet");
});

test("nobody's text is lost, and none is run", async (context) => {
  const { page, sees, type, file } = await workbench(context);
  await type(/"Arbeitspreis"/, '"<img src=x onerror=alert(1)>"');
  await page.reload();
  await sees("#result", "<img src=x");
  assert.equal(await page.locator("img").count(), 0);

  fs.appendFileSync(file, "# Von anderer Seite\n");
  await page.click("#save");
  await sees("#message", "nicht gespeichert");
  assert.doesNotMatch(fs.readFileSync(file, "utf8"), /img/);
  await page.click("#reload");
  await sees("#painted", "Von anderer Seite");
  await page.keyboard.press("Control+z");
  await sees("#painted", "<img");
});

test("a tab keeps its text when another saves, and a closed tab's text comes back", async (context) => {
  const { page, sees, type, file } = await workbench(context);
  const openTab = async () => {
    const tab = await page.context().newPage();
    await tab.goto(page.url());
    await tab.locator("#painted", { hasText: "Preis AP" }).waitFor();
    return tab;
  };
  await type(/"Arbeitspreis"/, '"Erster Tab"');
  const other = await openTab();
  assert.doesNotMatch(await other.inputValue("#text"), /Erster Tab/);
  await other.locator("#text").focus();
  await other.keyboard.insertText("# Zweiter Tab\n");
  await other.click("#save");
  await other.locator("#state", { hasText: /^Gespeichert/ }).waitFor();

  await page.click("#save");
  await sees("#message", "nicht gespeichert");
  await page.reload();
  await sees("#painted", "Erster Tab");
  await sees("#state", "Nicht gespeichert");
  assert.match(fs.readFileSync(file, "utf8"), /Zweiter Tab/);

  const address = page.url();
  await page.goto("about:blank");
  await page.close();
  await other.goto("about:blank");
  await other.goto(address);
  await other.locator("#painted", { hasText: "Erster Tab" }).waitFor();
});
