// Packs the workbench into one HTML file: node packaging/pack.js BINDINGS OUT, with wasm-bindgen's output in BINDINGS.

import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";

import { build } from "esbuild";

import { licences } from "./licences.js";

const WEB = "src/front/workbench/web";
const MOST_BYTES = 8_000_000;
const [bindings = "", out = ""] = process.argv.slice(2);

const read = (/** @type {string} */ file) => fs.readFileSync(file, "utf8").replaceAll("\r\n", "\n");
const hash = (/** @type {string} */ text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
/** Data within the page, which cannot end its element. @type {(id: string, text: string) => string} */
const block = (id, text) => `<script type="text/plain" id="${id}">${text.replaceAll("<", "\\u003c")}</script>`;

/**
 * @param {string} entry
 * @param {"esm" | "iife"} format
 */
async function bundle(entry, format) {
  /** @type {import("esbuild").Plugin} */
  const otherTransport = {
    name: "transport",
    setup: (own) => own.onResolve({ filter: /^\.\/transport\.js$/ }, () => ({ path: path.resolve("packaging/html/transport.js") })),
  };
  const alias = { engine: path.resolve(bindings, "tariffc.js") };
  const { outputFiles } = await build({ entryPoints: [entry], format, alias, plugins: [otherTransport], bundle: true, minify: true, write: false, logLevel: "error" });
  return outputFiles[0]?.text ?? "";
}

function examples() {
  const names = fs.readdirSync("contracts", { recursive: true, encoding: "utf8" }).filter((name) => /\.(tariff|csv)$/.test(name)).sort();
  return Object.fromEntries(names.map((name) => [name.replaceAll(path.sep, "/"), read(path.join("contracts", name))]));
}

const script = await bundle(`${WEB}/main.js`, "esm");
const style = read("src/report/page/page.css") + read(`${WEB}/workbench.css`);
// Nothing here names an address, so the page can make no request.
const policy = `default-src 'none'; script-src ${hash(script)} 'wasm-unsafe-eval'; worker-src blob:; style-src ${hash(style)}; img-src data:; base-uri 'none'; form-action 'none'`;
const data = [
  block("engine", gzipSync(fs.readFileSync(path.join(bindings, "tariffc_bg.wasm")), { level: 9 }).toString("base64")),
  block("worker", JSON.stringify(await bundle("packaging/html/worker.js", "iife"))),
  block("examples", JSON.stringify(examples())),
  block("licences", licences(["browser"])),
];

const page = read(`${WEB}/index.html`)
  .replace('<meta charset="utf-8">', (own) => `${own}\n  <meta http-equiv="Content-Security-Policy" content="${policy}">`)
  .replace(/<link rel="stylesheet".*<\/script>/s, () => `<style>${style}</style>`)
  .replace("</body>", (own) => `${data.join("\n")}\n<script type="module">${script}</script>\n${own}`);
if (Buffer.byteLength(page) > MOST_BYTES) throw new Error(`${out} would have more than ${MOST_BYTES} bytes`);
fs.writeFileSync(out, page);
