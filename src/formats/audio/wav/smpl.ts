// A WAV file's "smpl" chunk, in 32-bit words: maker, product, the sample period in ns, the MIDI note
// and its fraction, two for SMPTE, the count of loops and the size of the maker's own data. Each loop
// is a number, a direction, its first and last sample, a fraction and a count of repeats.
import type { SamplerSettings } from '../audio-file.js';
import { concat, viewOf } from '../bytes.js';

export const LOOP_DIRECTIONS = ['forward', 'alternating', 'backward'] as const;
const HEAD_BYTES = 36;
const LOOP_BYTES = 24;

function loopCountOf(bytes: Uint8Array): number {
  const room = Math.floor((bytes.length - HEAD_BYTES) / LOOP_BYTES);
  return room > 0 ? Math.min(room, viewOf(bytes).getUint32(28, true)) : 0;
}

export function readSmpl(bytes: Uint8Array, sampleRate: number): SamplerSettings | undefined {
  if (bytes.length < HEAD_BYTES) return undefined;
  const word = (at: number): number => viewOf(bytes).getUint32(at, true);
  const loops = Array.from({ length: loopCountOf(bytes) }, (_, i) => {
    const at = HEAD_BYTES + i * LOOP_BYTES;
    return {
      time: word(at + 8) / sampleRate,
      duration: Math.max(0, word(at + 12) + 1 - word(at + 8)) / sampleRate,
      direction: LOOP_DIRECTIONS[word(at + 4)],
    };
  });
  return { note: word(12) + word(16) / 2 ** 32, loops, bytes };
}

/** A loop's first sample and its length. The length is rounded by itself, as it sets the pitch. */
export function loopSamples(
  { time, duration }: SamplerSettings['loops'][number],
  sampleRate: number,
): [number, number] {
  return [Math.round(time * sampleRate), Math.max(1, Math.round(duration * sampleRate))];
}

export function smplBytes(sampler: SamplerSettings, sampleRate: number): Uint8Array {
  const { note, loops, bytes: old = new Uint8Array(0) } = sampler;
  const oldEnd = HEAD_BYTES + loopCountOf(old) * LOOP_BYTES;
  const bytes = new Uint8Array(HEAD_BYTES + loops.length * LOOP_BYTES);
  bytes.set(old.subarray(0, Math.min(oldEnd, bytes.length)));
  const view = viewOf(bytes);
  const put = (at: number, value: number): void => view.setUint32(at, value, true);
  if (Math.abs(view.getUint32(8, true) - 1e9 / sampleRate) >= 1) put(8, 1e9 / sampleRate);
  put(12, note);
  put(16, Math.round((note % 1) * 2 ** 32));
  put(28, loops.length);
  for (const [i, loop] of loops.entries()) {
    const at = HEAD_BYTES + i * LOOP_BYTES;
    const [first, length] = loopSamples(loop, sampleRate);
    if (loop.direction) put(at + 4, LOOP_DIRECTIONS.indexOf(loop.direction));
    put(at + 8, first);
    put(at + 12, first + length - 1);
  }
  return concat([bytes, old.subarray(oldEnd)]);
}
