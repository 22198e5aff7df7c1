// Mains hum is periodic, but is no voice. What tells it from a bass is that it stays within a few
// cents of 50 or 60 Hz, which neither a singer nor a note of the scale does. Its period is the
// vertex of d(τ) = Σ (x[n] − x[n−τ])² on the low band. Noise scatters that, so its first harmonics
// are also followed over a longer time (mains-line.ts). Once either has held still, its spectrum is
// noted, and the correlator takes that out of every frame, under speech too (Boll, 1979).
import { CLEANED, HEARD } from '../../src/kernels/tracking/periodicity.js';
import type { Candidates } from './candidates.js';
import type { Correlator } from './correlator.js';
import { KEPT, MainsLine, RATE, STEP } from './mains-line.js';

const MAINS_HZ = [50, 60];
/** How many of each are followed. More find a buzz whose lowest lie in rumble, and take longer. */
const HARMONICS = 2;
/** The corner of the three one-pole filters that make the low band. */
const CORNER_HZ = 300;
/** Each look compares this many samples, 40 ms, with those a period before. */
const COMPARED = 64;
const LOOK_SECONDS = 0.01;
/** Grids keep within 0.4% of their frequency, and the nearest notes are 2% away. */
const TOLERANCE = 0.006;
/** In one stretch of hum, the measured period wanders less than this share. */
const STEADINESS = 0.004;
const LEAST_PERIODICITY = 0.7;
/** A voice this near to the mains may drift onto it, so hum must then hold for much longer. */
const NEARBY = 0.08;
const NEARBY_SECONDS = 0.035;
/** Less keeps the pitch of a noisier bass, and doubts more hum that has speech mixed in. */
const CLEAR_PERIODICITY = 0.8;
/**
 * Noise moves the vertex by up to about this × ω√(d·D) / d″, where ω is the mains' and D is the d of
 * unrelated samples. A period no further off is no sign of a voice.
 * More learns noisy hum sooner, and takes a noisy bass's vibrato around the mains for hum.
 */
const SCATTER = 0.6;
const BASS_HZ = 66;
const HOLD_SECONDS = 0.06;
const WARY_HOLD_SECONDS = 0.6;
/** Hum has this share of its power in its first three harmonics, or is this far under the peak. */
const DARK_SHARE = 0.3;
const DARK_HZ = 200;
const BACKGROUND = 0.15;
const PEAK_DECAY_PER_SECOND = 0.25;
/** A note at a multiple of the mains repeats at its period too, so it must be this much worse. */
const RIVAL_MARGIN = 0.12;
const BACKGROUND_RIVAL_MARGIN = 0.03;
/** Taking out more than was noted covers the beating of neighbouring harmonics under the window. */
const OVERSUBTRACTION = 1.5;
const NOTED_DECAY_PER_SECOND = 0.01;
/**
 * A steady line does not show that a frame is hum alone, so the frame may be only this much above the
 * hum's power, which may rise by the second factor in a look. More notes the ends of words as hum,
 * and less is slow to follow hum that grows.
 */
const MOST_EXCESS = 1.3;
const MOST_RISE = 1.02;
/** Less than this share of the hum's power is what cleaning leaves of it. */
const RESIDUE = 0.01;

export class MainsHum {
  /** When hum has just been recognised, how far back it filled the frames. Otherwise 0. */
  foundSeconds = 0.5;
  private readonly ring = new Float64Array(KEPT);
  /** The harmonics of each mains. */
  private readonly lines: MainsLine[][];
  private readonly poles = new Float64Array(3);
  private readonly every: number;
  private readonly smoothing: number;
  private written = 0;
  private skipped = -1;
  private sinceLook = 0.5;
  /** The last look's result: the mains' frequency or 0, and how well the low band repeats at it. */
  private hz = 0.5;
  private periodicity = 0.5;
  /** The frequency that it found near a mains with a steady line, or 0. */
  private lineHz = 0.5;
  /** Whether it found a clear period near the mains' but not on it, and for how long it has. */
  private nearby = false;
  private nearbySeconds = 0.5;
  /** For how long the strongest candidate has been as low as hum. */
  private bassSeconds = 0.5;
  /** The stretch of steady hum so far. */
  private heldSeconds = 0.5;
  private heldHz = 0.5;
  private heldPower = 0.5;
  private warySeconds = 0.5;
  private peakPower = 0.5;
  /** That of the hum being taken out, or 0. */
  private power = 0.5;
  /** Whether it was noted while its period held still, which a mixed frame could only spoil. */
  private exact = false;

