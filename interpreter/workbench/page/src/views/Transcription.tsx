import { useEffect, useMemo } from "preact/hooks";
import { useLive } from "../asking.ts";
import { type Draft, RESHAPINGS, widthOf } from "../draft.ts";
import { own } from "../files.ts";
import type { Mark } from "../messages.ts";
import { change, isInStep, load, redo, typing, undo } from "../typing.ts";
import { cursor, focusGrid, Grid } from "./Grid.tsx";
import { Keys } from "./Keys.tsx";
import { Refusal } from "./Result.tsx";

const HEADERS = {
  Dates: ["line", "year", "month", "day"],
  Longitudes: ["line", "sign", "degrees"],
  Both: ["line", "year", "month", "day", "sign", "degrees"],
  Horoscope: ["body", "sign", "degrees"],
};

function Heading({ draft }: { draft: Draft }) {
  // An empty line would be taken for the first row of the table.
  const write = (text: string) =>
    change((old) => ({ ...old, heading: text.split("\n").filter((line) => line.trim()) }));
  return (
    <details class="heading">
      <summary>{draft.heading[0] ? `Heading: ${draft.heading[0]}` : "Heading: title, source, calendar"}</summary>
      <textarea
        aria-label="The heading of the fragment"
        rows={4}
        spellcheck={false}
        placeholder={"# title: P. Oxy. 4160\n# source: my readings\n# calendar: egyptian"}
        key={draft.heading.join("\n")}
        defaultValue={draft.heading.join("\n")}
        onChange={(event) => write(event.currentTarget.value)}
      />
    </details>
  );
}

function Beginnings() {
  const begin = (header: string[]) => {
    change((draft) => ({ ...draft, rows: [header] }));
    focusGrid({ row: 1, column: 0 });
  };
  return (
    <div class="buttons">
      <span class="whole">Paste a table with its header, or drop a file here. Or begin with the columns for:</span>
      {Object.entries(HEADERS).map(([name, header]) => (
        <button key={name} type="button" onClick={() => begin(header)}>
          {name}
        </button>
      ))}
    </div>
  );
}

/** The grid of a witness. `verdicts` are what an answer says of its cells. */
export function Transcription({ witness, verdicts }: { witness: string; verdicts: Mark[] }) {
  const isLoaded = isInStep(witness);
  useEffect(() => {
    let isWanted = true;
    if (!isLoaded) load(witness, () => isWanted);
    return () => {
      isWanted = false;
    };
  }, [witness, own(witness), isLoaded]);
  const now = isLoaded ? typing.value : null;
  const isEmpty = !now || widthOf(now.draft.rows) === 0;
  const hasReadings = (now?.draft.rows.filter((row) => row.some(Boolean)).length ?? 0) > 1;
  const { reply, isCurrent } = useLive("understanding", hasReadings ? { witness } : null);
  const understood = reply?.value;
  const above = now?.draft.heading.length ?? 0;
  const marks = useMemo(
    () => [...(understood?.marks ?? []), ...verdicts].map((mark) => ({ ...mark, row: mark.row - above })),
    [understood, verdicts],
  );
  if (!now) return <p class="waiting">Reading…</p>;
  if (now.refusal) return <Refusal text={now.refusal} />;
  const reshape = (how: (typeof RESHAPINGS)[string]) => {
    change((draft) => ({ ...draft, rows: how(draft.rows, cursor()) }));
    focusGrid();
  };
  return (
    <div class={isCurrent ? "transcription" : "transcription rereading"} aria-busy={!isCurrent}>
      <Heading draft={now.draft} />
      {isEmpty ? (
        <Beginnings />
      ) : (
        <div class="buttons small">
          <button type="button" disabled={!now.past.length} onClick={undo}>
            Undo
          </button>
          <button type="button" disabled={!now.future.length} onClick={redo}>
            Redo
          </button>
          {Object.entries(RESHAPINGS).map(([name, how]) => (
            <button key={name} type="button" onClick={() => reshape(how)}>
              {name}
            </button>
          ))}
        </div>
      )}
      <Grid draft={now.draft} marks={marks} />
      <Keys />
      <div class="faults" role="status">
        <span class="escape">Esc leaves the grid.</span>
        {[...(understood?.faults ?? []), ...(reply?.refusal ? [reply.refusal] : [])].slice(0, 2).map((fault) => (
          <p key={fault} class="refusal">
            {fault}
          </p>
        ))}
        {[...new Set([understood?.summary, ...now.remarks, ...(understood?.notes ?? [])])].filter(Boolean).join(" ")}
      </div>
    </div>
  );
}
