// A table to type in, which takes a block of cells from Excel.

import { make, tell, word } from "./dom.js";

/**
 * @typedef {object} Grid
 * @property {string} id
 * @property {string} corner
 * @property {{label: string, heading?: (Node | string)[]}[]} columns
 * @property {string[]} rows
 * @property {(row: number, column: number) => string | null} keyAt Null where nothing is asked for.
 * @property {Record<string, string>} values By key. Typing changes them.
 * @property {() => void} onInput
 * @property {RegExp} [pastable] What a pasted cell must look like.
 */

/** @param {Grid} grid */
export function makeGrid({ id, corner, columns, rows, keyAt, values, onInput, pastable }) {
  /** @type {(row: number, column: number) => HTMLElement | null} */
  const inputAt = (row, column) => document.getElementById(`${id}-${row}-${column}`);
  /** From a row on, those that ask for something in one of these columns. @type {(first: number, wanted: number[]) => number[]} */
  const rowsWith = (first, wanted) => [...rows.keys()].slice(first).filter((row) => wanted.some((column) => column < columns.length && keyAt(row, column)));

  /** All of it or none, since a cell that is dropped would shift the others. @type {(row: number, column: number, block: string[][]) => void} */
  const paste = (row, column, block) => {
    const targets = rowsWith(row, (block[0] ?? []).map((_, offset) => column + offset));
    const cells = block.flatMap((line, down) => line.map((text, across) => ({ text: text.trim(), input: inputAt(targets[down] ?? -1, column + across) })));
    const filled = cells.filter(({ text }) => text);
    const odd = filled.find(({ text }) => pastable && !pastable.test(text));
    if (odd) return tell(word("pasteOnlyNumbers", odd.text), { isTrouble: true });
    if (filled.some(({ input }) => !input)) return tell(word("pasteTooLarge", block.length, block[0]?.length ?? 0), { isTrouble: true });
    for (const { text, input } of cells) {
      if (input instanceof HTMLInputElement) input.value = values[input.name] = text;
    }
    tell("");
    onInput();
  };

  /** @type {(row: number, column: number) => HTMLElement} */
  const cell = (row, column) => {
    const key = keyAt(row, column);
    if (key === null) return make("td");
    const ariaLabel = `${columns[column]?.label}, ${rows[row]}`;
    const input = make("input", { id: `${id}-${row}-${column}`, name: key, value: values[key] ?? "", ariaLabel, autocomplete: "off" });
    input.oninput = () => {
      values[key] = input.value;
      onInput();
    };
    input.onpaste = (event) => {
      const text = event.clipboardData?.getData("text/plain") ?? "";
      if (!/[\t\n]/.test(text)) return;
      event.preventDefault();
      paste(row, column, text.replace(/[\r\n]+$/, "").split(/\r?\n/).map((line) => line.split("\t")));
    };
    input.onkeydown = (event) => {
      const own = rowsWith(0, [column]);
      const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step) return;
      event.preventDefault();
      const next = inputAt(own[own.indexOf(row) + step] ?? -1, column);
      (next ?? (event.key === "Enter" ? inputAt(rowsWith(0, [column + 1])[0] ?? -1, column + 1) : null))?.focus();
    };
    return make("td", {}, input);
  };

  const heading = make("tr", {}, make("th", { scope: "col" }, corner), ...columns.map((own) => make("th", { scope: "col" }, own.label, ...(own.heading ?? []))));
  const body = rows.map((label, row) => make("tr", {}, make("th", { scope: "row" }, label), ...columns.map((_, column) => cell(row, column))));
  return make("div", { className: "grid", id }, make("table", {}, make("thead", {}, heading), make("tbody", {}, ...body)));
}
