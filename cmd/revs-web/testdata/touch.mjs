// Plays the page on a phone, from having no game to driving, with nothing but fingers.
import assert from "node:assert/strict";
import { disc, folder, frame, launch, started, url } from "./browser.mjs";

const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 390, height: 750 }, hasTouch: true, isMobile: true });
  page.setDefaultTimeout(120000); // which only bounds a failure
  const session = await page.context().newCDPSession(page);
  const frames = async () => {
    await frame(page);
    await frame(page);
  };
  // hold puts fingers on some places, each of which is [x, y]. With no places it lifts them all.
  const hold = async (...places) => {
    const touchPoints = places.map(([x, y], id) => ({ x, y, id }));
    await session.send("Input.dispatchTouchEvent", { type: places.length ? "touchStart" : "touchEnd", touchPoints });
    await frames();
  };
  // tap is over at once, so it may begin and end between two frames.
  const tap = async (x, y) => {
    await page.touchscreen.tap(x, y);
    await frames();
    await frames();
  };
  const until = async (what, holds) => {
    const end = Date.now() + 120000;
    while (!holds(await frame(page))) {
      assert(Date.now() < end, "waiting for " + what);
    }
  };
  const look = name => page.screenshot({ path: `${folder}/phone-${name}.png` });

  await page.goto(url);
  await started(page);
  await frames();
  await look("no-game");
  await tap(70, 668); // Get the game
  await look("get");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), tap(150, 180)]);
  await chooser.setFiles(disc);
  await page.waitForFunction(() => revs.keys().some(name => name.startsWith("game/")));
  await frames();
  await tap(150, 140); // I am new to Revs
  await look("picker");

  page.once("dialog", dialog => dialog.accept("silver"));
  await tap(300, 30); // Search
  await tap(70, 618); // Practice
  await page.waitForFunction(() => document.title === "Silverstone - Revs");
  const go = [340, 660], left = [50, 660];
  await hold(go);
  await until("the car to drive off", s => s.kph > 40);
  await look("driving");
  await hold(go, left);
  await until("it to steer", s => s.wheel < -0.002);
  await hold();

  await page.setViewportSize({ width: 750, height: 390 });
  await frames();
  await look("sideways");
  await page.setViewportSize({ width: 390, height: 750 });
  await frames();

  await tap(50, 530); // Menu
  await tap(150, 213); // Choose a track
  await tap(195, 618); // Quick race
  const began = Date.now();
  await tap(150, 80); // Start the race
  await until("the grid", s => s.racing);
  console.log(`It was on the grid in ${((Date.now() - began) / 1000).toFixed(1)} s.`);
  await look("grid");
} finally {
  await browser.close();
}
