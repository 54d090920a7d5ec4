// What a refund is worked out from: the void clauses, the objections and the yearly bills.

import { choose, chosen, listOf } from "./choice.js";
import { button, labelled, make, word } from "./dom.js";
import { makeGrid } from "./grid.js";
import { listControls, listFacts } from "./list.js";

const FEWEST_ROWS = 5;
let rowsAdded = 0;

/** @param {{name: string, label: string, unit: string}} price */
function voidChoice({ name, label, unit }) {
  const voided = chosen.refund.void;
  const tick = make("input", { type: "checkbox", id: `void-${name}`, checked: name in voided });
  const initial = make("input", { id: `initial-${name}`, value: voided[name] ?? "", placeholder: word("initialPrice", unit), ariaLabel: `${label}: ${word("initialPrice", unit)}`, hidden: !tick.checked });
  tick.onchange = initial.oninput = () => {
    if (tick.checked) voided[name] = initial.value;
    else delete voided[name];
    initial.hidden = !tick.checked;
    choose();
  };
  return make("span", { className: "actions" }, make("label", { className: "tick" }, tick, label), initial);
}

function lengthenGrid() {
  rowsAdded += FEWEST_ROWS;
  choose();
}

/** There is always one more field than objections. */
function objections() {
  const { objected } = chosen.refund;
  const field = (/** @type {number} */ position) => {
    const input = make("input", { type: "date", id: `objected-${position}`, value: objected[position] ?? "" });
    input.oninput = () => {
      objected[position] = input.value;
      if (all.children.length === position + 1) all.append(field(position + 1));
      choose();
    };
    return labelled(word(position ? "objectedAgain" : "objected"), input);
  };
  const all = make("div", { className: "fields" }, ...[...objected, ""].map((_, position) => field(position)));
  return all;
}

/** The rows are numbered as the lines of the file that they become. @param {import("./api.js").Field[]} fields */
function billGrid(fields) {
  const own = /** @type {const} */ (["from", "to", "received"]).map((name) => ({ name, label: word(name) }));
  const [columns, cells] = [[...own, ...fields], chosen.billCells];
  const rows = Array.from({ length: FEWEST_ROWS + rowsAdded }, (_, row) => String(row + 2));
  const keyAt = (/** @type {number} */ row, /** @type {number} */ column) => `${row} ${columns[column]?.name}`;
  const onInput = () => {
    const lines = rows.map((_, row) => columns.map((_, column) => cells[keyAt(row, column)]?.trim() ?? ""));
    const quoted = (/** @type {string[]} */ line) => line.map((cell) => cell && `"${cell.replaceAll('"', '""')}"`).join(";");
    const file = new File([[columns.map(({ name }) => name), ...lines].map(quoted).join("\n"), "\n"], word("typedBills"));
    const spelling = { decimalComma: document.documentElement.lang === "de", dayFirst: true };
    choose({ typedBills: { ...listOf(lines.flat().some(Boolean) ? file : null), ...spelling } });
  };
  return makeGrid({ id: "bills", corner: word("line"), columns, rows, keyAt, values: cells, onInput });
}

/** @type {import("./results.js").PanelMaker} */
export function refundPanel({ panel: { prices, list }, fields }) {
  if (!prices) return null;
  const [main, hasFile] = [fields.filter((field) => field.main), Boolean(chosen.bills.file)];
  const addRows = button(word("moreRows"), lengthenGrid, { id: "more-rows" });
  const build = () => [
    make("fieldset", {}, make("legend", {}, word("voidClauses")), ...prices.map(voidChoice)),
    objections(),
    ...(hasFile ? [] : [billGrid(main), make("p", { className: "actions" }, addRows, make("span", { className: "hint" }, word("billsHint")))]),
    ...listControls("bills", list, word("dropBills")),
  ];
  return { facts: [prices, main.map(({ label }) => label), hasFile && list, listFacts(chosen.bills), rowsAdded], build };
}
