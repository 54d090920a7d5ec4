// An adjustment from start to end: the missing index values, the files that hold them, and the new prices.

import { ask, post } from "./api.js";
import { choose, chosen } from "./choice.js";
import { downloadFile, question, rewritten, save, shelf, touched } from "./contract.js";
import { TABLES, askUser, dropZone } from "./dialogs.js";
import { button, labelled, make, messageOf, parsed, tell, word } from "./dom.js";
import { download, withProgress } from "./downloads.js";
import { goTo } from "./editor.js";
import { checkAllIsKept, enter, gridFor, renewalsFor } from "./entries.js";
import { orIfConfirmed, remove } from "./filing.js";
import { noticeItem } from "./problems.js";

/** @typedef {import("./api.js").Adjustment} Adjustment */
/** @typedef {import("./api.js").Gaps} Gaps */

/** Destatis's token is kept only while the page is open. */
let token = "";
/** The files whose account is unfolded, by name. */
const unfolded = new Set();
/** @type {(import("./api.js").Answers["fetch"] & {round: number}) | null} */
let fetched = null;

const nameOf = (/** @type {string} */ path) => path.split("/").at(-1) ?? path;

/** @param {File[]} files */
export async function addData(files) {
  fetched = null;
  choose({ view: "data" });
  const folder = (await ask("view", question()))?.dataFolder;
  if (typeof folder !== "string") throw new Error(word("noDataFolder"));
  const said = [];
  let isTrouble = false;
  for (const file of files) {
    const upload = (/** @type {boolean} */ replace) => post(`upload/${encodeURIComponent(JSON.stringify({ folder, name: file.name, replace }))}`, [file]);
    try {
      const isAdded = await orIfConfirmed(upload, word("replaceTitle", file.name), word("replaceOne"), word("replaceHint"));
      said.push(word(isAdded ? "added" : "notAdded", file.name));
      unfolded.add(file.name);
    } catch (error) {
      said.push(word("notAdded", file.name), messageOf(error));
      isTrouble = true;
    }
  }
  tell(said.join(" "), { isTrouble });
  touched.send();
}

async function fetchValues() {
  const run = async () => {
    const answer = await withProgress((onProgress) => ask("fetch", { ...question(), value: token }, { onProgress }));
    fetched = { ...answer, round: chosen.round };
    touched.send();
  };
  if (shelf.fetching === "ready") return run();
  const input = make("input", { id: "token", type: "password", value: token, required: true, autocomplete: "off" });
  const content = [make("p", {}, word("tokenHint")), labelled(word("token"), input)];
  const given = await askUser({ title: word("fetch"), content, confirm: word("fetchNow"), act: () => input.value });
  if (given === null) return;
  token = given;
  await run();
}

/** @param {Adjustment} adjustment */
function missingValues(adjustment) {
  const { series, standing } = adjustment;
  const [inText, inData] = [series.filter(({ place }) => place), series.filter(({ place }) => !place)];
  const pointer = (/** @type {Gaps} */ { title, cells, place }) =>
    make("p", { className: "actions" }, word("belongsInText", title, cells.map(({ period }) => period).join(", ")), button(word("toText"), () => place && goTo(place)));
  const canFetch = shelf.fetching !== "impossible" && inData.some(({ link }) => link);
  const keep = async () => {
    if (await enter(adjustment)) fetched = null;
  };
  const actions = make("p", { className: "actions" },
    button(word("keepValues"), keep, { id: "enter", className: "primary" }),
    canFetch ? button(word("fetch"), fetchValues, { id: "fetch" }) : "",
    inData.length ? make("span", { className: "hint" }, word("gridHint")) : "");
  const forms = [...(inData.length ? [gridFor(inData)] : []), ...(standing.length ? renewalsFor(standing) : [])];
  return [...forms, forms.length ? actions : "", ...inText.map(pointer)];
}

