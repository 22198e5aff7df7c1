// The classic cross-synthesis: the inverse filter of the carrier's estimated envelope, and then the
// filter of the modulator's, each through an engine.

import type { Method } from '../../../analysis/estimator.js';
import { curveAt } from '../../../analysis/estimators/curve.js';
import { lpcOverFloor, NOISE_FLOOR } from '../../../analysis/estimators/lpc.js';
import {
  type EstimatorOptions,
  estimatorOptions,
  FrameAnalyzer,
} from '../../../analysis/frames/frame-analyzer.js';
import type { Samples, SignalFormat } from '../../../src/audio.js';
import { barkBandCentres } from '../../../src/dsp/bands.js';
import { Mixdown } from '../../../src/dsp/mixdown.js';
import { copy } from '../../../src/dsp/streaming/copy.js';
import { Fifo } from '../../../src/dsp/streaming/fifo.js';
import type { Relay } from '../../../src/dsp/streaming/relay.js';
import { formantRatio } from '../../../src/envelope/formant-shift.js';
import { pickOptions } from '../../../src/options.js';
import { pickEngine } from '../../../synthesis/engines/options.js';
import type { Shape } from '../../../synthesis/moving/shaper.js';
import { Follower, leastLag } from '../../follower.js';
import { CHUNK, type Stage } from '../../stage.js';
import { CARRIER_SILENCE, type CrossSettings } from '../options.js';
import type { Parts } from '../parts.js';

/** A window much longer than this, in seconds, lets the speaker's pitch through. */
const FRAME_SECONDS = 0.014;
/** An inverse filter raises all that lies under the floor alike, so it must be high: −40 dB. */
const FLOOR = 1e-4;
/** Under a floor this high, LPC works on rounded frames. A lower one asks for every digit. */
const HIGH_FLOOR = 0.9 * FLOOR;

const SHORT_FRAMED = ['lpc', 'burg', 'cepstrum', 'curve'];

export function analysisOptions(settings: CrossSettings, sampleRate: number): EstimatorOptions {
  const { bands, engine, method = 'lpc' } = settings;
  const options = pickOptions(estimatorOptions, settings);
  if (method !== 'discrete-cepstrum' && typeof method === 'string')
    options.regularization = undefined;
  if (bands)
    options.method = { create: (setup) => curveAt(barkBandCentres(bands, sampleRate), setup) };
  // The estimators made for pitched sound know best what frame and axis they need.
  if (!SHORT_FRAMED.includes(method as string)) return options;
  options.frameSize ??= Math.max(
    4 * Math.round((FRAME_SECONDS * sampleRate) / 4),
    2 * (options.order ?? 0),
  );
  options.lambda ??= engine === 'direct' || engine === 'lattice' ? 0 : 'bark';
  return options;
}

export class ModelStage implements Stage {
  readonly latency: number;
  /** The leader flattens the carrier, and the follower applies the modulator. */
  readonly relay: Relay | undefined;
  private readonly mixdown: Mixdown;
  private readonly key = new Float64Array(CHUNK);
  private readonly delays: Fifo[];
  private readonly flatten: Follower;
  private readonly apply: Follower;
  /** A stored modulator's analyzer only keeps time. */
  private readonly silence: Float64Array | undefined;

  constructor(
    { sampleRate, channelCount }: SignalFormat,
    { settings, controls, source, offer }: Parts,
  ) {
    const options = analysisOptions(settings, sampleRate);
    const floor = controls.floor(FLOOR);
    // LPC takes the floor into its own equations, which saves fitting each envelope again.
    const floored = (options.method ?? 'lpc') === 'lpc';
    const analyzer = (noise: number): FrameAnalyzer => {
      const lpc: Method = { create: (setup) => lpcOverFloor(setup, noise, floor >= HIGH_FLOOR) };
      const method = floored ? lpc : options.method;
      return new FrameAnalyzer(sampleRate, { ...options, method }, 'reflection');
    };
    const modulator = analyzer(NOISE_FLOOR);
    const carrier = analyzer(floor);
    const engine = pickEngine(modulator.layout, settings);
    const lag = leastLag(carrier);
    const shape: Shape = { depth: 1, shift: 1, floor: 0, lambda: 0 };
    this.mixdown = new Mixdown(channelCount, undefined);
    this.delays = Array.from({ length: channelCount }, () => new Fifo(lag, CHUNK));
    this.flatten = new Follower({
      analyzer: carrier,
      engine,
      settings: { ...settings, inverse: true },
      channelCount,
      lag,
      shape(power, time) {
        controls.moveTo(Math.round(time * sampleRate));
        const faint = power * floor < CARRIER_SILENCE / 100;
        shape.depth = controls.flatten;
        shape.shift = 1;
        shape.lambda = 0;
        shape.floor = floored && !faint ? 0 : power * floor + CARRIER_SILENCE;
        return shape;
      },
    });
    const shapeAt = (_power: number, time: number): Shape => {
      controls.moveTo(Math.round(time * sampleRate));
      shape.depth = controls.depth;
      shape.shift = formantRatio(controls.formant);
      shape.lambda = controls.warp;
      shape.floor = 0;
      return shape;
    };
    const { stored } = source;
    // A track has its own kind, and with it its own cheapest engine.
    const applying = stored ? pickEngine(stored.layout, settings) : engine;
    this.apply = new Follower({
      analyzer: modulator,
      engine: applying,
      settings,
      channelCount,
      lag: lag + this.flatten.latency,
      ...(stored ? { guide: stored.guide(applying, shapeAt) } : { shape: shapeAt }),
    });
    this.silence = stored && new Float64Array(CHUNK);
    this.latency = lag + this.flatten.latency + this.apply.latency;
    this.relay = offer?.();
  }

  run(modulator: Samples, carrier: Float64Array[], count: number): void {
    const { relay } = this;
    if (relay?.leads !== false) this.flattenCarrier(carrier, count);
    for (let c = 0; c < carrier.length; c++) relay?.pass(carrier[c], count);
    if (!relay?.leads) this.apply.run(this.silence ?? modulator, carrier, count);
  }

  private flattenCarrier(carrier: Float64Array[], count: number): void {
    const { delays, key } = this;
    copy(this.mixdown.mix(carrier, 0, count), 0, key, 0, count);
    for (let c = 0; c < delays.length; c++) {
      delays[c].push(carrier[c], 0, count);
      delays[c].take(carrier[c], 0, count);
    }
    this.flatten.run(key, carrier, count);
  }

  reset(): void {
    for (const delay of this.delays) delay.reset();
    this.mixdown.reset();
    this.flatten.reset();
    this.apply.reset();
  }
}
