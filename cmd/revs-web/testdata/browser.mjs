// What the scripts share. Each is run as: node SCRIPT CHROMIUM URL DISC PAGE-FOLDER
import { once } from "node:events";
import { createServer } from "node:http";
import { chromium } from "playwright-core";

const executablePath = process.argv[2];
export const [url, disc, folder] = process.argv.slice(3);

// launch starts a Chromium that can reach nothing but this machine's loopback address.
export const launch = () => chromium.launch({
  executablePath,
  args: [
    "--enable-unsafe-swiftshader",
    "--disable-quic",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ],
});

// serve starts a loopback server, and returns its address and a function that stops it.
export async function serve(answer) {
  const server = createServer(answer).listen(0, "127.0.0.1").unref();
  await once(server, "listening");
  return { address: `http://127.0.0.1:${server.address().port}`, stop: () => server.close() };
}

// started waits until the program is running.
export const started = page => page.locator("#notice").waitFor({ state: "hidden" });

// frame waits for the program's next frame.
export const frame = page => page.evaluate(() => new Promise(revs.status));

// tapKey presses a key and lets it go, slowly enough for the program to see both.
export async function tapKey(page, key) {
  await page.keyboard.down(key);
  await frame(page);
  await frame(page);
  await page.keyboard.up(key);
  await frame(page);
  await frame(page);
}
