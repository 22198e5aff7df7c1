// Under overlap-add each piece starts from rest and rings until it is quiet, so the work grows with
// the ringing. This has the limit on that for every engine, and runs the recursive ones.
import { warpSlope } from '../../src/dsp/warp.js';
import { type Envelope, SILENCE } from '../../src/envelope/envelope.js';
import type { Warning } from '../../src/errors.js';
import { createGlide } from '../../src/kernels/filters/glide.js';
import { fftSizeFor } from '../../src/kernels/spectra/fft.js';
import type { EngineSetup, PieceFilter, Recursion } from './engine.js';

const CHUNK = 512;
/** Ringing has ended when a chunk's peak is this far below the response's: 140 dB. */
const QUIET = 1e-7;
/** Cutting it earns a warning above this: 80 dB down. */
const AUDIBLE = 1e-4;
/** A ring may last this many pieces, or samples if that is more: 3 s at 44.1 kHz, in about real time. */
const RING_PIECES = 256;
const RING_SAMPLES = 2 ** 17;
/** Work is counted in rough nanoseconds. With more for a second of sound, it falls behind real time. */
const MUCH_WORK = 1e9;

const SLOW: Warning = {
  code: 'slow',
  message:
    'overlap-add is slow with envelopes this sharp, detailed or close together: `engine` lattice or warped-lattice glides instead, in a time that ringing does not change',
};

/** The most samples that one of many pieces may ring for. It is a power of two. */
export function longestRing({ pieceSize }: EngineSetup): number {
  return Math.max(RING_SAMPLES, fftSizeFor(RING_PIECES * pieceSize));
}

/** `work` is that of one piece. */
export function warnOfWork({ layout, pieceSize, onWarning }: EngineSetup, work: number): void {
  if ((2 * work * layout.sampleRate) / pieceSize > MUCH_WORK) onWarning(SLOW);
}

export function warnOfCut({ layout, onWarning }: EngineSetup, ring: number): void {
  const seconds = Number((ring / layout.sampleRate).toPrecision(2));
  const message = `an envelope's ringing was cut after ${seconds} s; a gliding lattice has no such limit, and \`fftSize\` raises that of fft`;
  onWarning({ code: 'inexact', message });
}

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

export function ringOut(recursion: FixedRecursion, setup: EngineSetup): PieceFilter {
  const { layout, pieceSize } = setup;
  const longest = longestRing(setup);
  const workPerSample = layout.size * (layout.kind === 'cepstrum' ? 6 : layout.lambda ? 3 : 1);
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
      for (let at = count, heard = count; at < longest; at += CHUNK) {
        recursion.run(chunk.fill(0), CHUNK);
        const latest = peakOf(chunk, CHUNK);
        if (at + CHUNK >= longest) {
          for (let n = 0; n < CHUNK; n++) chunk[n] *= 1 - n / CHUNK;
          if (latest > AUDIBLE * peak) warnOfCut(setup, longest);
        }
        sink.add(chunk, position + at, CHUNK);
        warnOfWork(setup, at * workPerSample);
        peak = Math.max(peak, latest);
        if (!(latest <= QUIET * peak)) heard = at + CHUNK;
        else if (at + CHUNK - heard >= gap) return;
      }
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
