// The folder and its open contract: opening, keeping and saving the text.

import { ask, askForFile } from "./api.js";
import { choose, currentChoice, reset } from "./choice.js";
import { handOut } from "./dialogs.js";
import { byId, setWords, signal, tell, word } from "./dom.js";
import { draftedIn, draftsOf, findDraft, storeDraft } from "./drafts.js";
import { area, keywords, load, replaceAll } from "./editor.js";
import { storage } from "./transport.js";

/** @type {Pick<import("./api.js").Answers["start"], "folder" | "files" | "fetching">} */
export let shelf = { folder: "", files: [], fetching: "impossible" };
/** What the file held when it was read, and the version that the text was begun from. */
export let file = { name: "", text: "", version: "" };
/** The text, or something in the folder, may have changed. */
export const touched = signal();

const picker = byId("files", HTMLSelectElement);
const pathOf = (/** @type {string} */ name) => `${shelf.folder}/${name}`;

export const stem = (/** @type {string} */ name) => name.replace(/\.tariff$/i, "");
export const isSaved = () => area.value === file.text;
export const question = () => ({ file: file.name, text: area.value, choice: currentChoice().choice });

function showState() {
  byId("state", HTMLElement).textContent = file.name && word(isSaved() ? "saved" : "unsaved");
  byId("save", HTMLElement).classList.toggle("primary", !isSaved());
  document.title = file.name ? `${isSaved() ? "" : "● "}${stem(file.name)} – tariff` : "tariff";
  for (const option of picker.options) {
    const isUnsaved = option.value === file.name ? !isSaved() : draftsOf(pathOf(option.value)).length > 0;
    const label = (isUnsaved ? "● " : "") + stem(option.value);
    if (option.text !== label) option.text = label;
  }
  Object.assign(picker, { value: file.name, hidden: picker.options.length === 0 });
  for (const control of document.querySelectorAll("[data-needs-file]")) control.toggleAttribute("disabled", !file.name);
}

export function keepDraft() {
  try {
    if (file.name) storeDraft(pathOf(file.name), isSaved() ? null : { text: area.value, version: file.version });
  } catch {
    tell(word("noDraft"), { isTrouble: true });
    addEventListener("beforeunload", warnIfUnsaved);
  }
  showState();
}

function warnIfUnsaved(/** @type {Event} */ event) {
  if (!isSaved()) event.preventDefault();
}

let latestOpening = 0;

/** @param {string} name Empty for none. */
export async function open(name) {
  const opening = ++latestOpening;
  try {
    // Unsaved text outlives its file, and saving brings that back.
    const saved = shelf.files.includes(name) ? await ask("open", { file: name }) : { text: "", version: "" };
    const draft = await findDraft(pathOf(name));
    if (opening !== latestOpening) return;
    file = { name, text: saved.text, version: draft && draft.text !== saved.text ? draft.version : saved.version };
    load((draft ?? saved).text);
    history.replaceState(null, "", `#${encodeURIComponent(name)}`);
    keepDraft();
    reset();
    touched.send();
    choose();
  } finally {
    showState();
  }
}

/** Reads the list of contracts anew. The open one stays on it, whatever became of its file. */
export async function lookAtFolder() {
  const answer = await ask("start");
  if (answer.folder !== shelf.folder) file = { name: "", text: area.value, version: "" };
  shelf = answer;
  setWords(answer.words);
  answer.keywords.forEach((keyword) => keywords.add(keyword));
  const names = [...new Set([...answer.files, ...draftedIn(answer.folder), file.name])].filter(Boolean);
  if (names.join() !== [...picker.options].map(({ value }) => value).join()) picker.replaceChildren(...names.map((name) => new Option(name, name)));
  const place = storage && !storage.isFolder() ? word("inBrowser") : word("inFolder", answer.folder.split("/").at(-1) ?? "");
  Object.assign(byId("folder", HTMLElement), { textContent: place, title: storage ? place : answer.folder });
  byId("pick-folder", HTMLElement).hidden = !storage?.canPick;
  byId("leave-folder", HTMLElement).hidden = !storage?.isFolder();
  showState();
}

/** @param {string} wanted The file to open, if it is there. */
export async function start(wanted) {
  file = { ...file, name: "" };
  await lookAtFolder();
  const names = [...picker.options].map(({ value }) => value);
  await open(names.includes(wanted) ? wanted : names[0] ?? "");
}

/** Files may have changed while the user was in another program. */
export async function catchUp() {
  await lookAtFolder();
  const [own, version] = [file, file.version];
  const now = shelf.files.includes(own.name) ? await ask("open", { file: own.name }) : null;
  if (!own.name || own !== file || own.version !== version || now?.version === version) return;
  if (now && isSaved()) {
    await reload();
    return tell(word("reloaded"));
  }
  // The text differs from no file at all, and so is kept as a draft.
  if (!now) file.text = "";
  keepDraft();
  tell(word(now ? "changedElsewhere" : "fileGone"), { isTrouble: true });
}

/** The file has a new name, and its unsaved text goes with it. @param {string} name */
export async function follow(name) {
  storeDraft(pathOf(file.name), null);
  file.name = name;
  keepDraft();
  history.replaceState(null, "", `#${encodeURIComponent(name)}`);
  await lookAtFolder();
  touched.send();
}

/** @param {string} path Of the contract, or of one of its data files. */
export async function downloadFile(path) {
  handOut(await askForFile("data-file", { ...question(), name: path }), path.split("/").at(-1) ?? path);
}

export async function save() {
  if (!file.name) return;
  const [saving, text] = [file, area.value];
  Object.assign(saving, await ask("save", { file: saving.name, text, version: saving.version }), { text });
  keepDraft();
  touched.send();
  if (!storage || storage.isFolder()) return tell("");
  // What only the browser keeps is gone with its data.
  await downloadFile(saving.name);
  tell(word("savedAndDownloaded"));
}

export async function reload() {
  const reloading = file;
  Object.assign(reloading, await ask("open", { file: reloading.name }));
  if (reloading === file) replaceAll(file.text);
  tell("");
  keepDraft();
  touched.send();
}

/**
 * Has the program change the text. The change comes with `apply`, since the text is out of reach while a dialog is open.
 * @param {import("./api.js").Rewrite} route
 * @param {object} details
 * @param {File} [attached]
 */
export async function rewritten(route, details = {}, attached) {
  const asked = question();
  const { text } = await ask(route, { ...asked, ...details }, { file: attached });
  return {
    apply() {
      if (area.value !== asked.text) throw new Error(word("changedMeanwhile"));
      replaceAll(text);
    },
  };
}
