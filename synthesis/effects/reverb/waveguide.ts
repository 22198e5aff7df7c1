// A shoebox room as a scattering delay network (De Sena, Hacıhabiboğlu, Cvetković and Smith, 2015).
// Each wall has a junction where the first reflection meets it, and waveguides join every pair. So
// the first reflections are exact, and each later bounce makes five echoes of one.
//
// Two things differ from the paper. Each junction's clock starts when the source's sound reaches it,
// which leaves every loop its length and lets the output be timed from the direct sound. And the
// loss is in the lines, in proportion to their delay, so that every mode decays in `rt60`.
import type { SignalFormat } from '../../../src/audio.js';
import { Ramp } from '../../../src/control/ramp.js';
import type { DelaySpace } from '../../../src/kernels/effects/delays.js';
import { LINES, Scattering, WALLS, wallAtEndOf } from '../../../src/kernels/effects/scattering.js';
import { audible, DelayLine } from '../delay-line.js';
import { CHUNK } from '../design.js';
import { Taps } from '../taps.js';
import { dampedLoss, decayGain, ringSamples } from './decay.js';
import { between, hearing, polarity, SPEED_OF_SOUND, wallPoints } from './image-sources.js';
import { DEFAULT_DAMPING, geometryOf, type ReverbSettings } from './options.js';
import type { Body } from './room.js';

/** No wall inverts the pressure, so all the echoes add up at 0 Hz. This corner takes that out. */
const HIGH_PASS_HZ = 20;
/** Nearer to a wall than this, a source is no longer a point, and 1 / distance stops growing. */
const NEAREST_METERS = 0.15;
/** A junction's power over that of one of the five waves which reach it, if they are unrelated. */
const JUNCTION_POWER = 5 * (2 / 5) ** 2;

export class Waveguide implements Body {
  private readonly network: Scattering;
  private readonly delays: number[];
  /** For each wall, the way from the source in metres. */
  private readonly reaches: number[];
  /** For each channel, each wall's way to its microphone. */
  private readonly ways: { delay: number; gain: number }[][];
  private readonly lines: DelayLine[];
  private readonly taps: Taps[][];
  private readonly losses: { gain: Ramp; pole: Ramp }[];
  private readonly feed: Float64Array;
  private readonly rows: Float64Array[];
  private offset = 0;

  constructor(
    settings: ReverbSettings,
    private readonly format: SignalFormat,
    space: DelaySpace,
  ) {
    const { sampleRate, channelCount } = format;
    const samples = (meters: number): number => Math.round((meters * sampleRate) / SPEED_OF_SOUND);
    const geometry = geometryOf(settings);
    const points = wallPoints(geometry);
    const reaches = points.map((point) => between(geometry.source, point));
    this.reaches = reaches.map((meters) => Math.max(meters, NEAREST_METERS));
    this.delays = Array.from({ length: LINES }, (_, line) => {
      const [from, to] = [wallAtEndOf(line), line % WALLS];
      return Math.max(1, samples(reaches[from] + between(points[from], points[to]) - reaches[to]));
    });
    this.ways = Array.from({ length: channelCount }, (_, channel) => {
      const heard = hearing(geometry, channel, channelCount);
      return points.map((point, wall) => {
        const { meters, pickup } = heard(point);
        const share = this.reaches[wall] / (this.reaches[wall] + meters);
        return {
          delay: Math.max(0, samples(reaches[wall] + meters - heard(geometry.source).meters)),
          gain: pickup * share * polarity(channel, channelCount, wall),
        };
      });
    });
    this.network = new Scattering(this.delays, CHUNK, space);
    const longest = Math.max(...this.ways.flat().map(({ delay }) => delay));
    this.lines = points.map(() => new DelayLine(longest + CHUNK, space));
    this.taps = this.ways.map(() => this.lines.map((line) => new Taps(line, sampleRate)));
    this.losses = this.delays.map(() => ({
      gain: new Ramp(sampleRate),
      pole: new Ramp(sampleRate),
    }));
    this.feed = space.f64(CHUNK);
    this.rows = points.map((_, w) => this.network.pressures.subarray(w * CHUNK, (w + 1) * CHUNK));
  }

  set({ rt60, damping = DEFAULT_DAMPING, distance = 1 }: ReverbSettings): number {
    const { sampleRate } = this.format;
    const { delays, reaches } = this;
    const decay = (delay: number): number => decayGain(delay / sampleRate, rt60);
    for (const [line, delay] of delays.entries()) {
      const { gain, pole } = dampedLoss(decay(delay), damping, sampleRate);
      this.losses[line].gain.set(gain * (1 - pole));
      this.losses[line].pole.set(pole);
    }
    // The energy that all the lines deliver: what the source sends, then what is left each time round.
    const sent = delays.map((delay, line) => (decay(delay) / 2 / reaches[wallAtEndOf(line)]) ** 2);
    const left = delays.reduce((sum, delay) => sum + decay(delay) ** 2, 0) / LINES;
    const late = (JUNCTION_POWER * sent.reduce((sum, part) => sum + part)) / LINES / (1 - left);
    for (const [channel, ways] of this.ways.entries()) {
      const gains = ways.map(({ delay, gain }) => gain * decay(delay));
      const energy = gains.reduce((sum, g, wall) => sum + g * g * (reaches[wall] ** -2 + late), 0);
      const level = Math.sqrt(distance / energy);
      for (const [wall, { delay }] of ways.entries())
        this.taps[channel][wall].set([{ delay, gain: level * gains[wall] }]);
    }
    return ringSamples(rt60, damping, sampleRate) + 2 * Math.max(...delays);
  }

  process(source: Float64Array, wet: Float64Array[], length: number): void {
    const { network, losses, feed } = this;
    const rate = (2 * Math.PI * HIGH_PASS_HZ) / this.format.sampleRate;
    let { offset } = this;
    for (let n = 0; n < length; n++) {
      feed[n] = source[n] - offset;
      offset += rate * feed[n];
    }
    this.offset = audible(offset);
    let at = 0;
    for (; at < length && losses.some(({ gain, pole }) => gain.moving || pole.moving); at++) {
      this.moveLosses();
      network.process(feed, at, 1);
    }
    network.process(feed, at, length - at);
    for (let wall = 0; wall < WALLS; wall++) this.lines[wall].writeAll(this.rows[wall], length);
    for (let c = 0; c < wet.length; c++) {
      wet[c].fill(0, 0, length);
      for (const taps of this.taps[c]) taps.addTo(wet[c], length);
    }
  }

  private moveLosses(): void {
    for (let line = 0; line < LINES; line++) {
      this.network.gains[line] = this.losses[line].gain.next();
      this.network.poles[line] = this.losses[line].pole.next();
    }
  }

  reset(): void {
    for (const ramp of this.losses.flatMap(Object.values)) ramp.finish();
    this.moveLosses();
    this.network.sourceGains.set(this.reaches.map((meters) => 1 / meters));
    this.network.clear();
    for (const line of this.lines) line.clear();
    for (const taps of this.taps.flat()) taps.reset();
    this.offset = 0;
  }
}
