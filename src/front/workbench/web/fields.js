// The form for a customer's values. Those that are rarely needed are folded away until they are.

import { choose, chosen, currentInputs, isAboutList } from "./choice.js";
import { byId, labelled, make, rebuild, selection, word } from "./dom.js";

/** @typedef {import("./api.js").Field} Field */

const [form, more] = [byId("inputs", HTMLDetailsElement), byId("more-inputs", HTMLDetailsElement)];
const FEW = 4;
/** Once needed, a field stays in sight. */
let promoted = { round: -1, names: new Set() };
let openedFor = "";

/** @param {Field} field */
function control(field) {
  const [id, value] = [`input-${field.name}`, currentInputs()[field.name] ?? ""];
  const options = [{ value: "", label: field.default && `(${field.default})` }, ...field.options.map((own) => ({ value: own, label: own }))];
  const element = field.kind === "choice"
    ? selection(options, value, { id })
    : make("input", { id, type: field.kind, placeholder: field.default, value, autocomplete: "off" });
  // A choice that is no longer offered must not go on counting unseen.
  currentInputs()[field.name] = element.value;
  element.addEventListener("input", () => {
    currentInputs()[field.name] = element.value;
    choose();
  });
  return labelled(field.label, element, make("output", { id: `read-${field.name}` }));
}

/**
 * @param {Field[]} fields
 * @param {boolean} isPage
 */
export function showFields(fields, isPage) {
  if (promoted.round !== chosen.round) promoted = { round: chosen.round, names: new Set() };
  fields.filter(({ needed }) => needed).forEach(({ name }) => promoted.names.add(name));
  const isInSight = (/** @type {Field} */ { main, name }) => fields.length <= FEW || main || promoted.names.has(name);
  for (const [id, own] of /** @type {const} */ ([["fields", fields.filter(isInSight)], ["more-fields", fields.filter((field) => !isInSight(field))]])) {
    const facts = [chosen.round, isAboutList(), own.map((field) => ({ ...field, needed: false, read_as: "" }))];
    rebuild(byId(id, HTMLElement), facts, () => own.map(control));
  }
  for (const { name, needed, read_as } of fields) {
    byId(`input-${name}`, HTMLElement).classList.toggle("needed", needed && !isPage);
    byId(`read-${name}`, HTMLElement).textContent = read_as && `= ${read_as}`;
  }
  byId("inputs-label", HTMLElement).textContent = word(isAboutList() ? "commonInputs" : "inputs");
  [form.hidden, more.hidden] = [fields.length === 0, fields.every(isInSight)];

  // A value that counts is never out of sight when a view opens.
  const isFilled = (/** @type {Field} */ { name }) => Boolean(currentInputs()[name]);
  if (openedFor !== `${chosen.round} ${chosen.view}`) {
    openedFor = `${chosen.round} ${chosen.view}`;
    form.open = ["bill", "term"].includes(chosen.view) || fields.some(isFilled);
    more.open = fields.some((field) => isFilled(field) && !isInSight(field));
  }
  if (!isPage && fields.some(({ needed }) => needed)) form.open = true;
}
