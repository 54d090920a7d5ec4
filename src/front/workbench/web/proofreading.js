// The contract's own text, and the way from a figure in the proofreading to its line.

import { rewritten, touched } from "./contract.js";
import { WORDINGS, dropZone } from "./dialogs.js";
import { button, tell, word } from "./dom.js";
import { area, goTo } from "./editor.js";

/** @param {File[]} files */
export async function addWording(files) {
  for (const file of files) {
    (await rewritten("add-text", { name: file.name }, file)).apply();
    tell(word("added", file.name));
  }
  touched.send();
}

/** @param {number} number */
function goToLine(number) {
  const lines = area.value.split("\n");
  const from = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
  goTo({ from, to: from + (lines[number - 1]?.length ?? 0) });
}

/** Each row starts with the number of its line. @param {Element} block */
export function withLineButtons(block) {
  for (const cell of block.querySelectorAll("tbody th")) {
    const number = Number(cell.textContent);
    if (number) cell.replaceChildren(button(String(number), () => goToLine(number), { className: "place", ariaLabel: `${word("line")} ${number}` }));
  }
  return block;
}

/** @type {import("./results.js").PanelMaker} */
export const proofreadingPanel = () => ({
  facts: null,
  build: () => [dropZone({ id: "add-text", words: word("dropWording"), label: word("chooseFile"), accept: WORDINGS, multiple: true, take: addWording })],
});
