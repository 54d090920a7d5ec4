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

/** What each container's children were made from. @type {WeakMap<Element, string[]>} */
const madeFrom = new WeakMap();

/**
 * Makes only those children anew whose key has changed, since laying out all of them takes longer than a keystroke.
 * @template T
 * @param {Element} container
 * @param {T[]} items
 * @param {(item: T) => string} keyOf
 * @param {(item: T) => Element} create
 */
export function patch(container, items, keyOf, create) {
  const [old, keys, children] = [madeFrom.get(container) ?? [], items.map(keyOf), [...container.children]];
  let tail = 0;
  while (tail < Math.min(old.length, keys.length) && old.at(-1 - tail) === keys.at(-1 - tail)) tail++;
  const replaceable = children.slice(0, old.length - tail);
  items.slice(0, items.length - tail).forEach((item, position) => {
    const child = replaceable[position];
    if (!child) container.insertBefore(create(item), children[replaceable.length] ?? null);
    else if (old[position] !== keys[position]) child.replaceWith(create(item));
  });
  replaceable.slice(items.length - tail).forEach((child) => child.remove());
  madeFrom.set(container, keys);
}
