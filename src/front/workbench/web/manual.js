// The manual, a chapter at a time.

import { ask } from "./api.js";
import { choose, chosen } from "./choice.js";
import { button, byId, make } from "./dom.js";

let chapter = "";

/** @param {string} name */
function turnTo(name) {
  chapter = name;
  byId("scroller", HTMLElement).scrollTop = 0;
  choose();
}

export async function manualPage() {
  const { name, chapters, html } = await ask("manual", { name: chapter });
  const entry = (/** @type {{name: string, title: string}} */ own) =>
    button(own.title, () => turnTo(own.name), { id: `chapter-${own.name}`, ariaCurrent: String(own.name === name) });
  return { html, facts: name, build: () => [make("p", { className: "actions" }, ...chapters.map(entry))] };
}

byId("result", HTMLElement).addEventListener("click", (event) => {
  const link = event.target instanceof Element && event.target.closest("a");
  if (!link || chosen.view !== "manual") return;
  event.preventDefault();
  turnTo(link.hash.slice(1));
});
