// Any sound, moved in pitch and time. A phase vocoder stretches it by r·s, and the result is read r
// times as fast, for a pitch ratio r and a stretch s. Frame m lies at m·hop in the stretched sound
// and at time Tₘ in the output, with Tₘ₊₁ = Tₘ + hop / rₘ, so both may move from frame to frame.
import type { Samples } from '../../../src/audio.js';
import { type Contour, highestOf, lowestOf, valueAt } from '../../../src/control/contour.js';
import { TimeMap } from '../../../src/control/time-map.js';
import { OverlapAdd } from '../../../src/dsp/short-time/overlap-add.js';
import { copy } from '../../../src/dsp/streaming/copy.js';
import { KERNELS } from '../../../src/kernels/compiled/phase-vocoder.js';
import { fillRows, readBetween, TAPS } from '../../../src/kernels/shifter/read-between.js';
import type { Run, ShifterKernels } from '../../../src/kernels/shifter/spectra.js';
import { createWorkspace } from '../../../src/kernels/workspace.js';
import { Attacks } from './attacks.js';
import { fillWindows, PhaseVocoder } from './phase-vocoder.js';
import {
  LOWEST_RATIO,
  layArrays,
  SHORT_HOPS,
  type SpectralArrays,
  type SpectralPlan,
} from './plan.js';
import { Schedule } from './schedule.js';

/** The most input samples that `push` takes before their output is read. */
export const MOST_PUSHED = 8192;
/** A hop of the stretched sound is whole, with its taps, when this many later frames are laid. */
const LEAD = SHORT_HOPS / 2 + 1;
/** So many frames before a start make its first sample whole. */
const RUN_IN = SHORT_HOPS / 2;
/** Room for the rounding of lengths under a stretch, in output samples. */
const MARGIN = 3;

/** What the source asks of its owner, for each frame and in this order. */
export interface Steering {
  /** The pitch ratio at a time of the input, in seconds. */
  pitchRatio(time: number): number;
  /** Fills the arrays' `gains` for the frame that has been analysed, and returns a gain for all. */
  shape(): number;
}

/** The least latency for a stretch, and for pitch ratios down to `lowestRatio`. */
export function spectralLatency(
  { hop, ahead }: SpectralPlan,
  stretch: number | Contour,
  lowestRatio: number,
): number {
  return Math.ceil((LEAD * hop) / lowestRatio + (ahead + 1) * highestOf(stretch)) + MARGIN + 1;
}

export class SpectralSource {
  readonly run: Run;
  readonly arrays: SpectralArrays;
  /** The time of the next output sample, in samples. It starts at minus the latency. */
  position = 0;
  private readonly map: TimeMap;
  private readonly vocoder: PhaseVocoder;
  private readonly attacks: Attacks;
  private readonly schedule: Schedule;
  private readonly sums: OverlapAdd[];
  /** Tₘ and rₘ of the frames that are laid but not yet read, in rings. */
  private readonly times = new Float64Array(LEAD + 2);
  private readonly ratios = new Float64Array(LEAD + 2);
  /** How many input samples the history must keep. It holds those from `origin` up to `taken`. */
  private readonly kept: number;
  private origin = 0;
  private taken = 0;
  /** Frames laid since the last start. */
  private frames = 0;
  /** How much of each channel's `result` is made, and how much is read. */
  private made = 0;
  private given = 0;

  /** With less `latency` than a pitch needs, the sound comes that much later. */
  constructor(
    private readonly plan: SpectralPlan,
    private readonly stretch: number | Contour,
    private readonly latency: number,
    private readonly steering: Steering,
  ) {
    const { sampleRate, hop, ahead } = plan;
    const runIn = (RUN_IN * hop) / LOWEST_RATIO;
    this.kept = Math.ceil((latency + MARGIN + runIn) / lowestOf(stretch)) + 2 * ahead;
    const history = Math.ceil(1.25 * this.kept) + MOST_PUSHED;
    const { run, arrays } = createWorkspace<ShifterKernels, SpectralArrays>(KERNELS, (allocate) =>
      layArrays(allocate, plan, history),
    );
    this.run = run;
    this.arrays = arrays;
    this.map = new TimeMap(stretch);
    this.vocoder = new PhaseVocoder(plan, run, arrays);
    this.attacks = new Attacks(sampleRate, arrays.channels);
    this.schedule = new Schedule(hop, this.attacks);
    this.sums = arrays.channels.map(({ ring }) => new OverlapAdd(ring, TAPS / 2 + 1 - LEAD * hop));
    this.reset();
  }

