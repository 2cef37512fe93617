// Plays the page in Chromium, with a keyboard and a pad.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { disc, folder as pictures, frame, launch, started, tapKey, url } from "./browser.mjs";

const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 850, height: 600 } });
  page.setDefaultTimeout(60000); // which only bounds a failure
  const complaints = [], requests = [];
  page.on("pageerror", e => complaints.push(e.message));
  page.on("request", r => requests.push(r.url()));
  // There is no pad to plug in, so the page is given one that the test can move.
  await page.addInitScript(() => { navigator.getGamepads = () => window.pad ? [window.pad] : []; });

  const status = () => frame(page);
  const tap = key => tapKey(page, key);
  const until = async (what, holds) => {
    const end = Date.now() + 60000;
    while (!holds(await status())) {
      assert(Date.now() < end, "waiting for " + what);
      await page.waitForTimeout(30);
    }
  };
  const passes = async seconds => {
    const { seconds: from } = await status();
    await until("time to pass", s => s.seconds > from + seconds);
  };
  const titled = title => page.waitForFunction(t => document.title === t, title);
  const look = name => page.screenshot({ path: `${pictures}/${name}.png` });

  await page.goto(url);
  await started(page);
  await status();
  await look("first");
  await tap("Enter"); // Get the game
  await tap("ArrowDown");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), tap("Enter")]);
  await chooser.setFiles(disc);
  await page.waitForFunction(() => revs.keys().some(name => name.startsWith("game/")));
  await look("question");
  for (const key of ["ArrowDown", "Enter", "Enter"]) { // As in 1985, and then practice
    await tap(key);
  }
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
  const pace = ((await status()).seconds - from) / (Date.now() - began) * 1000;
  console.log(`In play it kept ${pace.toFixed(2)} of real time.`);

  await page.evaluate(() => {
    const buttons = Array.from({ length: 17 }, () => ({ pressed: false, value: 0 }));
    window.pad = { id: "Pad", index: 0, connected: true, mapping: "standard", axes: [0.8, 0, 0, 0], buttons };
  });
  await until("the pad to steer", s => s.joystick && s.wheel > 0.05);

  // A real drop, as from a file manager.
  const session = await page.context().newCDPSession(page);
  const drop = async file => {
    const data = { items: [], files: [file], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await session.send("Input.dispatchDragEvent", { type, x: 400, y: 300, data });
    }
  };
  await drop(new URL("../../../tracks/corvane.toml", import.meta.url).pathname);
  await titled("Corvane - Revs");

  // A centre line is imported.
  const point = (_, i) => `${400 * Math.cos(i * Math.PI / 50)},${200 * Math.sin(i * Math.PI / 50)}\n`;
  writeFileSync(`${pictures}/Oval.csv`, "x,y\n" + Array.from({ length: 100 }, point).join(""));
  await drop(`${pictures}/Oval.csv`);
  await titled("Oval - Revs");

  await page.goto(url + "/#settings");
  await page.getByLabel("Settings").fill('version = 1\n[aids]\nasked = true\n[keys]\nstarter = "g"\n');
  await Promise.all([page.waitForEvent("load"), page.getByText("Save and play").click()]);
  await titled("High Tor - Revs");
  await page.keyboard.down("g");
  await until("the motor, by another key", s => s.running);
  await page.keyboard.up("g");

  await tap("Escape");
  for (let i = 0; i < 3; i++) {
    const speed = await page.evaluate(() => new Promise(revs.measure));
    console.log(`Flat out it runs at ${speed.toFixed(1)} times real time.`);
  }
  assert.deepEqual(complaints, []);
  assert.deepEqual(requests.filter(r => !r.includes(new URL(url).host)), [], "it asks nothing of any other host");
  const partOfGame = readFileSync(disc).subarray(0x4000, 0x4040);
  assert(!readFileSync(`${pictures}/revs.wasm`).includes(partOfGame), "it carries no game");
} finally {
  await browser.close();
}
