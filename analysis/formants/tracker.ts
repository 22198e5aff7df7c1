// From a detailed all-pole model of each frame to its formants. Such a model has poles to spare,
// for the source's slope, a strong harmonic or a nasal resonance, and counting them as formants
// shifts the columns. So each frame is read as each of four voices would have it (reading.ts), and
// a path through the readings (path.ts) picks the voice, and with it the ceiling.
import { BandMoments } from '../../src/kernels/tracking/band-moments.js';
import type { FormantFrame, FormantSettings, Resonance } from './options.js';
import { FormantPath, LOOK_AHEAD } from './path.js';
import { Poles } from './poles.js';
import { Reading } from './reading.js';

/** The mean gap between formants, from a tall man's to a child's. Five of them make a ceiling. */
const SPACINGS_HZ = [920, 1050, 1190, 1340];
const USUAL_FORMANTS = 5;
/** The detailed model covers at least this band, which holds a child's five formants. */
const DETAIL_HZ = 7000;
/** The edge of a fitted band bends the poles near it, so it lies this far above a given ceiling. */
const HEADROOM = 1.1;
/** The spectrum is sampled at this step, and its peaks are widened so that none slips through. */
const STEP_HZ = 28;
const WIDENING_HZ = 20;
/** Sound that has been through a telephone ends here, whatever its file's rate. */
const TELEPHONE_HZ = 3700;
const TELEPHONE_RATE = 8000;
/** The band above that is then far under the band below. */
const BELOW_HZ = [2400, 3400];
const ABOVE_HZ = [4100, 5300];
const CLIFF_DB = 26;
/** It must be this much further under if it has a sharp resonance, as a dull voice's has. */
const RESONANT_DB = 11;
const SHARP_HZ = 500;
const CLIFF_SECONDS = 2;
/** A frame steers the path by its loudness under this frequency, so pauses and hiss do not. */
const VOWEL_HZ = 1500;
const FULL_WEIGHT = 0.1;
const PEAK_DECAY_PER_SECOND = 0.25;
/** A spectrum with no narrower resonance than this is flat, and has no formants. */
const FLAT_HZ = 1000;
/** A frame stands for at most this long, however far off the last was. */
const LONGEST_SECONDS = 0.05;

/** The sums that come before the readings' lags. */
const WHOLE = 0;
const VOWEL = 1;
const BELOW = 2;
const ABOVE = 3;

/** The rate and the order of the detailed model: a pole pair for each kHz, and three poles more. */
export function detailFor(sampleRate: number, { ceilingHz = 0 }: FormantSettings) {
  const rate = Math.min(sampleRate, 2 * Math.round(Math.max(DETAIL_HZ, HEADROOM * ceilingHz)));
  return { rate, order: 2 * Math.ceil(rate / 2000) + 3 };
}

/** Further digits would mean nothing, and would double the size of a file. */
const hundredths = (value: number): number => Math.round(100 * value) / 100 + 0;

/** The four readings of one band, and what sums a spectrum for them. */
interface Bank {
  readings: Reading[];
  moments: BandMoments;
}

export class FormantTracker {
  /** The frames decided so far, for the caller to take. */
  readonly frames: FormantFrame[] = [];
  private readonly detail: Poles;
  private readonly path: FormantPath;
  private readonly bins: number;
  private readonly full: Bank;
  private telephone: Bank | undefined;
  /** For each undecided frame: its time, its squared gain, and its widened factors. */
  private readonly pending: Float64Array;
  private added = 0;
  private lastTime = -Infinity;
  private peak = 0;
  private below = 0;
  private above = 0;
  /** The part of `below` that came with a sharp resonance above. */
  private resonant = 0;

  constructor(
    private readonly rate: number,
    order: number,
    private readonly settings: FormantSettings,
  ) {
    const { ceilingHz = Infinity } = settings;
    this.detail = new Poles(order, rate);
    this.bins = 4 * Math.ceil(rate / 2 / STEP_HZ / 4);
    const bandHz = rate === TELEPHONE_RATE ? TELEPHONE_HZ : rate / 2;
    this.full = this.bankUpTo(Math.min(bandHz, HEADROOM * ceilingHz));
    this.path = new FormantPath(SPACINGS_HZ.length, this.full.readings[0].frequenciesHz.length);
    this.pending = new Float64Array((LOOK_AHEAD + 1) * (2 + this.detail.factors.length));
  }

  /** Takes a frame's a1…ap, and the mean of its |H|² over the model's band: 0 for silence. */
  add(time: number, a: Float64Array, power: number): void {
    const { path, pending } = this;
    const width = 2 + this.detail.factors.length;
    const row = (this.added % (LOOK_AHEAD + 1)) * width;
    const { readings, moments } = this.bank();
    path.seconds = Math.min(LONGEST_SECONDS, time - this.lastTime);
    pending[row] = this.lastTime = time;
    path.weight = 0;
    if (power > 0 && this.resonates(a)) {
      this.widen(moments.factors);
      moments.run();
      const { sums, factors } = moments;
      const gain = power / sums[WHOLE];
      pending[row + 1] = gain;
      for (let i = 0; i < factors.length; i++) pending[row + 2 + i] = factors[i];
      for (let i = 0, from = ABOVE + 1; i < readings.length; i++) {
        from = readings[i].read(sums, from, this.detail);
      }
      const decay = PEAK_DECAY_PER_SECOND ** path.seconds;
      this.peak = Math.max(this.peak * decay, gain * sums[VOWEL]);
      path.weight = Math.min(1, Math.sqrt((gain * sums[VOWEL]) / (FULL_WEIGHT * this.peak)));
      this.watchBand(sums, gain);
    } else for (const reading of readings) reading.count = 0;
    path.add(readings);
    if (++this.added > LOOK_AHEAD) this.deliver(LOOK_AHEAD);
  }

