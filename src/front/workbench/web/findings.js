// The findings as a list to work through.

import { make, word } from "./dom.js";
import { analysis, problemList, tally } from "./problems.js";

/** @type {import("./results.js").PanelMaker} */
export const findingsPanel = () => ({
  facts: analysis.problems,
  build: () => [make("h2", {}, tally()), make("p", { className: "hint" }, word("findingsHint")), ...problemList()],
});
