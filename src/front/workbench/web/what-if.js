// Index values to try, and the forecast.

import { choose, chosen } from "./choice.js";
import { labelled, make, word } from "./dom.js";

let resets = 0;

export function resetScenario() {
  resets++;
  choose({ whatIfs: Object.create(null), forecast: false });
}

/** @param {{name: string, label: string, value: string}} lever */
function control({ name, label, value }) {
  const input = make("input", { id: `what-if-${name}`, value: chosen.whatIfs[name] ?? "", inputMode: "decimal", autocomplete: "off" });
  input.oninput = () => {
    chosen.whatIfs[name] = input.value;
    choose();
  };
  return labelled(label, input, make("small", {}, value ? word("valueNow", value) : word("noValue")));
}

/** @type {import("./results.js").PanelMaker} */
export function whatIfPanel({ panel: { levers } }) {
  if (!levers) return null;
  const build = () => {
    const forecast = make("input", { id: "forecast", type: "checkbox", checked: chosen.forecast });
    forecast.onchange = () => choose({ forecast: forecast.checked });
    return [
      make("p", { className: "hint" }, word("whatIfHint")),
      make("div", { className: "fields" }, ...levers.map(control)),
      make("label", { className: "tick" }, forecast, word("forecast")),
    ];
  };
  return { facts: [levers, resets], build };
}
