// In tariff.html, this takes the place of the workbench's transport.js: the engine runs in a worker.

import { byId, word } from "../../src/front/workbench/web/dom.js";
import { MOST_FILES, browserStore, folderStore, keepFolder, keptFolder } from "./stores.js";

/** @typedef {import("../../src/front/workbench/web/transport.js").Reply} Reply */
/** @typedef {import("./stores.js").Store} Store */
/** @typedef {import("./worker.js").Answer} Answer */

/** They come with each key, so they do not look at the folder again. */
const WHILE_TYPING = ["view", "problems", "complete", "hover", "manual"];

const packed = (/** @type {string} */ id) => byId(id, HTMLScriptElement).text;
const workerAddress = URL.createObjectURL(new Blob([JSON.parse(packed("worker"))], { type: "text/javascript" }));

function startWorker() {
  const own = new Worker(workerAddress);
  own.postMessage(packed("engine"));
  return own;
}

// Of the examples, this one has the data for a whole price sheet.
if (!location.hash) history.replaceState(null, "", "#enbw-stuttgart.tariff");

let worker = startWorker();
const inBrowser = await browserStore(JSON.parse(packed("examples")));
let remembered = await keptFolder();
/** @type {Store} */
let store = inBrowser;
if (remembered && (await remembered.queryPermission({ mode: "readwrite" })) === "granted") [store, remembered] = [await folderStore(remembered), null];
/** As last seen. @type {Map<string, File> | null} */
let files = null;

/** @param {Store} next */
function use(next) {
  return inTurn(async () => ([store, files, remembered] = [next, null, null]));
}

/** @type {import("../../src/front/workbench/web/transport.js").Storage} */
export const storage = {
  canPick: "showDirectoryPicker" in window,
  isFolder: () => store !== inBrowser,
  remembered: () => remembered?.name ?? null,
  async pick(anew) {
    const unlessCancelled = (/** @type {Error} */ error) => (error.name === "AbortError" ? null : Promise.reject(new Error(word("noFolderAccess"))));
    const folder = anew ? await showDirectoryPicker({ id: "tariff", mode: "readwrite" }).catch(unlessCancelled) : remembered;
    if (!folder || (await folder.requestPermission({ mode: "readwrite" })) !== "granted") return false;
    const next = await folderStore(folder);
    await look(next);
    await Promise.all([keepFolder(folder), use(next)]);
    return true;
  },
  async leave() {
    await Promise.all([keepFolder(null), use(inBrowser)]);
  },
};

const look = (/** @type {Store} */ own) => own.list().catch(() => Promise.reject(new Error(word("folderUnreadable", MOST_FILES))));

/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/**
 * @template T
 * @param {() => Promise<T>} work
 */
function inTurn(work) {
  const done = queue.then(work);
  queue = done.catch(() => {});
  return done;
}

/**
 * @param {string} route
 * @param {Blob} body
 * @param {((words: string) => void) | undefined} onProgress
 * @returns {Promise<Answer>}
 */
async function askWorker(route, body, onProgress) {
  files ??= await look(store);
  return new Promise((resolve, reject) => {
    worker.onerror = (event) => {
      event.preventDefault();
      // After a panic, the engine's memory cannot be trusted.
      worker.terminate();
      worker = startWorker();
      reject(new Error(word(/call stack|recursion/.test(event.message) ? "tooDeep" : "crashed")));
    };
    worker.onmessage = ({ data }) => (typeof data === "string" ? onProgress?.(data) : resolve(data));
    worker.postMessage({ route, body, language: document.documentElement.lang, name: store.name, files });
  });
}

/** All of them or none, as far as new files go. What is moved is removed only once its copy is there. @param {Answer} answer */
async function keep({ written, removed }) {
  const before = files ?? new Map();
  let current = "";
  files = null;
  try {
    for (const [path, content] of written) await store.write((current = path), content);
    for (const path of removed) await store.remove((current = path));
  } catch {
    await Promise.allSettled([...written.keys()].filter((path) => !before.has(path)).map((path) => store.remove(path)));
    throw new Error(word("notStored", current));
  }
}

/** @type {typeof import("../../src/front/workbench/web/transport.js").send} */
export function send(route, body, onProgress) {
  return inTurn(async () => {
    if (!WHILE_TYPING.includes(route)) files = null;
    let answer = await askWorker(route, body, onProgress);
    // The browser refuses to read a file that has changed since it was listed.
    if (answer.couldNotRead) {
      files = null;
      answer = await askWorker(route, body, onProgress);
    }
    if (answer.written.size > 0) await keep(answer);
    return { status: answer.status, body: answer.body };
  });
}
