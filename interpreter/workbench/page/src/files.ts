// The user's own schemes and witnesses. Each is stored by itself, so that two tabs do not undo each other's work.

import { signal } from "@preact/signals";
import { enclosed, facts } from "./embedded.ts";
import type { Kind, OwnFile } from "./messages.ts";
import { onStoredElsewhere, store, stored } from "./storage.ts";

const KEY = "file ";

export function isOwnFile(value: unknown): value is OwnFile {
  const file = value as Partial<OwnFile> | null | undefined;
  const hasContent = typeof file?.text === "string" || typeof file?.bytes === "string";
  return hasContent && typeof file?.name === "string" && (file.kind === "scheme" || file.kind === "witness");
}

/** A file that was deleted is stored as null, or it would come back from the page. */
function changed(all: OwnFile[], key: string, value: unknown): OwnFile[] {
  if (!key.startsWith(KEY) || !(value === null || isOwnFile(value))) return all;
  const others = all.filter((file) => file.name !== key.slice(KEY.length));
  return value
    ? [...others, value].sort((one, other) => one.name.localeCompare(other.name, undefined, { numeric: true }))
    : others;
}

export const files = signal([...stored()].reduce((all, [key, value]) => changed(all, key, value), enclosed.files));

onStoredElsewhere((key, value) => {
  files.value = changed(files.value, key, value);
});

function set(name: string, file: OwnFile | null): void {
  files.value = changed(files.peek(), KEY + name, file);
  store(KEY + name, file);
}

export function keep(file: OwnFile): void {
  set(file.name, file);
}

export function remove(name: string): void {
  set(name, null);
}

export function own(name: string): OwnFile | undefined {
  return files.value.find((file) => file.name === name);
}

export function isSame(one: OwnFile | undefined, other: OwnFile | undefined): boolean {
  return one?.text === other?.text && one?.bytes === other?.bytes;
}

export function stem(name: string): string {
  return name.replace(/^.*\//, "").replace(/\.[^.]*$/, "");
}

export function ending(name: string): string {
  return name.match(/\.[^./]*$/)?.[0] ?? "";
}

export function isTaken(name: string): boolean {
  return files.peek().some((file) => file.name.toLowerCase() === name.toLowerCase());
}

export function freeName(wanted: string): string {
  const begins = wanted.slice(0, wanted.length - ending(wanted).length);
  let name = wanted;
  for (let number = 2; isTaken(name); number++) name = `${begins}_${number}${ending(wanted)}`;
  return name;
}

/** Under a name that is not taken, which is returned. */
export function add(file: OwnFile): string {
  const name = freeName(file.name);
  keep({ ...file, name });
  return name;
}

/** How a command names what is bundled. A user's file of the same name would otherwise stand in for it. */
export function bundledName(name: string, kind: Kind): string {
  if (!files.value.some((file) => file.kind === kind && stem(file.name) === name)) return name;
  return kind === "scheme" ? `schemes/${name}.scheme` : `schemes/witnesses/${name}.tsv`;
}

export function bundledOf(kind: Kind): { name: string; title: string }[] {
  return kind === "scheme" ? facts.library.schemes : facts.library.witnesses;
}
