// Errors and findings: their marks in the text, their count, and their list with the assumptions folded away.

import { ask } from "./api.js";
import { file, question, rewritten } from "./contract.js";
import { askUser } from "./dialogs.js";
import { button, byId, labelled, make, rebuild, signal, tell, word } from "./dom.js";
import { area, goTo, mark, replace } from "./editor.js";

/** @typedef {import("./api.js").Problem} Problem */

/** With the text that it is about. */
export let analysis = { text: "", ...(/** @type {import("./api.js").Analysis} */ ({ problems: [], outline: [], keywordLanguage: "de" })) };
export const analysed = signal();

const pane = byId("problem-pane", HTMLDetailsElement);
const isAssumption = (/** @type {Problem} */ { code }) => code === "assumption";
const isCurrent = () => analysis.text === area.value;
export const currentProblems = () => (isCurrent() ? analysis.problems : []);

/** Those that somebody should look at. */
export const openCount = () => analysis.problems.filter((own) => own.severity !== "note" && !isAssumption(own)).length;

export function tally() {
  const count = (/** @type {string} */ wanted) => analysis.problems.filter((own) => !isAssumption(own) && own.severity === wanted).length;
  const assumptions = analysis.problems.filter(isAssumption).length;
  const counts = /** @type {const} */ ([[count("error"), "error", "errors"], [count("warning"), "warning", "warnings"], [count("note"), "note", "notes"], [assumptions, "assumption", "assumptions"]]);
  return counts.filter(([number]) => number > 0).map(([number, one, many]) => `${number} ${word(number === 1 ? one : many)}`).join(" · ") || word("noProblems");
}

/** @param {Problem} problem */
async function accept({ message, place }) {
  const reason = make("textarea", { id: "reason", rows: 3, required: true });
  const content = [make("p", {}, message), labelled(word("reason"), reason), make("p", { className: "hint" }, word("acceptHint"))];
  const act = () => rewritten("accept", { name: message, caret: place?.from ?? 0, value: reason.value });
  const change = await askUser({ title: word("acceptTitle"), content, confirm: word("acceptNow"), act });
  change?.apply();
  if (change) tell(word("acceptedNow"));
}

/** @param {import("./api.js").Notice} notice */
export function noticeItem({ severity, message, help }, label = word(severity)) {
  const item = make("li", { className: severity }, make("p", {}, make("strong", {}, label), " ", message));
  if (help) item.append(make("p", { className: "hint" }, help));
  return item;
}

/** @param {Problem} problem */
function problemItem(problem) {
  const { line, place, fix, law, accepted } = problem;
  const item = noticeItem(problem, word(accepted ? "accepted" : isAssumption(problem) ? "assumption" : problem.severity));
  if (accepted) item.append(make("p", { className: "hint" }, `${word("reason")}: ${accepted}`));
  const actions = make("p", { className: "actions" });
  if (place) actions.append(button(`${word("line")} ${line}`, () => goTo(place), { className: "place" }));
  if (fix) actions.append(button(`${word("fix")} ${fix.text}`, () => isCurrent() && replace(fix), { className: "fix" }));
  if (problem.acceptable && !isAssumption(problem)) actions.append(button(word("accept"), () => accept(problem), { className: "accept" }));
  if (law) actions.append(make("span", { className: "hint" }, law));
  item.append(actions);
  return item;
}

let areAssumptionsOpen = false;

export function problemList() {
  const list = (/** @type {Problem[]} */ own) => make("ul", { className: "findings" }, ...own.map(problemItem));
  const assumptions = analysis.problems.filter(isAssumption);
  const folded = make("details", { className: "assumptions", open: areAssumptionsOpen }, make("summary", {}, `${word("assumptions")} (${assumptions.length})`), list(assumptions));
  folded.ontoggle = () => (areAssumptionsOpen = folded.open);
  return [list(analysis.problems.filter((own) => !isAssumption(own))), assumptions.length ? folded : ""];
}

export async function analyse() {
  const asked = question();
  const answer = file.name ? await ask("problems", asked) : { problems: [], outline: [], keywordLanguage: "de" };
  if (asked.text !== area.value) return;
  analysis = { ...answer, text: asked.text };
  mark({ problems: answer.problems.flatMap((own) => (own.place ? [{ place: own.place, kind: isAssumption(own) ? "note" : own.severity }] : [])) });
  byId("count", HTMLElement).textContent = tally();
  rebuild(byId("problems", HTMLElement), answer.problems, problemList);
  // An error of the text must be mended; the review's findings can wait.
  if (answer.problems.some(({ severity, acceptable }) => severity === "error" && !acceptable)) pane.open = true;
  analysed.send();
}
