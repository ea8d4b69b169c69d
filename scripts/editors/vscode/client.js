// @ts-check
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
exports.activate = () => {
  const command = workspace.getConfiguration("adres").get("path", "adres");
  client = new LanguageClient(
    "adres",
    { command, args: ["lsp", "--stdio"] },
    {
      documentSelector: ["adr", "adpl", "alg", "phi"].map((language) => ({ language })),
      synchronize: { fileEvents: workspace.createFileSystemWatcher("**/*.adr") },
    },
  );
  return client.start();
};

/** @returns {Promise<void> | undefined} */
exports.deactivate = () => client?.stop();
