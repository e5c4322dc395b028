/** Get the files that Python is made of. */

const STALLED_MS = 30_000;
const here = /** @type {HTMLScriptElement} */ (document.currentScript).src;
const pyodide = new URL(SETTINGS.pyodide, here);

/** The other site that Python comes from, if it is not part of this one. */
export const outsideHost = pyodide.host === location.host ? "" : pyodide.host;

/**
 * Under file:// a page may read no file but a script, so the build wraps each file in one.
 * @param {URL} url
 * @returns {Promise<string>} a data: address
 */
function unwrap(url) {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = Object.assign(new URL(url), { pathname: `${url.pathname}.js` }).href;
    script.onload = () => resolve(script.dataset.url ?? "");
    script.onerror = () => reject(new Error(`${script.src} is missing.`));
    document.head.append(script);
    script.remove();
  });
}

/**
 * @param {(bytes: number) => void} onProgress told how much has arrived in all
 * @returns {Promise<{files: Record<string, Blob>, checkers: Blob}>}
 */
export async function download(onProgress) {
  const stop = new AbortController();
  let [bytes, timer] = [0, 0];

  // A network that filters often gives no reply at all.
  function stillAlive() {
    clearTimeout(timer);
    timer = setTimeout(() => stop.abort(), STALLED_MS);
  }

  /** @param {URL} url */
  async function read(url) {
    const address = url.protocol === "file:" ? await unwrap(url) : url;
    const response = await fetch(address, { signal: stop.signal, referrerPolicy: "no-referrer" });
    if (!response.ok || !response.body) throw new Error(`${url} gave ${response.status}.`);
    const reader = response.body.getReader();
    const chunks = [];
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      chunks.push(part.value);
      stillAlive();
      onProgress((bytes += part.value.length));
    }
    return new Blob(chunks);
  }

  /** @type {Record<string, Blob>} */
  const files = {};
  /** @param {string} name */
  const add = async (name) => (files[name] = await read(new URL(name, pyodide)));
  /** @param {Blob} lock */
  const addNumpy = async (lock) => add(JSON.parse(await lock.text()).packages.numpy.file_name);

  stillAlive();
  try {
    const [checkers] = await Promise.all([
      read(new URL(SETTINGS.checkers, here)),
      add(SETTINGS.lock).then(addNumpy),
      ...[...SETTINGS.scripts, ...SETTINGS.data].map(add),
    ]);
    return { files, checkers };
  } finally {
    clearTimeout(timer);
    stop.abort();
  }
}
