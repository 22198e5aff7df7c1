// Makes the result follow the modulator's loudness. Both are measured under a triangular window of
// four steps, and the gain moves on straight lines between the windows' centres. Treble that the
// carrier lacks is not made up in the bass, where an "s" would come out as a thump.
import type { Samples, SignalFormat } from '../../../src/audio.js';
import { Fifo } from '../../../src/dsp/streaming/fifo.js';
import { formantRatio } from '../../../src/envelope/formant-shift.js';
import { CHUNK, type Stage } from '../../stage.js';
import type { Parts } from '../parts.js';

const STEP_SECONDS = 0.004;
const STEPS = 4;
/** As a power. A carrier that has fallen silent is raised by no more than 20 dB. */
const MOST_GAIN = 100;
/** The corner of a second-order low-pass that keeps most of a vowel, and a hundredth of an "s". */
const BASS_HZ = 1600;
/** The result's bass may have this many times the power of the modulator's. */
const MOST_BASS = 1.5;
/** A frame with less of its power than this in the bass is mostly above 3 kHz. */
const HISS_BASS = 0.1;
/** Keeps a fading state away from subnormal numbers, and a ratio of energies from 0 / 0. */
const TRICKLE = 1e-100;

/** The share of the power at a frequency that counts as bass. */
export function bassShare(frequencyHz: number): number {
  return 1 / (1 + (frequencyHz / BASS_HZ) ** 4);
}

/** A signal's energy in its last steps, the newest last: whole, and below the corner. */
class Meter {
  private readonly wholes = new Float64Array(STEPS);
  private readonly basses = new Float64Array(STEPS);
  /** The two under the window, as of the last whole step. */
  whole = 0.5;
  bass = 0.5;
  /** A Butterworth low-pass with no zeros: y = g·x + a1·y₁ + a2·y₂. */
  private a1 = 0.5;
  private a2 = 0.5;
  private y1 = 0.5;
  private y2 = 0.5;

  /** The corner is in radians a sample. */
  tune(corner: number): void {
    const angle = Math.SQRT1_2 * Math.min(corner, Math.PI / 2);
    this.a1 = 2 * Math.exp(-angle) * Math.cos(angle);
    this.a2 = -Math.exp(-2 * angle);
  }

  add(samples: Float64Array, from: number, count: number): void {
    const { a1, a2, wholes, basses } = this;
    const gain = 1 - a1 - a2;
    let { y1, y2 } = this;
    let whole = wholes[STEPS - 1];
    let bass = basses[STEPS - 1];
    for (let n = from; n < from + count; n++) {
      const y = gain * samples[n] + TRICKLE + a2 * y2 + a1 * y1;
      y2 = y1;
      y1 = y;
      whole += samples[n] * samples[n];
      bass += y * y;
    }
    this.y1 = y1;
    this.y2 = y2;
    wholes[STEPS - 1] = whole;
    basses[STEPS - 1] = bass;
  }

  advance(): void {
    const { wholes, basses } = this;
    this.whole = wholes[0] + 3 * (wholes[1] + wholes[2]) + wholes[3];
    this.bass = basses[0] + 3 * (basses[1] + basses[2]) + basses[3];
    for (let i = 1; i < STEPS; i++) {
      wholes[i - 1] = wholes[i];
      basses[i - 1] = basses[i];
    }
    wholes[STEPS - 1] = basses[STEPS - 1] = 0;
  }

  reset(): void {
    this.wholes.fill(0);
    this.basses.fill(0);
    this.y1 = this.y2 = 0;
  }
}

export class LoudnessStage implements Stage {
  readonly latency: number;
  private readonly step: number;
  private readonly corner: number;
  private readonly key: Fifo;
  private readonly wanted = new Meter();
  private readonly channels: { delay: Fifo; present: Meter }[];
  private position = 0;
  private from = 0;
  private to = 0;

  constructor(
    { sampleRate, channelCount }: SignalFormat,
    private readonly parts: Parts,
    private readonly lag: number,
  ) {
    this.step = Math.round(STEP_SECONDS * sampleRate);
    this.corner = (2 * Math.PI * BASS_HZ) / sampleRate;
    this.latency = 3 * this.step;
    this.key = new Fifo(lag, CHUNK);
    this.channels = Array.from({ length: channelCount }, () => ({
      delay: new Fifo(this.latency, CHUNK),
      present: new Meter(),
    }));
    for (const { present } of this.channels) present.tune(this.corner);
    this.reset();
  }

  run(modulator: Samples, carrier: Float64Array[], count: number): void {
    const { key, channels, step } = this;
    key.push(modulator, 0, count);
    for (let c = 0; c < channels.length; c++) channels[c].delay.push(carrier[c], 0, count);
    for (let at = 0; at < count; ) {
      const filled = this.position % step;
      const part = Math.min(count - at, step - filled);
      const { from } = this;
      const rise = (this.to - from) / step;
      if (filled === 0) this.followFormants();
      this.wanted.add(key.samples, key.start, part);
      key.drop(part);
      for (let c = 0; c < channels.length; c++) {
        const signal = carrier[c];
        const { delay, present } = channels[c];
        const { samples, start } = delay;
        present.add(signal, at, part);
        for (let n = 0; n < part; n++) {
          signal[at + n] = (from + rise * (filled + n)) * samples[start + n];
        }
        delay.drop(part);
      }
      at += part;
      this.position += part;
      if (filled + part === step) this.aim();
    }
  }

  reset(): void {
    this.key.reset();
    this.wanted.reset();
    for (const { delay, present } of this.channels) {
      delay.reset();
      present.reset();
    }
    this.position = this.from = this.to = 0;
  }

  /** The modulator's bass is whatever the controls move to below the corner. */
  private followFormants(): void {
    const { controls } = this.parts;
    controls.moveTo(this.position - this.lag);
    const { formant, warp } = controls;
    const moved = formant === 0 ? 1 : formantRatio(formant);
    this.wanted.tune((this.corner * (1 + warp)) / (1 - warp) / moved);
  }

  private aim(): void {
    const { wanted, channels } = this;
    const { controls, watch } = this.parts;
    let whole = TRICKLE;
    let bass = TRICKLE;
    wanted.advance();
    for (let c = 0; c < channels.length; c++) {
      const { present } = channels[c];
      present.advance();
      whole += present.whole / channels.length;
      bass += present.bass / channels.length;
    }
    // With less of the modulator's shape, more of its power belongs in the bass.
    const own = Math.min(1, wanted.bass / (wanted.whole + TRICKLE));
    const share = controls.depth < 1 ? own ** controls.depth : own;
    const carried = Math.min(1, (MOST_BASS * share * whole) / bass);
    const gain = Math.min(MOST_GAIN, (carried * wanted.whole) / whole);
    if (MOST_GAIN * whole > carried * wanted.whole) {
      watch.add(wanted.whole, own < HISS_BASS, carried);
    }
    this.from = this.to;
    this.to = Math.sqrt(gain);
  }
}
