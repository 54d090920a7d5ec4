// What only tariff.html does, and that its engine answers as the program does.

import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";

import { EDITIONS, HTML, example, newPage, user, workbench } from "./support.js";

/** @typedef {import("node:test").TestContext} TestContext */
/** @typedef {import("./support.js").Files} Files */

const options = { skip: !EDITIONS.includes("html") };

/** @param {TestContext} context */
async function fromDisk(context) {
  const page = await newPage(context);
  /** @type {string[]} */
  const requests = [];
  page.context().on("request", (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()));
  await page.context().setOffline(true);
  await page.goto(pathToFileURL(HTML).href);
  return { page, requests, ...user(page, "mouse", "html") };
}

/** As an intranet would serve it. @param {TestContext} context */
async function served(context) {
  /** @type {(string | undefined)[]} */
  const asked = [];
  const server = http.createServer((request, response) => (asked.push(request.url), response.setHeader("Content-Type", "text/html").end(fs.readFileSync(HTML))));
  await once(server.listen(0, "127.0.0.1"), "listening");
  context.after(() => server.close());
  return { asked, address: `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/` };
}

test("from disk and offline, a contract is opened, changed, priced and saved", options, async (context) => {
  const { page, requests, press, sees, pick, type, download, inspect } = await fromDisk(context);
  await sees("#files", "tuebingen");
  assert.equal(await page.locator("#files option").count(), 5);
  await inspect("start");
  await pick("#files", "enbw-stuttgart");
  await sees("#result", "6,68");
  await press("#toggle-text");
  await type(/base 6,63/, "base 10,00");
  // The published factor is 1.0069.
  await sees("#result", "10,07");
  await page.reload();
  await sees("#result", "10,07");
  const saved = await download("#save");
  assert.deepEqual([saved.name, saved.bytes.toString()], ["enbw-stuttgart.tariff", await page.inputValue("#text")]);
  assert.deepEqual([...new Set(requests.map((address) => address.split("#")[0]))], [pathToFileURL(HTML).href]);
});

test("it works on a real folder, and its policy lets no request out", options, async (context) => {
  const [page, { address, asked }] = [await newPage(context), await served(context)];
  const { press, sees, type, give } = user(page);
  // The browser's private folder has the same interface as one that the user picks.
  await page.addInitScript(() => Object.assign(window, { showDirectoryPicker: () => navigator.storage.getDirectory() }));
  await page.goto(address);
  /** @type {(name: string, text?: string) => Promise<string>} */
  const file = (name, text) => page.evaluate(async (own) => {
    const handle = await (await navigator.storage.getDirectory()).getFileHandle(own.name, { create: true });
    if (own.text) await new Blob([own.text]).stream().pipeTo(await handle.createWritable());
    return (await handle.getFile()).text();
  }, { name, text });
  await file("Süd.tariff", 'Tarif "Süd" {\r\n  Daten "daten"\r\n}\r\nPreis AP: ct/kWh { Basis 7,00 }\r\n');
  await sees("#files", "erfurt");
  await press("#pick-folder");
  await sees("#result", "8,33");
  await press("#toggle-text");
  await type(/7,00/, "8,00");
  await press("#save");
  await sees("#state", /^Gespeichert/);
  assert.match(await file("Süd.tariff"), /Basis 8,00 }\r\n$/);

  await press("#view-data");
  await give("#add-data", "werte.csv", "Jahr;Holz\n2025;1\n");
  await press('[aria-label="Entfernen: werte.csv"]');
  await press("#restore");
  await sees("#data-files", "werte.csv");
  await page.reload();
  await sees("#files", /^Süd$/);

  await page.evaluate(async () => {
    Object.assign(new Image(), { src: "picture" });
    await fetch("data").catch(() => {});
  });
  assert.deepEqual([...new Set(asked)], ["/"]);
});

test("without https it has no locks, and still keeps unsaved text", options, async (context) => {
  const [page, { address }] = [await newPage(context), await served(context)];
  const { press, sees, type } = user(page);
  await page.addInitScript(() => [Reflect.deleteProperty(Navigator.prototype, "locks"), Reflect.deleteProperty(window, "showDirectoryPicker")]);
  await page.goto(address);
  await press("#toggle-text");
  await type(/^/, "# Ungespeichert\n");
  await page.evaluate(() => sessionStorage.clear());
  await page.reload();
  await sees("#painted", "# Ungespeichert");
  assert.equal(await page.isVisible("#pick-folder"), false);
});

test("it goes on after a PDF that its reader gives up on", options, async (context) => {
  const { press, sees, give } = await fromDisk(context);
  await press("#view-proofread");
  await give("#add-text", "beschädigt.pdf", fs.readFileSync("fuzz/seeds/unknown-font.pdf"));
  await sees("#message", "speichern Sie es neu");
  await press("#view-doc");
  await sees("#result", "Arbeitspreis");
});

/**
 * Asks the page's engine directly, in a worker of its own.
 * @param {import("playwright-core").Page} page
 * @param {Files} files
 * @param {{route: string, body: string, language: string}[]} requests
 * @returns {Promise<string[]>}
 */
