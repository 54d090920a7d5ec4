// The list of words that could come next. Tab takes one; Enter does once the arrows have chosen.

import { ask } from "./api.js";
import { byId, make, telling } from "./dom.js";
import { area, breakLine, placeOnScreen, replace } from "./editor.js";

const list = byId("suggestions", HTMLElement);
/** @type {import("./api.js").Fix[]} */
let offered = [];
let chosen = 0;
let hasChosen = false;

function close() {
  list.hidden = true;
  area.removeAttribute("aria-activedescendant");
}

/** @param {number} position */
function choose(position) {
  chosen = (position + offered.length) % offered.length;
  [...list.children].forEach((item, own) => (item.ariaSelected = String(own === chosen)));
  list.children[chosen]?.scrollIntoView({ block: "nearest" });
  area.setAttribute("aria-activedescendant", `suggestion-${chosen}`);
}

/** @param {number} position */
function take(position) {
  const change = offered[position];
  close();
  if (change) replace(change);
}

const offer = telling(async (/** @type {boolean} */ onRequest) => {
  const [text, caret] = [area.value, area.selectionStart];
  const { typed, suggestions } = await ask("complete", { text, caret });
  if (text !== area.value || caret !== area.selectionStart) return;
  const start = text.slice(typed.from, typed.to);
  const fitting = suggestions.filter(({ word }) => word !== start && word.toLowerCase().startsWith(start.toLowerCase()));
  if (fitting.length === 0 || !(start || onRequest)) return close();
  offered = fitting.map(({ word }) => ({ place: typed, text: word }));
  list.replaceChildren(...fitting.map(({ word, detail }, position) => {
    const onmousedown = (/** @type {Event} */ event) => {
      event.preventDefault();
      take(position);
    };
    return make("li", { id: `suggestion-${position}`, role: "option", onmousedown }, word, make("small", {}, detail));
  }));
  const [spot, frame] = [placeOnScreen(typed.from), area.getBoundingClientRect()];
  Object.assign(list.style, { left: `${Math.min(spot.left - frame.left, frame.width / 2)}px`, top: `${spot.bottom - frame.top + 2}px` });
  list.hidden = false;
  hasChosen = onRequest;
  choose(0);
});

area.addEventListener("input", (event) => {
  close();
  if (event instanceof InputEvent && /^\p{L}$/u.test(event.data ?? "")) offer(false);
});
area.addEventListener("blur", close);
area.addEventListener("click", close);

area.addEventListener("keydown", (event) => {
  const { key } = event;
  if (event.isComposing) return;
  if (key === " " && event.ctrlKey) {
    offer(true);
  } else if (!list.hidden && (key === "ArrowDown" || key === "ArrowUp")) {
    hasChosen = true;
    choose(chosen + (key === "ArrowDown" ? 1 : -1));
  } else if (!list.hidden && (key === "Tab" || (key === "Enter" && hasChosen))) {
    take(chosen);
  } else if (key === "Enter") {
    breakLine();
  } else {
    return close();
  }
  event.preventDefault();
});
