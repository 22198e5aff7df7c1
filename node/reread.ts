// For work that takes two passes over an input, which may be a pipe.
import { takeTurn, turnIsDue } from './event-loop.js';
import { bytesOfInput } from './file-bytes.js';
import { Input } from './input.js';

/** Takes over an input that has not been read from. Each call of the result starts it afresh. */
export async function rereadable(input: Input): Promise<() => Input> {
  const bytes = await bytesOfInput(input).finally(input.close);
  async function pull(target: Uint8Array, position: number): Promise<number> {
    if (turnIsDue()) await takeTurn();
    const count = Math.max(0, Math.min(target.length, bytes.size - position));
    if (count > 0) target.set(bytes.read(position, count));
    return count;
  }
  return () => new Input({ name: input.name, size: bytes.size, pull }, () => {});
}
