// Where tariff.html keeps files: in a real folder, or else in the browser's own database.

/**
 * Paths have forward slashes.
 * @typedef {object} Store
 * @property {string} name
 * @property {() => Promise<Map<string, File>>} list
 * @property {(path: string, content: Blob) => Promise<unknown>} write Whole or not at all.
 * @property {(path: string) => Promise<unknown>} remove
 */
/** @typedef {{bytes: ArrayBuffer, changed: number}} Kept */

export const MOST_FILES = 5000;
/** The one hidden folder that is the workbench's own. */
const BIN = ".removed";

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
const resultOf = (request) => new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }));

/** Null where the browser keeps nothing. */
const database = await (async () => {
  const opening = indexedDB.open("tariff");
  opening.onupgradeneeded = () => ["files", "settings"].forEach((name) => opening.result.createObjectStore(name));
  return resultOf(opening);
})().catch(() => null);

/** @param {(transaction: IDBTransaction) => void} work */
function change(work) {
  return new Promise((oncomplete, onabort) => {
    if (database) work(Object.assign(database.transaction(["files", "settings"], "readwrite"), { oncomplete, onabort }));
    else oncomplete(null);
  });
}

const setting = async (/** @type {string} */ name) => database && resultOf(database.transaction("settings").objectStore("settings").get(name));

/** @returns {Promise<FileSystemDirectoryHandle | null>} */
export const keptFolder = async () => (await setting("folder").catch(() => null)) ?? null;
export const keepFolder = (/** @type {FileSystemDirectoryHandle | null} */ folder) =>
  change((own) => own.objectStore("settings").put(folder, "folder")).catch(() => {});

/**
 * @param {Record<string, string>} examples They are put in once, so that one that is removed stays away.
 * @returns {Promise<Store>}
 */
export async function browserStore(examples) {
  const changed = Date.now();
  /** All that there is without a database. @type {Map<string, Kept>} */
  let kept = new Map(Object.entries(examples).map(([path, text]) => [path, { bytes: new TextEncoder().encode(text).buffer, changed }]));
  if (!(await setting("hasExamples"))) {
    await change((own) => {
      kept.forEach((file, path) => own.objectStore("files").put(file, path));
      own.objectStore("settings").put(true, "hasExamples");
    });
  }
  return {
    name: "(browser)",
    async list() {
      const all = database?.transaction("files").objectStore("files");
      if (all) {
        const [paths, values] = await Promise.all([resultOf(all.getAllKeys()), resultOf(all.getAll())]);
        kept = new Map(paths.map((path, position) => [String(path), values[position]]));
      }
      return new Map([...kept].map(([path, own]) => [path, new File([own.bytes], path, { lastModified: own.changed })]));
    },
    async write(path, content) {
      const file = { bytes: await content.arrayBuffer(), changed: Date.now() };
      await change((own) => own.objectStore("files").put(file, path));
      kept.set(path, file);
    },
    async remove(path) {
      await change((own) => own.objectStore("files").delete(path));
      kept.delete(path);
    },
  };
}

/** The browser hides a folder's path, and two of one name must not share their unsaved text. @param {FileSystemDirectoryHandle} folder */
async function numberOf(folder) {
  /** @type {FileSystemDirectoryHandle[]} */
  const known = (await setting("folders")) ?? [];
  const position = (await Promise.all(known.map((own) => own.isSameEntry(folder).catch(() => false)))).indexOf(true);
  if (position < 0) await change((own) => own.objectStore("settings").put([...known, folder], "folders"));
  return position < 0 ? known.length : position;
}

/**
 * @param {FileSystemDirectoryHandle} root
 * @returns {Promise<Store>}
 */
export async function folderStore(root) {
  /** @type {(directory: FileSystemDirectoryHandle, prefix: string, found: Map<string, File>) => Promise<Map<string, File>>} */
  const gather = async (directory, prefix, found) => {
    for await (const [name, entry] of directory) {
      if (found.size > MOST_FILES) throw new RangeError("too many files");
      if ((name.startsWith(".") && name !== BIN) || name.endsWith(".crswap")) continue;
      if (entry instanceof FileSystemDirectoryHandle) await gather(entry, `${prefix}${name}/`, found);
      else if (entry instanceof FileSystemFileHandle) found.set(prefix + name, await entry.getFile());
    }
    return found;
  };
  const locate = async (/** @type {string} */ path) => {
    const parts = path.split("/");
    let directory = root;
    for (const part of parts.slice(0, -1)) directory = await directory.getDirectoryHandle(part, { create: true });
    return { directory, name: parts.at(-1) ?? "" };
  };
  return {
    name: `${await numberOf(root)}/${root.name}`,
    list: () => gather(root, "", new Map()),
    async write(path, content) {
      const { directory, name } = await locate(path);
      // The browser writes beside the file, and swaps the two at the end.
      await content.stream().pipeTo(await (await directory.getFileHandle(name, { create: true })).createWritable());
    },
    async remove(path) {
      const { directory, name } = await locate(path);
      await directory.removeEntry(name);
    },
  };
}
