// Ties buttons and keys to their work, and starts.

import { ask } from "./api.js";
import { changed } from "./choice.js";
import "./completion.js";
import { catchUp, downloadFile, file, isSaved, keepDraft, lookAtFolder, open, reload, rewritten, save, start, touched } from "./contract.js";
import { pickFiles } from "./dialogs.js";
import { button, byId, preference, tell, telling, word } from "./dom.js";
import "./dropping.js";
import { area } from "./editor.js";
import { copy, create, importAll, move, remove, showBin } from "./filing.js";
import { openFinder } from "./finding.js";
import { explainAtCaret } from "./hover.js";
import { isTextShown, showText } from "./layout.js";
import { refresh } from "./results.js";
import { rename, undo } from "./tools.js";
import { storage } from "./transport.js";

const wantedFile = () => decodeURIComponent(location.hash.slice(1));

/** @param {boolean} anew Otherwise it is the folder from last time. */
async function pickFolder(anew, wanted = "") {
  if (!(await storage?.pick(anew))) return;
  tell("");
  await start(wanted || file.name);
}

/** @type {Record<string, () => unknown>} */
const ACTIONS = {
  copy, move, reload, save, undo, rename,
  "new": () => create(),
  "import": async () => importAll(await pickFiles(".tariff", true)),
  "export": () => (isSaved() ? downloadFile(file.name) : tell(word("saveFirst"), { isTrouble: true })),
  "remove": () => remove(file.name),
  "bin": showBin,
  "pick-folder": () => pickFolder(true),
  "leave-folder": () => storage?.leave().then(() => start("")),
  "find": openFinder,
  "explain": explainAtCaret,
  "format": async () => (await rewritten("format")).apply(),
  "keywords": async () => (await rewritten("keywords")).apply(),
  async language() {
    document.documentElement.lang = document.documentElement.lang === "de" ? "en" : "de";
    preference.set("language", document.documentElement.lang);
    await lookAtFolder();
    showText(isTextShown());
    tell("");
    touched.send();
  },
};
for (const [id, action] of Object.entries(ACTIONS)) byId(id, HTMLElement).onclick = telling(async () => action());

/** In the document, Ctrl+F stays the browser's own. @param {KeyboardEvent} event */
function actionFor({ key, ctrlKey, metaKey, target }) {
  const combination = (ctrlKey || metaKey ? "Ctrl+" : "") + key;
  const isInText = target instanceof Node && byId("text-pane", HTMLElement).contains(target);
  /** @type {Record<string, string>} */
  const keys = { "Ctrl+s": "save", "Ctrl+h": "find", ...(isInText && { "Ctrl+f": "find", "F1": "explain", "F2": "rename" }) };
  return byId("dialog", HTMLDialogElement).open ? undefined : keys[combination];
}

addEventListener("keydown", (event) => {
  const action = actionFor(event);
  if (!action) return;
  event.preventDefault();
  byId(action, HTMLElement).click();
});

const picker = byId("files", HTMLSelectElement);
picker.onchange = telling(async () => {
  tell("");
  await open(picker.value);
});
area.addEventListener("input", () => {
  keepDraft();
  touched.send();
});
touched.listen(() => refresh(true));
changed.listen(() => refresh(false));

telling(async () => {
  try {
    const wanted = wantedFile();
    document.documentElement.lang = preference.get("language") ?? (await ask("start")).language;
    // A first contract that cannot be read must not keep the others shut.
    await start(wanted).catch((error) => open("").then(() => Promise.reject(error)));
    const remembered = storage?.remembered();
    if (remembered) tell(word("folderFromLastTime", remembered), { action: button(word("reopenFolder"), () => pickFolder(false, wanted), { id: "reopen" }) });
  } finally {
    showText(Boolean(file.name) && preference.get("text") === "shown");
    document.body.classList.remove("starting");
    addEventListener("focus", () => catchUp().catch(() => {}).then(touched.send));
  }
})();
