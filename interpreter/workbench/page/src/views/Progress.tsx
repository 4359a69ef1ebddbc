import { useEffect, useState } from "preact/hooks";
import type { Python } from "../python.ts";

const TICK_MS = 250;

/** Shown once work has gone on for so long. */
export function Progress({ python, afterSeconds = 0 }: { python: Python; afterSeconds?: number }) {
  const activity = python.activity.value;
  const isBusy = activity !== null;
  const [, setNow] = useState(0);
  useEffect(() => {
    const timer = isBusy ? setInterval(() => setNow(performance.now()), TICK_MS) : undefined;
    return () => clearInterval(timer);
  }, [isBusy]);
  const seconds = activity ? (performance.now() - activity.since) / 1000 : -1;
  if (!activity || seconds < afterSeconds) return null;
  const [value, max] = activity.progress ?? [];
  return (
    <p class="progress">
      <progress key={max ? "counted" : "endless"} aria-label="Working" {...(max ? { value, max } : {})} />
      <span>{Math.floor(seconds)} s</span>
      <button type="button" onClick={() => python.stop()}>
        Stop
      </button>
    </p>
  );
}
