// The licences of all that the built files contain. Run as a program, it prints those of all three.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {{name: string, version: string, license: string | null, authors: string[], manifest_path: string}} Crate */

const EDITIONS = {
  browser: ["--target", "wasm32-unknown-unknown", "--no-default-features", "--features", "browser"],
  windows: ["--target", "x86_64-pc-windows-gnu"],
  linux: ["--target", "x86_64-unknown-linux-gnu"],
};
const STANDARD_LIBRARY = "The Rust standard library, Copyright (c) The Rust Project Contributors (MIT OR Apache-2.0)";
/** Debian's notices for what its cross compiler links into tariff.exe. */
const WINDOWS_RUNTIME = ["/usr/share/doc/mingw-w64-common/copyright"];

const cargo = (/** @type {string[]} */ ...words) => execFileSync("cargo", [...words, "--locked"], { encoding: "utf8", maxBuffer: 1 << 28 });

/** @param {(keyof typeof EDITIONS)[]} editions */
function crates(editions) {
  const tree = (/** @type {keyof typeof EDITIONS} */ edition) => cargo("tree", "--edges", "normal,no-proc-macro", "--prefix", "none", ...EDITIONS[edition]);
  const used = new Set(editions.flatMap((edition) => tree(edition).split("\n")).map((line) => line.split(" ", 2).join(" ")));
  /** @type {Crate[]} */
  const all = JSON.parse(cargo("metadata", "--format-version", "1", "--all-features")).packages;
  return all.filter(({ name, version }) => name !== "tariffc" && used.has(`${name} v${version}`));
}

/** Also those of code that a crate bundles. @param {Crate} crate */
function noticesOf({ manifest_path }) {
  const folder = path.dirname(manifest_path);
  const isNotice = (/** @type {string} */ name) => /^(licen[cs]e|copying|copyright|notice|unlicense)(?!.*\.rs$)/i.test(path.basename(name));
  const files = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).filter(isNotice).sort().map((name) => path.join(folder, name));
  return files.filter((file) => fs.statSync(file).isFile()).map((file) => fs.readFileSync(file, "utf8").replaceAll("\r\n", "\n").trim());
}

/** @param {(keyof typeof EDITIONS)[]} editions */
export function licences(editions) {
  /** Each text once, with those who use it. @type {Map<string, string[]>} */
  const users = new Map();
  const listed = crates(editions).map((crate) => {
    const name = `${crate.name} ${crate.version}`;
    for (const text of new Set(noticesOf(crate))) users.set(text, [...(users.get(text) ?? []), name]);
    return `${name} (${crate.license ?? "see its text"}) ${crate.authors.map((author) => author.replace(/ *<.*/, "")).join(", ")}`.trim();
  });
  for (const file of editions.includes("windows") ? WINDOWS_RUNTIME : []) users.set(fs.readFileSync(file, "utf8"), ["The MinGW-w64 runtime, in tariff.exe"]);
  const texts = [...users].map(([text, names]) => `${names.join(", ")}\n\n${text}`);
  const contents = ["It contains:", STANDARD_LIBRARY, ...listed].join("\n");
  return [`tariff\n\n${fs.readFileSync("LICENSE", "utf8")}`, contents, ...texts].join(`\n\n${"=".repeat(79)}\n\n`) + "\n";
}

if (process.argv[1] === fileURLToPath(import.meta.url)) process.stdout.write(licences(["browser", "windows", "linux"]));
