// The envelope of a frame whose pitch is known. A window a few periods long measures the harmonics;
// the envelope is the resonances that they bear out, plus a spline through what is left. Without a
// pitch it is a spline through bands of a fixed width.
import type { FramePitch } from '../../pitch/frame-pitch.js';
import { HarmonicBands, interpolateLevels } from './harmonic-bands.js';
import { Resonances } from './resonances.js';

/** Under Hann, 3 periods hold the power steady and 4 part the harmonics fully. Fewer follow faster. */
const PERIODS = 3.5;
/** A high voice gets more periods, which average its noise: most of all while it holds a note. */
const SHORTEST_WINDOW_SECONDS = 0.02;
const STEADY_WINDOW_SECONDS = 0.04;
/** The window starts to grow above this periodicity, where the noise is 12 dB down. */
const STEADY_PERIODICITY = 0.94;
/** With no pitch, a band has about six independent bins: steady to 2 dB, and still parting F1 from F2. */
const UNVOICED_BAND_HZ = 250;
const UNVOICED_WINDOW_SECONDS = 0.025;
/** Just under the lowest pitch that is looked for. It sizes the arrays. */
const NARROWEST_BAND_HZ = 40;

type KnownPitch = Pick<FramePitch, 'frequencyHz' | 'periodicity' | 'voicing'>;

export class HarmonicEnvelope {
  /** Σ(w·x)² / Σw² under the window last chosen. */
  power = 0;
  private readonly stepHz: number;
  private readonly unvoicedBandHz: number;
  private readonly bands: HarmonicBands;
  private readonly resonances: Resonances;
  private readonly unvoiced: Float64Array;

  /** The envelope has `size` points, evenly spaced from 0 to half the sample rate. */
  constructor(sampleRate: number, frameSize: number, size: number) {
    this.stepHz = sampleRate / 2 / (size - 1);
    this.unvoicedBandHz = Math.min(UNVOICED_BAND_HZ, sampleRate / 16);
    this.bands = new HarmonicBands(sampleRate, frameSize, NARROWEST_BAND_HZ);
    this.resonances = new Resonances(size, this.stepHz);
    this.unvoiced = new Float64Array(size);
  }

  /** Fills `levels` with ln amplitude relative to the frame's, so the mean power is near 1. */
  estimate(frame: Float64Array, pitch: KnownPitch, levels: Float64Array): void {
    const { bands, unvoiced } = this;
    const { voicing } = pitch;
    this.power = 0;
    if (voicing === 0) levels.fill(0);
    else {
      this.followHarmonics(frame, pitch, levels);
      this.power = voicing * bands.power;
    }
    if (voicing === 1) return;
    bands.measure(frame, this.unvoicedBandHz, UNVOICED_WINDOW_SECONDS);
    interpolateLevels(bands.levels, bands.count, this.stepHz / bands.widthHz, unvoiced);
    for (let n = 0; n < levels.length; n++) levels[n] += (1 - voicing) * (unvoiced[n] - levels[n]);
    this.power += (1 - voicing) * bands.power;
  }

  private followHarmonics(frame: Float64Array, pitch: KnownPitch, levels: Float64Array): void {
    const { bands, resonances } = this;
    const widthHz = Math.max(NARROWEST_BAND_HZ, pitch.frequencyHz);
    const steadiness = Math.max(0, 1 - (1 - pitch.periodicity) / (1 - STEADY_PERIODICITY));
    const shortest =
      SHORTEST_WINDOW_SECONDS + steadiness * (STEADY_WINDOW_SECONDS - SHORTEST_WINDOW_SECONDS);
    bands.measure(frame, widthHz, Math.max(PERIODS / widthHz, shortest));
    const resonant = resonances.extract(bands);
    interpolateLevels(bands.levels, bands.count, this.stepHz / widthHz, levels);
    if (resonant) for (let n = 0; n < levels.length; n++) levels[n] += resonances.shape[n];
  }
}
