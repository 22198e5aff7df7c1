// The messages over the page. Each stays until it is dismissed, so that none hides another.
import type { Mode } from '../model/settings.js';
import { reworded } from '../model/wording.js';
import { create, find } from './page.js';

type Kind = 'note' | 'error';

const lines = new Map<string, HTMLElement>();

function showKind(): void {
  const kinds = [...lines.values()].map(({ className }) => className);
  find('#notice').dataset.kind = kinds.includes('error') ? 'error' : (kinds[0] ?? '');
}

export function say(message: string, kind: Kind = 'note'): void {
  if (lines.has(message)) return;
  const text = reworded(message, document.body.dataset.mode as Mode);
  const line = create('span', { className: kind }, text);
  lines.set(message, line);
  find('#message').append(line);
  find('#message').scrollTop = find('#message').scrollHeight;
  showKind();
}

/** Takes one message away, or else all. */
export function dismiss(message?: string): void {
  for (const key of message ? [message] : [...lines.keys()]) {
    lines.get(key)?.remove();
    lines.delete(key);
  }
  showKind();
}
