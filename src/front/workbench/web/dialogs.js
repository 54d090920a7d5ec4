// Questions to the user, and files from and to their computer.

import { button, byId, make, messageOf, word } from "./dom.js";

const dialog = byId("dialog", HTMLDialogElement);
const MOST_BYTES = 64 * 1024 * 1024;

/**
 * It stays open, with the reason, until `act` succeeds. Null if it is cancelled.
 * @template T
 * @param {{title: string, content: (Node | string)[], confirm?: string, act?: () => Promise<T> | T}} question
 * @returns {Promise<T | null>}
 */
export function askUser({ title, content, confirm, act }) {
  return new Promise((resolve) => {
    /** @type {T | null} */
    let result = null;
    const trouble = make("p", { className: "trouble", role: "alert", hidden: true });
    const submit = make("button", { className: "primary", hidden: !confirm }, confirm ?? "");
    const onsubmit = async (/** @type {Event} */ event) => {
      event.preventDefault();
      if (!act || form.ariaBusy) return;
      form.ariaBusy = "true";
      try {
        result = await act();
        dialog.close();
      } catch (error) {
        Object.assign(trouble, { textContent: messageOf(error), hidden: false });
      }
      form.ariaBusy = null;
    };
    const cancel = button(word(confirm ? "cancel" : "close"), () => form.ariaBusy || dialog.close());
    const form = make("form", { onsubmit }, make("h2", { id: "dialog-title" }, title), ...content, trouble, make("div", { className: "buttons" }, submit, cancel));
    dialog.replaceChildren(form);
    dialog.oncancel = (event) => form.ariaBusy && event.preventDefault();
    dialog.onclose = () => resolve(result);
    dialog.showModal();
    dialog.querySelector("input")?.select();
  });
}

export const closeDialog = () => dialog.close();

/** @type {(title: string, words: string, confirm: string) => Promise<boolean>} */
export const confirmed = async (title, words, confirm) => Boolean(await askUser({ title, content: [make("p", {}, words)], confirm, act: () => true }));

/**
 * A copy, since the browser refuses to read a file again once Excel has saved it.
 * @param {File} file
 */
export async function snapshot(file) {
  if (file.size > MOST_BYTES) throw new Error(word("tooLarge", file.name));
  const bytes = await file.arrayBuffer().catch(() => Promise.reject(new Error(word("unreadable", file.name))));
  return new File([bytes], file.name);
}

/**
 * @param {string} accept
 * @returns {Promise<File[]>}
 */
export async function pickFiles(accept, multiple = false) {
  const input = make("input", { type: "file", accept, multiple });
  await new Promise((resolve) => Object.assign(input, { onchange: resolve, oncancel: resolve }).click());
  return Promise.all([...(input.files ?? [])].map(snapshot));
}

export const TABLES = ".csv,.tsv,.txt,.xlsx,.xls,.ods,.zip,.json";
export const WORDINGS = ".pdf,.docx,.txt";

/**
 * @param {Blob} content
 * @param {string} name
 */
export function handOut(content, name) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * A place to drop files, with a button for those who would rather choose them.
 * @param {{id: string, words: string, label: string, accept: string, multiple?: boolean, take: (files: File[]) => unknown}} zone
 */
export function dropZone({ id, words, label, accept, multiple, take }) {
  const choose = async () => take(await pickFiles(accept, multiple));
  return make("p", { className: "drop" }, make("span", {}, words), button(label, choose, { id }));
}
