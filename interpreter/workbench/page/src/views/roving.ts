// A row or a list of buttons is one stop for Tab. The arrow keys move within it.

const MOVES: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

export function rove(event: KeyboardEvent): void {
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll("button")];
  const at = buttons.indexOf(event.target as HTMLButtonElement);
  const to = { Home: 0, End: buttons.length - 1 }[event.key] ?? at + (MOVES[event.key] ?? Number.NaN);
  if (at < 0 || !buttons[to]) return;
  buttons[to].focus();
  event.preventDefault();
}
