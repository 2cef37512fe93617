// Draws a circuit in the page, drives it, tests it and shares it, and then opens the link as a friend would.
import assert from "node:assert/strict";
import { disc, folder as pictures, frame, launch, started, tapKey, url } from "./browser.mjs";

const browser = await launch();
try {
  const context = await browser.newContext({
    viewport: { width: 960, height: 624 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  const page = await context.newPage();
  page.setDefaultTimeout(60000); // which only bounds a failure
  const logged = [];
  page.on("pageerror", error => assert.fail(error));
  page.on("console", message => logged.push(message.text()));

  const tap = async (...keys) => {
    for (const key of keys) {
      await tapKey(page, key);
    }
  };
  const until = async (what, holds) => {
    const end = Date.now() + 60000;
    while (!await holds()) {
      assert(Date.now() < end, "waiting for " + what);
      await frame(page);
    }
  };
  const editing = () => page.evaluate(() => new Promise(revs.editing));
  const kept = folder => page.evaluate(f => revs.keys().filter(name => name.startsWith(f)), folder);
  const titled = words => page.waitForFunction(w => document.title.includes(w), words);
  const look = name => page.screenshot({ path: `${pictures}/edit-${name}.png` });
  const moreTracks = () => tap("ArrowLeft", "ArrowLeft", "ArrowLeft", "Enter");

  await page.goto(url);
  await started(page);
  await moreTracks();
  await tap("ArrowDown", "ArrowDown", "Enter"); // Draw a circuit
  await titled("Revs editor");
  const steps = 40;
  for (let i = 0; i <= steps; i++) {
    const angle = 2 * Math.PI * i / steps, reach = 1 + 0.2 * Math.sin(3 * angle);
    await page.mouse.move(340 + 200 * reach * Math.cos(angle), 290 + 130 * reach * Math.sin(angle));
    await frame(page);
    if (i === 0) {
      await page.mouse.down();
      await frame(page);
    }
  }
  await page.mouse.up();
  await until("a draft", async () => (await kept("drafts/")).length === 1);
  const { source } = await editing();
  await look("drawn");

  // The work outlives the page.
  await page.reload();
  await started(page);
  await moreTracks();
  await tap("End");
  await look("more");
  await tap("Enter");
  assert.equal((await editing()).source, source);

  await page.locator("#file").setInputFiles(disc);
  await until("the game", async () => (await kept("game/")).length > 0);
  await tap("d", "Enter"); // New to Revs
  await until("a car", async () => (await frame(page)).onTrack);
  await look("driving");
  await tap("e");
  assert((await editing()).inFront);

  await tap("t"); // The page must still answer while a test runs.
  await page.keyboard.down("Control");
  await tap("s");
  await page.keyboard.up("Control");
  await until("the save", async () => (await kept("designs/")).length === 1);
  assert.deepEqual(await kept("drafts/"), []);
  await look("testing");

  await tap("Escape", "ArrowRight", "ArrowRight", "Enter"); // Share
  await tap("ArrowRight", "ArrowRight", "Enter"); // Link
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await until("the link", async () => (await clipboard()).includes("#track=1."));
  const link = await clipboard();
  await look("shared");

  // A friend has no circuits of their own.
  await page.evaluate(() => revs.keys().filter(name => name.startsWith("designs/")).forEach(revs.remove));
  await page.goto("about:blank");
  await page.goto(link);
  await started(page);
  await until("the friend's car", async () => (await frame(page)).onTrack);
  await tap("Escape", ...Array(5).fill("ArrowDown"), "Enter"); // Edit this track
  assert.equal((await editing()).source, source);

  await page.goto("about:blank");
  await page.goto(link.slice(0, -9));
  await started(page);
  await until("a message", () => logged.some(text => text.includes("cut short")));
  await look("damaged");
  console.log(`The link has ${link.length} characters.`);
} finally {
  await browser.close();
}
