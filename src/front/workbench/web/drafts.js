// Unsaved text, kept in the browser. Each tab has drafts of its own, so that no tab can remove another's.

/** @typedef {import("./api.js").Stored} Stored */

/** A page from an intranet without https has no locks. Its tabs call the roll instead. */
const locks = /** @type {LockManager | undefined} */ (navigator.locks);
const roll = new BroadcastChannel("tariff tabs");
const ROLL_CALL_MS = 150;

/** A tab holds the lock of its name for as long as it lives. After a reload, the page before may hold it a moment longer. */
function claim(/** @type {string} */ name) {
  return new Promise((resolve) => {
    const hold = () => new Promise(() => resolve(true));
    if (locks) locks.request(name, { signal: AbortSignal.timeout(500) }, hold).catch(() => resolve(false));
    else resolve(true);
  });
}

/** It outlasts a reload. A duplicated tab starts with its twin's name, and must take another. */
async function nameOfTab() {
  const known = sessionStorage.getItem("tab");
  if (known && (await claim(known))) return known;
  const name = crypto.getRandomValues(new Uint32Array(4)).join("-");
  await claim(name);
  sessionStorage.setItem("tab", name);
  return name;
}

const tab = await nameOfTab().catch(() => "only");
const keyOf = (/** @type {string} */ path) => `draft ${path}\n${tab}`;
roll.addEventListener("message", ({ data }) => data === null && roll.postMessage(tab));

/** @returns {Promise<unknown[]>} */
async function livingTabs() {
  if (locks) return (await locks.query()).held?.map((lock) => lock.name) ?? [];
  /** @type {unknown[]} */
  const answers = [];
  roll.onmessage = ({ data }) => answers.push(data);
  roll.postMessage(null);
  await new Promise((resolve) => setTimeout(resolve, ROLL_CALL_MS));
  return answers;
}

/** Of any tab. @param {string} start */
function keysFrom(start) {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(`draft ${start}`));
  } catch {
    return [];
  }
}

export const draftsOf = (/** @type {string} */ path) => keysFrom(`${path}\n`);

/** The files of a folder that have unsaved text. @param {string} folder */
export const draftedIn = (folder) => keysFrom(`${folder}/`).map((key) => key.slice(`draft ${folder}/`.length).split("\n")[0] ?? "");

/** @param {string} path */
async function takeOver(path) {
  if (localStorage.getItem(keyOf(path)) === null) {
    const alive = await livingTabs();
    const orphan = draftsOf(path).find((key) => !alive.includes(key.split("\n")[1]));
    if (!orphan) return null;
    localStorage.setItem(keyOf(path), localStorage.getItem(orphan) ?? "null");
    localStorage.removeItem(orphan);
  }
  return JSON.parse(localStorage.getItem(keyOf(path)) ?? "null");
}

/**
 * This tab's draft, or else one that a closed tab has left behind.
 * @param {string} path
 * @returns {Promise<Stored | null>}
 */
export async function findDraft(path) {
  if (draftsOf(path).length === 0) return null;
  // One tab at a time, so that two never take over the same draft.
  return locks ? await locks.request("drafts", () => takeOver(path)) : takeOver(path);
}

/**
 * @param {string} path
 * @param {Stored | null} draft `null` once there is nothing unsaved.
 */
export function storeDraft(path, draft) {
  if (draft) localStorage.setItem(keyOf(path), JSON.stringify(draft));
  else if (draftsOf(path).length > 0) localStorage.removeItem(keyOf(path));
}
