// Downloads the game in the page. A loopback server stands in for GitHub.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { disc, folder, frame, launch, serve, started, tapKey, url } from "./browser.mjs";

const requests = [];
let answer;
const github = await serve((request, response) => {
  requests.push(request.url);
  response.setHeader("Access-Control-Allow-Origin", "*");
  answer(response, readFileSync(join(dirname(disc), basename(request.url))));
});
const stopped = await serve();
stopped.stop();

const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 640, height: 480 } });
  page.setDefaultTimeout(120000); // which only bounds a failure
  await page.addInitScript(address => {
    const realFetch = fetch;
    window.standIn = address;
    window.fetch = (to, options) => realFetch(to.replace("https://raw.githubusercontent.com", standIn), options);
  }, github.address);
  const keptFiles = () => page.evaluate(() => revs.keys().filter(name => name.startsWith("game/")).length);
  const download = () => tapKey(page, "d");
  const fails = async cause => {
    await Promise.all([page.waitForEvent("console", message => message.text().includes(cause)), download()]);
    assert.equal(await keptFiles(), 0, cause);
  };

  await page.goto(url);
  await started(page);
  await frame(page);
  assert.deepEqual(requests, [], "nothing is fetched unasked");

  answer = (response, file) => response.end(file.fill(0xEA, 5000, 5001));
  await fails("its SHA-256 is");
  await page.screenshot({ path: `${folder}/wrong-download.png` });
  answer = response => response.writeHead(404).end();
  await fails("the server answered 404");
  answer = response => response.end(Buffer.alloc(5 << 20));
  await fails("larger than the limit");
  await page.evaluate(address => { standIn = address; }, stopped.address);
  await fails("the connection failed");

  await page.evaluate(address => { standIn = address; }, github.address);
  answer = (response, file) => response.end(file);
  requests.length = 0;
  await download();
  await page.waitForFunction(() => revs.keys().filter(name => name.startsWith("game/")).length === 8);
  await tapKey(page, "Enter"); // I am new to Revs
  await tapKey(page, "Enter");
  await page.waitForFunction(() => document.title === "High Tor - Revs");
  assert.equal(await keptFiles(), 8, "both engines and six tracks are kept");
  assert.deepEqual(requests.map(path => basename(path)), ["revs-acornsoft.ssd", "revs-plus.ssd"]);
  assert.match(requests[0], /^\/markmoxon\/revs-source-code-bbc-micro\/[0-9a-f]{40}\//, "the commit is pinned");
} finally {
  await browser.close();
}
