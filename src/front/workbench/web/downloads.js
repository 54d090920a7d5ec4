// Documents and tables to take away.

import { askForFile } from "./api.js";
import { chosen, currentChoice } from "./choice.js";
import { file, question, stem } from "./contract.js";
import { handOut } from "./dialogs.js";
import { button, byId, make, rebuild, word } from "./dom.js";

/** @typedef {import("./api.js").Format} Format */

/**
 * Says that the program is at work, and how far it is.
 * @template T
 * @param {(onProgress: (words: string) => void) => Promise<T>} work
 */
export async function withProgress(work) {
  const line = byId("progress", HTMLElement);
  const slow = setTimeout(() => (line.textContent ||= word("working")), 300);
  try {
    return await work((words) => (line.textContent = words));
  } finally {
    clearTimeout(slow);
    line.textContent = "";
  }
}

/**
 * @param {Format} format
 * @param {string[]} about What the file's name says after the contract's.
 * @param {object} otherwise In place of the current choice.
 */
export async function download(format, about, otherwise = {}) {
  const asked = { ...question(), value: format };
  Object.assign(asked.choice, otherwise);
  const name = [stem(file.name).replaceAll("/", " "), ...about].filter(Boolean).join(" ");
  handOut(await withProgress((onProgress) => askForFile("download", asked, { file: currentChoice().file, onProgress })), `${name}.${format}`);
}

/** @param {() => Promise<import("./api.js").Result | null>} settled The result, once no question is open. */
async function aboutView(settled) {
  const result = await settled();
  const what = chosen.view === "list" ? chosen.purpose : chosen.view === "findings" ? "review" : chosen.view;
  const isDated = ["sheet", "letter", "whatif"].includes(chosen.view);
  return [word(what), (isDated && result?.day) || "", result?.mark ?? ""];
}

/**
 * @param {Format[]} formats
 * @param {boolean} isPage
 * @param {() => Promise<import("./api.js").Result | null>} settled
 */
export function showDownloads(formats, isPage, settled) {
  const offer = (/** @type {Format} */ format, /** @type {number} */ position) =>
    button(word(format), async () => download(format, await aboutView(settled)), {
      id: `download-${format}`,
      className: position === 0 ? "primary" : "",
      ariaLabel: `${word("download")} ${word(format)}`,
    });
  const container = byId("downloads", HTMLElement);
  rebuild(container, formats, () => [
    formats.length ? make("span", {}, word("download")) : "",
    ...formats.map(offer),
    button(word("print"), () => print(), { id: "print" }),
  ]);
  for (const own of container.querySelectorAll("button")) own.disabled = !isPage;
}
