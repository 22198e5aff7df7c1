// Sample-rate conversion by a polyphase sinc under a Kaiser window. It is flat to 90% of the lower
// Nyquist frequency, and at least 120 dB down from that frequency on.
import {
  type Audio,
  allocateChannels,
  checkAudio,
  type Samples,
  type SignalFormat,
} from '../audio.js';
import { type PolyphaseFilter, polyphase } from '../kernels/samples/polyphase.js';
import { checkSampleRate } from '../limits.js';
import { copy } from './streaming/copy.js';
import { drive } from './streaming/driver.js';
import type { Processor } from './streaming/processor.js';
import { Tail } from './streaming/tail.js';

const CUTOFF = 0.95;
/** Half the filter's length, in samples at the lower rate. */
const REACH = 84;
const BETA = 12.9;
/** Straight lines between this many phases err by less than −118 dB. */
const MOST_PHASES = 1024;
const CHUNK = 8192;

function bessel(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

function design(from: number, to: number): PolyphaseFilter {
  const narrowing = Math.min(1, to / from);
  const half = 4 * Math.ceil(REACH / narrowing / 4);
  const most = Math.ceil(MOST_PHASES * narrowing);
  let phases = 1;
  while (phases < most && (phases * from) % to !== 0) phases++;
  const rows = new Float32Array((phases + 1) * 2 * half);
  const peak = bessel(BETA);
  // The last row is the first one backwards, and so on inwards.
  for (let at = 0; 2 * at < rows.length; at++) {
    const t = (at % (2 * half)) + 1 - half - Math.floor(at / (2 * half)) / phases;
    const angle = Math.PI * CUTOFF * narrowing * t;
    const window = bessel(BETA * Math.sqrt(1 - (t / half) ** 2)) / peak;
    rows[at] = CUTOFF * narrowing * window * (t === 0 ? 1 : Math.sin(angle) / angle);
    rows[rows.length - 1 - at] = rows[at];
  }
  return { rows, taps: 2 * half, phases, step: from, unit: to };
}

export class Resampler implements Processor {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly latency: number;
  readonly ratio: number;
  private readonly filter: PolyphaseFilter;
  /** The last `history` samples of each channel, then room for a chunk. */
  private readonly buffers: Float64Array[];
  private readonly history: number;
  private readonly tail: Tail;
  /** How far the next output lies past the input's end, before the latency, in 1/unit samples. */
  private ahead = 0;

  constructor(format: SignalFormat, sampleRate: number) {
    checkSampleRate(sampleRate);
    this.inputChannels = this.outputChannels = format.channelCount;
    this.ratio = sampleRate / format.sampleRate;
    this.filter = design(format.sampleRate, sampleRate);
    this.latency = Math.ceil((this.filter.taps / 2 + 1) * this.ratio);
    this.history = Math.ceil(this.latency / this.ratio) + this.filter.taps / 2;
    this.buffers = allocateChannels(format.channelCount, this.history + CHUNK);
    this.tail = new Tail(this, this.latency + 1);
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    const { step, unit, taps } = this.filter;
    let written = 0;
    for (let at = 0; at < length; at += CHUNK) {
      const taken = Math.min(CHUNK, length - at);
      const count = Math.max(0, Math.ceil((taken * unit - this.ahead) / step));
      const start = this.ahead - this.latency * step + (this.history + 1 - taps / 2) * unit;
      for (let c = 0; c < this.buffers.length; c++) {
        const buffer = this.buffers[c];
        copy(input[c], at, buffer, this.history, taken);
        polyphase(
          this.filter,
          buffer.subarray(0, this.history + taken),
          start,
          output[c],
          written,
          count,
        );
        buffer.copyWithin(0, taken, taken + this.history);
      }
      this.ahead += count * step - taken * unit;
      written += count;
    }
    return written;
  }

  flush(output: readonly Samples[]): number {
    return this.tail.flush(output);
  }

  reset(): void {
    for (const buffer of this.buffers) buffer.fill(0);
    this.ahead = 0;
    this.tail.reset();
  }
}

/** The same sound at another sample rate, with its timing kept. */
export function resample(audio: Audio, sampleRate: number): Audio<Float64Array> {
  const format = checkAudio(audio);
  if (sampleRate !== format.sampleRate) {
    return drive(new Resampler(format, sampleRate), audio, { sampleRate });
  }
  return { sampleRate, channels: audio.channels.map((samples) => new Float64Array(samples)) };
}
