// The witness that is open in the grid, kept in step with its file.

import { signal } from "@preact/signals";
import { type Draft, textOf } from "./draft.ts";
import { add, isSame, keep, own, stem } from "./files.ts";
import type { OwnFile } from "./messages.ts";
import { tell } from "./notices.ts";
import { follow } from "./place.ts";
import { quick } from "./python.ts";

const UNDOINGS = 200;

interface Typing {
  name: string;
  /** As it was when the draft was made or written. None for a bundled witness. */
  file: OwnFile | undefined;
  draft: Draft;
  remarks: string[];
  refusal?: string;
  past: Draft[];
  future: Draft[];
}

export const typing = signal<Typing | null>(null);

/** Those that were open before, so that their changes can still be undone. */
const earlier = new Map<string, Typing>();

export function isInStep(name: string): boolean {
  return typing.value?.name === name && isSame(typing.value.file, own(name));
}

export async function load(name: string, isWanted: () => boolean): Promise<void> {
  const [file, left] = [own(name), typing.peek()];
  if (left?.file) earlier.set(left.name, left);
  const { value, refusal } = await quick.ask("cells", { witness: name }, isWanted);
  if (!isWanted()) return;
  const draft = { heading: value?.heading ?? [], rows: value?.rows ?? [] };
  const before = earlier.get(name);
  const { past, future } = before && isSame(before.file, file) ? before : { past: [], future: [] };
  typing.value = { name, file, draft, remarks: value?.remarks ?? [], refusal, past, future };
}

/** What is bundled or was opened from a file is left as it is, and the change goes to a copy. */
function write(now: Typing, draft: Draft): void {
  if (now.file?.text !== undefined) {
    const file = { ...now.file, text: textOf(draft) };
    typing.value = { ...now, file, draft };
    keep(file);
    return;
  }
  const notes = now.remarks.map((remark) => `# note: In ${now.name}: ${remark}`);
  const noted = { ...draft, heading: [...draft.heading, ...notes] };
  const name = add({ name: `my_${stem(now.name)}.tsv`, kind: "witness", text: textOf(noted) });
  typing.value = { ...now, name, file: own(name), draft: noted, remarks: [] };
  follow("witness", now.name, name);
  tell(`${now.name} is left as it was. Your changes are in ${name}.`);
}

export function change(how: (draft: Draft) => Draft): void {
  const now = typing.peek();
  if (!now || now.refusal) return;
  const draft = how(now.draft);
  if (textOf(draft) === textOf(now.draft)) return;
  write({ ...now, past: [...now.past, now.draft].slice(-UNDOINGS), future: [] }, draft);
}

export function undo(): void {
  const now = typing.peek();
  const draft = now?.past.at(-1);
  if (now && draft) write({ ...now, past: now.past.slice(0, -1), future: [...now.future, now.draft] }, draft);
}

export function redo(): void {
  const now = typing.peek();
  const draft = now?.future.at(-1);
  if (now && draft) write({ ...now, past: [...now.past, now.draft], future: now.future.slice(0, -1) }, draft);
}
