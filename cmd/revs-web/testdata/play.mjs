// Plays the page in Chromium: node play.mjs CHROMIUM URL DISC PICTURES-FOLDER
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";

const [executablePath, url, disc, pictures] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath, args: ["--enable-unsafe-swiftshader", "--disable-quic"] });
try {
  const page = await browser.newPage({ viewport: { width: 850, height: 600 } });
  page.setDefaultTimeout(60000); // which only bounds a failure
  const complaints = [], requests = [];
  page.on("pageerror", e => complaints.push(e.message));
  page.on("request", r => requests.push(r.url()));
  // There is no pad to plug in, so the page is given one that the test can move.
  await page.addInitScript(() => { navigator.getGamepads = () => window.pad ? [window.pad] : []; });

  const status = () => page.evaluate(() => new Promise(revs.status));
  const until = async (what, holds) => {
    for (const end = Date.now() + 60000; !holds(await status()); await page.waitForTimeout(30)) assert(Date.now() < end, "waiting for " + what);
  };
  const passes = async seconds => { const { seconds: from } = await status(); await until("time to pass", s => s.seconds > from + seconds); };
  const tap = async key => { await page.keyboard.down(key); await status(); await status(); await page.keyboard.up(key); await status(); await status(); };
  const titled = title => page.waitForFunction(t => document.title === t, title);
  const look = name => page.screenshot({ path: `${pictures}/${name}.png` });

  await page.goto(url);
  const choose = page.getByText("Choose your Revs disc image");
  await choose.waitFor();
  await status();
  await look("first");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), choose.click()]);
  await chooser.setFiles(disc);
  await titled("High Tor - Revs");

  // The browser has kept the game.
  await page.reload();
  await titled("High Tor - Revs");
  await page.keyboard.down("t");
  await until("the motor", s => s.running);
  await page.keyboard.up("t");
  await page.keyboard.down("s");
  await passes(1);
  await tap("q");
  await until("the car to move", s => s.gear === 1 && s.kph > 30);
  await tap("5");
  await tap("o");
  assert((await status()).smooth, "it starts in the smooth view");
  await look("driving");
  await tap("v");
  await look("original");
  await page.keyboard.up("s");
  await Promise.all([page.waitForEvent("download"), tap("c")]);

  await page.reload();
  await titled("High Tor - Revs");
  assert(!(await status()).smooth, "the view is remembered");
  await tap("v");
  await until("the smooth view", s => s.smooth);
  await tap("9");
  await until("the saved state", s => s.gear === 1);
  const [from, began] = [(await status()).seconds, Date.now()];
  await passes(10);
  console.log(`In play it kept ${(((await status()).seconds - from) / (Date.now() - began) * 1000).toFixed(2)} of real time.`);

  await page.evaluate(() => {
    window.pad = { id: "Pad", index: 0, connected: true, mapping: "standard", axes: [0.8, 0, 0, 0], buttons: Array.from({ length: 17 }, () => ({ pressed: false, value: 0 })) };
  });
  await until("the pad to steer", s => s.joystick && s.wheel > 0.05);

  // A real drop, as from a file manager.
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [new URL("../../../tracks/corvane.toml", import.meta.url).pathname], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) await session.send("Input.dispatchDragEvent", { type, x: 400, y: 300, data });
  await titled("Corvane - Revs");

  await page.getByText("Settings").click();
  await page.getByLabel("Settings").fill('version = 1\n[keys]\nstarter = "g"\n');
  await Promise.all([page.waitForEvent("load"), page.getByText("Save and restart").click()]);
  await titled("High Tor - Revs");
  await page.keyboard.down("g");
  await until("the motor, by another key", s => s.running);
  await page.keyboard.up("g");

  await tap("Escape");
  for (let i = 0; i < 3; i++) console.log(`Flat out it runs at ${(await page.evaluate(() => new Promise(revs.measure))).toFixed(1)} times real time.`);
  assert.deepEqual(complaints, []);
  assert.deepEqual(requests.filter(r => !r.includes(new URL(url).host)), [], "it asks nothing of any other host");
  assert(!readFileSync(`${pictures}/revs.wasm`).includes(readFileSync(disc).subarray(0x4000, 0x4040)), "it carries no game");
} finally {
  await browser.close();
}
