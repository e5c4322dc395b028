/**
 * Python's thread. It follows Pyodide's own scripts in one file, and is handed every other file,
 * so it asks the network for nothing. Each message gets one reply: {result} or {error}.
 */

/** @type {(name: string, text: string, variable: string) => string} */
let checkInPython;

/** @param {{files: Record<string, Blob>, checkers: Blob}} parts */
async function startPython({ files, checkers }) {
  globalThis.fetch = async (address) => {
    const name = String(address).split("/").pop() ?? "";
    if (!files[name]) throw new TypeError(`This page has no ${name}.`);
    const type = name.endsWith(".wasm") ? "application/wasm" : "application/octet-stream";
    return new Response(files[name], { headers: { "Content-Type": type } });
  };
  const load = Reflect.get(globalThis, "loadPyodide");
  const pyodide = await load({ indexURL: "file:///pyodide/", packages: ["numpy"] });
  const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
  pyodide.unpackArchive(await checkers.arrayBuffer(), "zip", { extractDir });
  checkInPython = pyodide.pyimport("checking").check;
}

addEventListener("message", async ({ data }) => {
  try {
    if (data.files) postMessage({ result: await startPython(data) });
    else postMessage({ result: JSON.parse(checkInPython(data.name, data.text, data.variable)) });
  } catch (error) {
    postMessage({ error: String(error) });
  }
});
