// The default cross-synthesis: each band of the carrier is brought to the modulator's level, frame
// by frame. Overlapping frames undo some of each other's work, so unless it must be quick, a second
// pass measures the result and corrects it.

import { HarmonicBlur } from '../../../analysis/estimators/filter-bank/harmonic-blur.js';
import type { Samples, SignalFormat } from '../../../src/audio.js';
import { Bands, barkBandCentres } from '../../../src/dsp/bands.js';
import { warpFrequencies } from '../../../src/dsp/warp.js';
import { createEnvelope, type Envelope } from '../../../src/envelope/envelope.js';
import { Sampler } from '../../../src/envelope/sampler.js';
import { SpecenvError } from '../../../src/errors.js';
import { fftSizeFor } from '../../../src/kernels/spectra/fft.js';
import type { Stage } from '../../stage.js';
import { CARRIER_SILENCE, type CrossSettings } from '../options.js';
import { type Aim, defaultCentres, findGains } from './band-gains.js';
import { BandWeigher, planBank } from './band-weigher.js';
import { type Levels, SteadyLevels } from './steady-levels.js';

/** In seconds. Longer frames let the speaker's pitch through, and shorter ones blur the formants. */
const FRAME = 0.021;
const LIVE_FRAME = 0.0148;
const FLOOR_DB = -55;
/** A correction moves nothing by more than 12 dB, and leaves alone what is 60 dB down. */
const MOST_CORRECTION = 16;
const CORRECTION_FLOOR = 1e-6;

function framing({ frameSize, hop, live }: CrossSettings, sampleRate: number): [number, number] {
  const size = frameSize ?? 3 * Math.floor(((live ? LIVE_FRAME : FRAME) * sampleRate) / 3);
  if (hop === undefined || 2 * hop <= size) return [size, hop ?? Math.floor(size / 3)];
  throw new SpecenvError(
    'bad-option',
    `the filter bank needs a \`hop\` of at most half the \`frameSize\` of ${size}, not ${hop}`,
  );
}

export class FilterBank implements Stage {
  readonly latency: number;
  private readonly centres: number[];
  private readonly shifter: Sampler;
  private readonly modulator: BandWeigher;
  private readonly first: BandWeigher;
  private readonly second: BandWeigher | undefined;
  /** The modulator's frames, kept until the second pass has left them behind. */
  private readonly wanted: Levels[];
  private readonly blur: HarmonicBlur | undefined;
  private readonly steady: SteadyLevels;
  private readonly measured: Envelope;
  private readonly gains: Float64Array;
  private readonly passed: Float64Array;
  private readonly aim: Aim = { depth: 1, flatten: 1, floor: 0, most: 0 };
  private readonly sampleRate: number;
  private formant = 0;
  private warp = 0;

  constructor(
    { sampleRate, channelCount }: SignalFormat,
    private readonly settings: CrossSettings,
  ) {
    const [frameSize, hop] = framing(settings, sampleRate);
    const centres = settings.bands
      ? barkBandCentres(settings.bands, sampleRate)
      : defaultCentres(sampleRate);
    const size = centres.length;
    const plan = planBank(frameSize, hop, new Bands(centres, sampleRate, fftSizeFor(frameSize)));
    const behind = settings.live ? 0 : Math.ceil(frameSize / hop) - 1;
    this.latency = frameSize + behind * hop;
    this.centres = centres;
    this.sampleRate = sampleRate;
    this.shifter = new Sampler(
      { kind: 'curve', sampleRate, lambda: 0, size, frequencies: centres },
      centres,
    );
    this.modulator = new BandWeigher(plan, 1, 0);
    this.first = new BandWeigher(plan, channelCount, behind ? behind * hop : frameSize);
    this.second = behind ? new BandWeigher(plan, channelCount, frameSize) : undefined;
    this.wanted = Array.from({ length: behind + 2 }, () => ({
      levels: new Float64Array(size),
      power: 0,
    }));
    this.blur = settings.bands ? undefined : new HarmonicBlur(centres, frameSize / sampleRate);
    this.steady = new SteadyLevels(centres);
    this.measured = createEnvelope({ size });
    this.gains = new Float64Array(size);
    this.passed = new Float64Array(hop);
  }

  run(modulator: Samples, carrier: Float64Array[], count: number): void {
    const { framer } = this.modulator.channels[0];
    const last = this.second ?? this.first;
    for (let at = 0; at < count; ) {
      const part = framer.push(modulator, at, count - at);
      for (let c = 0; c < carrier.length; c++) {
        this.first.channels[c].framer.push(carrier[c], at, part);
        last.channels[c].sum.take(carrier[c], at, part);
      }
      at += part;
      if (framer.needed === 0) this.render(framer.index);
    }
  }

  reset(): void {
    this.modulator.reset();
    this.first.reset();
    this.second?.reset();
    for (const frame of this.wanted) frame.power = 0;
  }

  private render(index: number): void {
    const { settings, aim, measured, gains, first, second, passed, wanted } = this;
    const now = wanted[index % wanted.length];
    now.power = this.modulator.measure(measured.values);
    if (now.power > 0) this.blur?.apply(measured.values);
    if (settings.formant !== this.formant || settings.warp !== this.warp) {
      this.formant = settings.formant;
      this.warp = settings.warp;
      const warped = warpFrequencies(this.centres, this.warp, this.sampleRate, now.levels);
      this.shifter.tune(warped, 2 ** (-this.formant / 12));
    }
    this.shifter.logMagnitudes(measured, now.levels);

    // Two passes flatten by equal steps, and the second puts back what it takes of the modulator.
    aim.flatten = second ? 1 - Math.sqrt(1 - settings.flatten) : settings.flatten;
    const power = first.measure(measured.values);
    now.power *= (power / (power + 10 * CARRIER_SILENCE)) ** 2;
    if (now.power > 0) {
      aim.depth = settings.depth;
      aim.floor = 10 ** ((settings.floorDb ?? FLOOR_DB) / 10) + CARRIER_SILENCE / power;
      aim.most = Infinity;
      findGains(now.levels, measured.values, aim, gains);
      first.weigh(gains, now.power);
    }
    if (!second) return;

    for (let c = 0; c < first.channels.length; c++) {
      first.channels[c].sum.take(passed, 0, passed.length);
      second.channels[c].framer.push(passed, 0, passed.length);
    }
    const due = wanted[(index + 2) % wanted.length];
    const reached = second.measure(measured.values);
    if (reached === 0 || due.power === 0) return;
    const before = wanted[(index + 1) % wanted.length];
    const then = this.steady.between(before, due, wanted[(index + 3) % wanted.length]);
    aim.depth = settings.depth * aim.flatten;
    aim.floor = CORRECTION_FLOOR;
    aim.most = Math.log(MOST_CORRECTION);
    findGains(then.levels, measured.values, aim, gains);
    second.weigh(gains, Math.min(then.power, MOST_CORRECTION * reached));
  }
}
