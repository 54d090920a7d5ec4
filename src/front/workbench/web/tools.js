// The tools above the text.

import { ask } from "./api.js";
import { question, rewritten } from "./contract.js";
import { askUser } from "./dialogs.js";
import { byId, labelled, make, rebuild, word } from "./dom.js";
import { area, goTo, scrollTo } from "./editor.js";
import { analysed, analysis } from "./problems.js";

const outline = byId("outline", HTMLSelectElement);

export async function rename() {
  const caret = area.selectionStart;
  const here = await ask("hover", { ...question(), caret });
  if (!here?.isName) throw new Error(word("noNameHere"));
  const old = area.value.slice(here.place.from, here.place.to);
  const name = make("input", { id: "name", value: old, required: true, autocomplete: "off" });
  const act = () => rewritten("rename", { caret, value: name.value });
  (await askUser({ title: word("renameTitle", old), content: [labelled(word("newName"), name)], confirm: word("apply"), act }))?.apply();
  goTo({ from: caret, to: caret });
}

export function undo() {
  area.focus({ preventScroll: true });
  document.execCommand("undo");
}

analysed.listen(() => {
  const labels = analysis.outline.map(({ label }) => label);
  rebuild(outline, labels, () => [word("outline"), ...labels].map((label) => new Option(label)));
  byId("keywords", HTMLElement).textContent = word(analysis.keywordLanguage === "de" ? "toEnglishKeywords" : "toGermanKeywords");
});

// The arrow keys leaf through it, and Enter goes to the text.
const chosenPlace = () => analysis.outline[outline.selectedIndex - 1]?.place;
outline.onchange = () => {
  const place = chosenPlace();
  if (!place) return;
  area.setSelectionRange(place.from, place.to);
  scrollTo(place.from);
};
outline.addEventListener("keydown", (event) => {
  const place = chosenPlace();
  if (event.key !== "Enter" || !place) return;
  event.preventDefault();
  goTo(place);
});
outline.onblur = () => (outline.selectedIndex = 0);
