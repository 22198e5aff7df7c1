// The default cross-synthesis: each band of the carrier is brought to the modulator's level, frame
// by frame. With M and C the two sounds' powers in a band, the power gain is M^depth / C^flatten,
// except that an empty band is not raised. Overlapping frames undo some of each other's work, so
// unless it must be quick, a second pass measures the result and corrects it.
import type { Samples, SignalFormat } from '../../../src/audio.js';
import type { Relay } from '../../../src/dsp/streaming/relay.js';
import { AIM } from '../../../src/kernels/spectra/band-weights.js';
import type { Stage } from '../../stage.js';
import type { Controls } from '../controls.js';
import { CARRIER_SILENCE } from '../options.js';
import type { Parts } from '../parts.js';
import { BandWeigher } from './band-weigher.js';
import { Coverage } from './coverage.js';
import { ModulatorBands } from './modulator-bands.js';
import { type BankPlan, planBank } from './plan.js';
import { type Levels, SteadyLevels } from './steady-levels.js';

/** −55 dB. Lower raises the hiss of recordings, and higher dulls consonants on real instruments. */
const FLOOR = 10 ** -5.5;
/** A Hann window leaks less than LEAK·SLOPEᵈ of a band's power into the band d places away. */
const LEAK = 0.003;
const SLOPE = 0.6;
/** In doublings of power. The first pass is held only to what 32 bits can take: 180 dB. */
const MOST_GAIN = 60;
/** A correction moves nothing by more than 12 dB, and leaves alone what is 60 dB down. */
const MOST_CORRECTION = 4;
const CORRECTION_FLOOR = 1e-6;

type Frame = Levels & { depth: number; flatten: number };

export class BankStage implements Stage {
  readonly latency: number;
  /** The leader makes the first pass, and the follower the second. */
  readonly relay: Relay | undefined;
  private readonly numbers = new Float64Array(4);
  private readonly plan: BankPlan;
  private readonly controls: Controls;
  private readonly modulator: ModulatorBands;
  private readonly first: BandWeigher;
  private readonly second: BandWeigher | undefined;
  /** The modulator's latest frames, the newest first, with the controls that each was given. */
  private readonly history: Frame[];
  private readonly steady: SteadyLevels;
  private readonly coverage: Coverage;
  private readonly passed: Float32Array;
  /** The first frames lie before the sound, so that its first samples are under as many as any. */
  private readonly early: number;

  constructor(format: SignalFormat, { settings, controls, source, watch, offer }: Parts) {
    const plan = planBank(format, settings);
    const { frameSize, hop, behind, passes } = plan;
    // Centres fall on multiples of the hop, as a track's do.
    const half = frameSize - (frameSize >> 1);
    this.early = Math.ceil(half / hop) - 1;
    const ahead = half - this.early * hop;
    this.plan = plan;
    this.controls = controls;
    this.latency = frameSize + behind * hop;
    this.modulator = new ModulatorBands(plan, source, ahead, !settings.bands);
    const passLag = behind * hop + hop - ahead;
    this.first = new BandWeigher(plan, passes[0], ahead, behind ? passLag : frameSize);
    this.second = behind
      ? new BandWeigher(plan, passes[1], hop, frameSize + ahead - hop)
      : undefined;
    this.relay = this.second && offer?.();
    this.history = plan.history.map((bands) => ({
      bands,
      power: 0.5,
      carried: 0.5,
      depth: 0.5,
      flatten: 0.5,
    }));
    this.steady = new SteadyLevels(plan);
    this.coverage = new Coverage(plan, watch);
    this.passed = new Float32Array(hop);
    plan.aim[AIM.leak] = LEAK;
    plan.aim[AIM.slope] = SLOPE;
    this.reset();
  }

  run(modulator: Samples, carrier: Float64Array[], count: number): void {
    const framer = this.modulator.weigher.framers[0];
    const last = this.second ?? this.first;
    const follows = this.relay?.leads === false;
    for (let at = 0; at < count; ) {
      const part = framer.push(modulator, at, count - at);
      for (let c = 0; c < carrier.length; c++) {
        if (!follows) this.first.framers[c].push(carrier[c], at, part);
        last.take(c, carrier[c], at, part);
      }
      at += part;
      if (framer.needed > 0) continue;
      this.controls.moveTo((framer.index - this.early) * framer.hop);
      const now = this.nextFrame();
      if (follows) framer.advance();
      else this.shape(now);
      if (this.relay) this.pass(this.relay, now);
      if (this.second) this.correct(this.second);
    }
  }

  reset(): void {
    this.modulator.weigher.reset();
    this.first.reset();
    this.second?.reset();
    for (const frame of this.history) frame.power = 0;
  }

  private nextFrame(): Frame {
    const { history } = this;
    const now = history[history.length - 1];
    for (let i = history.length - 1; i > 0; i--) history[i] = history[i - 1];
    history[0] = now;
    return now;
  }

  private pass(relay: Relay, now: Frame): void {
    const { numbers } = this;
    numbers.set([now.power, now.carried, now.depth, now.flatten]);
    relay.pass(numbers);
    relay.pass(now.bands);
    [now.power, now.carried, now.depth, now.flatten] = numbers;
  }

  private shape(now: Frame): void {
    const { controls, first } = this;
    const { kernels, aim, present, gains, fullness } = this.plan;
    this.modulator.next(now, controls);
    now.depth = controls.depth;
    // Two passes flatten by equal steps, and the second puts back what it takes of the modulator.
    now.flatten = this.second ? 1 - Math.sqrt(1 - controls.flatten) : controls.flatten;
    const power = first.measure(present);
    now.power *= (power / (power + 10 * CARRIER_SILENCE)) ** 2;
    if (now.power === 0) return;
    aim[AIM.depth] = now.depth;
    aim[AIM.flatten] = now.flatten;
    aim[AIM.floor] = controls.floor(FLOOR) + CARRIER_SILENCE / power;
    aim[AIM.most] = MOST_GAIN;
    kernels.findGains(now.bands, present, aim, gains, fullness);
    this.coverage.weigh(now, power < 10 * CARRIER_SILENCE);
    first.weigh(gains, now.power * now.carried);
  }

  private correct(second: BandWeigher): void {
    const { first, passed, history, relay } = this;
    const { kernels, aim, present, gains, fullness, behind } = this.plan;
    for (let c = 0; c < second.framers.length; c++) {
      if (relay?.leads !== false) first.take(c, passed, 0, passed.length);
      relay?.pass(passed);
      if (!relay?.leads) second.framers[c].push(passed, 0, passed.length);
    }
    if (relay?.leads) return;
    const due = history[behind];
    const reached = second.measure(present);
    if (reached === 0 || due.power === 0) return;
    const then = this.steady.between(history[behind + 1], due, history[behind - 1]);
    aim[AIM.depth] = due.depth * due.flatten;
    aim[AIM.flatten] = due.flatten;
    aim[AIM.floor] = CORRECTION_FLOOR;
    aim[AIM.most] = MOST_CORRECTION;
    kernels.findGains(then.bands, present, aim, gains, fullness);
    second.weigh(gains, Math.min(then.power * then.carried, 2 ** MOST_CORRECTION * reached));
  }
}