  /** Makes the tables, which a source that is never read can do without. */
  prepare(): void {
    if (this.arrays.rows[TAPS / 2 - 1] !== 0) return;
    fillRows(this.arrays.rows);
    fillWindows(this.plan, this.arrays);
  }

  push(input: readonly Samples[], from: number, count: number): void {
    const { channels } = this.arrays;
    const held = this.taken - this.origin;
    const dropped = held + count > channels[0].history.length ? held - this.kept : 0;
    for (let c = 0; c < channels.length; c++) {
      const { history } = channels[c];
      if (dropped > 0) history.copyWithin(0, dropped, held);
      copy(input[c], from, history, held - dropped, count);
    }
    this.origin += dropped;
    this.taken += count;
  }

  /** A channel's input at a time that is being read, where nothing is stretched. */
  inputAt(channel: number, position: number): number {
    return this.arrays.channels[channel].history[position - this.origin];
  }

  /** Gives output that the input so far has made due. */
  read(output: readonly Samples[], to: number, count: number): void {
    const { channels } = this.arrays;
    for (const end = to + count; to < end; ) {
      if (this.given === this.made) this.readHop();
      const part = Math.min(end - to, this.made - this.given);
      for (let c = 0; c < channels.length; c++) {
        copy(channels[c].result, this.given, output[c], to, part);
      }
      this.given += part;
      this.position += part;
      to += part;
    }
  }

  /** Passes over output at no cost. */
  skip(count: number): void {
    this.position += count;
    this.frames = this.made = this.given = 0;
  }

  reset(): void {
    for (const { history } of this.arrays.channels) history.fill(0, 0, this.kept);
    this.origin = -this.kept;
    this.taken = 0;
    this.position = -this.latency;
    this.skip(0);
  }

  /** The place in the input of a time of the output, both in samples. */
  inputPlace(position: number): number {
    const { sampleRate } = this.plan;
    return this.map.inputTime(position / sampleRate) * sampleRate;
  }

  /** The latest even place for a frame. It goes by the output, so that no block size matters. */
  private limit(): number {
    return Math.floor(this.inputPlace(this.position + this.latency - MARGIN)) - this.plan.ahead;
  }

  private start(): void {
    const { sampleRate, hop } = this.plan;
    const ratio = this.steering.pitchRatio(this.inputPlace(this.position) / sampleRate);
    for (let frame = 0; frame <= RUN_IN; frame++) {
      this.times[frame] = this.position - ((RUN_IN - frame) * hop) / ratio;
    }
    const place = this.inputPlace(this.times[0]);
    this.prepare();
    this.vocoder.reset();
    this.schedule.reset(place);
    this.attacks.reset(Math.round(place) - this.plan.ahead);
    for (let c = 0; c < this.sums.length; c++) {
      this.sums[c].reset();
      this.arrays.channels[c].stretched.fill(0);
    }
    while (this.frames < RUN_IN + LEAD) this.layFrame();
  }

  /** Lays the next frame, and takes the hop of the stretched sound that it makes whole. */
  private layFrame(): void {
    const { times, schedule, steering, frames } = this;
    const { sampleRate, hop, ahead } = this.plan;
    const time = times[frames % times.length];
    const place = Math.min(this.inputPlace(time), this.limit());
    const ratio = steering.pitchRatio(place / sampleRate);
    this.ratios[frames % times.length] = ratio;
    if (frames >= RUN_IN) times[(frames + 1) % times.length] = time + hop / ratio;
    this.attacks.scan(this.origin, place + ahead);
    schedule.next(place, ratio * valueAt(this.stretch, place / sampleRate));
    this.vocoder.analyze(schedule.centre - this.origin, schedule.step, schedule.attack);
    // Only the place within the ring matters, and the kernels count in 32 bits.
    this.vocoder.synthesize((frames * hop) % 2 ** 30, steering.shape());
    for (let c = 0; c < this.sums.length; c++) {
      const { stretched } = this.arrays.channels[c];
      this.sums[c].take(stretched.copyWithin(0, hop), TAPS, hop);
    }
    this.frames++;
  }

  private readHop(): void {
    const { times, position } = this;
    const { channels, rows } = this.arrays;
    if (this.frames === 0) this.start();
    const frame = this.frames - LEAD;
    this.layFrame();
    const ratio = this.ratios[frame % times.length];
    const start = (position - times[frame % times.length]) * ratio;
    this.made = Math.ceil(times[(frame + 1) % times.length]) - position;
    this.given = 0;
    for (let c = 0; c < channels.length; c++) {
      const { stretched, result } = channels[c];
      readBetween(this.run, rows, stretched, start, ratio, result, this.made);
    }
  }
}
