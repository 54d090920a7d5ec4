// The calls to the program. Addresses are relative, so each carries the token.

import { word } from "./dom.js";

/** @typedef {{from: number, to: number}} Stretch */
/** @typedef {{place: Stretch, text: string}} Fix */
/**
 * @typedef {{severity: "error" | "warning" | "note", code: string, message: string, help: string | null,
 *   line: number | null, place: Stretch | null, fix: Fix | null}} Problem
 */
/** @typedef {{name: string, label: string, kind: string, options: string[], default: string, needed: boolean,
 *   read_as: string}} Field */
/** @typedef {{tariffs: string[], fields: Field[], dataFolder: string | null, isPage: boolean, html: string}} Result */
/** @typedef {{text: string, version: string}} Stored */
/**
 * @typedef {object} Answers
 * @property {{folder: string, files: string[], language: string, today: string, words: Record<string, string>,
 *   keywords: string[]}} start
 * @property {Stored} open
 * @property {{version: string}} save
 * @property {{file: string}} new
 * @property {{text: string}} format
 * @property {{typed: Stretch, suggestions: {word: string, detail: string}[]}} complete
 * @property {{problems: Problem[], result: Result | null}} analyse
 */

/** Going on would replace somebody's work. */
export class Conflict extends Error {}

/**
 * @param {string} route
 * @param {BodyInit} body
 */
export async function post(route, body) {
  const headers = { "X-Language": document.documentElement.lang };
  const response = await fetch(route, { method: "POST", headers, body }).catch(() => null);
  if (!response || response.status === 403) throw new Error(word("gone"));
  if (response.ok) return response;
  throw new (response.status === 409 ? Conflict : Error)((await response.text()) || response.statusText);
}

/**
 * @template {keyof Answers} R
 * @param {R} route
 * @param {object} question
 * @returns {Promise<Answers[R]>}
 */
export async function ask(route, question = {}) {
  return (await post(route, JSON.stringify(question))).json();
}
