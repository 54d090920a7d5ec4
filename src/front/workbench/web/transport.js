// The way to the program over HTTP. Addresses are relative, so each carries the token. tariff.html has another.

/** @typedef {{status: number, body: Blob}} Reply */
/**
 * Where tariff.html keeps files.
 * @typedef {object} Storage
 * @property {boolean} canPick The browser can work on a real folder.
 * @property {() => boolean} isFolder
 * @property {() => string | null} remembered A folder from last time, which needs the user's leave again.
 * @property {(anew: boolean) => Promise<boolean>} pick False if the user would rather not.
 * @property {() => Promise<void>} leave
 */

/** @type {Storage | null} */
export const storage = null;

const PROGRESS_MS = 250;

/**
 * Null if the program does not answer.
 * @param {string} route
 * @param {Blob} body
 * @param {((words: string) => void) | undefined} onProgress
 * @returns {Promise<Reply | null>}
 */
export async function send(route, body, onProgress) {
  const askForProgress = async () => {
    const words = await fetch("progress", { method: "POST" }).then((response) => response.text(), () => "");
    if (words && timer) onProgress?.(words);
  };
  let timer = onProgress && setInterval(askForProgress, PROGRESS_MS);
  try {
    const response = await fetch(route, { method: "POST", headers: { "X-Language": document.documentElement.lang }, body });
    return response.status === 403 ? null : { status: response.status, body: await response.blob() };
  } catch {
    return null;
  } finally {
    clearInterval(timer);
    timer = undefined;
  }
}
