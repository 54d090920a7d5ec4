// What the contract is compared with.

import { choose, chosen } from "./choice.js";
import { file, shelf, stem } from "./contract.js";
import { dropZone } from "./dialogs.js";
import { labelled, selection, word } from "./dom.js";

/** No contract of the folder can have this name. */
const DROPPED = "/";

/** @type {import("./results.js").PanelMaker} */
export function comparisonPanel() {
  const { other, otherFile } = chosen;
  const options = [
    { value: "", label: word("savedVersion") },
    ...shelf.files.filter((name) => name !== file.name).map((name) => ({ value: name, label: stem(name) })),
    ...(otherFile ? [{ value: DROPPED, label: otherFile.name }] : []),
  ];
  const build = () => {
    const select = selection(options, otherFile ? DROPPED : other, { id: "other" });
    select.onchange = () => select.value !== DROPPED && choose({ other: select.value, otherFile: null });
    const take = (/** @type {File[]} */ [own]) => own && choose({ other: "", otherFile: own });
    return [labelled(word("oldVersion"), select), dropZone({ id: "choose-other", words: word("dropOther"), label: word("chooseFile"), accept: ".tariff", take })];
  };
  return { facts: [options, other], build };
}
