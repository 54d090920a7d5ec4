// Times both editions of the workbench in Chromium: npm run bench. Takes the same variables as the browser tests.

import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { EDITIONS, HTML, example, newPage, workbench } from "../tests/browser/support.js";

const median = (/** @type {number[]} */ times) => Math.round(times.sort((a, b) => a - b)[times.length >> 1] ?? NaN);

/**
 * From an event to the frame after the result has changed, and the longest time without a frame.
 * @param {import("playwright-core").Page} page
 * @param {string} type
 * @param {string} expected
 * @returns {Promise<{whole: number, longestFrame: number}>}
 */
const timeFrom = (page, type, expected) => page.evaluate((given) => new Promise((resolve) => {
  addEventListener(given.type, ({ timeStamp }) => {
    let [last, longestFrame] = [timeStamp, 0];
    const frame = () => {
      const now = performance.now();
      [longestFrame, last] = [Math.max(longestFrame, now - last), now];
      if (!document.getElementById("result")?.textContent?.includes(given.expected)) requestAnimationFrame(frame);
      else setTimeout(() => resolve({ whole: performance.now() - timeStamp, longestFrame }));
    };
    requestAnimationFrame(frame);
  }, { once: true, capture: true });
}), { type, expected });

test("tariff.html from disk to its first page", { skip: !EDITIONS.includes("html") }, async (context) => {
  const times = [];
  for (let run = 0; run < 5; run++) {
    const page = await newPage(context);
    await page.goto(pathToFileURL(HTML).href, { waitUntil: "commit" });
    times.push(await (await page.waitForFunction(() => document.querySelector("#result h1") && performance.now())).jsonValue() ?? NaN);
    await page.close();
  }
  context.diagnostic(`${median(times)} ms`);
});

for (const edition of EDITIONS) {
  test(`from a key to the page (${edition})`, async (context) => {
    const { page, press, sees, type } = await workbench(context, { edition, files: example("enbw-stuttgart") });
    await press("#toggle-text");
    await type(/Region Stuttgart(?=" {)/, "");
    let typed = "";
    for (const view of ["sheet", "whatif", "review", "doc"]) {
      await press(`#view-${view}`);
      await sees("#result", `Heat – ${typed}`);
      await page.focus("#text");
      const times = [];
      for (const digit of "123456789012345") {
        const timed = timeFrom(page, "keydown", `Heat – ${(typed += digit)}`);
        await page.waitForTimeout(400);
        await page.keyboard.press(digit);
        times.push((await timed).whole);
      }
      context.diagnostic(`${view}: ${median(times)} ms`);
    }
  });

  test(`100,000 bills (${edition})`, async (context) => {
    const { page, press, give } = await workbench(context, { edition, files: example("enbw-stuttgart") });
    const rows = Array.from({ length: 100_000 }, (_, row) => `${row + 1};${5 + (row % 400)};${5000 + ((row * 7919) % 900_000)}\n`);
    await press("#view-list");
    const runs = [];
    for (let run = 0; run < 5; run++) {
      const timed = timeFrom(page, "drop", "Kunden: 100.000");
      await give("#choose-list", "kunden.csv", `id;capacity;consumption\n${rows.join("")}`);
      runs.push(await timed);
      if (run < 4) await press("#put-away").then(() => page.locator("#result h1").waitFor({ state: "detached" }));
    }
    context.diagnostic(`totals: ${median(runs.map(({ whole }) => whole))} ms; longest frame ${median(runs.map(({ longestFrame }) => longestFrame))} ms`);
    for (const format of ["csv", "xlsx"]) {
      const start = performance.now();
      await Promise.all([page.waitForEvent("download"), press(`#download-${format}`)]);
      context.diagnostic(`${format}: ${Math.round(performance.now() - start)} ms`);
    }
  });
}
