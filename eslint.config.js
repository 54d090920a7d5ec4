import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target", "fuzz"] },
  js.configs.recommended,
  { files: ["packaging/*.js"], languageOptions: { globals: globals.node } },
  { files: ["packaging/html/*.js"], languageOptions: { globals: { ...globals.browser, ...globals.worker } } },
  { files: ["src/**"], languageOptions: { globals: globals.browser } },
  { files: ["tests/**", "benches/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ["editors/**"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
];
