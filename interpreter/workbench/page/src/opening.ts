// Files that are dropped on the page or chosen. None takes the place of one that is there.

import { toBase64 } from "./archive.ts";
import { add, files, freeName, isOwnFile, isSame, own } from "./files.ts";
import type { OwnFile } from "./messages.ts";
import { refuse, tell } from "./notices.ts";
import { open } from "./place.ts";
import { quick } from "./python.ts";

const MOST_BYTES = 30_000_000; // Python has lower limits of its own, and names them

/** What to say of it, if anything. */
function take(file: OwnFile): string {
  const name = isSame(own(file.name), file) ? file.name : add(file);
  open(file.kind, name);
  return name === file.name ? "" : `You have a ${file.name} already, so this one is ${name}.`;
}

/** The work in a page that was saved, by this release or an earlier one. Nothing in it is run. */
function workIn(html: string): OwnFile[] {
  try {
    const work = new DOMParser().parseFromString(html, "text/html").getElementById("work");
    return JSON.parse(work?.textContent ?? "").files.filter(isOwnFile);
  } catch {
    return [];
  }
}

async function openOne(chosen: File): Promise<string[]> {
  if (chosen.size > MOST_BYTES) throw new Error(`${chosen.name} is too large. Copy the table alone, and paste it.`);
  const saved = /\.html?$/i.test(chosen.name) ? workIn(await chosen.text()) : [];
  if (saved.length) return saved.toReversed().map(take);
  const kind = /\.scheme(\.txt)?$/i.test(chosen.name) ? "scheme" : "witness";
  const name = kind === "scheme" ? chosen.name.replace(/\.txt$/i, "") : chosen.name;
  const bytes = toBase64(new Uint8Array(await chosen.arrayBuffer()));
  const trial: OwnFile = { name: freeName(name), kind, bytes };
  const among = [...files.peek(), trial];
  if (kind === "witness") {
    const { refusal } = await quick.ask("cells", { witness: trial.name }, undefined, among);
    if (refusal) throw new Error(refusal);
    return [take({ name, kind, bytes })];
  }
  const { value, refusal } = await quick.ask("schemeText", { scheme: trial.name }, undefined, among);
  if (!value) throw new Error(refusal);
  return [take({ name, kind, text: value.text }), value.warning];
}

export async function openFiles(chosen: Iterable<File>): Promise<void> {
  const said: string[] = [];
  let hasFailed = false;
  for (const file of [...chosen]) {
    try {
      said.push(...(await openOne(file)));
    } catch (error) {
      said.push(
        error instanceof DOMException ? `${file.name} cannot be read. Is it a folder?` : (error as Error).message,
      );
      hasFailed = true;
    }
  }
  if (said.some(Boolean)) (hasFailed ? refuse : tell)(said.filter(Boolean).join("\n"));
}
