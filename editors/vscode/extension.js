// Starts `tariff lsp`, which does all the work.

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @param {import("vscode").ExtensionContext} context */
exports.activate = async (context) => {
  const server = { command: workspace.getConfiguration("tariff").get("path", "tariff"), args: ["lsp"] };
  const client = new LanguageClient("tariff", "tariff", server, {
    documentSelector: [{ language: "tariff" }],
    synchronize: { fileEvents: workspace.createFileSystemWatcher("**/*.{csv,zip,xlsx}") },
  });
  context.subscriptions.push(client);
  await client.start();
};
