// The text: colours, line numbers, marks and the list of problems. Undo is the browser's own.

import { byId, make, patch, word } from "./dom.js";

/** @typedef {import("./api.js").Problem} Problem */

export const area = byId("text", HTMLTextAreaElement);
const painted = byId("painted", HTMLElement);
const TOKENS = /(#.*)|("(?:\\.|[^"\\])*"?|„[^“”]*[“”]?)|(\d[\d.,]*(?:-Q?\d+)*)|[\p{L}_][\p{L}\p{N}_]*/gu;
const INNER_KEYWORDS = new Set(["if", "then", "else", "and", "or", "not", "assumed", "because", "differs",
  "wenn", "dann", "sonst", "und", "oder", "nicht", "angenommen", "weil", "abweichend"]);

/** @type {Set<string>} */
export const keywords = new Set();
/** @type {Problem[]} */
let problems = [];

/**
 * @param {string} line
 * @param {{from: number, to: number, severity: string}[]} marks
 */
function paintLine(line, marks) {
  const classes = Array.from({ length: line.length }, () => "");
  for (const { 0: token, 1: comment, 2: string, 3: number, index } of line.matchAll(TOKENS)) {
    const isKeyword = INNER_KEYWORDS.has(token) || (keywords.has(token) && !line.slice(0, index).trim());
    const kind = (comment && "comment") || (string && "string") || (number && "number") || (isKeyword && "keyword");
    classes.fill(kind || "", index, index + token.length);
  }
  for (const { from, to, severity } of marks) {
    for (let at = Math.max(from, 0); at < Math.min(Math.max(to, from + 1), line.length); at++) classes[at] += ` ${severity}`;
  }
  const row = make("div", { className: marks.map((mark) => `has-${mark.severity}`).join(" ") });
  for (let start = 0, end = 1; start < line.length; end++) {
    if (classes[end] === classes[start]) continue;
    row.append(make("span", { className: classes[start] ?? "" }, line.slice(start, end)));
    start = end;
  }
  return row;
}

function paint() {
  let start = 0;
  const lines = area.value.split("\n").map((line) => {
    const [from, to] = [start, start + line.length];
    start = to + 1;
    const marks = problems.flatMap(({ place, severity }) =>
      place && place.from <= to && place.to >= from ? [{ from: place.from - from, to: place.to - from, severity }] : []);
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

/**
 * As if typed, so that it can be undone.
 * @param {import("./api.js").Fix} change
 */
export function replace({ place, text }) {
  select(place);
  document.execCommand(text ? "insertText" : "delete", false, text);
}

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
  problems = [];
  paint();
}

/** @param {Problem} problem */
function listItem({ severity, message, help, line, place, fix }) {
  const jump = () => {
    if (!place) return;
    select(place);
    painted.children[(line ?? 1) - 1]?.scrollIntoView({ block: "center" });
  };
  const label = word(severity) + (line ? `, ${word("line")} ${line}` : "");
  const item = make("li", { className: severity }, make("button", { className: "place", onclick: jump }, label), message);
  if (help) item.append(make("p", {}, help));
  // Its place holds only until the text changes, which empties the list of marks.
  const apply = () => fix && problems.length > 0 && replace(fix);
  if (fix) item.append(make("button", { className: "fix", onclick: apply }, `${word("fix")} ${fix.text}`));
  return item;
}

/** @param {Problem[]} found */
export function showProblems(found) {
  problems = found;
  paint();
  const create = (/** @type {Problem | null} */ problem) => (problem ? listItem(problem) : make("li", {}, word("noProblems")));
  patch(byId("problems", HTMLElement), found.length ? found : [null], (problem) => word("line") + JSON.stringify(problem), create);
}

area.addEventListener("input", () => {
  problems = [];
  paint();
});

// The text area lies on top, so it shows the message of the line under the pointer.
area.addEventListener("mousemove", ({ clientY }) => {
  const isUnderPointer = (/** @type {Problem} */ { line }) => {
    const box = painted.children[(line ?? 0) - 1]?.getBoundingClientRect();
    return box && box.top <= clientY && clientY < box.bottom;
  };
  area.title = problems.filter(isUnderPointer).map(({ message, help }) => `${message}\n${help ?? ""}`).join("\n");
});

/** A new line starts as deep as the one before. */
export function breakLine() {
  const line = area.value.slice(0, area.selectionStart).split("\n").at(-1) ?? "";
  const indent = (/^ */.exec(line)?.[0] ?? "") + (line.trimEnd().endsWith("{") ? "  " : "");
  document.execCommand("insertText", false, `\n${indent}`);
}
