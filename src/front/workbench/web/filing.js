// New, copied, renamed, imported and removed contracts.

import { Conflict, ask } from "./api.js";
import { choose } from "./choice.js";
import { file, follow, isSaved, lookAtFolder, open, question, start, stem, touched } from "./contract.js";
import { WORDINGS, askUser, closeDialog, confirmed, dropZone } from "./dialogs.js";
import { button, labelled, make, messageOf, tell, word } from "./dom.js";

const nameField = (/** @type {string} */ value) => make("input", { id: "name", value, required: true, autocomplete: "off" });
const asName = (/** @type {string} */ name) => name.replace(/\.[^.]*$/, "").replace(/[^\p{L}\p{N} _-]+/gu, "-").replace(/^[ _-]+/, "").trim();
const ownName = () => stem(file.name).split("/").at(-1) ?? "";

/** Takes a file that is dropped while the dialog for a new contract is open. @type {((file: File) => void) | null} */
export let takeWording = null;

/** @param {File} [dropped] The contract's own text. */
export async function create(dropped) {
  const [name, formula] = [nameField(""), make("textarea", { id: "formula", rows: 3, placeholder: "AP = AP0 x (0,2 + 0,5 G/G0 + 0,3 W/W0)" })];
  const taken = make("p", { id: "wording-name", role: "status" });
  let wording = dropped;
  const take = (/** @type {File | undefined} */ own) => {
    if (!own) return;
    [wording, taken.textContent] = [own, word("wordingTaken", own.name)];
    name.value ||= asName(own.name);
  };
  take(dropped);
  takeWording = take;
  const zone = dropZone({ id: "choose-wording", words: word("dropWording"), label: word("chooseFile"), accept: WORDINGS, take: ([own]) => take(own) });
  const created = await askUser({
    title: word("new"),
    content: [labelled(word("name"), name), zone, taken, labelled(word("formula"), formula), make("p", { className: "hint" }, word("formulaHint"))],
    confirm: word("create"),
    act: () => ask("new", { file: name.value.trim(), value: formula.value, name: wording?.name }, { file: wording }),
  });
  takeWording = null;
  if (!created) return;
  await start(created.file);
  choose({ view: formula.value.trim() ? "setup" : "sheet" });
  tell(formula.value.trim() ? "" : word("madeUp"));
}

export async function copy() {
  const name = nameField(word("copyOf", ownName()));
  const content = [labelled(word("name"), name), make("p", { className: "hint" }, word("copyHint"))];
  const copied = await askUser({ title: word("copyTitle"), content, confirm: word("create"), act: () => ask("copy", { ...question(), name: name.value.trim() }) });
  if (copied) await start(copied.file);
}

export async function move() {
  const name = nameField(ownName());
  const act = () => ask("move", { file: file.name, name: name.value.trim() });
  const moved = await askUser({ title: word("moveTitle"), content: [labelled(word("name"), name)], confirm: word("apply"), act });
  if (moved) await follow(moved.file);
}

/** @param {File[]} files */
export async function importAll(files) {
  for (const own of files) {
    const importAs = (/** @type {string} */ name) => ask("import", { name }, { file: own });
    const imported = await importAs(asName(own.name)).catch((error) => {
      const name = nameField(`${asName(own.name)} 2`);
      const content = [make("p", {}, messageOf(error)), labelled(word("name"), name)];
      return askUser({ title: word("importTitle", own.name), content, confirm: word("apply"), act: () => importAs(name.value.trim()) });
    });
    if (imported) await start(imported.file);
  }
}

/**
 * Asks the user if the program objects, and then sends it again. Null if they would rather not.
 * @template T
 * @param {(isConfirmed: boolean) => Promise<T>} send
 * @param {string} title
 * @param {string} confirm
 */
export function orIfConfirmed(send, title, confirm, hint = "") {
  return send(false).catch(async (error) => {
    if (!(error instanceof Conflict)) throw error;
    return (await confirmed(title, hint || error.message, confirm)) ? send(true) : null;
  });
}

/** @param {string} keptAs */
async function restore(keptAs) {
  const restored = await ask("restore", { name: keptAs });
  await lookAtFolder();
  if (stem(restored.file) !== restored.file) await open(restored.file);
  touched.send();
  tell(word("restored", restored.file));
}

/** @param {string} path Of the contract, or of one of its data files. */
export async function remove(path) {
  const isContract = path === file.name;
  if (isContract && !isSaved()) throw new Error(word("saveFirst"));
  if (isContract && !(await confirmed(word("removeTitle", stem(path)), word("removeHint"), word("removeNow")))) return;
  const send = (/** @type {boolean} */ isConfirmed) => ask("remove", { ...question(), name: path, confirmed: isConfirmed });
  const removed = await orIfConfirmed(send, word("removeTitle", path), word("removeNow"));
  if (!removed) return;
  if (isContract) await start("");
  touched.send();
  tell(word("removed", path), { action: button(word("restore"), () => restore(removed.file), { id: "restore" }) });
}

export async function showBin() {
  const entry = (/** @type {import("./api.js").Answers["removed"][number]} */ { keptAs, name, day }) => {
    const bringBack = () => restore(keptAs).finally(closeDialog);
    return make("li", {}, make("span", {}, `${name} (${day})`), button(word("restore"), bringBack, { ariaLabel: `${word("restore")}: ${name}` }));
  };
  const all = await ask("removed");
  await askUser({ title: word("binTitle"), content: [all.length ? make("ul", { className: "rows" }, ...all.map(entry)) : make("p", {}, word("binEmpty"))] });
}
