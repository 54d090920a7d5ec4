// Unsaved text, kept in the browser. Each tab has drafts of its own, so that no tab can remove another's.

/** @typedef {import("./api.js").Stored} Stored */

/** A tab holds the lock of its name for as long as it lives. After a reload, the page before may hold it a moment longer. */
function claim(/** @type {string} */ name) {
  return new Promise((resolve) => {
    const hold = () => new Promise(() => resolve(true));
    navigator.locks.request(name, { signal: AbortSignal.timeout(500) }, hold).catch(() => resolve(false));
  });
}

/** It outlasts a reload. A duplicated tab starts with its twin's name, and must take another. */
async function nameOfTab() {
  const known = sessionStorage.getItem("tab");
  if (known && (await claim(known))) return known;
  const name = crypto.randomUUID();
  await claim(name);
  sessionStorage.setItem("tab", name);
  return name;
}

const tab = await nameOfTab();
const keyOf = (/** @type {string} */ path) => `draft ${path}\n${tab}`;

/**
 * This tab's draft, or else one that a closed tab has left behind.
 * @param {string} path
 * @returns {Promise<Stored | null>}
 */
export async function findDraft(path) {
  // One tab at a time, so that two never take over the same draft.
  return await navigator.locks.request("drafts", async () => {
    const alive = new Set((await navigator.locks.query()).held?.map((lock) => lock.name));
    const isOrphan = (/** @type {string} */ key) => {
      const [file, owner] = key.split("\n");
      return file === `draft ${path}` && !alive.has(owner);
    };
    const key = localStorage.getItem(keyOf(path)) === null ? Object.keys(localStorage).find(isOrphan) : keyOf(path);
    const draft = key ? localStorage.getItem(key) : null;
    if (key && draft && key !== keyOf(path)) {
      localStorage.setItem(keyOf(path), draft);
      localStorage.removeItem(key);
    }
    return JSON.parse(draft ?? "null");
  });
}

/**
 * @param {string} path
 * @param {Stored | null} draft `null` once there is nothing unsaved.
 */
export function storeDraft(path, draft) {
  if (draft) localStorage.setItem(keyOf(path), JSON.stringify(draft));
  else localStorage.removeItem(keyOf(path));
}
