// Whether the text is shown and how wide it is, and the menus.

import { byId, preference, word } from "./dom.js";

const [pane, divider, toggle] = [byId("text-pane", HTMLElement), byId("divider", HTMLElement), byId("toggle-text", HTMLElement)];

export const isTextShown = () => !pane.hidden;

export function showText(shown = true) {
  pane.hidden = divider.hidden = !shown;
  Object.assign(toggle, { textContent: word(shown ? "hideText" : "showText"), ariaExpanded: String(shown) });
}

/** The browser edits only what is shown and has the focus. @param {() => void} edit */
export function withText(edit) {
  const [wasHidden, focused] = [pane.hidden, document.activeElement];
  pane.hidden = false;
  edit();
  pane.hidden = wasHidden;
  if (focused instanceof HTMLElement && focused !== document.body && !focused.closest(".menu, .fix")) focused.focus({ preventScroll: true });
}

toggle.onclick = () => {
  showText(!isTextShown());
  preference.set("text", isTextShown() ? "shown" : "hidden");
};

/** @param {number} percent */
function setWidth(percent) {
  const width = Math.round(Math.min(Math.max(percent, Number(divider.ariaValueMin)), Number(divider.ariaValueMax)));
  pane.style.width = `${width}%`;
  divider.ariaValueNow = String(width);
  preference.set("width", String(width));
}

setWidth(Number(preference.get("width")) || 45);
divider.addEventListener("pointerdown", (event) => divider.setPointerCapture(event.pointerId));
divider.addEventListener("pointermove", ({ pointerId, clientX }) => {
  const whole = divider.parentElement?.getBoundingClientRect();
  if (whole && divider.hasPointerCapture(pointerId)) setWidth((100 * (whole.right - clientX)) / whole.width);
});
divider.addEventListener("keydown", ({ key }) => {
  const step = { ArrowLeft: 5, ArrowRight: -5 }[key];
  if (step) setWidth(Number(divider.ariaValueNow) + step);
});

for (const menu of document.querySelectorAll("details.menu")) {
  const close = () => {
    // Before the entry's own work, so that a dialog gives the focus back to the menu.
    if (menu.contains(document.activeElement)) menu.querySelector("summary")?.focus();
    menu.removeAttribute("open");
  };
  menu.lastElementChild?.addEventListener("click", close, { capture: true });
  menu.addEventListener("keydown", (event) => event instanceof KeyboardEvent && event.key === "Escape" && close());
  for (const type of ["pointerdown", "focusin"]) {
    addEventListener(type, ({ target }) => target instanceof Node && !menu.contains(target) && menu.removeAttribute("open"));
  }
}
