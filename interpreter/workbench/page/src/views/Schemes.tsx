import { batch } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import { useLive } from "../asking.ts";
import { add, keep, own, stem } from "../files.ts";
import type { Given } from "../messages.ts";
import { refuse, tell } from "../notices.ts";
import { fill, follow, form, open, opened } from "../place.ts";
import { quick } from "../python.ts";
import { Editor } from "./Editor.tsx";
import { FileBar } from "./FileBar.tsx";
import { Form, fieldsOf } from "./Form.tsx";
import { LiveAnswer } from "./Question.tsx";
import { Shelf } from "./Shelf.tsx";
import { chosenTab, Tabs } from "./Tabs.tsx";

const AGAINST_PARENT = "Against its parent";

export async function makeVariant(parent: string): Promise<void> {
  const { value, refusal } = await quick.ask("variant", { scheme: parent });
  if (!value) return refuse(refusal);
  open("scheme", add({ name: `${stem(parent)}_variant.scheme`, kind: "scheme", text: value.text }), AGAINST_PARENT);
}

async function newScheme(): Promise<void> {
  const { value, refusal } = await quick.ask("schemeText", { scheme: "schemes/starter.scheme" });
  if (!value) return refuse(refusal);
  open("scheme", add({ name: "mine.scheme", kind: "scheme", text: value.text }), "Table");
}

/** A bundled scheme is left as it is, and the change goes to a copy. */
function write(text: string): void {
  const name = opened("scheme");
  if (own(name)) {
    keep({ name, kind: "scheme", text });
    return;
  }
  batch(() => {
    const copy = add({ name: `my_${stem(name)}.scheme`, kind: "scheme", text });
    follow("scheme", name, copy);
    tell(`${name} is left as it was. Your changes are in ${copy}.`);
  });
}

/** A question that follows the scheme, with the figure of the same rows. */
function WithFigure({ id, question, fixed, drawn }: { id: string; question: string; fixed: Given; drawn: string[] }) {
  const given = { ...form(id), ...fixed };
  const shared = fieldsOf("plot").flatMap(({ name }) => (given[name] ? [[name, given[name]]] : []));
  const isFigureFirst = form("layout").isFigureFirst === true;
  const answers = [
    <LiveAnswer key={question} asking={{ question, given }} />,
    <LiveAnswer
      key="plot"
      asking={{ question: "plot", given: { ...Object.fromEntries(shared), schemes: drawn } }}
      isQuiet
    />,
  ];
  return (
    <>
      <Form id={id} question={question} given={given} main={["start", "to", "rows"]} fixed={Object.keys(fixed)}>
        <button type="button" onClick={() => fill("layout", { isFigureFirst: !isFigureFirst })}>
          {isFigureFirst ? "Table first" : "Figure first"}
        </button>
      </Form>
      {isFigureFirst ? answers.toReversed() : answers}
    </>
  );
}

function Results({ scheme, parent }: { scheme: string; parent: string | null }) {
  const names = ["Table", ...(parent ? [AGAINST_PARENT] : []), "Parameters", "Check"];
  const tab = chosenTab("Schemes", names);
  return (
    <Tabs view="Schemes" names={names}>
      {tab === "Table" && <WithFigure id={`table ${scheme}`} question="table" fixed={{ scheme }} drawn={[scheme]} />}
      {tab === AGAINST_PARENT && parent && (
        <WithFigure
          id={`diff ${scheme}`}
          question="diff"
          fixed={{ left: parent, right: scheme }}
          drawn={[parent, scheme]}
        />
      )}
      {tab === "Parameters" && <LiveAnswer asking={{ question: "describe", given: { scheme } }} />}
      {tab === "Check" && <LiveAnswer asking={{ question: "check", given: { schemes: scheme } }} />}
    </Tabs>
  );
}

export function Schemes() {
  const scheme = opened("scheme");
  const { lastGood, reply, isCurrent } = useLive("review", { scheme });
  // A faulty scheme has no known parent, and keeps the one that it had.
  const [known, setKnown] = useState<{ scheme: string; text: string; parent: string | null } | null>(null);
  useEffect(() => {
    const review = isCurrent ? reply?.value : undefined;
    const isFaulty = review?.faults.some((fault) => !fault.isWarning);
    if (!review) return;
    setKnown((old) => {
      const kept = old?.scheme === scheme ? old.parent : null;
      return { scheme, text: review.text, parent: isFaulty ? kept : review.parent };
    });
  }, [reply]);
  const text = own(scheme)?.text ?? (known?.scheme === scheme ? known.text : undefined);
  const faults = lastGood && lastGood.text === text ? lastGood.faults : [];
  return (
    <div class="three">
      <Shelf kind="scheme" onNew={newScheme} />
      <section class="text" aria-label="The scheme">
        <FileBar kind="scheme" name={scheme}>
          <button type="button" class="primary" onClick={() => makeVariant(scheme)}>
            Make a variant
          </button>
        </FileBar>
        {text === undefined ? (
          <p class="waiting">{reply?.refusal ?? "Starting…"}</p>
        ) : (
          <Editor text={text} review={lastGood} onChange={write} />
        )}
        <div class="faults" role="status">
          {faults.slice(0, 3).map(({ line, message, isWarning }) => (
            <p key={`${line} ${message}`} class={isWarning ? "warning" : "refusal"}>
              {line ? `Line ${line}: ${message}` : message.split("\n")[0]}
            </p>
          ))}
        </div>
      </section>
      <section class="answers" aria-label="Results">
        <Results key={scheme} scheme={scheme} parent={known?.parent ?? null} />
      </section>
    </div>
  );
}
