// Files that are dropped on the page. Where it is not clear what a table is, the user is asked.

import { addData } from "./adjustment.js";
import { choose, chosen, listOf } from "./choice.js";
import { file, stem } from "./contract.js";
import { askUser, snapshot } from "./dialogs.js";
import { byId, make, telling, word } from "./dom.js";
import { create, importAll, takeWording } from "./filing.js";
import { addWording } from "./proofreading.js";

/** @param {File[]} files */
function onlyOne([first, ...more]) {
  if (!first || more.length > 0) throw new Error(word("onlyOne"));
  return first;
}

/** @param {File[]} files */
async function askWhatTheyAre(files) {
  const option = (/** @type {import("./dom.js").Word} */ key, /** @type {boolean} */ checked) =>
    make("label", { className: "tick" }, make("input", { type: "radio", name: "kind", id: key, checked }), word(key));
  const title = word("whatIs", files.map(({ name }) => name).join(", "));
  const act = () => (byId("isData", HTMLInputElement).checked ? "data" : "list");
  return askUser({ title, content: [option("isData", true), option("isList", false)], confirm: word("apply"), act });
}

/** @param {File[]} files */
async function take(files) {
  const all = (/** @type {RegExp} */ ending) => files.every(({ name }) => ending.test(name));
  if (takeWording) return takeWording(onlyOne(files));
  if (byId("dialog", HTMLDialogElement).open) return;
  const contracts = files.filter(({ name }) => stem(name) !== name);
  if (contracts.length === files.length) return chosen.view === "changes" ? choose({ other: "", otherFile: onlyOne(files) }) : importAll(files);
  if (contracts.length > 0) throw new Error(word("contractsAlone"));
  const belongsToContract = all(/\.(png|jpe?g)$/i) || (chosen.view === "proofread" && all(/\.(pdf|docx|txt)$/i));
  if (file.name && belongsToContract) return addWording(files);
  if (all(/\.(pdf|docx)$/i)) return create(onlyOne(files));
  if (!file.name) throw new Error(word("contractFirst"));
  const kind = ["data", "list", "refund"].includes(chosen.view) ? chosen.view : await askWhatTheyAre(files);
  if (kind === "data") return addData(files);
  if (kind === "list") choose({ view: kind, customers: listOf(onlyOne(files)) });
  if (kind === "refund") choose({ bills: listOf(onlyOne(files)) });
}

const takeDropped = telling(async (/** @type {File[]} */ files) => files.length && take(await Promise.all(files.map(snapshot))));

for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") takeDropped([...event.dataTransfer.files]);
  });
}
