// Runs the engine. It sees the files as the page has listed them, and hands back what it would write.

import { answer, initSync } from "engine";

/** @typedef {{route: string, body: Blob, language: string, name: string, files: Map<string, File>}} Request */
/** @typedef {{status: number, body: Blob, written: Map<string, Blob>, removed: string[], couldNotRead: boolean}} Answer */

const PROGRESS_MS = 80;
const reader = new FileReaderSync();

/** @param {string} packed Compressed, in Base64. */
async function start(packed) {
  const digits = atob(packed);
  const compressed = new Uint8Array(digits.length).map((_, at) => digits.charCodeAt(at));
  const module = await new Response(new Blob([compressed]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  initSync({ module });
}

/**
 * What src/front/workbench/browser.rs calls.
 * @param {Request} request
 * @param {Pick<Answer, "written" | "removed" | "couldNotRead">} effects
 */
function hostFor({ name, files }, effects) {
  let reported = 0;
  /** @type {(path: string, content: BlobPart) => void} */
  const write = (path, content) => {
    const file = new File([content], path);
    files.set(path, file);
    effects.written.set(path, file);
  };
  return {
    name: () => name,
    now: () => BigInt(Math.floor(Date.now() / 1000)),
    below: (/** @type {string} */ path) => [...files.keys()].filter((own) => !path || own === path || own.startsWith(`${path}/`)),
    stamp(/** @type {string} */ path) {
      const file = files.get(path);
      return BigUint64Array.from(file ? [file.size, file.lastModified] : [], BigInt);
    },
    read(/** @type {string} */ path) {
      const file = files.get(path);
      try {
        return file && new Uint8Array(reader.readAsArrayBuffer(file));
      } catch {
        effects.couldNotRead = true;
      }
    },
    write,
    rename(/** @type {string} */ from, /** @type {string} */ to) {
      write(to, reader.readAsArrayBuffer(files.get(from) ?? new Blob()));
      files.delete(from);
      effects.removed.push(from);
    },
    progress(/** @type {string} */ words) {
      if (performance.now() - reported < PROGRESS_MS) return;
      reported = performance.now();
      postMessage(words);
    },
  };
}

/** @param {Request} request */
function reply(request) {
  const effects = { written: new Map(), removed: [], couldNotRead: false };
  Object.assign(globalThis, { host: hostFor(request, effects) });
  const answered = answer(request.route, new Uint8Array(reader.readAsArrayBuffer(request.body)), request.language);
  postMessage({ status: answered.status, body: new Blob([answered.body]), ...effects });
  answered.free();
}

/** The first message is the engine. @type {Promise<void> | undefined} */
let started;
addEventListener("message", ({ data }) => {
  if (started) started.then(() => reply(data)).catch(reportError);
  else started = start(data);
});
