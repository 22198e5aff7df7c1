// The pitch-adaptive envelope as a curve, whose points lie where a voice has detail that is heard.
import {
  createEnvelope,
  type Envelope,
  type Layout,
  SILENCE,
  setFlat,
} from '../../src/envelope/envelope.js';
import { Level } from '../../src/envelope/level.js';
import { exponential } from '../../src/kernels/vector.js';
import type { PitchAdaptiveEnvelope } from './envelope.js';

/** Points are this far apart, which is under half of a low voice's pitch and of a narrow formant, */
const LEAST_STEP_HZ = 31.25;
/** or this share of their frequency, where that is more: a seventh of a critical band. */
const STEP_SHARE = 1 / 64;

/** From 0 to half the sample rate, in whole numbers of Hz above 2 kHz. */
export function voiceFrequencies(sampleRate: number): number[] {
  const frequencies: number[] = [];
  for (let hz = 0; hz < sampleRate / 2; ) {
    frequencies.push(hz);
    hz = hz * STEP_SHARE < LEAST_STEP_HZ ? hz + LEAST_STEP_HZ : Math.round(hz + hz * STEP_SHARE);
  }
  return [...frequencies, sampleRate / 2];
}

export function curveLayout(sampleRate: number, frequencies: number[]): Layout {
  return { kind: 'curve', sampleRate, lambda: 0, size: frequencies.length, frequencies };
}

export class EnvelopeCurve {
  /** Each point's frequency, as a share of half the sample rate. */
  private readonly places: Float64Array;
  private readonly level: Level;
  private readonly envelope: Envelope;

  constructor(private readonly layout: Layout) {
    this.places = Float64Array.from(layout.frequencies ?? [], (hz) => (2 * hz) / layout.sampleRate);
    this.level = new Level(layout);
    this.envelope = createEnvelope(layout);
  }

  /** With the voice's power, times `scale`. The result is the caller's until the next call. */
  of(found: PitchAdaptiveEnvelope, scale: number): Envelope {
    const { levels } = found.arrays;
    const power = found.power * found.share * scale;
    const { places, envelope } = this;
    const { values } = envelope;
    if (power === 0) {
      setFlat(this.layout, envelope, SILENCE);
      return envelope;
    }
    const last = levels.length - 1;
    for (let i = 0; i < places.length; i++) {
      const k = Math.min(last - 1, Math.floor(places[i] * last));
      values[i] = levels[k] + (places[i] * last - k) * (levels[k + 1] - levels[k]);
    }
    exponential(values, values);
    this.level.setPower(envelope, power);
    return envelope;
  }
}
