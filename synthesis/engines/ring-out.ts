// A recursive filter under overlap-add: each piece starts from rest and rings until it is quiet.
import { warpSlope } from '../../src/dsp/warp.js';
import { type Envelope, SILENCE } from '../../src/envelope/envelope.js';
import { createGlide } from '../../src/kernels/filters/glide.js';
import type { EngineSetup, PieceFilter, Recursion } from './engine.js';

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
  { layout, pieceSize, onWarning }: EngineSetup,
): PieceFilter {
  // A long cepstrum can be silent between its echoes.
  const gap = layout.kind === 'cepstrum' ? layout.size * warpSlope(0, Math.abs(layout.lambda)) : 0;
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
      for (let at = count, heard = count; at < LONGEST_RING; at += CHUNK) {
        recursion.run(chunk.fill(0), CHUNK);
        sink.add(chunk, position + at, CHUNK);
        const latest = peakOf(chunk, CHUNK);
        peak = Math.max(peak, latest);
        if (!(latest <= QUIET * peak)) heard = at + CHUNK;
        else if (at + CHUNK - heard >= gap) return;
      }
      onWarning({
        code: 'inexact',
        message: `an envelope's ringing was cut at the limit of ${LONGEST_RING} samples`,
      });
    },
  };
}

/** A zero gain silences a filter, and counts as −200 dB where it must be divided by. */
export function gainOf({ gain }: Envelope, inverse: boolean): number {
  return inverse ? gain || SILENCE : gain;
}

/** Overlap-add's filter, from a recursion that can glide. */
export function piecesOf(recursion: Recursion, setup: EngineSetup): PieceFilter {
  const glide = createGlide(setup.layout.size);
  const state = new Float64Array(recursion.stateSize ?? setup.layout.size);
  return ringOut(
    {
      load(envelope) {
        glide.k.set(envelope.values);
        glide.gain = gainOf(envelope, setup.inverse);
      },
      run: (block, count) => recursion(glide, state, block, block, 0, count),
      reset: () => state.fill(0),
    },
    setup,
  );
}
