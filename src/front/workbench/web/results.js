// The right-hand side: which page is shown, for which day and customer.

import { byId, make, patch, word } from "./dom.js";

const VIEWS = ["sheet", "doc", "review", "bill", "term", "changes", "proofread", "data"];
const [day, from, to] = [byId("day", HTMLInputElement), byId("from", HTMLInputElement), byId("to", HTMLInputElement)];
const tariff = byId("tariff", HTMLSelectElement);
const result = byId("result", HTMLElement);
const fields = byId("fields", HTMLElement);

let view = "sheet";
/** @type {Record<string, string>} */
let inputs = {};
/** The form is made anew only when it differs, so that typing in it goes on undisturbed. */
let formMadeFrom = "";
let onChange = () => {};

export const choice = () => ({ view, tariff: Math.max(tariff.selectedIndex, 0), day: day.value, from: from.value, to: to.value, inputs });

/** @param {string} wanted */
export function showView(wanted) {
  view = wanted;
  for (const button of byId("views", HTMLElement).children) button.ariaCurrent = String(button.id === `view-${view}`);
  for (const element of document.querySelectorAll("[data-views]")) {
    element.toggleAttribute("hidden", !element.getAttribute("data-views")?.split(" ").includes(view));
  }
  byId("inputs", HTMLDetailsElement).open = view === "bill" || view === "term";
  result.scrollTop = 0;
  onChange();
}

/**
 * @param {string} today
 * @param {() => void} changed
 */
export function setUp(today, changed) {
  day.value ||= today;
  from.value ||= `${today.slice(0, 4)}-01-01`;
  to.value ||= `${today.slice(0, 4)}-12-31`;
  onChange = changed;
  for (const control of [day, from, to, tariff]) control.oninput = changed;
  const buttons = VIEWS.map((own) => make("button", { id: `view-${own}`, onclick: () => showView(own) }, word(own)));
  byId("views", HTMLElement).replaceChildren(...buttons);
  showView(view);
}

/** @param {string} html The program has escaped it, and the page's policy runs no inline script. */
function showPage(html) {
  const { content } = Object.assign(document.createElement("template"), { innerHTML: html });
  patch(result, [...content.children], (block) => block.outerHTML, (block) => block);
}

/** Another contract's inputs may have other units, so no value carries over. */
export function reset() {
  [inputs, formMadeFrom, tariff.selectedIndex] = [{}, "", 0];
  showPage("");
}

/** @param {import("./api.js").Field} field */
function control(field) {
  /** @type {HTMLElement & {value: string}} */
  let element = Object.assign(document.createElement("input"), { type: field.kind, placeholder: field.default });
  if (field.kind === "choice") {
    element = document.createElement("select");
    element.append(new Option(field.default && `(${field.default})`, ""), ...field.options.map((option) => new Option(option)));
  }
  Object.assign(element, { name: field.name, value: inputs[field.name] ?? "" });
  inputs[field.name] = element.value;
  element.addEventListener("input", () => {
    inputs[field.name] = element.value;
    onChange();
  });
  return make("label", {}, make("span", {}, field.label), element, make("output", {}));
}

/** @param {import("./api.js").Result | null} shown Null while the text has errors. */
export function show(shown) {
  result.classList.toggle("stale", !shown);
  byId("stale", HTMLElement).hidden = Boolean(shown);
  for (const id of ["export-page", "export-workbook"]) byId(id, HTMLButtonElement).disabled = !shown?.isPage;
  if (!shown) return;
  const form = JSON.stringify([shown.tariffs, shown.fields.map((field) => ({ ...field, needed: false, read_as: "" }))]);
  if (form !== formMadeFrom) {
    const chosen = choice().tariff;
    tariff.replaceChildren(...shown.tariffs.map((title, position) => new Option(title, "", false, position === chosen)));
    byId("tariff-choice", HTMLElement).hidden = shown.tariffs.length < 2;
    fields.replaceChildren(...shown.fields.map(control));
    formMadeFrom = form;
  }
  shown.fields.forEach(({ needed, read_as }, position) => {
    const [, input, output] = fields.children[position]?.children ?? [];
    input?.classList.toggle("needed", needed);
    if (output) output.textContent = read_as && `= ${read_as}`;
  });
  showPage(shown.html);
}
