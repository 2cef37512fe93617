// Usage: node vscode.js EXTENSION WORKSPACE, with revs on the PATH.
// Plays VS Code's part: loads the extension, and launches with each template in its package.json.
const assert = require("node:assert/strict");
const Module = require("node:module");
const path = require("node:path");
const { DebugClient } = require("@vscode/debugadapter-testsupport");

const [extension, workspace] = process.argv.slice(2).map((folder) => path.resolve(folder));
const manifest = require(path.join(extension, "package.json"));
const [debuggerEntry] = manifest.contributes.debuggers;

const settings = {};
const registered = {};
const vscode = {
  workspace: { getConfiguration: (section) => ({ get: (key) => settings[`${section}.${key}`] }) },
  debug: {
    registerDebugAdapterDescriptorFactory: (type, factory) => (registered[`${type} adapters`] = factory),
    registerDebugConfigurationProvider: (type, provider) => (registered[`${type} configurations`] = provider),
  },
  DebugAdapterExecutable: class {
    constructor(command, args, options) {
      Object.assign(this, { command, args, options });
    }
  },
};
const load = Module._load;
Module._load = (name, ...rest) => (name === "vscode" ? vscode : load(name, ...rest));
require(path.join(extension, manifest.main)).activate({ extensionPath: workspace, subscriptions: [] });
const session = { workspaceFolder: { uri: { fsPath: workspace } } };
const describeAdapter = () => registered["revs adapters"].createDebugAdapterDescriptor(session);

const mapText = (value, change) => JSON.parse(JSON.stringify(value), (_, v) => (typeof v === "string" ? change(v) : v));

// insertSnippet accepts each placeholder's default. Text that starts with ^ is JSON already.
function insertSnippet(body) {
  return mapText(body, (text) => {
    const filled = text.replace(/\$\{\d:(\w+)\}/g, "$1").replaceAll("\\$", "$");
    return filled.startsWith("^") ? JSON.parse(filled.slice(1)) : filled;
  });
}

async function debug(template, openFile) {
  const resolved = registered["revs configurations"].resolveDebugConfiguration(session.workspaceFolder, template);
  const file = path.join(workspace, openFile);
  const configuration = mapText(resolved, (text) => text.replace("${workspaceFolder}", workspace).replace("${file}", file));
  const { command, args, options } = describeAdapter();
  const client = new DebugClient(command, args[0], "revs", options);
  client.defaultTimeout = 60000;
  client.on("output", (event) => assert.doesNotMatch(event.body.output, /Warning: ".*no effect/));
  await client.start();
  await client.initializeRequest();
  await Promise.all([client.waitForEvent("initialized"), client.launchRequest(configuration)]);
  const hook = path.join(workspace, "hook.asm");
  const set = await client.setBreakpointsRequest({ source: { path: hook }, breakpoints: [{ line: 4 }] });
  assert.ok(set.body.breakpoints[0].verified);
  await Promise.all([client.waitForEvent("stopped"), client.configurationDoneRequest()]);
  await Promise.all([client.assertStoppedLocation("breakpoint", { path: hook, line: 4 }), client.continueRequest({ threadId: 1 })]);
  await client.stop();
}

async function main() {
  // BeebVSC calls its language beebasm. A language of our own for the same files would displace it.
  assert.deepEqual(manifest.contributes.languages.map((language) => language.id), ["beebasm"]);
  assert.deepEqual(manifest.contributes.breakpoints, [{ language: "beebasm" }]);

  await debug({}, "hook.asm"); // This is F5 with no launch.json.
  for (const template of debuggerEntry.initialConfigurations) {
    await debug(template, "mytrack.toml");
  }
  for (const snippet of debuggerEntry.configurationSnippets) {
    await debug(insertSnippet(snippet.body), "notes.txt");
  }

  const program = describeAdapter().command;
  process.env.PATH = "";
  assert.throws(describeAdapter, /revs program is not on the PATH.*revs\.path/);
  settings["revs.path"] = program;
  assert.equal(describeAdapter().command, program);
  settings["revs.path"] = workspace;
  assert.throws(describeAdapter, /not the full path of a program/);
}

main().then(() => console.log("done"), (error) => { console.error(error); process.exit(1); });
