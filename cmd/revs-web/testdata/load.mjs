// Loads the page as a phone would, from servers of several kinds.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { folder, frame, launch, serve, started } from "./browser.mjs";

const program = readFileSync(join(folder, "revs.wasm"));
const compressed = gzipSync(program);
console.log(`The program is ${program.length} bytes, and ${compressed.length} compressed.`);

let sendProgram;
const server = await serve((request, response) => {
  const name = basename(request.url) || "index.html";
  if (name === "revs.wasm") {
    sendProgram(response);
  } else if (existsSync(join(folder, name))) {
    response.end(readFileSync(join(folder, name)));
  } else {
    response.writeHead(404).end();
  }
});

const browser = await launch();
try {
  const upright = { width: 390, height: 750 };
  const page = await browser.newPage({ viewport: upright, isMobile: true, hasTouch: true });
  page.setDefaultTimeout(120000); // which only bounds a failure
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  await page.addInitScript(() => {
    const instantiateStreaming = WebAssembly.instantiateStreaming;
    window.streamed = false;
    WebAssembly.instantiateStreaming = (...args) => {
      streamed = true;
      return instantiateStreaming(...args);
    };
  });

  sendProgram = response => response.writeHead(404).end();
  await page.goto(server.address);
  await page.getByText("revs.wasm is missing").waitFor();

  // This server does not know the program's type.
  sendProgram = response => response.end(program);
  await page.reload();
  await started(page);
  assert(!await page.evaluate(() => streamed));

  // This server compresses the program, and stalls half way.
  let finish;
  sendProgram = response => {
    const half = compressed.length >> 1;
    const headers = { "Content-Type": "application/wasm", "Content-Encoding": "gzip" };
    response.writeHead(200, { ...headers, "Content-Length": compressed.length });
    response.write(compressed.subarray(0, half));
    finish = () => response.end(compressed.subarray(half));
  };
  await page.reload();
  await page.waitForFunction(least => document.querySelector("progress").value > least, compressed.length);
  await page.getByText(`of ${(program.length / 1e6).toFixed(1)} MB`).waitFor();
  assert(await page.evaluate(() => streamed && document.querySelector("progress").position < 0.9));
  await page.screenshot({ path: `${folder}/loading.png` });
  finish();
  await started(page);

  for (const size of [{ width: upright.height, height: upright.width }, upright]) {
    await page.setViewportSize(size);
    await frame(page);
    await touch("touchStart", { x: 180, y: 20, id: 0 }, { x: 200, y: 20, id: 1 });
    await touch("touchMove", { x: 100, y: 5, id: 0 }, { x: 300, y: 5, id: 1 });
    await touch("touchEnd");
    assert.deepEqual(await page.locator("canvas").boundingBox(), { x: 0, y: 0, ...size }, "the game fills the screen");
    const view = await page.evaluate(() => [visualViewport.scale, document.documentElement.scrollHeight]);
    assert.deepEqual(view, [1, size.height], "it neither zooms nor scrolls");
    await page.screenshot({ path: `${folder}/phone-${size.width}.png` });
  }

  // Playwright's own calls count as gestures, so this asks for a file directly, once the last has expired.
  const run = async expression => (await session.send("Runtime.evaluate", { expression })).result.value;
  const chooser = page.waitForEvent("filechooser");
  while (await run("navigator.userActivation.isActive")) {
    await new Promise(resolve => setTimeout(resolve, 200));
  }
  await run("revs.chooseFile()");
  assert.match(await run("document.body.innerText"), /to choose a file/);
  await touch("touchStart", { x: 200, y: 300 });
  await touch("touchEnd");
  await chooser;

  // Damaged settings are reported, and can be mended.
  await page.evaluate(() => revs.write("settings.toml", btoa("version = = 1")));
  sendProgram = response => response.end(program);
  await Promise.all([page.waitForEvent("console", message => message.text().includes("#settings")), page.reload()]);
  await page.goto(server.address + "/#settings");
  await page.getByText("Save and play").waitFor();
  assert.equal(await page.getByLabel("Settings").inputValue(), "version = = 1");
  await page.screenshot({ path: `${folder}/settings.png` });
  await page.getByLabel("Settings").fill("");
  const warnings = [];
  page.on("console", message => warnings.push(message.text()));
  await Promise.all([page.waitForEvent("load"), page.getByText("Save and play").tap()]);
  await started(page);
  assert.deepEqual(warnings.filter(text => text.includes("#settings")), [], "no text means the defaults");
} finally {
  await browser.close();
}
