// Asks for the chosen view as the text and the choices change, and shows it.

import { adjustmentPanel } from "./adjustment.js";
import { ask } from "./api.js";
import { GROUPS, choose, chosen, currentChoice, dayKind, reset } from "./choice.js";
import { comparisonPanel } from "./comparison.js";
import { file, question } from "./contract.js";
import { button, byId, make, messageOf, parsed, patch, rebuild, tell, word } from "./dom.js";
import { showDownloads, withProgress } from "./downloads.js";
import { showFields } from "./fields.js";
import { create } from "./filing.js";
import { findingsPanel } from "./findings.js";
import { isTextShown, showText } from "./layout.js";
import { listPanel } from "./list.js";
import { manualPage } from "./manual.js";
import { analyse, analysed, noticeItem, openCount } from "./problems.js";
import { proofreadingPanel, withLineButtons } from "./proofreading.js";
import { refundPanel } from "./refund.js";
import { setupPanel } from "./setup.js";
import { resetScenario, whatIfPanel } from "./what-if.js";

/** @typedef {import("./api.js").Result} Result */
/** @typedef {{facts: unknown, build: () => (Node | string)[]}} Panel */
/** @typedef {(result: Result) => Panel | null} PanelMaker */

/** @type {Partial<Record<import("./choice.js").View, PanelMaker>>} */
const PANELS = {
  data: adjustmentPanel, whatif: whatIfPanel, list: listPanel, findings: findingsPanel,
  changes: comparisonPanel, refund: refundPanel, setup: setupPanel, proofread: proofreadingPanel,
};
/** The findings follow once the typing pauses, so that they never hold up the page. */
const PAUSE_MS = 150;

const element = (/** @type {string} */ id) => byId(id, HTMLElement);
const [day, from, to] = [byId("day", HTMLInputElement), byId("from", HTMLInputElement), byId("to", HTMLInputElement)];
const [tariff, paid] = [byId("tariff", HTMLSelectElement), byId("paid", HTMLInputElement)];

/** @type {Result | null} */
let latest = null;
/** The contract and view that the screen shows. */
let shownFor = "";
const place = () => `${chosen.round} ${chosen.view}`;

/** @param {import("./choice.js").View} view */
function turnTo(view) {
  tell("");
  choose({ view });
}

function showViews() {
  const entry = (/** @type {import("./choice.js").View} */ view) => {
    const own = button(word(view), () => turnTo(view), {
      id: `view-${view}`,
      ariaCurrent: view === chosen.view ? "page" : null,
      disabled: !file.name && view !== "manual",
    });
    if (view === "findings" && openCount()) own.append(" ", make("span", { className: "badge" }, String(openCount())));
    return own;
  };
  rebuild(element("views"), [chosen.view, openCount(), Boolean(file.name)], () => GROUPS.flatMap(([group, views]) => [make("h2", {}, word(group)), ...views.map(entry)]));
}

/** @param {Panel | null | undefined} panel */
function showPanel(panel) {
  rebuild(element("panel"), [place(), panel?.facts], () => panel?.build() ?? []);
}

/** @param {string} html */
function showPage(html) {
  patch(element("result"), parsed(html), (block) => chosen.view + block.outerHTML, chosen.view === "proofread" ? withLineButtons : (block) => block);
}

/** @param {Result | null} result */
function showChoices(result) {
  const [kind, spansDays] = [dayKind(), chosen.view === "bill" || (chosen.view === "list" && chosen.purpose === "bills")];
  const shown = { day: kind, from: spansDays, to: spansDays, paid: chosen.view === "bill", tariff: result && result.tariffs.length > 1 };
  for (const [id, isShown] of Object.entries(shown)) element(`${id}-choice`).hidden = !result || !isShown;
  element("day-label").textContent = kind && word(kind);
  const values = /** @type {const} */ ([[day, result?.day], [from, result?.from], [to, result?.to], [paid, chosen.paid]]);
  // A date that is being typed is left alone.
  for (const [input, value] of values) if (input !== document.activeElement || shownFor !== place()) input.value = value ?? "";
  rebuild(tariff, [chosen.round, result?.tariffs], () => (result?.tariffs ?? []).map((title, position) => new Option(title, "", false, position === chosen.tariff)));
  element("scenario").hidden = !result?.scenario;
  element("scenario-words").textContent = result && [result.scenario, result.mark ? "" : word("scenarioIgnored")].join(" ");
}