const askEngine = (page, files, requests) => page.evaluate(async (given) => {
  const packed = (/** @type {string} */ id) => document.getElementById(id)?.textContent ?? "";
  const worker = new Worker(URL.createObjectURL(new Blob([JSON.parse(packed("worker"))])));
  worker.postMessage(packed("engine"));
  const all = new Map(Object.entries(given.files).map(([name, text]) => [name, new File([text], name)]));
  const answers = [];
  for (const request of given.requests) {
    worker.postMessage({ ...request, body: new Blob([request.body]), name: "", files: all });
    answers.push(await new Promise((resolve) => (worker.onmessage = ({ data }) => data.body && resolve(data.body.text()))));
  }
  return answers;
}, { files, requests });

/** Sentences may be reworded, and lists of findings may grow. @type {(then: any, now: any, key?: string) => boolean} */
function isKept(then, now, key = "") {
  if (["message", "help", "reason", "summary", "why", "version", "sha256", "file"].includes(key)) return true;
  if (!Array.isArray(then) && then instanceof Object) return Object.keys(then).every((own) => isKept(then[own], now?.[own], own));
  if (!Array.isArray(then)) return isDeepStrictEqual(then, now);
  const mayGrow = /^(findings|passed|not_checkable|prices)/.test(key);
  return mayGrow ? then.every((old) => now.some((/** @type {unknown} */ own) => isKept(old, own))) : then.length === now?.length && then.every((old, at) => isKept(old, now[at]));
}

/**
 * The view that gives a frozen call's answer; null for a call that the workbench does not offer.
 * @param {string} call
 * @param {Files} files
 */
function requestFor(call, files) {
  const [command = "", file = "", second = ""] = call.replace("data needs", "data").split(" ");
  const flag = (/** @type {string} */ name) => new RegExp(`--${name} (\\S+)`).exec(call)?.[1];
  const list = flag("customers") ?? flag("bills");
  const view = { price: "sheet", sheet: "sheet", bill: list ? "list" : "bill", term: list ? "list" : "term", diff: "changes", data: "data", review: "review", refund: "refund" }[command];
  if (!view || !files[file] || /--tariff|--prices computed|27\.000|2020-01-01 --format/.test(call)) return null;
  const values = Object.fromEntries([...call.matchAll(/--set (\S+)=(\S+)/g)].map(([, name, value]) => [name, value]));
  const choice = {
    view, day: flag("on"), from: flag("from"), to: flag("to"), paid: flag("paid"), inputs: values, whatIfs: values, forecast: flag("prices") === "forecast",
    attached: list, list: { purpose: command === "term" ? "notices" : "bills" }, other: command === "diff" ? file : "",
    refund: { void: { [flag("void") ?? ""]: flag("initial")?.split("=")[1] ?? "" } },
  };
  const open = command === "diff" ? second : file;
  return { route: "download", body: JSON.stringify({ file: open, text: files[open], choice, value: "json" }) + (list ? files[list] : ""), language: "en" };
}

for (const release of fs.readdirSync("tests/frozen")) {
  test(`the frozen answers of ${release} come out the same`, options, async (context) => {
    const folder = path.join("tests/frozen", release);
    const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => /\.(tariff|csv)$/.test(name));
    const files = Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]));
    const frozen = fs.readFileSync(path.join(folder, "answers.jsonl"), "utf8").trim().split("\n").map((line) => JSON.parse(line));
    const offered = frozen.flatMap(({ call, answer }) => [requestFor(call, files)].flatMap((request) => (request ? [{ call, answer, request }] : [])));
    const answers = await askEngine((await fromDisk(context)).page, files, offered.map(({ request }) => request));
    assert.deepEqual(offered.filter(({ answer }, at) => !isKept(answer, JSON.parse(answers[at] ?? ""))).map(({ call }) => call), []);
    assert.ok(offered.length >= 10);
  });
}

test("both editions show the same for the five contracts", options, async (context) => {
  const names = fs.readdirSync("contracts").filter((name) => name.endsWith(".tariff"));
  const files = Object.assign({}, ...names.map((name) => example(path.parse(name).name)));
  const inputs = { capacity: "60", consumption: "70000", start: "2020-01-01", signed: "2020-01-01", first_end: "2029-12-31" };
  const requests = names.flatMap((file) => ["problems", "sheet", "data", "whatif", "bill", "term", "review", "doc"].map((view) => ({
    route: view === "problems" ? view : "view",
    body: JSON.stringify({ file, text: files[file], choice: { view: view.replace("problems", "doc"), inputs, forecast: view === "whatif" } }),
    language: "de",
  })));
  const { page } = await workbench(context, { edition: "serve", files });
  const native = await page.evaluate((all) => Promise.all(all.map(async ({ route, body }) => (await fetch(route, { method: "POST", body })).text())), requests);
  const inBrowser = await askEngine((await fromDisk(context)).page, files, requests);
  inBrowser.forEach((answer, at) => assert.deepEqual(JSON.parse(answer), JSON.parse(native[at] ?? "")));
});
