import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { ending, isTaken, keep, own, remove } from "../files.ts";
import type { Kind, OwnFile } from "../messages.ts";
import { follow, renameInForms } from "../place.ts";
import { downloadFile } from "../saving.ts";

interface DialogProps {
  title: string;
  verb: string;
  isAllowed?: boolean;
  onAgree: () => void;
  onClose: () => void;
  children: ComponentChildren;
}

function Dialog({ title, verb, isAllowed = true, onAgree, onClose, children }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  const agree = (event: Event) => {
    event.preventDefault();
    dialog.current?.close();
    onAgree();
  };
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <form onSubmit={agree}>
        <h2>{title}</h2>
        {children}
        <div class="buttons">
          <button type="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <button type="submit" class="primary" disabled={!isAllowed}>
            {verb}
          </button>
        </div>
      </form>
    </dialog>
  );
}

function Renaming({ file, onClose }: { file: OwnFile; onClose: () => void }) {
  const suffix = ending(file.name);
  const [typed, setTyped] = useState(file.name.slice(0, file.name.length - suffix.length));
  const name = typed.trim().endsWith(suffix) ? typed.trim() : typed.trim() + suffix;
  let objection = "";
  if (!/^[\p{L}\p{N}_][\p{L}\p{N}_ .,()'-]{0,99}$/u.test(typed.trim()))
    objection = "Use letters, digits, _ and spaces.";
  else if (isTaken(name) && name.toLowerCase() !== file.name.toLowerCase()) objection = `You have a ${name} already.`;
  const rename = () => {
    if (name === file.name) return;
    keep({ ...file, name });
    follow(file.kind, file.name, name);
    renameInForms(file.name, name);
    remove(file.name);
    onClose();
  };
  return (
    <Dialog title={`Rename ${file.name}`} verb="Rename" isAllowed={!objection} onAgree={rename} onClose={onClose}>
      <label>
        New name <input value={typed} onInput={(event) => setTyped(event.currentTarget.value)} /> {suffix}
      </label>
      <p>{objection || (file.kind === "scheme" && "A scheme that extends this one must be given the new name too.")}</p>
    </Dialog>
  );
}

/** The name of what is open, and what can be done with its file. */
export function FileBar({ kind, name, children }: { kind: Kind; name: string; children?: ComponentChildren }) {
  const [asking, setAsking] = useState<"rename" | "delete" | null>(null);
  const file = own(name);
  const close = () => setAsking(null);
  const agreeToDelete = () => {
    close();
    remove(name);
  };
  return (
    <div class="filebar">
      <h2>{name}</h2>
      <div class="buttons">
        {children}
        <button type="button" onClick={() => downloadFile(kind, name)}>
          Download
        </button>
        {file && (
          <>
            <button type="button" onClick={() => setAsking("rename")}>
              Rename
            </button>
            <button type="button" onClick={() => setAsking("delete")}>
              Delete
            </button>
          </>
        )}
      </div>
      {file && asking === "rename" && <Renaming file={file} onClose={close} />}
      {file && asking === "delete" && (
        <Dialog title={`Delete ${name}?`} verb="Delete" onAgree={agreeToDelete} onClose={close}>
          <p>This cannot be undone. What you have downloaded is not touched.</p>
        </Dialog>
      )}
    </div>
  );
}
