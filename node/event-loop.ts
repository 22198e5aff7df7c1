// Regular files are read and written synchronously, which is several times cheaper than a trip to
// the thread pool. Signals and timers still need the event loop, so it is given regular turns.

const TURN_EVERY_MS = 25;
let lastTurn = 0;

export async function takeTurn(): Promise<void> {
  await new Promise((resolve) => setImmediate(resolve));
  lastTurn = Date.now();
}

export function turnIsDue(): boolean {
  return Math.abs(Date.now() - lastTurn) >= TURN_EVERY_MS;
}
