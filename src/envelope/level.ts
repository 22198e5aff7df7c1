// An envelope's power: the mean of |H|² over plain frequency, whatever its kind and warping.
import { warpSlope } from '../dsp/warp.js';
import { SpecenvError } from '../errors.js';
import { fftSizeFor } from '../kernels/spectra/fft.js';
import { exponential, logarithm } from '../kernels/vector.js';
import { MAX_FFT_SIZE } from '../limits.js';
import { audible, type Envelope, type Layout, scaleEnvelope } from './envelope.js';
import { allPolePower } from './kinds/all-pole.js';
import { Predictor } from './kinds/predictor.js';
import { Sampler } from './sampler.js';
import { isAllPole } from './track.js';

/** Weights for values at FFT bins along a warped axis, to give their mean over plain frequency. */
export function binWeights(fftSize: number, lambda: number): Float64Array {
  const last = fftSize / 2;
  return Float64Array.from(
    { length: last + 1 },
    (_, k) => (warpSlope((Math.PI * k) / last, -lambda) * (k % last ? 2 : 1)) / fftSize,
  );
}

/** The exact integral of straight lines in dB. `logs` is room for the logarithm of each value. */
function curvePower(layout: Layout, values: Float64Array, logs: Float64Array): number {
  const { frequencies = [], sampleRate } = layout;
  for (let i = 0; i < values.length; i++) logs[i] = audible(values[i]);
  logarithm(logs, logs, 0, 2);
  const top = sampleRate / 2;
  let hz = Math.min(top, frequencies[0]);
  let power = audible(values[0]) ** 2;
  let area = hz * power;
  for (let i = 1; i < values.length && hz < top; i++) {
    const width = Math.min(top, frequencies[i]) - hz;
    let next = audible(values[i]) ** 2;
    let growth = logs[i] - logs[i - 1];
    if (frequencies[i] > top) {
      growth *= width / (frequencies[i] - hz);
      next = power * Math.exp(growth);
    }
    area += width * (Math.abs(growth) > 1e-4 ? (next - power) / growth : (next + power) / 2);
    hz += width;
    power = next;
  }
  return (area + (top - hz) * power) / top;
}

function createMeter(layout: Layout): (envelope: Envelope) => number {
  if (layout.kind === 'curve') {
    const logs = new Float64Array(layout.size);
    return ({ values }) => curvePower(layout, values, logs);
  }
  if (isAllPole(layout.kind)) {
    const predictor = new Predictor(layout);
    return ({ gain, values }) =>
      gain ** 2 * allPolePower(predictor.reflections(values), layout.lambda);
  }
  const size = fftSizeFor(Math.max(6 * layout.size, 32 / (1 - Math.abs(layout.lambda))));
  if (size > 4 * MAX_FFT_SIZE) {
    const fault = `\`lambda\` ${layout.lambda} is too near ±1 for a cepstrum's power to be found`;
    throw new SpecenvError('limit', fault);
  }
  const sampler = Sampler.atBins(layout, size, layout);
  const weights = binWeights(size, layout.lambda);
  const levels = new Float64Array(weights.length);
  return (envelope) => {
    sampler.logMagnitudes(envelope, levels);
    exponential(levels, levels, 2);
    let power = 0;
    for (let k = 0; k < levels.length; k++) power += levels[k] * weights[k];
    return power;
  };
}

export class Level {
  readonly powerOf: (envelope: Envelope) => number;

  constructor(private readonly layout: Layout) {
    this.powerOf = createMeter(layout);
  }

  setPower(envelope: Envelope, power: number): void {
    scaleEnvelope(this.layout, envelope, Math.sqrt(power) / Math.sqrt(this.powerOf(envelope)));
  }
}
