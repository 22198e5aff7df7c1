// Silences the result where the modulator has not yet begun, and under `gateDb`.
//
// Frames smear a drum's hit over the time before it. With H the modulator's recent peak power, and S
// what frames bring forward from its future, the power gain is min(1, ALLOWED·H / S). In a steady
// sound H is above S, so only a sudden start is touched. What was taken before the hit is given back
// just after it, which keeps the attack. The stage looks into the latency of the others, and adds none.
import type { Samples, SignalFormat } from '../../../src/audio.js';
import { StepMeter } from '../../../src/kernels/samples/levels.js';
import { StepGain } from '../../../src/kernels/samples/step-gain.js';
import { CHUNK, type Stage } from '../../stage.js';
import type { Parts } from '../parts.js';

/** The gain can open within two of these after a hit. */
const STEP_SECONDS = 0.0005;
/** How far frames smear: the default frame, or a share of a longer latency, up to a limit. */
const REACH_SECONDS = 0.021;
const REACH_OF_LATENCY = 0.6;
const LONGEST_REACH_SECONDS = 0.1;
/** The peak fades over this time, which bridges the pulses of a low voice. */
const PEAK_SECONDS = 0.01;
/** The smear may be this much above the peak. Less begins to shape the starts of syllables. */
const ALLOWED = 2.5;
/**
 * The gain moves no faster than the modulator itself, or a vowel's start would click. It goes all the
 * way in one step where the modulator's rms frequency is this or more, and at least a share of it.
 */
const SHARP_HZ = 2500;
const LEAST_PACE = 0.25;
/** The attack is raised for this long, by up to the share of its power that was smeared or shut out. */
const ATTACK_SECONDS = 0.007;
const ATTACK_LOST = 0.55;
/** The gate opens ahead of a sound, stays open between syllables, and closes without a click. */
const OPENING_SECONDS = 0.005;
const HOLD_SECONDS = 0.06;
const CLOSING_SECONDS = 0.04;
/** A gain this near 1 is 1, so that most steps cost nothing. The jump is 80 dB down. */
const SETTLED = 1e-4;
/** Stands in for silence in a ratio of energies. */
const NOTHING = 1e-40;

export class GateStage implements Stage {
  readonly latency = 0;
  private readonly step: number;
  private readonly stepSeconds: number;
  /** The share of each coming step's energy that frames bring forward to the present one. */
  private readonly smear: Float64Array;
  /** A ring of the modulator's energy in each step. */
  private readonly energies: Float64Array;
  /** The same for its slope, x[n] − x[n − 1]. */
  private readonly slopes: Float64Array;
  /** The ratio of the two at `SHARP_HZ`. */
  private readonly sharp: number;
  private readonly meter: StepMeter;
  private readonly gain: StepGain;
  private stepsHeard = 0;
  /** The place in the modulator that the result has reached. */
  private position = 0;
  /** The energy of the steps within reach, and the fading peak of those that have passed. */
  private coming = 0;
  private peak = 0;
  private peakSlope = 0;
  /** The gain that follows the rule, and how much of the last moments it shut out, from 0 to 1. */
  private guard = 0;
  private shut = 0;
  private holdSeconds = 0;
  private openness = 0;

  /** The result comes `lag` samples behind the modulator. */
  constructor(
    { sampleRate }: SignalFormat,
    private readonly parts: Parts,
    private readonly lag: number,
  ) {
    this.step = Math.max(1, Math.min(lag, Math.round(STEP_SECONDS * sampleRate)));
    this.stepSeconds = this.step / sampleRate;
    const wanted = Math.max(REACH_SECONDS * sampleRate, REACH_OF_LATENCY * lag);
    const length = Math.floor(
      Math.min(lag, wanted, LONGEST_REACH_SECONDS * sampleRate) / this.step,
    );
    // Half of a Hann window's square, whose mean is 3/8.
    this.smear = Float64Array.from(
      { length },
      (_, i) => Math.cos((Math.PI * (i + 0.5)) / (2 * length)) ** 4 / (0.75 * length),
    );
    this.energies = new Float64Array(2 ** Math.ceil(Math.log2((CHUNK + lag) / this.step + 4)));
    this.slopes = new Float64Array(this.energies.length);
    this.sharp = (2 * Math.sin(Math.PI * Math.min(0.2, SHARP_HZ / sampleRate))) ** 2;
    this.meter = new StepMeter(this.step, CHUNK);
    this.meter.state.set([1, -1]);
    this.gain = new StepGain(this.step, CHUNK);
    this.reset();
  }

