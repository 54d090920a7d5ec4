// Small helpers for the page. Text only ever goes in as text.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`The page has no ${id}`);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {(Node | string)[]} children
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @type {Record<string, string>} */
let words = {};

/** @param {string} key */
export const word = (key) => words[key] ?? key;

/** @param {Record<string, string>} translated */
export function setWords(translated) {
  words = translated;
  for (const element of document.querySelectorAll("[data-word]")) {
    element.textContent = word(element.getAttribute("data-word") ?? "");
  }
  for (const element of document.querySelectorAll("[data-label]")) {
    element.ariaLabel = word(element.getAttribute("data-label") ?? "");
  }
}

/** @param {string} text Empty to take the message away. */
export function tell(text) {
  Object.assign(byId("message", HTMLElement), { textContent: text, hidden: !text });
}

/**
 * A handler that shows its failure to the user.
 * @template {unknown[]} A
 * @param {(...values: A) => Promise<unknown>} work
 * @returns {(...values: A) => void}
 */
export const telling = (work) => (...values) => {
  work(...values).catch((error) => tell(error instanceof Error ? error.message : String(error)));
};
