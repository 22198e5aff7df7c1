// The envelope a fraction t of the way from A to B. In dB it is (1 − t)·A + t·B, so one formant
// fades as another grows. Between line spectral frequencies the formants glide, and the result is
// stable because a mean of two rising lists rises. Any kind can glide by way of all-pole models:
//   glide(Â, B̂) + (1 − t)·(A − Â) + t·(B − B̂),
// which cross-fades only the detail that the models miss, and is exact at both ends.
import { allPolePower } from '../all-pole.js';
import { type Converter, createConverter, sameAxis } from '../converter.js';
import { createEnvelope, type Envelope, type Layout, SILENCE } from '../envelope.js';
import { blend } from '../evaluate.js';
import { Predictor } from '../predictor.js';
import type { Sampler } from '../sampler.js';
import { isAllPole } from '../track.js';
import type { Grid } from './grid.js';

/** Whether a glide's models are the envelopes themselves. */
export function glidesExactly(first: Layout, second: Layout): boolean {
  return isAllPole(first.kind) && isAllPole(second.kind) && sameAxis(first, second);
}

function modelLayout(first: Layout, second: Layout): Layout {
  const { sampleRate, lambda } = first;
  if (glidesExactly(first, second)) {
    return { kind: 'lsf', sampleRate, lambda, size: Math.max(first.size, second.size) };
  }
  // A line glides only as far as its neighbours let it, so there is just one pair for each formant
  // that a voice could have.
  const size = Math.min(96, Math.max(4, 2 * Math.round(sampleRate / 2400)));
  return { kind: 'lsf', sampleRate, lambda: 0, size };
}

export class Glide {
  readonly layout: Layout;
  /** The line spectra of the two envelopes last given. */
  readonly models: Envelope[];
  private readonly converters: Converter[];
  private readonly predictor: Predictor;
  private readonly result: Envelope;

  constructor(first: Layout, second: Layout) {
    this.layout = modelLayout(first, second);
    this.converters = [first, second].map((from) => createConverter(from, this.layout));
    this.models = [this.layout, this.layout].map(createEnvelope);
    this.predictor = new Predictor(this.layout);
    this.result = createEnvelope(this.layout);
  }

  /** Its power, not its gain, goes straight in dB, so that it does not swell half way. */
  between(first: Envelope, second: Envelope, t: number): Envelope {
    const { models, result } = this;
    this.converters[0](first, models[0]);
    this.converters[1](second, models[1]);
    blend(this.layout, models[0], models[1], t, result);
    result.gain = 1;
    result.gain = (this.rms(models[0]) ** (1 - t) * this.rms(models[1]) ** t) / this.rms(result);
    return result;
  }

  private rms({ gain, values }: Envelope): number {
    const power = allPolePower(this.predictor.reflections(values), this.layout.lambda);
    return (gain || SILENCE) * Math.sqrt(power);
  }
}

export class Morpher {
  /** The levels of the two envelopes last given. */
  readonly ends: Float64Array[];
  private readonly samplers: Sampler[];
  private readonly gliding: { glide: Glide; sampler: Sampler; levels: Float64Array } | undefined;

  constructor(layouts: [Layout, Layout], grid: Grid, interpolation: 'db' | 'lsf', shift = 1) {
    this.ends = layouts.map(() => grid.createLevels());
    this.samplers = layouts.map((layout) => grid.sampler(layout, shift));
    if (interpolation === 'db') return;
    const glide = new Glide(...layouts);
    const sampler = grid.sampler(glide.layout, shift);
    this.gliding = { glide, sampler, levels: grid.createLevels() };
  }

  between(first: Envelope, second: Envelope, t: number, out: Float64Array): void {
    const { ends, gliding } = this;
    const from = ends[0];
    const to = ends[1];
    this.samplers[0].logMagnitudes(first, from);
    this.samplers[1].logMagnitudes(second, to);
    for (let k = 0; k < out.length; k++) out[k] = from[k] + t * (to[k] - from[k]);
    if (!gliding || t === 0 || t === 1) return;
    const { glide, sampler, levels } = gliding;
    const middle = glide.between(first, second, t);
    for (let term = 0; term < 3; term++) {
      sampler.logMagnitudes(term < 2 ? glide.models[term] : middle, levels);
      const weight = term === 0 ? t - 1 : term === 1 ? -t : 1;
      for (let k = 0; k < out.length; k++) out[k] += weight * levels[k];
    }
  }
}