  run(modulator: Samples, carrier: Float64Array[], count: number): void {
    const { step } = this;
    this.listen(modulator, count);
    const first = Math.floor((this.position + step - 1) / step);
    this.position += count;
    for (let index = first; index * step < this.position; index++) this.aim(index);
    this.gain.apply(carrier, count);
  }

  reset(): void {
    this.energies.fill(0);
    this.slopes.fill(0);
    this.meter.reset();
    this.peakSlope = 0;
    this.guard = 1;
    this.position = -this.lag;
    this.stepsHeard = this.coming = this.peak = this.shut = this.holdSeconds = 0;
    this.openness = 0;
    this.gain.reset(this.lag % this.step);
  }

  private listen(modulator: Samples, count: number): void {
    const { energies, slopes, meter } = this;
    const ended = meter.measure(modulator, 0, count);
    for (let i = 0; i < ended; i++) {
      const place = this.stepsHeard++ & (energies.length - 1);
      energies[place] = meter.energies[2 * i];
      slopes[place] = meter.energies[2 * i + 1];
    }
  }

  /** Sets the gain for the end of step `index`. */
  private aim(index: number): void {
    const { energies, smear, stepSeconds } = this;
    const mask = energies.length - 1;
    this.coming += energies[(index + smear.length - 1) & mask] - energies[(index - 1) & mask];
    // A track's frames are smeared already, and it has no sharper sound to go by.
    if (!this.parts.source.stored) this.guardOnset(index);

    const { gate } = this.parts.controls;
    const sounding = gate === 0 || this.coming > gate * smear.length * this.step;
    this.holdSeconds = sounding ? HOLD_SECONDS : this.holdSeconds - stepSeconds;
    if (gate === 0 && index <= 0) this.openness = 1;
    else if (this.holdSeconds <= 0) {
      this.openness = Math.max(0, this.openness - stepSeconds / CLOSING_SECONDS);
    } else if (this.openness < 1) {
      this.openness = Math.min(1, this.openness + stepSeconds / OPENING_SECONDS);
    }
    const gain = this.openness * this.guard;
    this.gain.aim(this.shut > 0 ? gain / Math.sqrt(1 - ATTACK_LOST * this.shut) : gain);
  }

  private guardOnset(index: number): void {
    const { energies, smear, stepSeconds } = this;
    const mask = energies.length - 1;
    const fade = 1 - stepSeconds / PEAK_SECONDS;
    // A sound that is there from its first sample has no start to wait for.
    const latest = (index > 0 || index <= -smear.length ? index - 1 : 0) & mask;
    this.peak = Math.max(energies[latest], this.peak * fade, NOTHING);
    this.peakSlope = Math.max(this.slopes[latest], this.peakSlope * fade, NOTHING);
    const threatened = smear[0] * this.coming > ALLOWED * this.peak;
    if (!threatened && this.guard === 1 && this.shut === 0) return;

    let smeared = 0;
    for (let i = 0; threatened && i < smear.length; i++) {
      smeared += smear[i] * energies[(index + i) & mask];
    }
    const wanted = Math.sqrt(Math.min(1, (ALLOWED * this.peak) / (smeared + NOTHING)));
    const pace = Math.sqrt(this.peakSlope / (this.sharp * this.peak));
    this.guard += Math.max(LEAST_PACE, Math.min(1, pace)) * (wanted - this.guard);
    this.shut += (1 - this.guard ** 2 - this.shut) * (stepSeconds / ATTACK_SECONDS);
    if (this.guard > 1 - SETTLED) this.guard = 1;
    if (this.guard === 1 && this.shut < SETTLED) this.shut = 0;
  }
}
