import { ask } from "../asking.ts";
import { bundledName } from "../files.ts";
import type { Given } from "../messages.ts";
import { fill, go, open, place } from "../place.ts";

interface Step {
  says: string;
  /** On the button that leads to it. */
  verb: string;
  show: () => void;
}

function askOfPapyrus(tab: string, question: string, given: Given): void {
  const witness = bundledName("oxy4160", "witness");
  open("witness", "oxy4160", tab);
  fill(`${question} ${witness}`, given);
  ask(`${question} ${witness}`, { question, given: { ...given, witness } });
}

const INVITATION = "New here? A short example goes from a papyrus to its scheme.";

const STEPS: Step[] = [
  {
    verb: "Begin",
    says: "This is the Mars table of P. Oxy. 4158, computed from the text beside it. Click a value for its working, or change a number.",
    show: () => open("scheme", "mars_A", "Table"),
  },
  {
    verb: "Follow an example: P. Oxy. 4160",
    says: "P. Oxy. 4160 keeps twenty dates and nothing else. An x is a lost digit, and brackets are the editor’s. Each cell says how it is understood.",
    show: () => open("witness", "oxy4160", "Identify"),
  },
  {
    verb: "Identify it",
    says: "One button tries every scheme. The answer says how sure it is, and the restored digits appear in the grid.",
    show: () => askOfPapyrus("Identify", "identify", {}),
  },
  {
    verb: "Try the Babylonian scheme",
    says: "Jones made System A* for this papyrus. Would the Babylonian System A′ not do? Fit tries every start at once.",
    show: () => askOfPapyrus("Fit", "fit", { scheme: "jupiter_A_prime" }),
  },
  {
    verb: "See why not",
    says: "The points hover around the three plateaus of System A′, but the middle one is too narrow. System A* widens it.",
    show: () => askOfPapyrus("Figure", "plot", { schemes: ["jupiter_A_prime", "jupiter_A_star"] }),
  },
  {
    verb: "Find the zones yourself",
    says: "Press “Make a variant” and move a boundary. Then fit your variant to the papyrus, under Fragments, or bring a fragment of your own.",
    show: () => open("scheme", "jupiter_A_prime", "Table"),
  },
];

export function beginGuide(): void {
  go({ guide: 0 });
  STEPS[0]?.show();
}

export function Guide() {
  const at = place.value.guide;
  const step = at === null ? undefined : STEPS[at];
  if (at === null || !step) return null;
  const next = STEPS[at + 1];
  const goOn = () => {
    go({ guide: at + 1 });
    next?.show();
  };
  const hasLeftMars = at === 0 && (place.value.view !== "Schemes" || place.value.scheme !== "mars_A");
  return (
    <aside class="banner" aria-label="Guided example">
      <p aria-live="polite">{hasLeftMars ? INVITATION : step.says}</p>
      {next && (
        <button type="button" class="primary" onClick={goOn}>
          {next.verb}
        </button>
      )}
      <button type="button" onClick={() => go({ guide: null })}>
        Close
      </button>
    </aside>
  );
}
