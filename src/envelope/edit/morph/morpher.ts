// The envelope a fraction t of the way from A to B. In dB it is (1 − t)·A + t·B, so one formant
// fades as another grows. Between line spectral frequencies the formants glide, and the result is
// stable because a mean of two rising lists rises. Other kinds glide by way of alignment.ts, and
// transport.ts slides the energy itself.

import { type Converter, createConverter, sameAxis } from '../../convert/converter.js';
import { blend, createEnvelope, type Envelope, type Layout, SILENCE } from '../../envelope.js';
import type { FormantShift } from '../../formant-shift.js';
import { allPolePower } from '../../kinds/all-pole.js';
import { Predictor } from '../../kinds/predictor.js';
import { isAllPole } from '../../track.js';
import type { Grid } from '../grid.js';
import { Alignment } from './alignment.js';
import type { Interpolation } from './amount.js';
import { Transport } from './transport.js';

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
  private readonly readers: FormantShift[];
  private readonly glide: LsfMorph | undefined;
  private readonly alignment: Alignment | undefined;
  private readonly transport: Transport | undefined;
  private ratio = 1;

  constructor(layouts: [Layout, Layout], grid: Grid, interpolation: Interpolation) {
    this.ends = layouts.map(() => grid.createLevels());
    this.readers = layouts.map((layout) => grid.reader(layout));
    if (interpolation === 'transport') this.transport = new Transport(grid);
    if (interpolation !== 'lsf') return;
    if (glidesExactly(...layouts)) {
      this.glide = new LsfMorph(...layouts);
      this.readers.push(grid.reader(this.glide.layout));
    } else this.alignment = new Alignment(layouts, grid);
  }

  /** Multiplies the frequencies of both envelopes from now on. */
  shift(ratio: number): void {
    this.ratio = ratio;
    for (const reader of this.readers) reader.set(ratio);
  }

  between(first: Envelope, second: Envelope, t: number, out: Float64Array): void {
    const { ends, readers, glide, alignment, transport } = this;
    const from = ends[0];
    const to = ends[1];
    const midway = t > 0 && t < 1;
    readers[0].logMagnitudes(first, from);
    readers[1].logMagnitudes(second, to);
    if (glide) readers[2].logMagnitudes(glide.between(first, second, t), out);
    else if (transport && midway) transport.between(from, to, t, out);
    else if (alignment && midway) {
      alignment.mark(0, first, this.ratio);
      alignment.mark(1, second, this.ratio);
      alignment.add(0, from, t, out.fill(0));
      alignment.add(1, to, t, out);
    } else for (let k = 0; k < out.length; k++) out[k] = from[k] + t * (to[k] - from[k]);
  }
}
