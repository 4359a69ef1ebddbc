import { copy } from "../saving.ts";

/** The command that gives the same result in a terminal. */
export function Command({ text }: { text: string }) {
  return (
    <p class="command">
      <code>{text}</code>
      <button
        type="button"
        aria-label="Copy the command"
        onClick={() => copy({ "text/plain": text }, "The command is copied. It needs your files, downloaded.")}
      >
        Copy
      </button>
    </p>
  );
}
