// An envelope's response at a size that holds its ringing. Of N samples of h, a piece's own length
// is needed as room; the rest may hold ringing.
import type { Envelope, Layout } from '../../../src/envelope/envelope.js';
import { isAllPole } from '../../../src/envelope/track.js';
import { fftSizeFor } from '../../../src/kernels/spectra/fft.js';
import { MAX_FFT_SIZE } from '../../../src/limits.js';
import type { EngineSetup } from '../engine.js';
import { longestRing, warnOfCut, warnOfWork } from '../ring-out.js';
import { SizedResponse } from './sized-response.js';
import { Unwrapped } from './unwrapped.js';

/** Sizes up to this are made ready at once. A longer ring makes its own room when it first comes. */
const READY_SIZE = 8192;
/** Roughly the nanoseconds that finding and applying a response take, for each point. */
const WORK_PER_POINT = 60;
/** A loss above this share of the energy, −80 dB, earns a warning. */
const WARN_ABOVE = 1e-8;
/** Evaluating a sharp, high-order polynomial can leave rounding of up to this share. */
const ROUNDING = 1e-11;

/** A curve's corners ring for ever, faintly, so the spacing of its points bounds the size. */
function largestSize({ frequencies, sampleRate }: Layout, fixed: boolean): number {
  if (!frequencies) return MAX_FFT_SIZE;
  if (fixed) return 2 ** 18;
  const spacing = frequencies.reduce(
    (least, hz, i) => (i ? Math.min(least, hz - frequencies[i - 1]) : least),
    100,
  );
  return Math.min(2 ** 16, fftSizeFor((8 * sampleRate) / spacing));
}

export class Responder {
  /** The response last loaded, and how many taps it has from time zero on. */
  response: SizedResponse;
  length = 1;
  /** How many taps any response has before time zero. */
  readonly lead: number = 0;
  private readonly sizes = new Map<number, SizedResponse>();
  private readonly smallest: number;
  private largest: number;
  private readonly share: number;
  private unwrapped: Unwrapped | undefined;

  /** A `fixed` response is kept down to −160 dB, and one of many to −130 dB. */
  constructor(
    private readonly setup: EngineSetup,
    private readonly fixed = false,
  ) {
    const { layout, pieceSize, fftSize } = setup;
    this.share = fixed ? 1e-16 : 1e-13;
    // A coarse transform could miss a narrow feature of a curve altogether, and seem to ring briefly.
    const bound = Math.min(largestSize(layout, fixed), fixed ? Infinity : longestRing(setup));
    const detail = layout.frequencies ? (fixed ? bound : bound / 4) : 4 * layout.size;
    this.smallest =
      fftSize ?? Math.min(MAX_FFT_SIZE, fftSizeFor(Math.max(256, 2 * pieceSize, detail)));
    this.largest = fftSize ?? Math.max(this.smallest, bound);
    this.response = this.at(this.smallest);
    for (let size = this.smallest; size <= Math.min(READY_SIZE, this.largest); size *= 2)
      this.at(size);
    if (setup.phase === 'minimum') return;
    let needed = setup.upcoming || fftSize ? this.smallest : Math.max(this.smallest, READY_SIZE);
    for (const envelope of fftSize ? [] : (setup.upcoming ?? [])) {
      needed = Math.max(needed, this.load(envelope).size);
    }
    this.largest = needed;
    this.lead = needed / 2;
    this.reset();
  }

  reset(): void {
    this.length = 1;
  }

  load(envelope: Envelope): SizedResponse {
    const sides = this.setup.phase === 'zero' ? 2 : 1;
    // Neighbouring frames ring about as long, so the search starts just below the last answer.
    const start = Math.min(this.largest, Math.max(this.smallest, fftSizeFor(sides * this.length)));
    for (let size = start, lostBefore = 1; ; size *= 2) {
      const response = this.at(size);
      const room = (size - Math.max(this.setup.pieceSize, size / 8)) / sides;
      this.response = response;
      if (!this.fixed && !this.setup.fftSize) warnOfWork(this.setup, WORK_PER_POINT * size);
      if (size === this.largest && this.mayCut()) return this.loadCut(envelope, room);
      response.load(envelope);
      this.length = response.length(this.share);
      if (this.length <= room) return response;
      const lost = response.shareBeyond(Math.floor(room));
      // Ringing falls as the size doubles. What is tiny and does not fall is rounding.
      if (lost < ROUNDING && lost > lostBefore / 4) {
        this.length = response.length(8 * lost);
        return response;
      }
      lostBefore = lost;
      if (size < this.largest) continue;
      if (lost > (this.setup.wrapShare ?? WARN_ABOVE)) this.warn(size);
      return response;
    }
  }

  /** Writes the last response's taps in order of time, and returns their count. */
  taps(out: Float64Array): number {
    const { h, size } = this.response;
    const lead = this.setup.phase === 'zero' ? this.length - 1 : 0;
    for (let n = -lead; n < this.length; n++) out[lead + n] = h[n & (size - 1)];
    return lead + this.length;
  }

  /** Poles can ring for longer than any size, and only theirs is a response that can be unwrapped. */
  private mayCut(): boolean {
    const { layout, inverse, phase, fftSize } = this.setup;
    return isAllPole(layout.kind) && !inverse && phase === 'minimum' && !fftSize;
  }

  private loadCut(envelope: Envelope, room: number): SizedResponse {
    const { response, setup } = this;
    this.unwrapped ??= new Unwrapped(setup.layout, response.size);
    this.unwrapped.fill(envelope, response);
    if (response.shareBeyond(room - (room >> 2)) > WARN_ABOVE) warnOfCut(setup, room);
    response.cut(room);
    this.length = response.length(this.share);
    return response;
  }

  private warn(size: number): void {
    const { fftSize, layout, onWarning } = this.setup;
    if (layout.frequencies && !fftSize) return;
    const cause = fftSize
      ? `\`fftSize\` ${size} is too short`
      : `even an FFT of ${size} points is too short`;
    onWarning({
      code: 'inexact',
      message: `${cause} for the envelope's ringing, which wraps round${!fftSize && isAllPole(layout.kind) ? '; a lattice has no such limit' : ''}`,
    });
  }

  private at(size: number): SizedResponse {
    let response = this.sizes.get(size);
    if (!response) {
      response = new SizedResponse(this.setup, size);
      this.sizes.set(size, response);
    }
    return response;
  }
}

/** The taps of an envelope that never changes. */
export function fixedTaps(
  setup: EngineSetup,
  envelope: Envelope,
): { taps: Float64Array; lead: number } {
  const responder = new Responder({ ...setup, pieceSize: 1, upcoming: [envelope] }, true);
  const { scratch } = responder.load(envelope);
  const taps = scratch.slice(0, responder.taps(scratch));
  return { taps, lead: taps.length - responder.length };
}
