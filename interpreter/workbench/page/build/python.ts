// Runs packing.py in Pyodide, and gathers the files that it leaves.

import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { loadPyodide, type PyodideAPI } from "pyodide";
import { CACHE_FOLDER, PYTHON_FOLDER, STANDARD_LIBRARY } from "../src/archive.ts";

export interface PackedPython {
  files: Map<string, Uint8Array>;
  facts: object;
  version: string;
  licence: string;
}

function* filesIn(pyodide: PyodideAPI, folder: string): Generator<[string, Uint8Array]> {
  for (const name of pyodide.FS.readdir(folder).sort()) {
    const path = `${folder}/${name}`;
    if (name === "." || name === ".." || name === "__pycache__") continue;
    if (pyodide.FS.isDir(pyodide.FS.stat(path).mode)) yield* filesIn(pyodide, path);
    else yield [path, pyodide.FS.readFile(path)];
  }
}

export async function packedPython(folder: string): Promise<PackedPython> {
  const pyodide = await loadPyodide({ env: { TERSITU_CACHE: CACHE_FOLDER } });
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    const place = [PYTHON_FOLDER, ...relative(folder, entry.parentPath).split(sep)].join("/");
    pyodide.FS.mkdirTree(place);
    if (entry.isFile())
      pyodide.FS.writeFile(`${place}/${entry.name}`, readFileSync(join(entry.parentPath, entry.name)));
  }
  const sys = pyodide.pyimport("sys");
  sys.path.insert(0, PYTHON_FOLDER);
  const packing = pyodide.pyimport("interpreter.workbench.packing");
  const facts = JSON.parse(packing.facts());
  const original = sys.path.toJs().find((path: string) => path.endsWith(".zip"));
  packing.standard_library(original, "/tmp/library.zip");
  packing.compile_in_place(PYTHON_FOLDER);
  const files = new Map([...filesIn(pyodide, PYTHON_FOLDER), ...filesIn(pyodide, CACHE_FOLDER)]);
  files.set(STANDARD_LIBRARY, pyodide.FS.readFile("/tmp/library.zip"));
  return { files, facts, version: sys.version.split(" ")[0], licence: sys.copyright };
}
