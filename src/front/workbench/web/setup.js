// Filling in a contract: each index from the catalogue, and each placeholder from the signed text.

import { choose } from "./choice.js";
import { rewritten } from "./contract.js";
import { button, labelled, make, selection, tell, telling, word } from "./dom.js";

/** @typedef {import("./api.js").Part} Part */

/** What is typed and not yet taken over, since each change builds the forms anew. @type {Map<string, string>} */
const typed = new Map();

/**
 * @param {HTMLElement} field
 * @param {string} about
 * @param {() => Promise<{apply: () => void}>} change
 */
function form(field, about, change) {
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    telling(async () => {
      (await change()).apply();
      tell("");
    })();
  };
  return make("form", { onsubmit }, field, make("button", { ariaLabel: `${word("apply")}: ${about}` }, word("apply")));
}

/**
 * @param {Part} part
 * @param {import("./api.js").Option[]} catalogue
 */
function seriesForm({ name, label, series }, catalogue) {
  const own = catalogue.some(({ value }) => value === series) ? [] : [{ value: "", label: word("ownSeries", series ?? "") }];
  const select = selection([...own, ...catalogue], series ?? "", { id: `series-${name}`, required: true });
  return form(labelled(word("series"), select), `${label}, ${word("series")}`, () => rewritten("series", { name, value: select.value }));
}

/**
 * @param {Part} part
 * @param {import("./api.js").Placeholder} placeholder
 */
function placeholderForm({ name, label }, { place, line, help }) {
  const id = `fill-${name}-${line.split(" ")[0]}`;
  const input = make("input", { id, className: "code", value: typed.get(id) ?? line, autocomplete: "off", spellcheck: false });
  input.oninput = () => typed.set(id, input.value);
  input.toggleAttribute("data-next");
  return form(labelled(help, input), `${label}, ${line}`, async () => {
    const change = await rewritten("fill", { caret: place.from, value: input.value });
    typed.delete(id);
    return change;
  });
}

/** @type {import("./results.js").PanelMaker} */
export function setupPanel({ panel: { setup } }) {
  if (!setup) return null;
  const card = (/** @type {Part} */ part) => {
    const formFor = (/** @type {import("./api.js").Placeholder} */ own) => placeholderForm(part, own);
    const series = part.series === null ? "" : seriesForm(part, setup.catalogue);
    return make("fieldset", { className: "card" }, make("legend", {}, part.label), series, ...part.placeholders.map(formFor));
  };
  const open = setup.parts.flatMap(({ placeholders }) => placeholders).length;
  const onward = make("p", { className: "actions" },
    button(word("toProofread"), () => choose({ view: "proofread" }), { id: "to-proofread" }),
    button(word("enterValues"), () => choose({ view: "data" })));
  const build = () => [
    make("h2", {}, open ? word("placeholders", open) : word("noPlaceholders")),
    make("p", { className: "hint" }, word(open ? "setupHint" : "seriesHint")),
    make("div", { className: "cards" }, ...setup.parts.map(card)),
    onward,
  ];
  return { facts: setup.parts, build };
}
