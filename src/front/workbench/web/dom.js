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
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/** @type {Record<string, string>} */
let words = {};

/** @typedef {keyof typeof import("./words.json")} Word */

/**
 * @param {Word} key
 * @param {(string | number)[]} values One for each `{}` in it.
 */
export const word = (key, ...values) => (words[key] ?? key).replaceAll("{}", () => String(values.shift()));

/** @param {Record<string, string>} translated */
export function setWords(translated) {
  words = translated;
  for (const element of document.querySelectorAll("[data-word]")) {
    element.textContent = words[element.getAttribute("data-word") ?? ""] ?? "";
  }
  for (const element of document.querySelectorAll("[data-label]")) {
    // A document's table cells have labels of their own.
    if (element.closest(".page")) continue;
    element.ariaLabel = words[element.getAttribute("data-label") ?? ""] ?? "";
    if (element instanceof HTMLInputElement) element.placeholder = element.ariaLabel;
  }
}

/**
 * @param {string} text Empty to take the message away.
 * @param {{isTrouble?: boolean, action?: HTMLElement}} options
 */
export function tell(text, { isTrouble = false, action } = {}) {
  const close = make("button", { className: "close", ariaLabel: word("close"), onclick: () => tell("") }, "✕");
  const message = Object.assign(byId("message", HTMLElement), { hidden: !text, className: isTrouble ? "trouble" : "" });
  message.replaceChildren(...(text ? [make("span", {}, text), action ?? "", close] : []));
}

export const messageOf = (/** @type {unknown} */ error) => (error instanceof Error ? error.message : String(error));

/**
 * A handler that shows its failure to the user.
 * @template {unknown[]} A
 * @param {(...values: A) => Promise<unknown>} work
 * @returns {(...values: A) => void}
 */
export const telling = (work) => (...values) => {
  work(...values).catch((error) => tell(messageOf(error), { isTrouble: true }));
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

/**
 * @param {string} label
 * @param {() => unknown} action
 * @param {Partial<HTMLButtonElement>} properties
 */
export const button = (label, action, properties = {}) =>
  make("button", { type: "button", onclick: telling(async () => action()), ...properties }, label);

export const labelled = (/** @type {string} */ label, /** @type {HTMLElement[]} */ ...controls) =>
  make("label", { className: "field" }, make("span", {}, label), ...controls);

/**
 * @param {{value: string, label: string}[]} options
 * @param {string} chosen
 * @param {Partial<HTMLSelectElement>} properties
 */
export const selection = (options, chosen, properties) =>
  make("select", properties, ...options.map(({ value, label }) => new Option(label, value, false, value === chosen)));

/** @param {string} html The program has escaped it, and the page's policy runs no inline script. */
export const parsed = (html) => [...Object.assign(document.createElement("template"), { innerHTML: html }).content.children];

/** @type {WeakMap<Element, string>} */
const builtFrom = new WeakMap();

/**
 * Builds anew only if something differs, so that typing goes on undisturbed. The focus stays with its id.
 * @param {HTMLElement} container
 * @param {unknown} facts
 * @param {() => (Node | string)[]} build
 */
export function rebuild(container, facts, build) {
  const key = JSON.stringify([document.documentElement.lang, facts]);
  if (builtFrom.get(container) === key) return;
  builtFrom.set(container, key);
  const focused = container.contains(document.activeElement) ? document.activeElement : null;
  container.replaceChildren(...build());
  if (!focused) return;
  const twin = document.getElementById(focused.id) ?? container.querySelector("[data-next], input, button:enabled");
  if (twin instanceof HTMLElement) twin.focus({ preventScroll: true });
  const isText = twin instanceof HTMLInputElement && focused instanceof HTMLInputElement && twin.id === focused.id && twin.type === "text";
  if (isText) twin.setSelectionRange(focused.selectionStart, focused.selectionEnd);
}

/** Things that others listen for. */
export function signal() {
  /** @type {(() => void)[]} */
  const listeners = [];
  return { listen: (/** @type {() => void} */ listener) => void listeners.push(listener), send: () => listeners.forEach((own) => own()) };
}

/** The browser may refuse to keep anything. */
export const preference = {
  get(/** @type {string} */ key) {
    try {
      return localStorage.getItem(key);
    } catch {
      return null;
    }
  },
  set(/** @type {string} */ key, /** @type {string} */ value) {
    try {
      localStorage.setItem(key, value);
    } catch {
      // Then it holds until the page is closed.
    }
  },
};
