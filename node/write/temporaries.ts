// Unfinished files, which must go if the program is stopped. The process's signals are listened to
// only while there are any, and a signal is then passed on as if nobody had listened.
import { rmSync } from 'node:fs';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

type Observer = (path: string, held: boolean) => void;

const held = new Set<string>();
let observer: Observer | undefined;

function removeAll(): void {
  for (const path of held) {
    try {
      rmSync(path, { force: true });
    } catch {
      // The program is ending, and the other files can still go.
    }
    releaseTemporary(path);
  }
}

function onSignal(signal: NodeJS.Signals): void {
  // A program with a handler of its own decides whether to stop. If it exits, 'exit' cleans up.
  if (process.listenerCount(signal) > 1) return;
  removeAll();
  process.kill(process.pid, signal);
}

/** Removes this file if the process exits or is stopped before `releaseTemporary`. */
export function holdTemporary(path: string): void {
  if (held.size === 0) {
    process.on('exit', removeAll);
    for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  }
  held.add(path);
  observer?.(path, true);
}

export function releaseTemporary(path: string): void {
  if (!held.delete(path)) return;
  observer?.(path, false);
  if (held.size > 0) return;
  process.off('exit', removeAll);
  for (const signal of SIGNALS) process.off(signal, onSignal);
}

/**
 * Signals never reach a worker thread. A worker passes each change to the main thread, which
 * repeats it with `holdTemporary` or `releaseTemporary`. A file is announced before it is made.
 */
export function observeTemporaries(onChange: Observer | undefined): void {
  observer = onChange;
}
