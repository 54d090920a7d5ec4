// Opens either edition of the workbench in real Chromium. TARIFF names the program, TARIFF_HTML the page, CHROMIUM the
// browser if it is not Playwright's own, and SCREENSHOTS a folder for a picture of each screen that is inspected.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";

import axe from "axe-core";
import { chromium } from "playwright-core";

/** @typedef {import("node:test").TestContext} TestContext */
/** @typedef {import("playwright-core").Page} Page */
/** @typedef {Record<string, string>} Files By path. */
/** @typedef {{read: (name: string) => Promise<string>, write: (name: string, text: string) => Promise<unknown>, stop?: () => Promise<unknown>}} Disk */

export const EDITIONS = (process.env.EDITIONS ?? "serve html").split(" ");
export const HTML = path.resolve(process.env.TARIFF_HTML ?? "target/dist/tariff.html");
export const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
after(() => browser.close());

/** One of the five contracts, with its data. @param {string} name */
export const example = (name) =>
  Object.fromEntries([`${name}.tariff`, `data/${name}/indices.csv`].map((file) => [file, fs.readFileSync(`contracts/${file}`, "utf8")]));

/**
 * @param {TestContext} context
 * @param {Page} page
 * @param {Files} files
 * @param {string[]} flags
 * @returns {Promise<Disk>}
 */
async function serve(context, page, files, flags) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "workbench-"));
  const write = async (/** @type {string} */ name, /** @type {string} */ text) => {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  };
  for (const [name, text] of Object.entries(files)) await write(name, text);
  const server = spawn(process.env.TARIFF ?? "target/debug/tariff", ["serve", folder, "--port", "0", "--lang", "de", ...flags], { env: { ...process.env, GENESIS_TOKEN: "" } });
  context.after(() => (server.kill(), fs.rmSync(folder, { recursive: true })));
  await page.goto(String((await once(server.stdout, "data"))[0]).trim());
  return { write, read: async (name) => fs.readFileSync(path.join(folder, name), "utf8"), stop: () => (server.kill(), once(server, "exit")) };
}

/**
 * From disk, with the network off. The browser's database stands for the folder.
 * @param {Page} page
 * @param {Files} files
 * @returns {Promise<Disk>}
 */
async function openFile(page, files) {
  /** @type {(task: {only?: Files, also?: Files, read?: string}) => Promise<string>} */
  const inDatabase = (task) => page.evaluate(({ only, also, read }) => new Promise((resolve) => {
    const opening = indexedDB.open("tariff");
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("files", "readwrite");
      const store = transaction.objectStore("files");
      if (only) store.clear();
      for (const [name, text] of Object.entries({ ...only, ...also })) store.put({ bytes: new TextEncoder().encode(text).buffer, changed: Date.now() }, name);
      const found = store.get(read ?? "");
      transaction.oncomplete = () => resolve(new TextDecoder().decode(found.result?.bytes));
    };
  }), task);
  await page.context().setOffline(true);
  await page.goto(pathToFileURL(HTML).href);
  await page.locator("#result h1").first().waitFor();
  await inDatabase({ only: files });
  await page.reload();
  return { read: (name) => inDatabase({ read: name }), write: (name, text) => inDatabase({ also: { [name]: text } }) };
}

/** @param {TestContext} context */
export async function newPage(context) {
  const own = await browser.newContext({ viewport: { width: 1366, height: 650 }, locale: "de-DE" });
  context.after(() => own.close());
  own.setDefaultTimeout(20_000);
  const page = await own.newPage();
  page.on("pageerror", (error) => assert.fail(error));
  return page;
}

/**
 * @param {TestContext} context
 * @param {{edition: string, by?: string, files?: Files, flags?: string[]}} options
 */
export async function workbench(context, { edition, by = "mouse", files = {}, flags = [] }) {
  const page = await newPage(context);
  const disk = edition === "html" ? await openFile(page, files) : await serve(context, page, files, flags);
  await page.locator("#views button").first().waitFor();
  return { page, disk, ...user(page, by, edition) };
}

/**
 * What somebody does, by mouse or with the keys alone.
 * @param {Page} page
 */
