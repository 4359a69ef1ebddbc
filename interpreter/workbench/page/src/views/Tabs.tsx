import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import { go, place, type View } from "../place.ts";
import { rove } from "./roving.ts";

/** The first, unless another has been chosen. */
export function chosenTab<Name extends string>(view: View, names: readonly Name[]): Name {
  return names.find((name) => name === place.value.tabs[view]) ?? (names[0] as Name);
}

export function Tabs({ view, names, children }: { view: View; names: readonly string[]; children: ComponentChildren }) {
  const id = useId();
  const chosen = chosenTab(view, names);
  return (
    <>
      <div class="tabs" role="tablist" aria-label="What to show" onKeyDown={rove}>
        {names.map((name) => (
          <button
            key={name}
            id={name === chosen ? id : undefined}
            type="button"
            role="tab"
            aria-selected={name === chosen}
            tabIndex={name === chosen ? 0 : -1}
            onClick={() => go({ tabs: { ...place.peek().tabs, [view]: name } })}
          >
            {name}
          </button>
        ))}
      </div>
      <div class="panel" role="tabpanel" aria-labelledby={id}>
        {children}
      </div>
    </>
  );
}
