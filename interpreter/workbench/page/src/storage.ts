// The browser's own store. Each page has its own part of it, since all the files on a disk may share one.

import { signal } from "@preact/signals";
import { enclosed } from "./embedded.ts";

const PREFIX = `tersitu 1 ${enclosed.id} `;

/** The keys whose last change the browser would not keep. */
export const unkept = signal<ReadonlySet<string>>(new Set());

export function store(key: string, value: unknown): void {
  const failed = new Set(unkept.peek());
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
    failed.delete(key);
  } catch {
    failed.add(key);
  }
  if (failed.size !== unkept.peek().size) unkept.value = failed;
}

function parsed(text: string | null): unknown {
  try {
    return JSON.parse(text ?? "");
  } catch {
    return undefined;
  }
}

export function stored(): Map<string, unknown> {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return new Map(keys.sort().map((key) => [key.slice(PREFIX.length), parsed(localStorage.getItem(key))]));
  } catch {
    return new Map();
  }
}

/** When the same page is open in another tab. */
export function onStoredElsewhere(hear: (key: string, value: unknown) => void): void {
  addEventListener("storage", ({ key, newValue }) => {
    if (key?.startsWith(PREFIX)) hear(key.slice(PREFIX.length), parsed(newValue));
  });
}
