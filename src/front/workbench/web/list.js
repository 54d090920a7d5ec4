// A list of customers: the file, and what each of its columns is.

import { choose, chosen, listOf } from "./choice.js";
import { TABLES, dropZone } from "./dialogs.js";
import { button, labelled, make, selection, word } from "./dom.js";

/** @typedef {import("./choice.js").List} List */
/** @typedef {import("./api.js").ListPreview} Preview */

/** No input can have these names. */
const [AS_FOUND, AS_ID, LEFT_OUT] = ["#found", "#id", ""];

/**
 * @param {List} list
 * @param {Preview} preview
 * @param {import("./api.js").Column} column
 */
function columnChoice(list, { meanings }, { position, heading, label, sample, state, meaning }) {
  const assigned = list.assigned[position];
  const found = { id: word("asId"), read: meaning ?? "", unused: word("unused"), unclear: word("unclear") }[state];
  const own = [{ value: AS_FOUND, label: assigned === undefined ? found : word("automatic") }];
  const others = [{ value: AS_ID, label: word("asId") }, ...meanings, { value: LEFT_OUT, label: word("leaveOut") }];
  const select = selection(state === "id" ? own : [...own, ...others], assigned ?? AS_FOUND, { id: `column-${position}` });
  select.onchange = () => {
    if (select.value === AS_FOUND || select.value === AS_ID) delete list.assigned[position];
    else list.assigned[position] = select.value;
    if (select.value === AS_ID) list.idColumn = heading;
    choose();
  };
  return Object.assign(labelled(label, make("small", {}, sample || "–"), select), { className: `field column ${state}` });
}

/**
 * @param {List} list
 * @param {"decimalComma" | "dayFirst"} key
 * @param {[string, string]} examples
 */
function spellingChoice(list, key, [yes, no]) {
  const options = [{ value: "null", label: word("automatic") }, { value: "true", label: yes }, { value: "false", label: no }];
  const select = selection(options, String(list[key]), { id: key });
  select.onchange = () => {
    list[key] = JSON.parse(select.value);
    choose();
  };
  return labelled(word(key), select);
}

/**
 * @param {List} list
 * @param {Preview} preview
 */
function sheetChoice(list, { sheets, sheet }) {
  const options = [...(sheet === null ? [{ value: "", label: "" }] : []), ...sheets.map((name) => ({ value: name, label: name }))];
  const select = selection(options, sheet ?? "", { id: "list-sheet" });
  select.onchange = () => {
    Object.assign(list, listOf(list.file), { sheet: select.value || null });
    choose();
  };
  return sheets.length > 1 ? labelled(word("listSheet"), select) : "";
}

/**
 * @param {"customers" | "bills"} slot
 * @param {Preview | null | undefined} preview
 * @param {string} invitation
 */
export function listControls(slot, preview, invitation) {
  const list = chosen[slot];
  const take = (/** @type {File[]} */ [file]) => file && choose({ [slot]: listOf(file) });
  const zone = dropZone({ id: "choose-list", words: list.file?.name ?? invitation, label: word(list.file ? "otherFile" : "chooseFile"), accept: TABLES, take });
  if (!list.file) return [zone];
  zone.append(button(word("putAway"), () => choose({ [slot]: listOf(null) }), { id: "put-away" }));
  if (!preview) return [zone];
  const columns = make("div", { className: "fields" }, ...preview.columns.map((column) => columnChoice(list, preview, column)));
  const spelling = make("div", { className: "fields" },
    spellingChoice(list, "decimalComma", ["1.234,56", "1,234.56"]), spellingChoice(list, "dayFirst", ["31/12/2026", "12/31/2026"]));
  const rare = make("details", { open: list.decimalComma !== null || list.dayFirst !== null }, make("summary", {}, word("spelling")), spelling);
  return [zone, sheetChoice(list, preview), make("details", { open: true, id: "columns" }, make("summary", {}, word("columns")), columns, rare)];
}

/** @type {WeakMap<List, number>} */
const numbers = new WeakMap();
let lists = 0;

/** Tells one list, with its choices, from another of the same name. @param {List} list */
export function listFacts(list) {
  if (!numbers.has(list)) numbers.set(list, ++lists);
  return [numbers.get(list), list.assigned];
}

/** @type {import("./results.js").PanelMaker} */
export function listPanel({ panel }) {
  const purpose = (/** @type {typeof chosen.purpose} */ own) => {
    const radio = make("input", { type: "radio", name: "purpose", id: `purpose-${own}`, checked: own === chosen.purpose, onchange: () => choose({ purpose: own }) });
    return make("label", { className: "tick" }, radio, word(own));
  };
  const build = () => [
    make("fieldset", {}, make("legend", {}, word("purpose")), purpose("bills"), purpose("notices"), purpose("merge")),
    ...listControls("customers", panel.list, word("dropList")),
    chosen.customers.file ? "" : make("p", { className: "hint" }, word("listHint")),
  ];
  return { facts: [panel.list, listFacts(chosen.customers)], build };
}
