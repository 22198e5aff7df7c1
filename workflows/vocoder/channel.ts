// One channel of the vocoder: its frames, what they hold, and the envelope that they are to have.

import { PitchAdaptiveEnvelope } from '../../analysis/voice/envelope.js';
import { Aperiodicity } from '../../analysis/voice/aperiodicity.js';
import { Bands, barkBandCentres } from '../../src/dsp/bands.js';
import { Framer } from '../../src/dsp/short-time/framer.js';
import { OverlapAdd } from '../../src/dsp/short-time/overlap-add.js';
import { logarithm } from '../../src/kernels/vector.js';
import type { VoiceChannel } from '../../synthesis/excitation/excitation.js';
import type { VocoderSettings } from './options.js';
import { UNVOICED_HZ, type VocoderPlan } from './plan.js';

/** out[k] = values[k / ratio], in straight lines, and held beyond the end. */
function scaleFrequencies(values: Float64Array, ratio: number, out: Float64Array): void {
  const last = values.length - 1;
  const step = 1 / ratio;
  let k = 0;
  for (; k <= last && k * step < last; k++) {
    const below = Math.floor(k * step);
    out[k] = values[below] + (k * step - below) * (values[below + 1] - values[below]);
  }
  out.fill(values[last], k);
}

/** A channel vocoder's envelope: each band's mean power, joined by straight lines in dB. */
class BandEnvelope {
  private readonly bands: Bands;
  private readonly levels: Float64Array;
  private readonly logAmplitudes: Float64Array;

  constructor(count: number, sampleRate: number, size: number) {
    this.bands = new Bands(barkBandCentres(count, sampleRate), sampleRate, size);
    this.levels = new Float64Array(count);
    this.logAmplitudes = new Float64Array(size / 2 + 1);
  }

  of(powers: Float64Array): Float64Array {
    const { bands, levels, logAmplitudes } = this;
    bands.average(powers, levels);
    logarithm(levels, levels, 0, 0.5);
    bands.spread(levels, logAmplitudes);
    return logAmplitudes;
  }
}

export class VocoderChannel implements VoiceChannel {
  power = 0;
  readonly framer: Framer;
  readonly samples: Float64Array;
  readonly powers: Float64Array;
  readonly own: Float64Array;
  readonly wanted: Float64Array;
  readonly noise: Float64Array;
  readonly output: OverlapAdd;
  private readonly envelope: PitchAdaptiveEnvelope;
  private readonly aperiodicity: Aperiodicity | undefined;
  private readonly bands: BandEnvelope | undefined;

  constructor(
    private readonly plan: VocoderPlan,
    { excitation, bands }: VocoderSettings,
    ahead: number,
    latency: number,
  ) {
    const { size, sampleRate } = plan;
    this.framer = new Framer(plan.reach + ahead, plan.inputHop, ahead);
    this.samples = this.framer.frame;
    const centred = this.samples.subarray(0, 2 * plan.reach);
    this.envelope = new PitchAdaptiveEnvelope(centred, sampleRate, size);
    this.aperiodicity = excitation === 'pulse' ? new Aperiodicity(size, sampleRate) : undefined;
    this.bands = bands === undefined ? undefined : new BandEnvelope(bands, sampleRate, size);
    this.powers = this.envelope.smoothed;
    this.own = this.envelope.logAmplitudes;
    this.wanted = new Float64Array(this.own.length);
    this.noise = new Float64Array(this.own.length);
    this.output = new OverlapAdd(latency + size + 2 * plan.hop, -latency);
  }

  /** `pitch` is in cycles a sample, and 0 for an unvoiced frame. */
  analyse(pitch: number, formantRatio: number): void {
    const { envelope, samples, own, wanted } = this;
    const { reach: middle, sampleRate } = this.plan;
    const period = pitch > 0 ? 1 / pitch : sampleRate / UNVOICED_HZ;
    envelope.estimate(period, pitch > 0);
    this.power = envelope.power;
    if (this.power === 0) return;
    if (pitch > 0) this.aperiodicity?.measure(samples, middle, period, this.powers, this.noise);
    const shape = this.bands?.of(this.powers) ?? own;
    if (formantRatio === 1) wanted.set(shape);
    else scaleFrequencies(shape, formantRatio, wanted);
  }

  reset(): void {
    this.framer.reset();
    this.envelope.reset();
    this.output.reset();
  }
}
