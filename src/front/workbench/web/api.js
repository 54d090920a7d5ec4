// The calls to the program, and the shapes of its answers.

import { word } from "./dom.js";
import { send } from "./transport.js";

/** @typedef {{from: number, to: number}} Stretch */
/** @typedef {{place: Stretch, text: string}} Fix */
/** @typedef {{severity: "error" | "warning" | "note", message: string, help: string | null}} Notice */
/**
 * @typedef {Notice & {code: string, line: number | null, place: Stretch | null, fix: Fix | null,
 *   accepted: string | null, acceptable: boolean, law: string | null}} Problem
 */
/**
 * @typedef {{name: string, label: string, kind: string, options: string[], default: string, needed: boolean,
 *   main: boolean, read_as: string}} Field
 */
/** @typedef {{value: string, label: string}} Option */
/**
 * @typedef {{title: string, name: string | null, measure: string, link: string | null, place: Stretch | null,
 *   cells: {key: string, period: string, order: string, delivery: string}[]}} Gaps
 */
/** @typedef {{path: string, hasErrors: boolean, isUsed: boolean, html: string}} DataFile */
/**
 * @typedef {{previous: string | null, next: string | null, series: Gaps[], files: DataFile[],
 *   standing: {index: string, title: string, words: string}[], published: Stretch | null,
 *   state: "unsound" | "lacking" | "ready" | "recorded" | "individual"}} Adjustment
 */
/**
 * @typedef {{position: number, heading: string, label: string, sample: string, meaning: string | null,
 *   state: "id" | "read" | "unused" | "unclear"}} Column
 */
/** @typedef {{sheets: string[], sheet: string | null, columns: Column[], meanings: Option[]}} ListPreview */
/** @typedef {{place: Stretch, line: string, help: string}} Placeholder */
/** @typedef {{name: string, label: string, series: string | null, placeholders: Placeholder[]}} Part */
/**
 * @typedef {object} Panel
 * @property {Adjustment} [adjustment]
 * @property {{name: string, label: string, value: string}[]} [levers]
 * @property {ListPreview | null} [list]
 * @property {{name: string, label: string, unit: string}[]} [prices]
 * @property {{parts: Part[], catalogue: Option[]}} [setup]
 */
/**
 * @typedef {{tariffs: string[], fields: Field[], dataFolder: string | null, isPage: boolean, html: string, day: string,
 *   from: string, to: string, missing: {words: string, view: "data" | "setup" | null, day: string | null} | null,
 *   notices: Notice[], downloads: Format[], scenario: string, mark: string, panel: Panel}} Result
 */
/** @typedef {"docx" | "xlsx" | "html" | "csv" | "ics"} Format */
/** @typedef {{problems: Problem[], outline: {label: string, place: Stretch}[], keywordLanguage: string}} Analysis */
/** @typedef {{text: string, version: string}} Stored */
/** @typedef {"format" | "keywords" | "rename" | "publish" | "accept" | "series" | "fill" | "add-text"} Rewrite */
/** @typedef {"new" | "copy" | "move" | "import" | "remove" | "restore" | "enter"} Filing */
/**
 * @typedef {object} OtherAnswers
 * @property {{folder: string, files: string[], language: string, words: Record<string, string>, keywords: string[],
 *   fetching: "impossible" | "needsToken" | "ready"}} start
 * @property {Stored} open
 * @property {{version: string}} save
 * @property {{keptAs: string, name: string, day: string}[]} removed
 * @property {{typed: Stretch, suggestions: {word: string, detail: string}[]}} complete
 * @property {{place: Stretch, words: string, isName: boolean} | null} hover
 * @property {Result | null} view
 * @property {Analysis} problems
 * @property {{html: string, notices: Notice[]}} fetch
 * @property {{name: string, chapters: {name: string, title: string}[], html: string}} manual
 */
/** @typedef {OtherAnswers & Record<Rewrite, {text: string}> & Record<Filing, {file: string}>} Answers */
/** @typedef {{file?: Blob | null, onProgress?: (words: string) => void}} Extras */

/** Going on would replace somebody's work, or keep a doubtful value. */
export class Conflict extends Error {}

/**
 * @param {string} route
 * @param {BlobPart[]} parts
 * @param {Extras["onProgress"]} [onProgress]
 */
export async function post(route, parts, onProgress) {
  const reply = await send(route, new Blob(parts), onProgress);
  if (!reply) throw new Error(word("gone"));
  if (reply.status === 200) return reply.body;
  throw new (reply.status === 409 ? Conflict : Error)((await reply.body.text()) || word("failed"));
}

/**
 * @param {string} route
 * @param {object} question
 * @param {Extras} extras
 */
export const askForFile = (route, question, { file, onProgress } = {}) => post(route, [JSON.stringify(question), file ?? ""], onProgress);

/**
 * @template {keyof Answers} R
 * @param {R} route
 * @param {object} question
 * @param {Extras} extras
 * @returns {Promise<Answers[R]>}
 */
export async function ask(route, question = {}, extras = {}) {
  return JSON.parse(await (await askForFile(route, question, extras)).text());
}