export function user(page, by = "mouse", edition = "") {
  const settled = () => page.locator('#results[aria-busy="false"]').waitFor();
  const reach = async (/** @type {string} */ selector) => {
    const control = page.locator(selector).first();
    await control.and(page.locator(":not(:disabled)")).waitFor();
    await settled();
    for (let presses = 0; by === "keyboard"; presses++) {
      const where = await control.evaluate((own) => (own === document.activeElement ? "" : own.compareDocumentPosition(document.activeElement ?? own) & 4 ? "Shift+Tab" : "Tab"));
      if (!where) break;
      assert.ok(presses < 200, `the keyboard does not reach ${selector}`);
      await page.keyboard.press(where);
    }
    return control;
  };
  const press = async (/** @type {string} */ selector) => {
    const control = await reach(selector);
    await (by === "keyboard" ? page.keyboard.press("Space") : control.click());
  };
  return {
    press,
    /** @type {(selector: string, text: string | RegExp) => Promise<void>} */
    sees: (selector, text) => page.locator(selector, { hasText: text }).first().waitFor().catch(async () => {
      assert.fail(`${selector} lacks ${text}:\n${(await page.locator("#message, #results, dialog").allInnerTexts()).join("\n").slice(0, 1500)}`);
    }),
    /** @type {(selector: string, text: string) => Promise<void>} */
    fill: async (selector, text) => (await reach(selector)).fill(text),
    /** @type {(selector: string, label: string) => Promise<unknown>} */
    pick: async (selector, label) => (await reach(selector)).selectOption({ label }),
    /** As Excel puts it on the clipboard. @type {(selector: string, rows: string[][]) => Promise<void>} */
    paste: async (selector, rows) => (await reach(selector)).evaluate((cell, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
    }, rows.map((row) => `${row.join("\t")}\r\n`).join("")),
    /** Drops a file, or chooses it behind a button. @type {(selector: string, name: string, content: string | Buffer) => Promise<void>} */
    async give(selector, name, content) {
      const buffer = Buffer.from(content);
      if (by === "keyboard") {
        const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(selector)]);
        return chooser.setFiles({ name, buffer, mimeType: "application/octet-stream" });
      }
      const dataTransfer = await page.evaluateHandle((own) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(atob(own.digits), (letter) => letter.charCodeAt(0))], own.name));
        return transfer;
      }, { name, digits: buffer.toString("base64") });
      await page.dispatchEvent(selector, "drop", { dataTransfer });
    },
    async download(/** @type {string} */ selector) {
      const [download] = await Promise.all([page.waitForEvent("download"), press(selector)]);
      return { name: download.suggestedFilename(), bytes: fs.readFileSync(await download.path()) };
    },
    /** Selects a passage of the text, and types over it. @type {(passage: RegExp, text: string) => Promise<void>} */
    async type(passage, text) {
      const found = passage.exec(await page.inputValue("#text"));
      assert.ok(found, String(passage));
      await page.locator("#text").evaluate((/** @type {HTMLTextAreaElement} */ area, { from, to }) => {
        area.focus();
        area.setSelectionRange(from, to);
      }, { from: found.index, to: found.index + found[0].length });
      await page.keyboard.insertText(text);
    },
    /** The screen is accessible, fits its width, and names no flag. */
    async inspect(/** @type {string} */ name) {
      if (by !== "mouse") return;
      await settled();
      if (process.env.SCREENSHOTS) await page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${edition}-${name}.png`) });
      await page.evaluate(`window.axe || (() => { ${axe.source} })()`);
      const { violations } = /** @type {axe.AxeResults} */ (await page.evaluate("axe.run({ resultTypes: ['violations'], preload: false })"));
      assert.deepEqual(violations.map(({ id, nodes }) => `${name}: ${id} at ${nodes[0]?.html.slice(0, 200)}`), []);
      assert.ok(await page.evaluate(() => [...document.querySelectorAll("html, #scroller")].every((own) => own.scrollWidth <= own.clientWidth)), name);
      if (name !== "manual") assert.equal(/.*( --[a-z]|„tariff ).*/.exec(await page.innerText("#results"))?.[0], undefined);
    },
  };
}

/** Starts from the pattern with made-up figures. @param {ReturnType<typeof user>} own */
export async function createPattern({ press, fill, sees }) {
  await press("#new");
  await fill("#name", "musterstadt");
  await press("dialog .primary");
  await sees("#result", "Preisblatt");
  await fill("#day", "2026-01-01");
  await sees("#result", "10,26");
}

export const isZip = (/** @type {Buffer} */ bytes) => bytes.subarray(0, 2).toString() === "PK";
