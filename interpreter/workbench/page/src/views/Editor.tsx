import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Review } from "../messages.ts";

const reviewed = StateEffect.define<Review>();

/** The colours move with the text until Python has read it again. */
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(old, { effects, changes }) {
    const review = effects.find((effect) => effect.is(reviewed))?.value as Review | undefined;
    if (!review) return old.map(changes);
    const marks = review.sorts.map(([from, to, sort]) => Decoration.mark({ class: `sort-${sort}` }).range(from, to));
    return Decoration.set(marks, true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

const words = StateField.define<Record<string, string>>({
  create: () => ({}),
  // A scheme that is being typed is faulty, and then Python knows fewer of its names.
  update(old, { effects }) {
    const review = effects.find((effect) => effect.is(reviewed))?.value as Review | undefined;
    if (!review) return old;
    const known = Object.entries(old).filter(([, meaning]) => meaning);
    return review.faults.length ? { ...review.words, ...Object.fromEntries(known) } : review.words;
  },
});

function complete(context: CompletionContext): CompletionResult | null {
  const begun = context.matchBefore(/\p{L}[\p{L}\p{N}_]*/u);
  let isProse = false;
  context.state.field(colours).between(context.pos - 1, context.pos, (_from, _to, mark) => {
    isProse ||= ["sort-comment", "sort-text"].includes(mark.spec.class);
  });
  if (!context.explicit && (!begun || begun.text.length < 2 || isProse)) return null;
  const typed = begun?.text ?? "";
  const all = context.state.field(words);
  if (all[typed] && !context.explicit) return null; // or Enter after a whole word would complete a longer one
  const options = Object.entries(all)
    .filter(([label]) => label.toLowerCase().startsWith(typed.toLowerCase()) && !typed.startsWith(label))
    .map(([label, detail]) => ({ label, detail }));
  return { from: begun?.from ?? context.pos, options };
}

function diagnostics({ faults, text }: Review): Diagnostic[] {
  return faults.map(({ from, to, message, isWarning }) => ({
    from: Math.min(from, text.length),
    to: Math.min(to, text.length),
    message,
    severity: isWarning ? "warning" : "error",
  }));
}

interface EditorProps {
  text: string;
  review?: Review;
  onChange: (text: string) => void;
}

const TYPED = new Map<string, EditorState>(); // by its text, so that undoing still works after a look elsewhere
const STATES_KEPT = 20;
let report: (text: string) => void = () => {};

function stateFor(text: string): EditorState {
  const extensions = [
    lineNumbers(),
    lintGutter(),
    history(),
    colours,
    words,
    autocompletion({ override: [complete], icons: false }),
    keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "The text of the scheme", tabindex: "0" }),
    EditorView.updateListener.of((update) => update.docChanged && report(update.state.doc.toString())),
  ];
  return TYPED.get(text) ?? EditorState.create({ doc: text, extensions });
}

function putAway(state: EditorState): void {
  TYPED.set(state.doc.toString(), state);
  for (const old of [...TYPED.keys()].slice(0, -STATES_KEPT)) TYPED.delete(old);
}

export function Editor({ text, review, onChange }: EditorProps) {
  const holder = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView | null>(null);
  report = onChange;
  useLayoutEffect(() => {
    const made = new EditorView({ parent: holder.current ?? undefined, state: stateFor(text) });
    view.current = made;
    return () => {
      putAway(made.state);
      made.destroy();
    };
  }, []);
  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor) return;
    if (editor.state.doc.toString() !== text) {
      putAway(editor.state);
      editor.setState(stateFor(text));
    }
    if (review?.text === editor.state.doc.toString()) {
      editor.dispatch(setDiagnostics(editor.state, diagnostics(review)), { effects: reviewed.of(review) });
    }
  }, [text, review]);
  return <div ref={holder} class="editor" />;
}
