// This script loads revs.wasm, and does for it whatever needs the browser's own interface.
"use strict";

const storagePrefix = "revs/1/"; // The number is the version of what is kept.
const settingsFile = "settings.toml";
const largestFile = 64 << 20;

const element = id => document.getElementById(id);

// attempt returns the result of work, or a fallback if it throws, as storage does when it is turned off.
function attempt(work, fallback) {
  try {
    return work();
  } catch {
    return fallback;
  }
}

function showNotice(text) {
  element("note").textContent = text;
  element("progress").hidden = true;
  element("notice").hidden = false;
}

function showGame() {
  element("notice").hidden = true;
  document.querySelector("canvas")?.focus();
}

// The program calls these functions, and adds open, status, editing and measure.
var revs = {
  link: location.hash.startsWith("#track=") ? location.hash : "",
  keys() {
    const keys = attempt(() => Object.keys(localStorage), []);
    return keys.filter(key => key.startsWith(storagePrefix)).map(key => key.slice(storagePrefix.length));
  },
  read: name => attempt(() => localStorage.getItem(storagePrefix + name), null),
  write: (name, text) => attempt(() => {
    localStorage.setItem(storagePrefix + name, text);
    return true;
  }, false),
  remove: name => attempt(() => localStorage.removeItem(storagePrefix + name)),
  download(name, bytes) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  },
  async copy(text, done) {
    try {
      await navigator.clipboard.writeText(text); // A page that is not served securely has no clipboard.
      done(true);
    } catch {
      done(false);
    }
  },
  chooseFile() {
    try {
      element("file").showPicker();
    } catch {
      chooseFileOnNextGesture();
    }
  },
  ready: showGame,
  failed: why => showNotice("Revs could not run: " + why),
};

// A browser opens its file chooser only just after a click, a key or the end of a touch. A pad's button
// does not count, and nor does a finger that is still down.
function chooseFileOnNextGesture() {
  showNotice("Tap, click or press a key to choose a file.");
  const waiting = new AbortController();
  const choose = () => {
    waiting.abort();
    showGame();
    element("file").click();
  };
  for (const type of ["touchend", "click", "keyup"]) {
    addEventListener(type, choose, { capture: true, signal: waiting.signal });
  }
}

element("file").onchange = async () => {
  const [file] = element("file").files;
  if (file) {
    // One byte over the limit lets the program say that the file is too large.
    const content = await file.slice(0, largestFile + 1).arrayBuffer();
    revs.open(file.name, new Uint8Array(content));
  }
  element("file").value = "";
  showGame();
};

// ebiten does not listen for a touch that the system takes away, and would keep its control held.
addEventListener("touchcancel", event => {
  const end = new Event("touchend");
  end.targetTouches = event.targetTouches;
  event.target.dispatchEvent(end);
});

// showSettings shows the settings' text in place of the game. It does not need the program, so it works
// however damaged the settings are.
function showSettings() {
  const stored = revs.read(settingsFile) ?? "";
  const decode = () => new TextDecoder().decode(Uint8Array.from(atob(stored), c => c.charCodeAt(0)));
  const play = () => { location.hash = ""; };
  if (stored) {
    element("text").value = attempt(decode, stored);
  }
  element("cancel").onclick = play;
  element("save").onclick = () => {
    const text = element("text").value;
    const bytes = new TextEncoder().encode(text.trim() ? text : element("text").defaultValue);
    const encoded = btoa(Array.from(bytes, b => String.fromCharCode(b)).join(""));
    if (revs.write(settingsFile, encoded)) {
      play();
    } else {
      element("save").textContent = "The browser would not keep it";
    }
  };
  element("notice").hidden = true;
  element("settings").hidden = false;
}

// showProgress counts a response's bytes as they arrive, after any decompression.
async function showProgress(response) {
  const megabytes = bytes => (bytes / 1e6).toFixed(1);
  const bar = element("progress");
  const reader = response.body.getReader();
  let received = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    received += chunk.value.length;
    bar.value = received;
    element("note").textContent = `Loading… ${megabytes(received)} of ${megabytes(bar.max)} MB`;
  }
  element("note").textContent = "Starting…";
}

// fetchFile returns the response for one of the page's files, or null if the server does not have it.
async function fetchFile(name) {
  const response = await fetch(name);
  // Some servers answer with a page for a file that they do not have.
  const isPage = response.headers.get("content-type")?.includes("html");
  return response.ok && !isPage ? response : null;
}

// loadProgram returns an instance of the program. A browser compiles a program while it arrives only if
// the server has named its type.
async function loadProgram(imports) {
  const response = await fetchFile("revs.wasm");
  if (!response) {
    throw new Error("revs.wasm is missing.");
  }
  const counting = showProgress(response.clone());
  const compiling = response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.instantiateStreaming(response, imports)
    : response.arrayBuffer().then(bytes => WebAssembly.instantiate(bytes, imports));
  await Promise.allSettled([counting, compiling]); // The count must not overwrite the message of a failure.
  return (await compiling).instance;
}

async function startGame() {
  if (location.protocol === "file:") {
    throw new Error("put this folder on a web server; a browser will not load it from a disk.");
  }
  const go = new Go();
  const [instance, track] = await Promise.all([loadProgram(go.importObject), fetchFile("track.bin").catch(() => null)]);
  if (track) {
    revs.track = new Uint8Array(await track.arrayBuffer());
  }
  await go.run(instance);
}

addEventListener("hashchange", () => location.reload());
if (location.hash === "#settings") {
  showSettings();
} else {
  startGame().catch(error => revs.failed(error.message));
}