/** Several notes are folded into one line, so that the document stays in sight. @param {Result["notices"]} notices */
function noticeItems(notices) {
  const notes = notices.filter(({ severity }) => severity === "note");
  if (notes.length < 2) return notices.map((notice) => noticeItem(notice));
  const list = make("ul", { className: "findings" }, ...notes.map((note) => noticeItem(note)));
  const folded = make("li", {}, make("details", {}, make("summary", {}, `${notes.length} ${word("notes")}`), list));
  return [...notices.filter((notice) => !notes.includes(notice)).map((notice) => noticeItem(notice)), folded];
}

/** @param {Result["missing"] | undefined} missing */
function showMissing(missing) {
  element("missing").hidden = !missing;
  rebuild(element("missing"), missing, () => {
    const view = missing?.view;
    const go = () => view && choose({ view, days: { ...chosen.days, adjustmentDay: missing.day ?? "" } });
    return [make("span", {}, missing?.words ?? ""), view ? button(word(view === "data" ? "enterValues" : "fillIn"), go, { id: "to-missing" }) : ""];
  });
}

/**
 * @param {Result | null} result
 * @param {Panel | null} panel
 */
function show(result, panel = result && (PANELS[chosen.view]?.(result) ?? null), html = result?.html ?? "") {
  showStale("");
  showChoices(result);
  if (shownFor !== place()) element("scroller").scrollTop = 0;
  [latest, shownFor, element("results").dataset.view] = [result, place(), chosen.view];
  showDownloads(result?.downloads ?? [], Boolean(html), settled);
  showFields(result?.fields ?? [], Boolean(html));
  showPanel(panel);
  showMissing(result?.missing);
  rebuild(element("notices"), result?.notices, () => noticeItems(result?.notices ?? []));
  showPage(html);
}

/** What is on the screen no longer holds, for this reason. @param {string} why */
function showStale(why, /** @type {HTMLElement | ""} */ action = "") {
  if (why && shownFor !== place()) show(null);
  element("stale").hidden = !why;
  rebuild(element("stale"), [why, Boolean(action)], () => [make("span", {}, why), action]);
  for (const id of ["panel", "inputs", "missing", "notices", "result", "downloads"]) element(id).inert = Boolean(why);
}

const welcome = () => [make("div", { className: "welcome" }, make("h2", {}, word("welcome")), make("p", {}, word("empty")), button(word("first"), () => create(), { className: "primary" }))];

/** @returns {Promise<() => void>} What shows the answer. */
async function askForView() {
  if (chosen.view === "manual") {
    const page = await manualPage();
    return () => show(null, page, page.html);
  }
  if (!file.name) return () => show(null, { facts: "welcome", build: welcome });
  try {
    const { file: attached } = currentChoice();
    const result = await withProgress((onProgress) => ask("view", question(), { file: attached, onProgress: attached ? onProgress : undefined }));
    return () => (result ? show(result) : showStale(word("stale"), isTextShown() ? "" : button(word("showText"), () => showText())));
  } catch (error) {
    return () => showStale(messageOf(error));
  }
}

let isOutdated = false;
let areProblemsOutdated = false;
let pause = 0;
/** @type {Promise<void> | null} */
let asking = null;

/** One question at a time, and an answer to an older one is dropped. */
async function keepAsking() {
  element("results").ariaBusy = "true";
  try {
    while (isOutdated) {
      isOutdated = false;
      const showAnswer = await askForView().catch((error) => () => showStale(messageOf(error)));
      if (!isOutdated) showAnswer();
    }
  } finally {
    [asking, element("results").ariaBusy] = [null, "false"];
  }
  if (areProblemsOutdated) pause = window.setTimeout(renewProblems, PAUSE_MS);
}

function renewProblems() {
  areProblemsOutdated = false;
  // If the program does not answer, the view has just said so.
  analyse().catch(() => {});
}

/** @param {boolean} problemsToo */
export function refresh(problemsToo) {
  clearTimeout(pause);
  [isOutdated, areProblemsOutdated] = [true, areProblemsOutdated || problemsToo];
  showViews();
  asking ??= keepAsking();
}

async function settled() {
  await asking;
  return latest;
}

analysed.listen(() => {
  showViews();
  if (latest && chosen.view === "findings" && shownFor === place()) showPanel(findingsPanel(latest));
});

day.oninput = () => choose({ days: { ...chosen.days, [dayKind() ?? "day"]: day.value } });
for (const input of [from, to, paid]) input.oninput = () => choose({ [input.id]: input.value });
for (const input of [day, from, to]) input.onblur = () => asking || showChoices(latest);
tariff.oninput = () => {
  reset();
  choose({ tariff: tariff.selectedIndex });
};
element("reset-scenario").onclick = resetScenario;