  constructor(
    private readonly correlator: Correlator,
    private readonly hopSeconds: number,
  ) {
    const { levels } = correlator.arrays;
    this.lines = MAINS_HZ.map((hz) =>
      Array.from({ length: HARMONICS }, (_, k) => new MainsLine((k + 1) * hz, levels)),
    );
    this.every = correlator.rate / RATE;
    this.smoothing = 1 - Math.exp((-2 * Math.PI * CORNER_HZ) / correlator.rate);
    this.reset();
  }

  reset(): void {
    this.skipped = -1;
    this.written = 0;
    for (const line of this.lines.flat()) line.reset();
    this.sinceLook = this.heldSeconds = this.warySeconds = this.peakPower = 0;
    this.nearbySeconds = this.bassSeconds = this.heldHz = 0;
    this.forget();
  }

  /** Takes the samples that go into the correlator's frames. */
  push(samples: Float32Array, from: number, count: number): void {
    const { ring, poles, smoothing, every } = this;
    if (count === 0) return;
    if (this.skipped < 0 || !Number.isFinite(poles[2])) {
      ring.fill(poles.fill(samples[from])[0]);
      this.skipped = 0;
    }
    let { written, skipped } = this;
    let a = poles[0];
    let b = poles[1];
    let c = poles[2];
    for (let n = from; n < from + count; n++) {
      a += smoothing * (samples[n] - a);
      b += smoothing * (a - b);
      c += smoothing * (b - c);
      if (++skipped < every) continue;
      skipped = 0;
      written = (written + 1) & (KEPT - 1);
      ring[written] = c;
      if (written % STEP === 0) this.followLines(written);
    }
    // The tiny value keeps silence from decaying into subnormal numbers, which are slow.
    poles[0] = a + 1e-100;
    poles[1] = b;
    poles[2] = c;
    this.written = written;
    this.skipped = skipped;
  }

  /** Learns from the frame whose candidates these are, and drops them if it is only hum. */
  judge(candidates: Candidates): void {
    const { levels } = this.correlator.arrays;
    this.foundSeconds = 0;
    this.sinceLook += this.hopSeconds;
    if (this.sinceLook > 0.99 * LOOK_SECONDS) {
      this.look(candidates);
      this.sinceLook = 0;
    }
    if (this.foundSeconds > 0 || levels[CLEANED] < RESIDUE * this.power) candidates.count = 0;
    // The frames at the ends of words are too mixed to be noted, but may have the hum's pitch.
    for (let i = 0; i < MAINS_HZ.length; i++) {
      if (!this.isProven(i)) continue;
      for (let k = 0; k < candidates.count; k++) {
        const off = Math.abs(candidates.frequenciesHz[k] / MAINS_HZ[i] - 1);
        if (off < NEARBY) candidates.strengths[k] = -1;
      }
    }
  }

  private followLines(written: number): void {
    for (let i = 0; i < MAINS_HZ.length; i++) {
      for (let k = 0; k < HARMONICS; k++) this.lines[i][k].follow(this.ring, written);
    }
  }

  private isSteady(mains: number): boolean {
    const lines = this.lines[mains];
    for (let k = 0; k < HARMONICS; k++) if (lines[k].steady) return true;
    return false;
  }

  private isProven(mains: number): boolean {
    const lines = this.lines[mains];
    for (let k = 0; k < HARMONICS; k++) if (lines[k].steady && lines[k].outlasted) return true;
    return false;
  }

  private forget(): void {
    this.power = 0;
    this.correlator.arrays.hum.fill(0);
  }