  /** Decides the frames that are left. */
  end(): void {
    for (let age = Math.min(LOOK_AHEAD, this.added) - 1; age >= 0; age--) this.deliver(age);
  }

  private resonates(a: Float64Array): boolean {
    const { detail } = this;
    detail.find(a);
    for (let i = 0; i < detail.count; i++) if (detail.bandwidthsHz[i] < FLAT_HZ) return true;
    return false;
  }

  private watchBand(sums: Float32Array, gain: number): void {
    const { count, frequenciesHz, bandwidthsHz } = this.detail;
    let sharp = false;
    for (let i = 0; i < count; i++) {
      const inside = frequenciesHz[i] > ABOVE_HZ[0] && frequenciesHz[i] < ABOVE_HZ[1];
      sharp ||= inside && bandwidthsHz[i] < SHARP_HZ;
    }
    const kept = 1 - this.path.seconds / CLIFF_SECONDS;
    this.below = kept * this.below + gain * sums[BELOW];
    this.above = kept * this.above + gain * sums[ABOVE];
    this.resonant = kept * this.resonant + (sharp ? gain * sums[BELOW] : 0);
  }

  private bank(): Bank {
    const { below, above, resonant } = this;
    const free = this.settings.ceilingHz === undefined && this.rate > 2 * ABOVE_HZ[0];
    const cut = below > 10 ** ((CLIFF_DB + (RESONANT_DB * resonant) / below) / 10) * above;
    if (!(free && cut)) return this.full;
    this.telephone ??= this.bankUpTo(TELEPHONE_HZ);
    return this.telephone;
  }

  private bankUpTo(limitHz: number): Bank {
    const { bins, settings } = this;
    const stepHz = this.rate / 2 / bins;
    const most = settings.ceilingHz ? Infinity : Math.max(USUAL_FORMANTS, settings.count);
    const readings = SPACINGS_HZ.map((spacingHz) => new Reading(spacingHz, limitHz, most));
    const mean = (fromHz: number, toHz: number): Float64Array => {
      const last = Math.min(bins, Math.ceil(toHz / stepHz));
      const first = Math.min(last - 1, Math.floor(fromHz / stepHz));
      return new Float64Array(bins).fill(1 / (last - first), first, last);
    };
    const bands = [[0, Infinity], [0, VOWEL_HZ], BELOW_HZ, ABOVE_HZ];
    const weights = [
      ...bands.map(([fromHz, toHz]) => mean(fromHz, toHz)),
      ...readings.flatMap((reading) => reading.weights(bins, stepHz)),
    ];
    return { readings, moments: new BandMoments(this.detail.factors.length / 2, bins, weights) };
  }

  /** Each factor with its poles inside the unit circle, and drawn in by `WIDENING_HZ`. */
  private widen(out: Float32Array): void {
    const { factors } = this.detail;
    const shrink = 1 - (Math.PI * WIDENING_HZ) / this.rate;
    for (let i = 0; i < factors.length; i += 2) {
      const q = factors[i + 1];
      const scale = q > 1 ? shrink / q : shrink;
      out[i] = factors[i] * scale;
      out[i + 1] = q * scale * scale;
    }
  }

  private deliver(age: number): void {
    const { path, pending } = this;
    const { count, ceilingHz = Infinity, maxBandwidthHz = Infinity } = this.settings;
    const width = 2 + this.detail.factors.length;
    const row = ((this.added - 1 - age) % (LOOK_AHEAD + 1)) * width;
    path.decide(age);
    const { rows, chosen } = path;
    const formants: Resonance[] = [];
    for (let i = 0; i < rows[chosen] && formants.length < count; i++) {
      const frequencyHz = rows[chosen + 1 + 2 * i];
      const bandwidthHz = rows[chosen + 2 + 2 * i];
      if (frequencyHz >= ceilingHz || bandwidthHz > maxBandwidthHz) continue;
      const cosine = Math.cos((2 * Math.PI * frequencyHz) / this.rate);
      let product = 1;
      for (let at = row + 2; at < row + width; at += 2) {
        const re = (1 + pending[at + 1]) * cosine + pending[at];
        const im = 1 - pending[at + 1];
        product *= re * re + im * im * (1 - cosine * cosine);
      }
      const levelDb = 10 * Math.log10(pending[row + 1] / product);
      formants.push({
        frequencyHz: hundredths(frequencyHz),
        bandwidthHz: hundredths(bandwidthHz),
        levelDb: hundredths(levelDb),
      });
    }
    this.frames.push({ time: pending[row], formants });
  }
}
