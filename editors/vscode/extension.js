const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = (context) => {
  const settings = vscode.workspace.getConfiguration("bracket");
  const documentSelector = [
    { language: "bracket" },
    { language: "yaml", pattern: settings.get("yamlPlans") },
  ];
  // Windows starts a .cmd launcher only through its shell.
  const shell = process.platform === "win32";
  const path = settings.get("path");
  const server = { command: shell ? `"${path}"` : path, args: ["lsp"], options: { shell } };

  // Most YAML files are not plans, so the server waits for the first that is.
  const startFor = (document) => {
    if (!client && vscode.languages.match(documentSelector, document)) {
      client = new LanguageClient("bracket", "Bracket", server, { documentSelector });
      client.start();
    }
  };
  context.subscriptions.push(vscode.workspace.onDidOpenTextDocument(startFor));
  vscode.workspace.textDocuments.forEach(startFor);
};

exports.deactivate = () => client?.stop();