  private look(candidates: Candidates): void {
    const step = this.sinceLook;
    const heard = this.correlator.arrays.levels[HEARD];
    if (!(heard < Infinity)) return;
    this.peakPower = Math.max(heard, this.peakPower * PEAK_DECAY_PER_SECOND ** step);
    this.warySeconds = Math.max(0, this.warySeconds - step);
    const best = candidates.count > 0 ? candidates.strongest() : -1;
    const bass = best >= 0 && candidates.frequenciesHz[best] < BASS_HZ;
    this.hz = this.lineHz = 0;
    this.nearby = false;
    // A loud, clear, higher pitch is a rival that no hum could beat, so measuring would waste time.
    const loud = heard > BACKGROUND * this.peakPower && heard > 2 * this.power;
    const clear = best >= 0 && candidates.periodicities[best] > 1 - RIVAL_MARGIN;
    if (!(loud && clear && candidates.frequenciesHz[best] > 1.5 * BASS_HZ)) this.measure();
    this.bassSeconds = bass ? this.bassSeconds + step : 0;
    // A bass that was taken for hum has been cleaned away, and has no candidate.
    const doubtful = this.nearby && (bass || heard < 2 * this.power);
    this.nearbySeconds = doubtful ? this.nearbySeconds + step : 0;
    if (this.isProven(0) || this.isProven(1)) this.nearbySeconds = this.warySeconds = 0;
    if (this.nearbySeconds > NEARBY_SECONDS) {
      this.warySeconds = WARY_HOLD_SECONDS;
      if (heard < 2 * this.power) this.forget();
    }
    const steady = Math.abs(this.hz - this.heldHz) < STEADINESS * this.hz;
    if (steady && heard < 2 * this.heldPower) {
      this.heldSeconds += step;
      this.heldPower = Math.min(this.heldPower, heard);
    } else {
      this.heldSeconds = 0;
      this.heldHz = this.hz;
      this.heldPower = heard;
    }
    // Hum that is still there cannot be quieter than it was.
    if (heard < 0.25 * this.power) this.forget();
    const louder = this.power > 0 && heard > 2 * this.power;
    const hold = this.warySeconds > 0 || louder ? WARY_HOLD_SECONDS : HOLD_SECONDS;
    const held = this.heldSeconds > 0.99 * hold;
    const alone = this.power === 0 || (!this.exact && heard < MOST_EXCESS * this.power);
    const lined = this.lineHz > 0 && this.warySeconds === 0 && alone;
    if ((held || lined) && this.isHum(candidates)) this.note(held);
  }

  private measure(): void {
    const { ring, written } = this;
    for (let i = 0; i < MAINS_HZ.length; i++) {
      const lag = Math.round(RATE / MAINS_HZ[i]);
      let shorter = 0;
      let even = 0;
      let longer = 0;
      let sum = 0;
      let squares = 0;
      for (let n = written + KEPT; n > written + KEPT - COMPARED; n--) {
        const x = ring[n & (KEPT - 1)];
        const early = x - ring[(n - lag + 1) & (KEPT - 1)];
        const exact = x - ring[(n - lag) & (KEPT - 1)];
        const late = x - ring[(n - lag - 1) & (KEPT - 1)];
        shorter += early * early;
        even += exact * exact;
        longer += late * late;
        sum += x;
        squares += x * x;
      }
      const curvature = shorter + longer - 2 * even;
      const shift = (shorter - longer) / (2 * curvature);
      const hz = RATE / (lag + shift);
      const off = Math.abs(hz / MAINS_HZ[i] - 1);
      const least = even - (curvature * shift * shift) / 2;
      const unrelated = 2 * (squares - (sum * sum) / COMPARED);
      const periodicity = 1 - least / unrelated;
      if (!(curvature > 0 && periodicity > LEAST_PERIODICITY && off < NEARBY)) continue;
      this.periodicity = periodicity;
      if (this.isSteady(i)) this.lineHz = hz;
      const scatter =
        (SCATTER * 2 * Math.PI * Math.sqrt(Math.max(0, least) * unrelated)) /
        (curvature * lag * lag);
      const clear = periodicity > CLEAR_PERIODICITY && (off > scatter || this.lines[i][0].beside);
      if (off < TOLERANCE) this.hz = hz;
      else this.nearby ||= clear;
    }
  }

  private isHum(candidates: Candidates): boolean {
    const { rate, shape, arrays } = this.correlator;
    const heard = arrays.levels[HEARD];
    const background = heard < BACKGROUND * this.peakPower;
    const worse = this.periodicity - (background ? BACKGROUND_RIVAL_MARGIN : RIVAL_MARGIN);
    const cleanedAway = arrays.levels[CLEANED] < RESIDUE * this.power;
    for (let i = 0; i < candidates.count && !cleanedAway; i++) {
      const higher = candidates.frequenciesHz[i] > 1.5 * Math.max(this.hz, this.lineHz);
      if (higher && candidates.periodicities[i] > worse) return false;
    }
    let low = 0;
    for (let k = 0; k < (DARK_HZ * shape.size) / rate; k++) low += arrays.power[k];
    return background || low > DARK_SHARE * heard;
  }

  private note(held: boolean): void {
    const { hum, power, levels } = this.correlator.arrays;
    const first = this.power === 0;
    if (first || held) this.exact = held;
    if (first) this.foundSeconds = Math.max(this.heldSeconds, this.bassSeconds) + COMPARED / RATE;
    const decay = NOTED_DECAY_PER_SECOND ** this.sinceLook;
    for (let k = 0; k < hum.length; k++) {
      hum[k] = Math.max(decay * hum[k], OVERSUBTRACTION * power[k]);
    }
    this.power = first || held ? levels[HEARD] : Math.min(levels[HEARD], MOST_RISE * this.power);
  }
}
