// Runs the steps in a JSON file against headless Chromium, and prints the named results as JSON.
// It talks over a pipe and resolves no host names, so it needs no port and no network.

import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";

const PATIENCE_MILLISECONDS = 60000;

const profile = fs.mkdtempSync(path.join(os.tmpdir(), "chromium-"));
const flags =
  `--headless --remote-debugging-pipe --use-angle=swiftshader --enable-unsafe-swiftshader
  --disable-quic --no-first-run --disable-background-networking --disable-component-update
  --disable-sync`.split(/\s+/);
flags.push("--host-resolver-rules=MAP * ~NOTFOUND", `--user-data-dir=${profile}`);
if (process.getuid?.() === 0) flags.push("--no-sandbox"); // Chromium refuses to start otherwise

// Chromium puts a socket in TMPDIR, and a long path does not fit into a socket's address.
const browser = spawn(process.env.CHROMIUM ?? "chromium", flags, {
  stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
  env: { ...process.env, TMPDIR: "/tmp" },
});
const children = [browser];
const results = { problems: [], requests: [] };
const waiting = new Map();
let lastId = 0,
  unread = "",
  sessionId;

function send(method, params = {}) {
  browser.stdio[3].write(`${JSON.stringify({ id: ++lastId, method, params, sessionId })}\0`);
  return new Promise((resolve, reject) => waiting.set(lastId, { resolve, reject }));
}

function receive({ id, error, result, method, params }) {
  if (id && error) waiting.get(id).reject(Error(error.message));
  else if (id) waiting.get(id).resolve(result);
  else if (method === "Network.requestWillBeSent") results.requests.push(params.request.url);
  else if (method === "Runtime.exceptionThrown") results.problems.push(JSON.stringify(params));
  else if (method === "Log.entryAdded" && params.entry.level === "error") {
    results.problems.push(params.entry.text);
  }
}

async function evaluate(expression) {
  const options = { expression, returnByValue: true, awaitPromise: true };
  const { result, exceptionDetails } = await send("Runtime.evaluate", options);
  if (exceptionDetails) throw Error(`${expression}: ${result.description}`);
  return result.value;
}

async function until(what, holds) {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  while (!(await holds().catch(() => false))) {
    if (Date.now() > deadline) throw Error(`gave up waiting for ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

const settle = () =>
  evaluate("new Promise((r) => requestAnimationFrame(() => requestAnimationFrame(r)))");
const mouse = (type, [x, y], more) => send("Input.dispatchMouseEvent", { type, x, y, ...more });
const LEFT = { button: "left", buttons: 1, clickCount: 1 };

const STEPS = {
  async open(file) {
    await until(file, async () => fs.existsSync(file));
    await send("Page.navigate", { url: pathToFileURL(file).href });
    await STEPS.wait("document.readyState === 'complete' && location.protocol === 'file:'");
  },
  read: evaluate,
  async wait(expression) {
    await until(expression, async () => (await evaluate(expression)) && (await settle(), true));
  },
  async point(place) {
    await mouse("mouseMoved", place);
    await settle();
    return evaluate("document.getElementById('picked').textContent");
  },
  async drag([from, to]) {
    await mouse("mousePressed", from, LEFT);
    await mouse("mouseMoved", to, LEFT);
    await mouse("mouseReleased", to, { ...LEFT, buttons: 0 });
    await settle();
  },
  async scroll(deltaY) {
    await mouse("mouseWheel", [10, 100], { deltaX: 0, deltaY });
    await settle();
  },
  // The element with this id, at a fraction of its width.
  async click([id, fraction = 0.5]) {
    const box = await evaluate(`document.getElementById("${id}").getBoundingClientRect().toJSON()`);
    const place = [box.x + fraction * box.width, box.y + box.height / 2];
    await STEPS.drag([place, place]);
  },
  async screenshot(file) {
    fs.writeFileSync(file, (await send("Page.captureScreenshot")).data, "base64");
  },
  write: ([file, text]) => fs.writeFileSync(file, text),
  start: ([program, ...words]) => void children.push(spawn(program, words, { stdio: "ignore" })),
};

async function run() {
  const { targetId } = await send("Target.createTarget", { url: "about:blank" });
  ({ sessionId } = await send("Target.attachToTarget", { targetId, flatten: true }));
  for (const domain of ["Runtime", "Log", "Network"]) await send(`${domain}.enable`);
  const screen = { width: 800, height: 600, deviceScaleFactor: 1, mobile: false };
  await send("Emulation.setDeviceMetricsOverride", screen);
  for (const [step, argument, name] of JSON.parse(fs.readFileSync(process.argv[2], "utf8"))) {
    const result = await STEPS[step](argument);
    if (name) results[name] = result;
  }
  console.log(JSON.stringify(results));
}

function finish(error) {
  if (error) console.error(error.message, results.problems);
  process.exitCode = error ? 1 : 0;
  browser.removeAllListeners("exit");
  for (const child of children) child.kill();
}

browser.on("error", finish);
browser.on("exit", () => finish(Error("Chromium stopped")));
browser.stdio[3].on("error", () => {}); // reported as the browser's error or exit
browser.stdio[4].setEncoding("utf8").on("data", (text) => {
  const messages = (unread + text).split("\0");
  unread = messages.pop();
  messages.forEach((message) => receive(JSON.parse(message)));
});
// Chromium's helpers outlive it for a moment, and may put back a file that was just removed.
function removeProfile(tries) {
  fs.rm(profile, { recursive: true, force: true }, (error) => {
    if (error && tries > 0) setTimeout(removeProfile, 100, tries - 1);
  });
}

process.once("beforeExit", () => removeProfile(50));
run().then(finish, finish);
