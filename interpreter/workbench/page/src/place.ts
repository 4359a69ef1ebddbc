// Where the user is, and what the forms say. It comes back after a reload.

import { effect, signal } from "@preact/signals";
import { enclosed } from "./embedded.ts";
import { bundledName, bundledOf, own } from "./files.ts";
import type { Given, Kind } from "./messages.ts";
import { store, stored } from "./storage.ts";

export const VIEWS = ["Schemes", "Fragments", "Calculator", "All questions", "About"] as const;
export type View = (typeof VIEWS)[number];

interface Place {
  view: View;
  scheme: string;
  witness: string;
  /** The tab that is chosen in each view. */
  tabs: Partial<Record<View, string>>;
  forms: Record<string, Given>;
  /** The step of the guided example, or null once it is closed. */
  guide: number | null;
}

const FIRST = { scheme: "mars_A", witness: "oxy4160" };

export function viewOf(kind: Kind): View {
  return kind === "scheme" ? "Schemes" : "Fragments";
}

function firstPlace(): Place {
  const place: Place = { view: "Schemes", ...FIRST, tabs: {}, forms: { "table mars_A": { rows: "26" } }, guide: 0 };
  const opening = enclosed.opening;
  if (!opening) return place;
  const others = enclosed.files.toReversed().map((file) => [file.kind, file.name]);
  const opened = { ...Object.fromEntries(others), [opening.kind]: opening.name };
  return { ...place, ...opened, view: viewOf(opening.kind), guide: null };
}

export const place = signal<Place>({ ...firstPlace(), ...(stored().get("place") as Partial<Place> | undefined) });

effect(() => store("place", place.value));

export function go(change: Partial<Place>): void {
  place.value = { ...place.peek(), ...change };
}

export function open(kind: Kind, name: string, tab?: string): void {
  const view = viewOf(kind);
  go({ view, [kind]: name, tabs: { ...place.peek().tabs, ...(tab && { [view]: tab }) } });
}

/** The scheme or witness that is open, as a command names it. One that is gone gives way to the first. */
export function opened(kind: Kind): string {
  const name = place.value[kind];
  if (own(name)) return name;
  return bundledName(bundledOf(kind).some((each) => each.name === name) ? name : FIRST[kind], kind);
}

export function form(id: string): Given {
  return place.value.forms[id] ?? {};
}

export function fill(id: string, given: Given): void {
  const forms = place.peek().forms;
  go({ forms: { ...forms, [id]: { ...forms[id], ...given } } });
}

/** Opens a file under its new name, with the forms that it had. Each form's id ends in the name. */
export function follow(kind: Kind, from: string, to: string): void {
  const forms = { ...place.peek().forms };
  for (const [id, given] of Object.entries(forms)) {
    if (id.endsWith(` ${from}`)) forms[id.slice(0, -from.length) + to] = given;
  }
  go({ [kind]: to, forms });
}

/** In every field that names the file. */
export function renameInForms(from: string, to: string): void {
  const renamed = JSON.stringify(place.peek().forms, (_, value) => (value === from ? to : value));
  go({ forms: JSON.parse(renamed) });
}
