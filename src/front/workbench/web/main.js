// Opening, keeping and saving files, and asking for results as the text changes.

import { Conflict, ask, post } from "./api.js";
import "./completion.js";
import { byId, make, setWords, tell, telling, word } from "./dom.js";
import { findDraft, storeDraft } from "./drafts.js";
import { area, keywords, load, replaceAll, showProblems } from "./editor.js";
import * as results from "./results.js";

let folder = "";
/** The open file: what it held when it was read, and the version that the text was begun from. */
let file = { name: "", text: "", version: "" };
/** @type {string | null} */
let dataFolder = null;
let [isAsking, isOutdated] = [false, false];

const question = () => ({ file: file.name, text: area.value, choice: results.choice() });

/** One question at a time, and an answer to an older text is dropped. */
const refresh = telling(async () => {
  isOutdated = true;
  if (isAsking || !file.name) return;
  isAsking = true;
  try {
    while (isOutdated) {
      isOutdated = false;
      const { problems, result } = await ask("analyse", question());
      if (isOutdated) continue;
      showProblems(problems);
      results.show(result);
      dataFolder = result?.dataFolder ?? null;
    }
  } catch (error) {
    results.show(null);
    throw error;
  } finally {
    isAsking = false;
  }
});

function keepDraft() {
  const isSaved = area.value === file.text;
  byId("state", HTMLElement).textContent = word(isSaved ? "saved" : "unsaved");
  try {
    storeDraft(`${folder}/${file.name}`, isSaved ? null : { text: area.value, version: file.version });
  } catch {
    tell(word("noDraft"));
  }
}

/** @param {string} name */
async function open(name) {
  const saved = await ask("open", { file: name });
  const draft = await findDraft(`${folder}/${name}`);
  file = { name, text: saved.text, version: draft && draft.text !== saved.text ? draft.version : saved.version };
  load((draft ?? saved).text);
  history.replaceState(null, "", `#${encodeURIComponent(name)}`);
  document.title = `${name} – tariff`;
  for (const button of byId("files", HTMLElement).children) button.ariaCurrent = String(button.getAttribute("title") === name);
  tell("");
  keepDraft();
  results.reset();
  refresh();
}

/** @param {string} wanted The file to open, if it is there. */
async function start(wanted) {
  const answer = await ask("start");
  folder = answer.folder;
  setWords(answer.words);
  answer.keywords.forEach((keyword) => keywords.add(keyword));
  const button = (/** @type {string} */ name) =>
    make("button", { title: name, ariaCurrent: String(name === file.name), onclick: telling(() => open(name)) }, name.replace(/\.tariff$/i, ""));
  byId("files", HTMLElement).replaceChildren(...answer.files.map(button));
  results.setUp(answer.today, refresh);
  const name = answer.files.includes(wanted) ? wanted : answer.files[0];
  if (!name) tell(word("empty"));
  else if (name === file.name) keepDraft();
  else await open(name);
}

const save = telling(async () => {
  const [saving, text] = [file, area.value];
  Object.assign(saving, await ask("save", { file: saving.name, text, version: saving.version }), { text });
  tell("");
  keepDraft();
  refresh();
});

const addData = telling(async (/** @type {File[]} */ dropped) => {
  for (const data of dropped) {
    if (dataFolder === null) return tell(word("noDataFolder"));
    const upload = (/** @type {boolean} */ replace) =>
      post(`upload/${encodeURIComponent(JSON.stringify({ folder: dataFolder, name: data.name, replace }))}`, data);
    const isKept = await upload(false).catch(async (error) => {
      if (!(error instanceof Conflict)) throw error;
      return confirm(`${error.message} ${word("replace")}`) && upload(true);
    });
    if (isKept) tell(`${word("added")} ${data.name}`);
    results.showView("data");
  }
});

/**
 * @param {string} route
 * @param {string} ending
 */
async function download(route, ending) {
  const href = URL.createObjectURL(await (await post(route, JSON.stringify(question()))).blob());
  make("a", { href, download: `${file.name.replace(/\.tariff$/i, "")} ${word(results.choice().view)}.${ending}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @type {Record<string, () => Promise<unknown>>} */
const ACTIONS = {
  async new() {
    const name = prompt(word("askName"))?.trim();
    if (name) await start((await ask("new", { file: name })).file);
  },
  async language() {
    document.documentElement.lang = document.documentElement.lang === "de" ? "en" : "de";
    localStorage.setItem("language", document.documentElement.lang);
    await start(file.name);
  },
  async undo() {
    area.focus({ preventScroll: true });
    document.execCommand("undo");
  },
  async format() {
    const text = area.value;
    const answer = await ask("format", { text });
    if (area.value === text) replaceAll(answer.text);
  },
  async reload() {
    const reloading = file;
    Object.assign(reloading, await ask("open", { file: reloading.name }));
    if (reloading === file) replaceAll(file.text);
    tell("");
    keepDraft();
  },
  "save": async () => save(),
  "add-data": async () => byId("data-file", HTMLElement).click(),
  "export-page": () => download("page", "html"),
  "export-workbook": () => download("workbook", "xlsx"),
};
for (const [id, action] of Object.entries(ACTIONS)) byId(id, HTMLElement).onclick = telling(action);

area.addEventListener("input", () => {
  keepDraft();
  refresh();
});
addEventListener("focus", () => refresh());
addEventListener("keydown", (event) => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  save();
});

const picker = byId("data-file", HTMLInputElement);
picker.onchange = () => {
  addData([...(picker.files ?? [])]);
  picker.value = "";
};
for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") addData([...event.dataTransfer.files]);
  });
}

telling(async () => {
  document.documentElement.lang = localStorage.getItem("language") ?? (await ask("start")).language;
  await start(decodeURIComponent(location.hash.slice(1)));
})();
