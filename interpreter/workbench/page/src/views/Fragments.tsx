import { asked, stillHolds } from "../asking.ts";
import { add, bundledName, files, own } from "../files.ts";
import type { Given, Mark } from "../messages.ts";
import { open, opened } from "../place.ts";
import { FileBar } from "./FileBar.tsx";
import { focusGrid } from "./Grid.tsx";
import { Question } from "./Question.tsx";
import { Shelf } from "./Shelf.tsx";
import { chosenTab, Tabs } from "./Tabs.tsx";
import { Transcription } from "./Transcription.tsx";

interface Use {
  question: string;
  verb: string;
  main: string[];
  /** The field that begins with a scheme in it. */
  takes?: string;
  says: string;
}

const USES: Record<string, Use> = {
  Identify: {
    question: "identify",
    verb: "Identify and date",
    main: ["start", "to", "scheme"],
    says: "Tries every bundled scheme, and any that you name, allowing for slips. The fields may be left empty.",
  },
  Discover: {
    question: "discover",
    verb: "Discover a scheme",
    main: [],
    says: "Seeks a new scheme in the numbers alone: constant differences, a zigzag, or zones.",
  },
  Fit: {
    question: "fit",
    verb: "Fit",
    main: ["scheme", "misses", "vary", "edition"],
    takes: "scheme",
    says: "Finds every start from which one scheme gives these readings, and restores what they all agree on.",
  },
  Compare: {
    question: "compare",
    verb: "Compare",
    main: ["scheme", "start", "edition"],
    takes: "scheme",
    says: "Holds the readings against one scheme, from its own start or from yours.",
  },
  Rank: {
    question: "diff",
    verb: "Rank",
    main: ["left", "right", "constants"],
    takes: "left",
    says: "Ranks schemes, or the values of a sweep such as c=731 to 732 by 0;20, by the readings that they miss.",
  },
  Date: {
    question: "date",
    verb: "Rank the dates",
    main: ["scheme", "start", "to", "phenomenon"],
    says: "Ranks dates by a scheme of your choice. An almanac or a horoscope needs none.",
  },
  Figure: {
    question: "plot",
    verb: "Draw",
    main: ["schemes", "figure"],
    takes: "schemes",
    says: "Draws the readings against schemes; or with none, their own differences.",
  },
};
const NO_MARKS: Mark[] = [];

/** The scheme that the user has last changed, or else the one that the witness was found to follow. */
function likelyScheme(witness: string): string {
  const found = asked.value[`identify ${witness}`]?.reply?.value?.scheme;
  if (own(opened("scheme")) || !found) return opened("scheme");
  return own(`${found}.scheme`) ? found : bundledName(found, "scheme");
}

/** The focus goes to its first cell, once the grid is there. */
function newFragment(): void {
  const unused = files.peek().find((file) => file.kind === "witness" && file.text === "");
  const name = unused?.name ?? add({ name: "fragment.tsv", kind: "witness", text: "" });
  (document.activeElement as HTMLElement | null)?.blur();
  if (name === opened("witness")) focusGrid();
  open("witness", name);
}

export function Fragments() {
  const witness = opened("witness");
  const tab = chosenTab("Fragments", Object.keys(USES));
  const { question, verb, main, takes, says } = USES[tab] as Use;
  const id = `${question} ${witness}`;
  const last = asked.value[id];
  const usual: Given = takes ? { [takes]: likelyScheme(witness) } : {};
  const verdicts = (last && stillHolds(last) && last.reply?.value?.marks) || NO_MARKS;
  return (
    <div class="three fragments">
      <Shelf kind="witness" onNew={newFragment} />
      <section class="text" aria-label="The fragment">
        <FileBar kind="witness" name={witness} />
        <Transcription witness={witness} verdicts={verdicts} />
      </section>
      <section class="answers" aria-label="Results">
        <Tabs view="Fragments" names={Object.keys(USES)}>
          <p class="aside">{says}</p>
          <Question key={id} id={id} question={question} verb={verb} main={main} fixed={{ witness }} usual={usual} />
        </Tabs>
      </section>
    </div>
  );
}
