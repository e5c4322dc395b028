// node bundle.mjs FOLDER < settings.json
// Join main.js and its libraries into one plain script, since file:// allows no modules.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { argv } from "node:process";

import { build } from "esbuild";

const folder = argv[2];
const { metafile } = await build({
  entryPoints: [join(import.meta.dirname, "main.js")],
  outfile: join(folder, "exercises.js"),
  define: { SETTINGS: readFileSync(0, "utf8") },
  banner: { js: "/* The libraries in this file, and their licences, are in LICENSES.txt. */" },
  target: "es2022",
  bundle: true,
  minify: true,
  metafile: true,
});

const homes = Object.keys(metafile.inputs).flatMap(
  (path) => path.match(/.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? [],
);
const licences = [...new Set(homes)].sort().map((home) => {
  const { name, version, license } = JSON.parse(readFileSync(join(home, "package.json"), "utf8"));
  const file = readdirSync(home).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version}\n\n${file ? readFileSync(join(home, file), "utf8") : license}\n`;
});
writeFileSync(join(folder, "LICENSES.txt"), licences.join(`${"-".repeat(80)}\n`));
