// Tells VS Code where the revs program is, and what to debug when there is no launch.json.
const fs = require("node:fs");
const path = require("node:path");
const vscode = require("vscode");

const programName = process.platform === "win32" ? "revs.exe" : "revs";

function isProgram(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

// findProgram returns the path of revs, or throws an error that VS Code shows to the user.
function findProgram(extensionFolder) {
  const setting = vscode.workspace.getConfiguration("revs").get("path");
  if (setting) {
    if (path.isAbsolute(setting) && isProgram(setting)) {
      return setting;
    }
    throw new Error(`The setting revs.path is "${setting}", which is not the full path of a program. Correct it, or clear it to search the PATH.`);
  }
  const searched = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  const found = [extensionFolder, ...searched].map((folder) => path.join(folder, programName)).find(isProgram);
  if (!found) {
    throw new Error("The revs program is not on the PATH. Install it from a release's archive, or give its full path in the setting revs.path.");
  }
  return found;
}

function activate(context) {
  const adapters = {
    createDebugAdapterDescriptor(session) {
      const options = { cwd: session.workspaceFolder?.uri.fsPath };
      return new vscode.DebugAdapterExecutable(findProgram(context.extensionPath), ["dap"], options);
    },
  };
  const configurations = {
    // Without a launch.json, VS Code passes a configuration that has no request.
    resolveDebugConfiguration(_folder, configuration) {
      const [template] = require("./package.json").contributes.debuggers[0].initialConfigurations;
      return configuration.request ? configuration : { ...template, ...configuration };
    },
  };
  context.subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory("revs", adapters),
    vscode.debug.registerDebugConfigurationProvider("revs", configurations),
  );
}

module.exports = { activate };
