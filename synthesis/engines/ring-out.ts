// A recursive filter under overlap-add: each piece starts from rest and rings until it is quiet.
import type { Envelope } from '../../src/envelope/envelope.js';
import type { EngineSetup, PieceFilter } from './engine.js';

const CHUNK = 512;
/** Ringing has ended when a chunk's peak is this far below the response's: 140 dB. */
const QUIET = 1e-7;
const LONGEST_RING = 2 ** 20;

export interface FixedRecursion {
  load(envelope: Envelope): void;
  /** In place, on the first `count` samples. */
  run(block: Float64Array, count: number): void;
  reset(): void;
}

function peakOf(block: Float64Array, count: number): number {
  let peak = 0;
  for (let n = 0; n < count; n++) if (Math.abs(block[n]) > peak) peak = Math.abs(block[n]);
  return peak;
}

export function ringOut(
  recursion: FixedRecursion,
  { pieceSize, onWarning }: EngineSetup,
): PieceFilter {
  const block = new Float64Array(pieceSize);
  const chunk = new Float64Array(CHUNK);
  return {
    lead: 0,
    load: (envelope) => recursion.load(envelope),
    apply(piece, count, sink, position) {
      recursion.reset();
      block.set(piece);
      recursion.run(block, count);
      sink.add(block, position, count);
      let peak = peakOf(block, count);
      for (let at = count; at < LONGEST_RING; at += CHUNK) {
        recursion.run(chunk.fill(0), CHUNK);
        sink.add(chunk, position + at, CHUNK);
        const latest = peakOf(chunk, CHUNK);
        peak = Math.max(peak, latest);
        if (latest <= QUIET * peak) return;
      }
      onWarning({
        code: 'inexact',
        message: `an envelope's ringing was cut at the limit of ${LONGEST_RING} samples`,
      });
    },
  };
}
