/** The page's one Python: started when first wanted, and again after it has had to be ended. */

import { download } from "./files.js";

export const MOST_MB = 25;
const START_MS = 180_000;
// The checker stops a loop of Python after five seconds. This is for what it cannot interrupt.
const CHECK_MS = 20_000;

/**
 * What tools/site/checking.py says. The verdict and the answer are Markdown.
 * @typedef {object} Verdict
 * @property {boolean} passed
 * @property {boolean} attempted
 * @property {string} verdict
 * @property {string} [answer]
 * @property {string} [picture] SVG
 * @property {string} [printed]
 */

/** @typedef {{name: string, text: string, variable: string}} Attempt */

/** @type {Verdict} */
const ENDED = {
  passed: false,
  attempted: true,
  verdict:
    "**✗ Not yet.** Your code did not finish, so it was stopped. No harm is done.\n\n" +
    "Hint: Look for a loop that never ends, or a huge number or array. Then check again.",
};

/** It fires "progress", whose detail is a few words and the share of the loading that is done. */
export const loading = new EventTarget();

/** @type {ReturnType<typeof download> | undefined} */
let downloaded;
/** @type {Promise<Worker> | undefined} */
let running;
/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/** @param {[string, number]} detail */
const report = (...detail) => loading.dispatchEvent(new CustomEvent("progress", { detail }));

/**
 * Send a message and wait for its reply. A worker that fails, or takes too long, is ended.
 * @param {Worker} worker
 * @param {object} message
 * @param {number} patience in milliseconds
 * @returns {Promise<any>}
 */
async function ask(worker, message, patience) {
  let timer = 0;
  try {
    return await new Promise((resolve, reject) => {
      timer = setTimeout(reject, patience, new Error("Python did not answer."));
      worker.onerror = (event) => (event.preventDefault(), reject(new Error(event.message)));
      worker.onmessage = ({ data }) =>
        "error" in data ? reject(new Error(data.error)) : resolve(data.result);
      worker.postMessage(message);
    });
  } catch (error) {
    worker.terminate();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

async function launch() {
  let shown = 0;
  report("Loading Python…", 0);
  downloaded ??= download((bytes) => {
    if (bytes < (shown + 1) * 1e6) return;
    shown = Math.floor(bytes / 1e6);
    report(`Loading Python… ${shown} MB`, 0.7 * Math.min(1, shown / MOST_MB));
  });
  const parts = await downloaded;
  report("Starting Python…", 0.8);
  const scripts = SETTINGS.scripts.flatMap((name) => [parts.files[name], "\n;"]);
  const program = new Blob([...scripts, SETTINGS.worker], { type: "text/javascript" });
  const worker = new Worker(URL.createObjectURL(program));
  await ask(worker, parts, START_MS);
  report("Checking…", 1);
  return worker;
}

/** Have Python ready. If that fails, the next call tries afresh. */
export function start() {
  return (running ??= launch().catch((error) => {
    running = downloaded = undefined;
    throw error;
  }));
}

/**
 * Check an attempt when its turn comes. This fails only if Python cannot be loaded.
 * @param {() => Attempt | null} attempt gives null if it is no longer wanted by then
 * @returns {Promise<Verdict | null>}
 */
export function check(attempt) {
  const verdict = queue.then(async () => {
    const worker = await start();
    const message = attempt();
    try {
      return message && (await ask(worker, message, CHECK_MS));
    } catch {
      running = undefined;
      return ENDED;
    }
  });
  queue = verdict.catch(() => {});
  return verdict;
}
