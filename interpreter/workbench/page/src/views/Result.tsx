import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { fromBase64 } from "../archive.ts";
import { drawn } from "../drawing.ts";
import { add } from "../files.ts";
import type { Answer, Asking, Block, Chart, Given } from "../messages.ts";
import { refuse } from "../notices.ts";
import { open } from "../place.ts";
import type { Python } from "../python.ts";
import { copy, download, downloadAnswer, nameFor } from "../saving.ts";
import { Command } from "./Command.tsx";
import { Progress } from "./Progress.tsx";
import { cellText, Table } from "./Table.tsx";

const FORMATS = { Excel: ".xlsx", HTML: ".html", LaTeX: ".tex", TSV: ".tsv", CSV: ".csv", Text: ".txt", JSON: ".json" };

function Part({ block, given }: { block: Block; given?: Given }) {
  if (block.type === "paragraph") return <p>{block.text}</p>;
  if (block.type === "grid") return <Table block={block} given={given} />;
  return (
    <>
      {block.caption && <p class="caption">{block.caption}</p>}
      {block.type === "listing" ? (
        <pre>{block.lines.join("\n")}</pre>
      ) : (
        <p class="apparatus">
          {block.entries.map(([label, note], at) => (
            <span key={at}>
              <b>{label}</b>&nbsp;{note}{" "}
            </span>
          ))}
        </p>
      )}
    </>
  );
}

function notesOf(answer: Answer): string[] {
  return answer.facts.map(([key, value]) => `${key}: ${value}`);
}

function Figure({ chart, notes }: { chart: Chart; notes: string[] }) {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => holder.current?.replaceChildren(drawn(chart, notes)), [chart]);
  return <div ref={holder} class="figure" />;
}

/** For a program that takes no HTML. */
function plainText(answer: Answer): string {
  const lines = (block: Block): string[] => {
    if (block.type === "paragraph") return [block.text];
    if (block.type === "listing") return [block.caption, ...block.lines];
    const rows = block.type === "grid" ? [block.header, ...block.rows.map((row) => row.map(cellText))] : block.entries;
    return [block.caption, ...rows.map((row) => row.join("\t"))];
  };
  return [answer.title, ...notesOf(answer), ...answer.blocks.flatMap(lines)].filter(Boolean).join("\n");
}

interface ResultProps {
  answer: Answer;
  asking: Asking;
  /** The one that gave the answer, and still has it. */
  python: Python;
}

async function openAsScheme({ asking, python }: ResultProps): Promise<void> {
  const name = nameFor(asking, ".scheme");
  const { value, refusal } = await python.ask("save", { question: asking.question, given: asking.given, name });
  if (!value) return refuse(refusal);
  open("scheme", add({ name, kind: "scheme", text: new TextDecoder().decode(fromBase64(value.bytes)) }), "Table");
}

function Exports(props: ResultProps) {
  const { answer, asking, python } = props;
  const { chart, html } = answer;
  const [isSaving, setSaving] = useState(false);
  const saving = (work: Promise<void>) => {
    setSaving(true);
    work.then(() => setSaving(false));
  };
  if (chart) {
    const svg = () => new XMLSerializer().serializeToString(drawn(chart, notesOf(answer), answer.command));
    return (
      <div class="buttons exports">
        <button type="button" onClick={() => download(nameFor(asking, ".svg"), svg())}>
          Download SVG
        </button>
      </div>
    );
  }
  const forWord = () => copy({ "text/html": html ?? "", "text/plain": plainText(answer) }, "Copied. Paste it in Word.");
  return (
    <div class="buttons exports">
      {answer.makesScheme && (
        <button type="button" disabled={isSaving} onClick={() => saving(openAsScheme(props))}>
          Open in the editor
        </button>
      )}
      <button type="button" disabled={html === null} onClick={forWord}>
        Copy for Word
      </button>
      <span>Download as</span>
      {Object.entries(FORMATS).map(([name, suffix]) => (
        <button
          key={name}
          type="button"
          class="link"
          onClick={() => saving(downloadAnswer(python, asking, nameFor(asking, suffix)))}
        >
          {name}
        </button>
      ))}
      {isSaving && <Progress python={python} afterSeconds={0.5} />}
    </div>
  );
}

export function Result(props: ResultProps) {
  const { answer, asking } = props;
  const isOneLine = answer.bare !== null && asking.question === "calc";
  return (
    <article class="result" data-question={asking.question}>
      {answer.chart ? (
        <Figure chart={answer.chart} notes={notesOf(answer)} />
      ) : (
        <>
          <h3 class={isOneLine ? "sum" : `verdict-${answer.verdict}`}>{isOneLine ? answer.bare : answer.title}</h3>
          <ul class="facts">
            {answer.facts.map(([key, value], at) => (
              <li key={at}>
                <i>{key}</i> {value}
              </li>
            ))}
          </ul>
        </>
      )}
      {answer.warnings.map((warning) => (
        <p key={warning} class="warning">
          {warning}
        </p>
      ))}
      {answer.cutAt && <p class="warning">Only the first {answer.cutAt} rows are shown. A download has them all.</p>}
      {!isOneLine &&
        answer.blocks.map((block, at) => (
          <Part key={at} block={block} given={asking.question === "table" ? asking.given : undefined} />
        ))}
      <Command text={answer.command} />
      <Exports {...props} />
    </article>
  );
}

export function Refusal({ text }: { text: string }) {
  return (
    <div class="refusal" role="alert">
      {text
        .split("\n")
        .map((line, at) => (line.startsWith("    ") ? <pre key={at}>{line.slice(4)}</pre> : <p key={at}>{line}</p>))}
    </div>
  );
}
