// An adjustment from start to end: the missing index values, the files that hold them, and the new prices.

import { Conflict, ask, post } from "./api.js";
import { choose, chosen } from "./choice.js";
import { downloadFile, question, rewritten, save, shelf, touched } from "./contract.js";
import { TABLES, askUser, confirmed, dropZone } from "./dialogs.js";
import { button, labelled, make, messageOf, parsed, tell, word } from "./dom.js";
import { download, withProgress } from "./downloads.js";
import { goTo } from "./editor.js";
import { remove } from "./filing.js";
import { makeGrid } from "./grid.js";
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
    const askToReplace = async (/** @type {unknown} */ error) => {
      if (!(error instanceof Conflict)) throw error;
      return (await confirmed(word("replaceTitle", file.name), word("replaceHint"), word("replaceOne"))) && upload(true);
    };
    try {
      said.push(word((await upload(false).catch(askToReplace)) ? "added" : "notAdded", file.name));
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

/** @param {Gaps[]} series */
async function enter(series) {
  const keys = series.flatMap(({ cells }) => cells.map(({ key }) => key)).filter((key) => chosen.entries[key]?.trim());
  if (keys.length === 0) throw new Error(word("nothingEntered"));
  const values = Object.fromEntries(keys.map((key) => [key, chosen.entries[key]]));
  const send = (/** @type {boolean} */ isConfirmed) => ask("enter", { ...question(), values, confirmed: isConfirmed });
  const kept = await send(false).catch(async (error) => {
    if (!(error instanceof Conflict)) throw error;
    return (await confirmed(word("doubtTitle"), error.message, word("keepAnyway"))) ? send(true) : null;
  });
  if (!kept) return;
  fetched = null;
  keys.forEach((key) => delete chosen.entries[key]);
  tell(word("entered", nameOf(kept.file)));
  touched.send();
}

/** @param {Gaps[]} series */
function gridFor(series) {
  const columns = series.flatMap((own) => [...new Set(own.cells.map(({ delivery }) => delivery))].map((delivery) => ({
    label: own.title,
    cells: own.cells.filter((cell) => cell.delivery === delivery),
    heading: [
      make("small", {}, [own.name, own.measure, delivery].filter(Boolean).join(" · ")),
      own.link ? make("a", { href: own.link, target: "_blank", rel: "noopener noreferrer" }, word("atDestatis")) : "",
    ],
  })));
  const periods = [...new Map(series.flatMap(({ cells }) => cells.map(({ order, period }) => /** @type {const} */ ([order, period]))))].sort();
  return makeGrid({
    id: "entries",
    corner: word("period"),
    columns,
    rows: periods.map(([, period]) => period),
    keyAt: (row, column) => columns[column]?.cells.find(({ order }) => order === periods[row]?.[0])?.key ?? null,
    values: chosen.entries,
    onInput() {},
    pastable: /^[-−]?[\d.,]+$/,
  });
}

/** @param {Gaps[]} series */
function missingValues(series) {
  const [inText, inData] = [series.filter(({ place }) => place), series.filter(({ place }) => !place)];
  const pointer = (/** @type {Gaps} */ { title, cells, place }) =>
    make("p", { className: "actions" }, word("belongsInText", title, cells.map(({ period }) => period).join(", ")), button(word("toText"), () => place && goTo(place)));
  const canFetch = shelf.fetching !== "impossible" && inData.some(({ link }) => link);
  const actions = make("p", { className: "actions" },
    button(word("keepValues"), () => enter(inData), { id: "enter", className: "primary" }),
    canFetch ? button(word("fetch"), fetchValues, { id: "fetch" }) : "",
    make("span", { className: "hint" }, word("gridHint")));
  return [...(inData.length ? [gridFor(inData), actions] : []), ...inText.map(pointer)];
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

async function record() {
  (await rewritten("publish")).apply();
  await save();
  tell(word("recordedNow"));
}

/**
 * @param {Adjustment["state"]} state
 * @param {string} day
 */
function finishing(state, day) {
  const disabled = state === "lacking" || state === "unsound";
  // An adjustment is always made with the real values.
  const real = { day, whatIfs: {}, forecast: false, inputs: {} };
  const offer = (/** @type {"sheet" | "letter"} */ view) =>
    button(word("asWord", word(view)), () => download("docx", [word(view), day], { ...real, view }), { id: `adjusted-${view}`, disabled });
  const recording = button(word(state === "recorded" ? "recorded" : "record"), record, { id: "record", disabled: state !== "ready", className: "primary" });
  return make("p", { className: "actions" }, offer("sheet"), offer("letter"), recording);
}

/** @type {import("./results.js").PanelMaker} */
export function adjustmentPanel({ panel: { adjustment }, day }) {
  if (!adjustment) return null;
  // It stays, so that the page does not move on to the next one when the last value is in.
  chosen.days.adjustmentDay ||= day;
  const { previous, next, series, files, state } = adjustment;
  const report = fetched?.round === chosen.round ? fetched : null;
  const turn = (/** @type {"previous" | "next"} */ id, /** @type {string | null} */ to) =>
    button(word(id), () => ((fetched = null), choose({ days: { ...chosen.days, adjustmentDay: to ?? "" } })), { id, disabled: !to });
  const count = series.flatMap(({ cells }) => cells).length;
  const lack = count === 1 ? word("oneValueMissing") : word("valuesMissing", count);
  const build = () => [
    make("div", { className: "heading" }, make("h2", {}, state === "unsound" ? word("dataUnsound") : count ? lack : word("nothingMissing")), turn("previous", previous), turn("next", next)),
    ...missingValues(series),
    report ? make("details", { id: "fetched", open: true }, make("summary", {}, word("fetched")), make("ul", { className: "findings" }, ...report.notices.map((own) => noticeItem(own))), make("div", { className: "page" }, ...parsed(report.html))) : "",
    make("h2", {}, word("dataFiles")),
    make("ul", { id: "data-files", className: "rows" }, ...files.map(fileEntry)),
    dropZone({ id: "add-data", words: word("dropData"), label: word("chooseFile"), accept: TABLES, multiple: true, take: (own) => own.length && addData(own) }),
    make("h2", {}, word("newPrices")),
    finishing(state, day),
  ];
  return { facts: [adjustment, day, report], build };
}
