// The licence of every package that has a part in the page.

import { readdirSync, readFileSync } from "node:fs";
import type { Credit } from "../src/embedded.ts";
import type { PackedPython } from "./python.ts";

const WITHOUT_TEXT: Record<string, string> = {
  pyodide:
    "Pyodide is included unchanged under the Mozilla Public License 2.0 (mozilla.org/MPL/2.0). Its source is at " +
    "github.com/pyodide/pyodide. It is built with Emscripten, under the MIT licence.",
};

function creditOf(folder: string): Credit {
  const about = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const files = readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
  const text = files.map((name) => readFileSync(`${folder}/${name}`, "utf8")).join("\n\n") || WITHOUT_TEXT[about.name];
  if (!text) throw new Error(`${about.name} has no licence to credit.`);
  return { name: about.name, version: about.version, licence: about.license ?? "", text };
}

export function creditsFor(inputs: string[], python: PackedPython): Credit[] {
  const folders = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  const text = `${python.licence}\n\nIncluded under the Python Software Foundation License 2 (docs.python.org/3/license).`;
  return [{ name: "Python", version: python.version, licence: "PSF-2.0", text }, ...[...folders].sort().map(creditOf)];
}