/** @param {import("./api.js").Answers["fetch"]} report */
function fetchReport({ notices, html }) {
  const said = make("ul", { className: "findings" }, ...notices.map((own) => noticeItem(own)));
  return make("details", { id: "fetched", open: true }, make("summary", {}, word("fetched")), said, make("div", { className: "page" }, ...parsed(html)));
}

/** @param {import("./api.js").DataFile} file */
function fileEntry({ path, hasErrors, isUsed, html }) {
  const name = nameOf(path);
  const state = hasErrors ? word("fileUnsound") : isUsed ? "" : word("fileUnused");
  const summary = make("summary", {}, name, state && make("em", { className: hasErrors ? "trouble" : "" }, state));
  const account = make("details", { open: hasErrors || unfolded.has(name) }, summary, make("div", { className: "page" }, ...parsed(html)));
  account.ontoggle = () => (account.open ? unfolded.add(name) : unfolded.delete(name));
  return make("li", {}, account,
    button(word("export"), () => downloadFile(path), { ariaLabel: `${word("export")}: ${name}` }),
    button(word("removeNow"), () => remove(path), { ariaLabel: `${word("removeNow")}: ${name}` }));
}

/** @param {string} adjustmentDay */
function turnTo(adjustmentDay) {
  fetched = null;
  tell("");
  choose({ days: { ...chosen.days, adjustmentDay } });
}

async function record() {
  (await rewritten("publish")).apply();
  await save();
  tell(word("recordedNow"));
}

/**
 * @param {Adjustment} adjustment
 * @param {string} day
 */
function finishing(adjustment, day) {
  const { state, published } = adjustment;
  const checked = (/** @type {() => Promise<void>} */ work) => () => {
    checkAllIsKept(adjustment);
    return work();
  };
  const disabled = state === "lacking" || state === "unsound";
  // An adjustment is always made with the real values.
  const real = { day, whatIfs: {}, forecast: false };
  const offer = (/** @type {"sheet" | "letter"} */ view) =>
    button(word("asWord", word(view)), checked(() => download("docx", [word(view), day], { ...real, view })), { id: `adjusted-${view}`, disabled });
  const recording = button(word(state === "recorded" ? "recorded" : "record"), checked(record), { id: "record", disabled: state !== "ready", className: "primary" });
  return make("p", { className: "actions" }, offer("sheet"), offer("letter"), state === "individual" ? word("nothingToRecord") : recording,
    state === "recorded" && published ? button(word("toText"), () => goTo(published)) : "");
}

/** @type {import("./results.js").PanelMaker} */
export function adjustmentPanel({ panel: { adjustment }, day }) {
  if (!adjustment) return null;
  // It stays, so that the page does not move on to the next one when the last value is in.
  chosen.days.adjustmentDay ||= day;
  const { previous, next, series, files, state } = adjustment;
  // The sheet and the letter go on with the prices that have just been worked out.
  if (state !== "lacking" && state !== "unsound") chosen.days.day = day;
  const report = fetched?.round === chosen.round ? fetched : null;
  const turn = (/** @type {"previous" | "next"} */ id, /** @type {string | null} */ to) =>
    button(word(id), () => turnTo(to ?? ""), { id, disabled: !to });
  const count = series.flatMap(({ cells }) => cells).length;
  const lack = count === 1 ? word("oneValueMissing") : word("valuesMissing", count);
  const build = () => [
    make("div", { className: "heading" }, make("h2", {}, state === "unsound" ? word("dataUnsound") : count ? lack : word("nothingMissing")), turn("previous", previous), turn("next", next)),
    ...missingValues(adjustment),
    report ? fetchReport(report) : "",
    make("h2", {}, word("dataFiles")),
    make("ul", { id: "data-files", className: "rows" }, ...files.map(fileEntry)),
    dropZone({ id: "add-data", words: word("dropData"), label: word("chooseFile"), accept: TABLES, multiple: true, take: (own) => own.length && addData(own) }),
    make("h2", {}, word("newPrices")),
    finishing(adjustment, day),
  ];
  return { facts: [adjustment, day, report], build };
}
