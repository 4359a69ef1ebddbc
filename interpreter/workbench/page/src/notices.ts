// One message at a time, about what has just been done.

import { signal } from "@preact/signals";

export const notice = signal<{ text: string; isRefusal: boolean } | null>(null);

export function tell(text: string): void {
  notice.value = { text, isRefusal: false };
}

export function refuse(text: string): void {
  notice.value = { text, isRefusal: true };
}
