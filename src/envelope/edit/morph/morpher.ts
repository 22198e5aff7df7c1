// The envelope a fraction t of the way from A to B. In dB it is (1 − t)·A + t·B, so one formant
// fades as another grows. Between line spectral frequencies the formants glide, and the result is
// stable because a mean of two rising lists rises. Other kinds glide by way of alignment.ts.

import { type Converter, createConverter, sameAxis } from '../../convert/converter.js';
import { blend, createEnvelope, type Envelope, type Layout, SILENCE } from '../../envelope.js';
import { allPolePower } from '../../kinds/all-pole.js';
import { Predictor } from '../../kinds/predictor.js';
import type { Sampler } from '../../sampler.js';
import { isAllPole } from '../../track.js';
import type { Grid } from '../grid.js';
import { Alignment } from './alignment.js';

/** Whether the two have line spectral frequencies of their own, on one axis. */
export function glidesExactly(first: Layout, second: Layout): boolean {
  return isAllPole(first.kind) && isAllPole(second.kind) && sameAxis(first, second);
}

export class LsfMorph {
  readonly layout: Layout;
  private readonly models: Envelope[];
  private readonly converters: Converter[];
  private readonly predictor: Predictor;
  private readonly result: Envelope;

  constructor(first: Layout, second: Layout) {
    this.layout = { ...first, kind: 'lsf', size: Math.max(first.size, second.size) };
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
  private readonly exact: { glide: LsfMorph; sampler: Sampler } | undefined;
  private readonly alignment: Alignment | undefined;

  constructor(layouts: [Layout, Layout], grid: Grid, interpolation: 'db' | 'lsf', shift = 1) {
    this.ends = layouts.map(() => grid.createLevels());
    this.samplers = layouts.map((layout) => grid.sampler(layout, shift));
    if (interpolation === 'db') return;
    if (glidesExactly(...layouts)) {
      const glide = new LsfMorph(...layouts);
      this.exact = { glide, sampler: grid.sampler(glide.layout, shift) };
    } else this.alignment = new Alignment(layouts, grid, shift);
  }

  between(first: Envelope, second: Envelope, t: number, out: Float64Array): void {
    const { ends, exact, alignment } = this;
    const from = ends[0];
    const to = ends[1];
    this.samplers[0].logMagnitudes(first, from);
    this.samplers[1].logMagnitudes(second, to);
    if (exact) exact.sampler.logMagnitudes(exact.glide.between(first, second, t), out);
    else if (alignment && t > 0 && t < 1) {
      alignment.mark(0, first);
      alignment.mark(1, second);
      alignment.add(0, from, t, out.fill(0));
      alignment.add(1, to, t, out);
    } else for (let k = 0; k < out.length; k++) out[k] = from[k] + t * (to[k] - from[k]);
  }
}
