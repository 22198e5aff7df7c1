// Makes the result follow the modulator's loudness. Both are measured under a triangular window of
// four steps, and the gain moves on straight lines between the windows' centres.
import type { Samples, SignalFormat } from '../../../src/audio.js';
import { energyOf } from '../../../src/dsp/short-time/window.js';
import { Fifo } from '../../../src/dsp/streaming/fifo.js';
import { CHUNK, type Stage } from '../../stage.js';

const STEP_SECONDS = 0.004;
const STEPS = 4;
/** A carrier that has fallen silent is raised by no more than 20 dB. */
const MOST_GAIN = 10;

function weighted(energies: Float64Array): number {
  return energies[0] + 3 * (energies[1] + energies[2]) + energies[3];
}

export class LoudnessStage implements Stage {
  readonly latency: number;
  private readonly step: number;
  private readonly key: Fifo;
  private readonly delays: Fifo[];
  /** The energies of the last steps, the newest last. */
  private readonly wanted = new Float64Array(STEPS);
  private readonly present = new Float64Array(STEPS);
  private filled = 0;
  private from = 0;
  private to = 0;

  constructor({ sampleRate, channelCount }: SignalFormat, lag: number) {
    this.step = Math.round(STEP_SECONDS * sampleRate);
    this.latency = 3 * this.step;
    this.key = new Fifo(lag, CHUNK);
    this.delays = Array.from({ length: channelCount }, () => new Fifo(this.latency, CHUNK));
  }

  run(modulator: Samples, carrier: Float64Array[], count: number): void {
    const { key, delays, wanted, present, step } = this;
    key.push(modulator, 0, count);
    for (let at = 0; at < count; ) {
      const part = Math.min(count - at, step - this.filled);
      const rise = (this.to - this.from) / step;
      const gain = this.from + rise * this.filled;
      wanted[STEPS - 1] += energyOf(key.samples, key.start, key.start + part) * delays.length;
      key.drop(part);
      for (let c = 0; c < delays.length; c++) {
        const signal = carrier[c];
        present[STEPS - 1] += energyOf(signal, at, at + part);
        delays[c].push(signal, at, part);
        const { samples, start } = delays[c];
        for (let n = 0; n < part; n++) signal[at + n] = (gain + rise * n) * samples[start + n];
        delays[c].drop(part);
      }
      at += part;
      this.filled += part;
      if (this.filled < step) continue;
      this.filled = 0;
      this.from = this.to;
      this.to = Math.min(MOST_GAIN, Math.sqrt(weighted(wanted) / (weighted(present) + 1e-300)));
      wanted.copyWithin(0, 1)[STEPS - 1] = 0;
      present.copyWithin(0, 1)[STEPS - 1] = 0;
    }
  }

  reset(): void {
    for (const fifo of [this.key, ...this.delays]) fifo.reset();
    this.wanted.fill(0);
    this.present.fill(0);
    this.filled = this.from = this.to = 0;
  }
}
