// Find and replace.

import { byId, word } from "./dom.js";
import { area, goTo, mark, replace, replaceAll, scrollTo } from "./editor.js";
import { showText } from "./layout.js";

const bar = byId("finder", HTMLElement);
const [wanted, replacement] = [byId("wanted", HTMLInputElement), byId("replacement", HTMLInputElement)];
const matchCase = byId("match-case", HTMLInputElement);
const MOST_MARKED = 500;

/** @type {import("./api.js").Stretch[]} */
let hits = [];
let current = 0;

const pattern = () => new RegExp(wanted.value.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), matchCase.checked ? "gu" : "giu");

function showHits() {
  const kind = (/** @type {number} */ position) => (position === current ? "found current" : "found");
  mark({ found: hits.map((place, position) => ({ place, kind: kind(position) })).filter((_, position) => position < MOST_MARKED || position === current) });
  byId("hits", HTMLElement).textContent = wanted.value && (hits.length ? word("hitOf", current + 1, hits.length) : word("noHit"));
}

/** @param {number} from The first hit from here on becomes the current one. */
export function search(from = area.selectionStart) {
  const found = wanted.value && !bar.hidden ? [...area.value.matchAll(pattern())] : [];
  hits = found.map(({ index, 0: text }) => ({ from: index, to: index + text.length }));
  current = Math.max(hits.findIndex((hit) => hit.from >= from), 0);
  showHits();
}

/** @param {number} by */
function step(by) {
  current = (current + by + hits.length) % (hits.length || 1);
  showHits();
  const hit = hits[current];
  if (hit) scrollTo(hit.from);
}

export function openFinder() {
  const selected = area.value.slice(area.selectionStart, area.selectionEnd);
  if (selected && !selected.includes("\n")) wanted.value = selected;
  showText();
  bar.hidden = false;
  wanted.focus();
  wanted.select();
  search();
}

function close() {
  const hit = hits[current];
  bar.hidden = true;
  search();
  if (hit) goTo(hit);
  else area.focus({ preventScroll: true });
}

function replaceCurrent() {
  const place = hits[current];
  if (!place) return;
  replace({ place, text: replacement.value });
  search(place.from + replacement.value.length);
  step(0);
}

wanted.oninput = matchCase.oninput = () => {
  search();
  step(0);
};
area.addEventListener("input", () => bar.hidden || search());
byId("find-next", HTMLElement).onclick = () => step(1);
byId("find-previous", HTMLElement).onclick = () => step(-1);
byId("close-finder", HTMLElement).onclick = close;
byId("replace-one", HTMLElement).onclick = replaceCurrent;
byId("replace-all", HTMLElement).onclick = () => {
  const count = hits.length;
  if (count) replaceAll(area.value.replace(pattern(), () => replacement.value));
  byId("hits", HTMLElement).textContent = word("replaced", count);
};
bar.addEventListener("keydown", (event) => {
  if (event.key === "Escape") close();
  else if (event.key === "Enter" && event.target === wanted) step(event.shiftKey ? -1 : 1);
  else if (event.key === "Enter" && event.target === replacement) replaceCurrent();
  else return;
  event.preventDefault();
});
