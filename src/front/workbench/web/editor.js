// The text: colours, line numbers and marks. Undo is the browser's own.

import { byId, make, patch } from "./dom.js";
import { showText, withText } from "./layout.js";

/** @typedef {{place: import("./api.js").Stretch, kind: string}} Mark */

export const area = byId("text", HTMLTextAreaElement);
const painted = byId("painted", HTMLElement);
const TOKENS = /(#.*)|("(?:\\.|[^"\\])*"?|„[^“”]*[“”]?)|(\d[\d.,]*(?:-Q?\d+)*)|[\p{L}_][\p{L}\p{N}_]*/gu;
const INNER_KEYWORDS = new Set(["if", "then", "else", "and", "or", "not", "assumed", "because", "differs",
  "wenn", "dann", "sonst", "und", "oder", "nicht", "angenommen", "weil", "abweichend"]);

/** @type {Set<string>} */
export const keywords = new Set();
/** Their places hold only until the text changes. @type {{problems: Mark[], found: Mark[]}} */
let marked = { problems: [], found: [] };

/**
 * @param {string} line
 * @param {{from: number, to: number, kind: string}[]} marks
 */
function paintLine(line, marks) {
  const classes = Array.from({ length: line.length }, () => "");
  for (const { 0: token, 1: comment, 2: string, 3: number, index } of line.matchAll(TOKENS)) {
    const isKeyword = INNER_KEYWORDS.has(token) || (keywords.has(token) && !line.slice(0, index).trim());
    const kind = (comment && "comment") || (string && "string") || (number && "number") || (isKeyword && "keyword");
    classes.fill(kind || "", index, index + token.length);
  }
  for (const { from, to, kind } of marks) {
    for (let at = Math.max(from, 0); at < Math.min(Math.max(to, from + 1), line.length); at++) classes[at] += ` ${kind}`;
  }
  const row = make("div", { className: marks.map((mark) => `has-${mark.kind}`).join(" ") });
  for (let start = 0, end = 1; start < line.length; end++) {
    if (classes[end] === classes[start]) continue;
    row.append(make("span", { className: classes[start] ?? "" }, line.slice(start, end)));
    start = end;
  }
  return row;
}

function paint() {
  const all = [...marked.problems, ...marked.found];
  let start = 0;
  const lines = area.value.split("\n").map((line) => {
    const [from, to] = [start, start + line.length];
    start = to + 1;
    const marks = all.flatMap(({ place, kind }) =>
      place.from <= to && place.to >= from ? [{ from: place.from - from, to: place.to - from, kind }] : []);
    return { line, marks };
  });
  patch(painted, lines, ({ line, marks }) => line + JSON.stringify(marks), ({ line, marks }) => paintLine(line, marks));
}

/**
 * Where a place in the text is on the screen.
 * @param {number} offset
 */
export function placeOnScreen(offset) {
  const before = area.value.slice(0, offset).split("\n");
  const row = painted.children[before.length - 1] ?? painted;
  let column = before.at(-1)?.length ?? 0;
  for (const { firstChild: text } of row.children) {
    if (!(text instanceof Text)) continue;
    if (column <= text.length) {
      const range = new Range();
      range.setStart(text, column);
      return range.getBoundingClientRect();
    }
    column -= text.length;
  }
  return row.getBoundingClientRect();
}

/** @param {import("./api.js").Stretch} place */
function select({ from, to }) {
  area.focus({ preventScroll: true });
  area.setSelectionRange(from, to);
}

/** @param {number} offset */
export function scrollTo(offset) {
  painted.children[area.value.slice(0, offset).split("\n").length - 1]?.scrollIntoView({ block: "center" });
}

/** @param {import("./api.js").Stretch} place */
export function goTo(place) {
  showText();
  select(place);
  scrollTo(place.from);
}

/**
 * As if typed, so that it can be undone.
 * @param {import("./api.js").Fix} change
 */
export function replace({ place, text }) {
  withText(() => {
    select(place);
    // Typed line by line, a long text would take seconds.
    const asHtml = make("div", {}, text).innerHTML + (text.endsWith("\n") ? "\n" : "");
    isReplacing = true;
    if (text.split("\n").length > 50) document.execCommand("insertHTML", false, asHtml);
    else document.execCommand(text ? "insertText" : "delete", false, text);
    isReplacing = false;
    area.dispatchEvent(new Event("input"));
  });
}

/** The browser reports each line of a replacement; the others need to hear only of the whole. */
let isReplacing = false;
area.addEventListener("input", (event) => isReplacing && event.stopImmediatePropagation());

/** Only the part that differs is replaced. @param {string} text */
export function replaceAll(text) {
  const old = area.value;
  let [head, tail] = [0, 0];
  while (head < old.length && old[head] === text[head]) head++;
  while (head + tail < Math.min(old.length, text.length) && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  if (old !== text) replace({ place: { from: head, to: old.length - tail }, text: text.slice(head, text.length - tail) });
}

/** Another file, with a history of its own. @param {string} text */
export function load(text) {
  Object.assign(area, { value: text, disabled: false });
  area.setSelectionRange(0, 0);
  byId("editor", HTMLElement).scrollTop = 0;
  marked = { problems: [], found: [] };
  paint();
}

/** @param {Partial<typeof marked>} marks */
export function mark(marks) {
  Object.assign(marked, marks);
  paint();
}

area.addEventListener("input", () => mark({ problems: [], found: [] }));

/** A new line starts as deep as the one before. */
export function breakLine() {
  const line = area.value.slice(0, area.selectionStart).split("\n").at(-1) ?? "";
  const indent = (/^ */.exec(line)?.[0] ?? "") + (line.trimEnd().endsWith("{") ? "  " : "");
  document.execCommand("insertText", false, `\n${indent}`);
}
