// Index values that are typed or pasted: the missing ones, and new ones for those that hold until further notice.

import { ask } from "./api.js";
import { file, question, shelf, touched } from "./contract.js";
import { labelled, make, tell, word } from "./dom.js";
import { orIfConfirmed } from "./filing.js";
import { makeGrid } from "./grid.js";

/** @typedef {import("./api.js").Adjustment} Adjustment */

/** By contract. They stay once they are kept, so that a slip can be mended without typing all again. @type {Record<string, Record<string, string>>} */
const typed = {};
try {
  Object.assign(typed, JSON.parse(sessionStorage.getItem("entries") ?? "{}"));
  addEventListener("pagehide", () => sessionStorage.setItem("entries", JSON.stringify(typed)));
} catch {
  // Then they last until the page is closed.
}
const entries = () => (typed[`${shelf.folder}/${file.name}`] ??= {});

/** @param {Adjustment["standing"]} standing */
function renewed(standing) {
  const all = standing.map(({ index }) => ({ index, value: entries()[`renewed-${index}`] ?? "", since: entries()[`since-${index}`] ?? "" }));
  return all.filter(({ value, since }) => value.trim() || since);
}

/** A new value that only stands in its field would not be in the prices. @param {Adjustment} adjustment */
export function checkAllIsKept({ standing }) {
  if (renewed(standing).length > 0) throw new Error(word("keepFirst"));
}

/** @param {import("./api.js").Gaps[]} series */
export function gridFor(series) {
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
    values: entries(),
    onInput() {},
    pastable: /^[-−]?[\d.,]+$/,
  });
}

/** @param {Adjustment["standing"]} standing */
export function renewalsFor(standing) {
  const input = (/** @type {string} */ id, /** @type {string} */ type, /** @type {string} */ ariaLabel) => {
    const own = make("input", { id, type, ariaLabel, value: entries()[id] ?? "", autocomplete: "off" });
    own.oninput = () => (entries()[id] = own.value);
    return own;
  };
  const row = (/** @type {Adjustment["standing"][number]} */ { index, title, words }) =>
    make("li", {}, make("span", {}, make("strong", {}, title), ` ${words}`),
      labelled(word("newValue"), input(`renewed-${index}`, "text", `${word("newValue")}: ${title}`)),
      labelled(word("since"), input(`since-${index}`, "date", `${word("since")}: ${title}`)));
  return [make("p", {}, word("standingHint")), make("ul", { className: "rows", id: "standing" }, ...standing.map(row))];
}

/** Whether they were kept. @param {Adjustment} adjustment */
export async function enter({ series, standing }) {
  const own = entries();
  const keys = series.flatMap(({ cells }) => cells.map(({ key }) => key)).filter((key) => own[key]?.trim());
  const values = Object.fromEntries(keys.map((key) => [key, own[key]]));
  const renewals = renewed(standing);
  if (keys.length + renewals.length === 0) throw new Error(word("nothingEntered"));
  const kept = await orIfConfirmed((confirmed) => ask("enter", { ...question(), values, renewed: renewals, confirmed }), word("doubtTitle"), word("keepAnyway"));
  if (!kept) return false;
  for (const { index } of renewals) own[`renewed-${index}`] = own[`since-${index}`] = "";
  tell(word("entered", kept.file.split("/").at(-1) ?? ""));
  touched.send();
  return true;
}
