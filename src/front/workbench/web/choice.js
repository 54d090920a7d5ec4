// What the user has chosen and typed beside the text.

import { signal } from "./dom.js";

export const GROUPS = /** @type {const} */ ([
  ["prices", ["sheet", "data", "letter", "whatif"]],
  ["customers", ["bill", "term", "list"]],
  ["examine", ["findings", "review", "changes", "refund"]],
  ["contract", ["doc", "setup", "proofread"]],
  ["help", ["manual"]],
]);

/** @typedef {typeof GROUPS[number][1][number]} View */
/** @typedef {"day" | "adjustmentDay" | "noticeDay" | "reviewDay"} DayKind */
/**
 * @typedef {{file: File | null, sheet: string | null, idColumn: string | null, assigned: Record<number, string>,
 *   decimalComma: boolean | null, dayFirst: boolean | null}} List
 */

/** @returns {List} */
export const listOf = (/** @type {File | null} */ file) => ({ file, sheet: null, idColumn: null, assigned: {}, decimalComma: null, dayFirst: null });

const fresh = () => ({
  tariff: 0,
  /** An empty day is for the program to choose. @type {Partial<Record<DayKind, string>>} */
  days: {},
  from: "",
  to: "",
  paid: "",
  /** @type {Record<string, string>} */
  inputs: Object.create(null),
  /** @type {Record<string, string>} */
  whatIfs: Object.create(null),
  /** What holds for a whole list is not what was typed for one customer. @type {Record<string, string>} */
  commonInputs: Object.create(null),
  forecast: false,
  
  other: "",
  /** @type {File | null} */
  otherFile: null,
  /** @type {"bills" | "notices" | "merge"} */
  purpose: "bills",
  customers: listOf(null),
  bills: listOf(null),
  /** The bills that are typed in place of a file. */
  typedBills: listOf(null),
  /** @type {Record<string, string>} */
  billCells: {},
  /** @type {{void: Record<string, string>, objected: string[]}} */
  refund: { void: Object.create(null), objected: [] },
});

export const chosen = { view: /** @type {View} */ ("sheet"), round: 0, ...fresh() };
export const changed = signal();

export const isAboutList = () => chosen.view === "list" || chosen.view === "refund";
export const currentInputs = () => (isAboutList() ? chosen.commonInputs : chosen.inputs);

/** Another tariff's inputs may have other units, so no value carries over. */
export function reset() {
  Object.assign(chosen, fresh(), { round: chosen.round + 1 });
}

/** @param {Partial<typeof chosen>} changes */
export function choose(changes = {}) {
  Object.assign(chosen, changes);
  changed.send();
}

/** Views of one kind share their day. @returns {DayKind | null} */
export function dayKind() {
  const view = chosen.view === "list" ? { bills: "bill", notices: "term", merge: "letter" }[chosen.purpose] : chosen.view;
  if (["sheet", "letter", "whatif", "changes"].includes(view)) return "day";
  if (["review", "refund"].includes(view)) return "reviewDay";
  if (view === "term") return "noticeDay";
  return view === "data" ? "adjustmentDay" : null;
}

/** @returns {List} */
function currentList() {
  if (chosen.view === "list") return chosen.customers;
  if (chosen.view === "refund") return chosen.bills.file ? chosen.bills : chosen.typedBills;
  return listOf(chosen.view === "changes" ? chosen.otherFile : null);
}

/** As the program takes it, and the file that goes with it. */
export function currentChoice() {
  const { view, tariff, from, to, paid, whatIfs, forecast, other, purpose, refund } = chosen;
  const [kind, { file, ...list }] = [dayKind(), currentList()];
  const day = (kind && chosen.days[kind]) ?? "";
  const own = { view: view === "manual" ? "doc" : view, attached: file?.name, list: { ...list, purpose } };
  return { file, choice: { tariff, day, from, to, paid, inputs: currentInputs(), whatIfs, forecast, other, refund, ...own } };
}
