// Runs a job from crosscheck_test.go in jsbeeb: JSON in on standard input, JSON
// out on standard output. The argument is the folder of jsbeeb's npm package.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const job = JSON.parse(readFileSync(0, "utf8"));
const bytes = (base64) => Buffer.from(base64, "base64");
const sha256 = (data) => createHash("sha256").update(data).digest("hex");

process.chdir(process.argv[2]); // jsbeeb finds its ROMs from here
console.log = () => {};
const load = (name) => import(pathToFileURL(`src/${name}.js`));
const { fake6502 } = await load("fake6502");
const { findModel } = await load("models");
const { Video } = await load("video");
const { discFor } = await load("fdc");

const RAM_SIZE = 0x8000;
const ROM_SIZE = 0x4000;
const STRIDE = 1024;
const result = { arrivals: [], fields: [], picture: null, seconds: 0 };
const pixels = new Uint32Array(STRIDE * 768);
let cpu;
const now = () => cpu.cycleSeconds * 2_000_000 + cpu.currentCycles;

// Returns a rectangle of the picture as a byte a pixel, with red in bit 0.
// A pixel at the edge of a mode 7 character may be a blend, given as 8.
function crop({ x, y, width, height }) {
  const out = new Uint8Array(width * height);
  for (let row = 0, i = 0; row < height; row++) {
    for (let at = (y + row) * STRIDE + x, end = at + width; at < end; at++) {
      const p = pixels[at];
      const plain = ((p >> 7) & 0x010101) * 0xf0 === (p & 0xf0f0f0); // jsbeeb's mode 7 peaks at 240.
      out[i++] = plain ? ((p >> 7) & 1) | ((p >> 14) & 2) | ((p >> 21) & 4) : 8;
    }
  }
  return out;
}

function paint() {
  if (!cpu || !job.view || now() < job.watchFrom) return;
  result.picture = crop(job.view);
  result.fields.push(sha256(result.picture));
}

const video = new Video(false, pixels, paint);
cpu = fake6502(findModel("B-DFS1.2"), { video });
await cpu.initialise();
if (job.disc) {
  cpu.fdc.loadDisc(0, discFor(cpu.fdc, "disc.ssd", new Uint8Array(bytes(job.disc))));
} else {
  // Start as revs does: RAM clear, and one sideways ROM in slot 15.
  cpu.ramRomOs.fill(0, 0, RAM_SIZE);
  cpu.ramRomOs.fill(0xff, cpu.romOffset, cpu.romOffset + 16 * ROM_SIZE);
  cpu.ramRomOs.set(bytes(job.language), cpu.romOffset + 15 * ROM_SIZE);
  cpu.ramRomOs.set(bytes(job.os), cpu.osOffset);
  cpu.pc = cpu.readmem(0xfffc) | (cpu.readmem(0xfffd) << 8);
}
if (job.loop) {
  cpu.debugInstruction.add((pc) => {
    if (pc === job.loop) {
      const { a, x, y, s } = cpu;
      const ram = sha256(cpu.ramRomOs.subarray(0, RAM_SIZE));
      result.arrivals.push({ cycle: now(), a, x, y, s, p: cpu.p.asByte() & 0xcf, ram });
    }
    return false;
  });
}

function runTo(cycle) {
  while (now() < cycle) {
    cpu.targetCycles = cpu.currentCycles;
    cpu.execute(Math.min(cycle - now(), 100_000));
  }
}

for (const event of job.events) {
  runTo(event.cycle);
  for (const { addr, data } of event.loads ?? []) cpu.ramRomOs.set(bytes(data), addr);
  if (event.jump) {
    [cpu.pc, cpu.a, cpu.x, cpu.y] = [event.jump, 0, 0, 0];
    cpu.p.setFromByte(0);
  } else {
    const place = [event.key & 15, event.key >> 4];
    if (event.down) cpu.sysvia.keyDownRaw(place);
    else cpu.sysvia.keyUpRaw(place);
  }
}
const started = performance.now();
runTo(job.end);
result.seconds = (performance.now() - started) / 1000;
result.picture &&= Buffer.from(result.picture).toString("base64");
result.ram = Buffer.from(cpu.ramRomOs.subarray(0, RAM_SIZE)).toString("base64");
process.stdout.write(JSON.stringify(result));
