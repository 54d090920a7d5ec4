// What a word of the text means, and what is wrong with it: under the pointer, or at the caret on F1.

import { ask } from "./api.js";
import { question } from "./contract.js";
import { byId, telling, word } from "./dom.js";
import { area, placeOnScreen } from "./editor.js";
import { currentProblems } from "./problems.js";

const tip = byId("tip", HTMLElement);
const RESTING_MS = 400;
let timer = 0;
let round = 0;

function hide() {
  clearTimeout(timer);
  round++;
  tip.hidden = true;
}

/**
 * @param {number} caret
 * @param {string} otherwise What to say if there is nothing.
 */
async function explain(caret, otherwise) {
  const own = ++round;
  const meaning = await ask("hover", { ...question(), caret });
  const here = currentProblems().filter(({ place }) => place && place.from <= caret && caret <= place.to);
  const words = [...here.map(({ message, help }) => `${message}\n${help ?? ""}`.trim()), meaning?.words].filter(Boolean).join("\n\n") || otherwise;
  if (own !== round || !words) return;
  Object.assign(tip, { textContent: words, hidden: false });
  const [spot, frame] = [placeOnScreen(meaning?.place.from ?? caret), area.getBoundingClientRect()];
  const fitsBelow = spot.bottom + tip.offsetHeight < byId("editor", HTMLElement).getBoundingClientRect().bottom;
  const top = fitsBelow ? spot.bottom + 2 : spot.top - tip.offsetHeight - 2;
  Object.assign(tip.style, { left: `${Math.min(spot.left - frame.left, frame.width / 4)}px`, top: `${Math.max(top - frame.top, 0)}px` });
}

export async function explainAtCaret() {
  area.focus({ preventScroll: true });
  await explain(area.selectionStart, word("nothingToExplain"));
}

const explainUnderPointer = telling(async (/** @type {MouseEvent} */ { clientX, clientY }) => {
  const position = document.caretPositionFromPoint?.(clientX, clientY);
  // Right of a line's end, the nearest place is far away.
  if (position?.offsetNode === area && Math.abs(placeOnScreen(position.offset).left - clientX) < 12) await explain(position.offset, "");
});

area.addEventListener("mousemove", (event) => {
  hide();
  if (event.buttons === 0) timer = window.setTimeout(() => explainUnderPointer(event), RESTING_MS);
});
for (const type of ["mouseleave", "keydown", "input", "blur"]) area.addEventListener(type, hide);
