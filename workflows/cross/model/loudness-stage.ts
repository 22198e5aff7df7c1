// Makes the result follow the modulator's loudness. Both are measured under a triangular window of
// four steps, and the gain moves on straight lines between the windows' centres. Treble that the
// carrier lacks is not made up in the bass, where an "s" would come out as a thump.
import type { Samples, SignalFormat } from '../../../src/audio.js';
import { Fifo } from '../../../src/dsp/streaming/fifo.js';
import { formantRatio } from '../../../src/envelope/formant-shift.js';
import { StepMeter } from '../../../src/kernels/samples/levels.js';
import { StepGain } from '../../../src/kernels/samples/step-gain.js';
import { CHUNK, type Stage } from '../../stage.js';
import type { Parts } from '../parts.js';

const STEP_SECONDS = 0.004;
const STEPS = 4;
/** As a power. A carrier that has fallen silent is raised by no more than 20 dB. */
const MOST_GAIN = 100;
/** The corner of a second-order low-pass that keeps most of a vowel, and a hundredth of an "s". */
const BASS_HZ = 1200;
/** The result's bass may have this many times the power of the modulator's. */
const MOST_BASS = 1.5;
/** A frame with less of its power than this in the bass is mostly above 3 kHz. */
const HISS_BASS = 0.05;
/** A result this far under the modulator is a rest in the carrier, which loses no consonant. */
const RESTING = 1e-6;
/** The steps that are measured in one go, between which the corner follows the controls. */
const STEPS_IN_RUN = 8;
/** Stands in for silence in a ratio of energies. */
const NOTHING = 1e-100;

/** The share of the power at a frequency that counts as bass. */
export function bassShare(frequencyHz: number): number {
  return 1 / (1 + (frequencyHz / BASS_HZ) ** 4);
}

/** A signal's energy under the window: whole, and below a corner. */
class Meter {
  readonly steps: StepMeter;
  whole = 0.5;
  bass = 0.5;
  /** The two in each of the last steps, the newest last. */
  private readonly recent = new Float64Array(2 * STEPS);

  constructor(step: number) {
    this.steps = new StepMeter(step, STEPS_IN_RUN * step);
  }

  /** A low-pass with Butterworth's poles and one zero. The corner is in radians a sample. */
  tune(corner: number): void {
    const { state } = this.steps;
    const angle = Math.SQRT1_2 * Math.min(corner, Math.PI / 2);
    state[2] = 2 * Math.exp(-angle) * Math.cos(angle);
    state[3] = -Math.exp(-2 * angle);
    state[0] = state[1] = (1 - state[2] - state[3]) / 2;
  }

  /** Moves the window on, over this one of the steps last measured. */
  advance(index: number): void {
    const { recent } = this;
    const { energies } = this.steps;
    for (let i = 2; i < recent.length; i++) recent[i - 2] = recent[i];
    recent[6] = energies[2 * index];
    recent[7] = energies[2 * index + 1];
    this.whole = recent[0] + 3 * (recent[2] + recent[4]) + recent[6];
    this.bass = recent[1] + 3 * (recent[3] + recent[5]) + recent[7];
  }

  reset(): void {
    this.steps.reset();
    this.recent.fill(0);
  }
}

export class LoudnessStage implements Stage {
  readonly latency: number;
  private readonly step: number;
  private readonly corner: number;
  private readonly key: Fifo;
  private readonly wanted: Meter;
  private readonly channels: { delay: Fifo; present: Meter }[];
  private readonly gain: StepGain;
  private position = 0;

  constructor(
    { sampleRate, channelCount }: SignalFormat,
    private readonly parts: Parts,
    private readonly lag: number,
  ) {
    this.step = Math.round(STEP_SECONDS * sampleRate);
    this.corner = (2 * Math.PI * BASS_HZ) / sampleRate;
    this.latency = 3 * this.step;
    this.key = new Fifo(lag, CHUNK);
    this.wanted = new Meter(this.step);
    this.gain = new StepGain(this.step, CHUNK);
    this.channels = Array.from({ length: channelCount }, () => ({
      delay: new Fifo(this.latency, CHUNK),
      present: new Meter(this.step),
    }));
    for (const { present } of this.channels) present.tune(this.corner);
    this.reset();
  }

  run(modulator: Samples, carrier: Float64Array[], count: number): void {
    const { key, channels } = this;
    const run = STEPS_IN_RUN * this.step;
    key.push(modulator, 0, count);
    for (let at = 0; at < count; ) {
      const part = Math.min(count - at, run - (this.position % run));
      if (this.position % run === 0) this.followFormants();
      const ended = this.wanted.steps.measure(key.samples, key.start, part);
      key.drop(part);
      for (let c = 0; c < channels.length; c++) {
        channels[c].present.steps.measure(carrier[c], at, part);
      }
      for (let index = 0; index < ended; index++) this.aim(index);
      this.position += part;
      at += part;
    }
    for (let c = 0; c < channels.length; c++) {
      channels[c].delay.push(carrier[c], 0, count);
      channels[c].delay.take(carrier[c], 0, count);
    }
    this.gain.apply(carrier, count);
  }

  reset(): void {
    this.key.reset();
    this.wanted.reset();
    for (const { delay, present } of this.channels) {
      delay.reset();
      present.reset();
    }
    this.position = 0;
    this.gain.reset(this.step);
  }

  /** The modulator's bass is whatever the controls move to below the corner. */
  private followFormants(): void {
    const { controls } = this.parts;
    controls.moveTo(this.position - this.lag);
    const { formant, warp } = controls;
    const moved = formant === 0 ? 1 : formantRatio(formant);
    this.wanted.tune((this.corner * (1 + warp)) / (1 - warp) / moved);
  }

  /** Sets the gain for the step after this one of those just measured. */
  private aim(index: number): void {
    const { wanted, channels } = this;
    const { controls, watch } = this.parts;
    let whole = 0;
    let bass = 0;
    wanted.advance(index);
    for (let c = 0; c < channels.length; c++) {
      const { present } = channels[c];
      present.advance(index);
      whole += present.whole / channels.length;
      bass += present.bass / channels.length;
    }
    // With less of the modulator's shape, more of its power belongs in the bass.
    const own = Math.min(1, wanted.bass / (wanted.whole + NOTHING));
    const share = controls.depth < 1 ? own ** controls.depth : own;
    const carried = Math.min(1, (MOST_BASS * share * whole) / (bass + NOTHING));
    const gain = Math.min(MOST_GAIN, (carried * wanted.whole) / (whole + NOTHING));
    if (whole > RESTING * wanted.whole) {
      watch.add(wanted.whole, own < HISS_BASS, (gain * whole) / (wanted.whole + NOTHING));
    }
    this.gain.aim(Math.sqrt(gain));
  }
}
