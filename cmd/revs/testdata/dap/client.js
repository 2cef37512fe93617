// Usage: node client.js TRACK SOURCE, with revs on the PATH.
const assert = require("node:assert/strict");
const { DebugClient } = require("@vscode/debugadapter-testsupport");

const [track, source] = process.argv.slice(2);
const client = new DebugClient("revs", "dap", "revs");
client.defaultTimeout = 60000;
const ask = async (command, args) => (await client.send(command, { threadId: 1, ...args })).body;
const value = async (expression) => parseInt((await ask("evaluate", { expression, context: "watch" })).result);
const frames = async () => (await ask("stackTrace")).stackFrames;

async function move(command, reason, line, args) {
  const [stop] = await Promise.all([client.waitForEvent("stopped"), ask(command, args)]);
  assert.equal(stop.body.reason, reason, command);
  if (line) assert.equal((await frames())[0].line, line, command);
}

async function main() {
  await client.start();
  assert.ok((await client.initializeRequest()).body.supportsStepBack);
  await assert.rejects(ask("stackTrace"), /nothing has been launched/);
  await assert.rejects(ask("launch", { track: "gone.bin" }), /no such file/);
  await Promise.all([client.waitForEvent("initialized"), ask("launch", { track, engine: "scout", symbols: [source] })]);

  const lines = (breakpoints) => ask("setBreakpoints", { source: { path: source }, breakpoints });
  const set = (await lines([{ line: 10, hitCondition: "2" }, { line: 99 }])).breakpoints;
  assert.deepEqual(set.map((b) => [b.verified, b.line]), [[true, 11], [false, undefined]]);
  await move("configurationDone", "entry", 14);
  await move("stepIn", "step", 5);
  await move("next", "step", 7);
  await move("continue", "breakpoint", 11);
  assert.equal(await value("*count"), 1);
  assert.deepEqual((await frames()).slice(0, 2).map((f) => [f.source.path, f.line]), [[source, 11], [source, 7]]);
  await move("stepBack", "step", 7);
  await move("reverseContinue", "breakpoint", 11);
  assert.equal(await value("*0x70"), 0);
  await lines([]);
  await move("stepOut", "step", 8);
  await move("stepIn", "step", 8, { granularity: "instruction" });

  const { dataId } = await ask("dataBreakpointInfo", { name: "&70" });
  await ask("setDataBreakpoints", { breakpoints: [{ dataId, accessType: "write", condition: "*&70 == 3" }] });
  await move("continue", "data breakpoint", 12);
  await ask("setDataBreakpoints", { breakpoints: [] });

  // &70 is called "from" in scout.
  const code = (await ask("disassemble", { memoryReference: "0x53B4", instructionOffset: -2, instructionCount: 3 })).instructions;
  assert.deepEqual(code.map((i) => i.instruction), ["LDA #&00", "STA from", "JSR bump"]);
  await ask("setInstructionBreakpoints", { breakpoints: [{ instructionReference: "0x53B4", offset: 9 }] });
  await move("continue", "breakpoint", 9);

  await ask("writeMemory", { memoryReference: "0x0070", offset: 1, data: Buffer.from([9]).toString("base64") });
  assert.deepEqual([...Buffer.from((await ask("readMemory", { memoryReference: "0x0070", count: 2 })).data, "base64")], [3, 9]);
  assert.equal((await ask("readMemory", { memoryReference: "0xFFFF", count: 5 })).unreadableBytes, 4);
  const { variablesReference } = (await ask("scopes", { frameId: 1 })).scopes[0];
  await ask("setVariable", { variablesReference, name: "x", value: "&2A" });
  const registers = (await ask("variables", { variablesReference })).variables;
  assert.deepEqual(["a", "x"].map((name) => registers.find((r) => r.name == name).value), ["&03", "&2A"]);
  await assert.rejects(value("nonsense"), /is not a register/);
  await assert.rejects(ask("restartFrame", { frameId: 1 }), /not supported/);

  // Our own programs' source is served by reference.
  await move("stepIn", "step");
  const { sourceReference } = (await frames())[0].source;
  assert.match((await ask("source", { sourceReference })).content, /JSR CallTrackHook/);

  // A breakpoint can be set while it runs, and it can be paused.
  await move("evaluate", "step", 0, { expression: "set limit 0", context: "repl" });
  await ask("continue");
  await move("pause", "pause");
  await ask("continue");
  await move("setFunctionBreakpoints", "breakpoint", 0, { breakpoints: [{ name: "DrivingLoop" }] });
  await client.stop();
}

main().then(() => console.log("done"), (error) => { console.error(error); process.exit(1); });
