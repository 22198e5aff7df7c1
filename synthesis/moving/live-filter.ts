// A filter whose envelope can be replaced and reshaped while it runs. Its engine keeps one layout,
// picked for the first track with detail to spare, and every later envelope is fitted to that.
import { checkSignalFormat, type Samples, type SignalFormat } from '../../src/audio.js';
import { isContour } from '../../src/control/contour.js';
import { guarded } from '../../src/dsp/streaming/guard.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { checkTrack } from '../../src/envelope/check.js';
import { fillFrequencies } from '../../src/envelope/edit/grid.js';
import { type Layout, layoutOf } from '../../src/envelope/envelope.js';
import type { TrackSource } from '../../src/envelope/track.js';
import { SpecenvError, shown, type Warn } from '../../src/errors.js';
import { fftSizeFor } from '../../src/kernels/spectra/fft.js';
import { checkControls, type Given, parseOptions, warningOptions } from '../../src/options.js';
import type { Engine, EngineSetup } from '../engines/engine.js';
import { layoutForEngine, runningLayout } from '../engines/layout.js';
import {
  createUpdate,
  engineOptions,
  engineSetup,
  pickEngine,
  type UpdateSettings,
} from '../engines/options.js';
import { type FilterControlSettings, filterControls } from './controls.js';
import { LiveSchedule } from './live-schedule.js';
import { Mix } from './mix.js';
import { MovingFilter } from './moving-filter.js';
import { checkStableTrack } from './track-filter.js';

const HOP_SECONDS = 0.005;
/** The ringing that a transform has room for. Its size is fixed, so that it never has to grow. */
const RING_SECONDS = 0.16;
const LEAST_POLES = 32;
const LEAST_TERMS = 64;

/**
 * A curve's corners ring for ever: those of real speech leave −35 to −80 dB past the transform's end.
 * A peak that is too narrow for it leaves more than this, −25 dB.
 */
const CURVE_WRAP_SHARE = 0.003;

/** Those that `set` can change while it runs. */
export const liveFilterControls = filterControls;

export const liveFilterOptions = {
  ...liveFilterControls,
  ...engineOptions,
  fftSize: { ...engineOptions.fftSize, otherwise: 'the power of two that holds 160 ms' },
  ...warningOptions,
};

/** The options of `createLiveFilter`. */
export type LiveFilterOptions = Given<typeof liveFilterOptions>;
/** The options that a running live filter can change. */
export type LiveFilterControls = {
  [Name in keyof Pick<LiveFilterOptions, 'formant' | 'warp' | 'depth' | 'mix'>]?:
    | number
    | undefined;
};

/** A running filter whose envelope can change. */
export interface LiveFilter extends Processor {
  /** Changes some of `formant`, `warp`, `depth` and `mix`, without a click. They outlast `reset`. */
  set(controls: LiveFilterControls): void;
  /** Glides at once to another track, whose time 0 comes `delaySeconds` after the next sample. */
  setTrack(track: TrackSource, delaySeconds?: number): void;
  /** Plays on until `delaySeconds` after the next sample, and then glides to this track's time 0. */
  scheduleTrack(track: TrackSource, delaySeconds: number): void;
  /** Drops the scheduled tracks that are due in `delaySeconds` or more. They outlast `reset`. */
  cancelScheduledTracks(delaySeconds?: number): void;
}

export function checkDelay(seconds: number): void {
  if (Number.isFinite(seconds)) return;
  throw new SpecenvError(
    'bad-option',
    `a track's start must be a number of seconds, not ${shown(seconds)}`,
  );
}

function roomyLayout(track: TrackSource, engine: Engine, sampleRate: number, warn: Warn): Layout {
  const summary = checkTrack(track);
  if (track.kind === 'curve') {
    const frequencies = fillFrequencies(track.frequencies ?? [], sampleRate / 2);
    const size = frequencies.length;
    return runningLayout({ kind: 'curve', sampleRate, lambda: 0, size, frequencies }, engine);
  }
  const layout = layoutForEngine(track, summary, engine, sampleRate, warn);
  const least = layout.kind === 'cepstrum' ? LEAST_TERMS : LEAST_POLES;
  return { ...layout, size: Math.max(least, layout.size) };
}

export class RunningFilter implements LiveFilter {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly latency: number;
  readonly sampleRate: number;
  readonly engine: Engine;
  readonly setup: EngineSetup;
  private readonly schedule: LiveSchedule;
  private readonly mix: Mix;

  /** Unless it is `live`, its transform may grow, and it reads the track's frames as it goes. */
  constructor(
    track: TrackSource,
    { sampleRate, channelCount }: SignalFormat,
    settings: FilterControlSettings & UpdateSettings,
    live: boolean,
  ) {
    const own = layoutOf(track, checkTrack(track).size);
    checkStableTrack(track, own.size);
    const engine = pickEngine(own, settings);
    const layout = roomyLayout(track, engine, sampleRate, settings.onWarning);
    const hop = Math.round(HOP_SECONDS * sampleRate);
    const fftSize = settings.fftSize ?? (live ? fftSizeFor(RING_SECONDS * sampleRate) : undefined);
    const wrapShare = layout.kind === 'curve' && !settings.fftSize ? CURVE_WRAP_SHARE : undefined;
    const setup = { ...engineSetup(layout, { ...settings, fftSize }, hop), wrapShare };
    const update = createUpdate(engine, setup, settings.update, channelCount);
    this.inputChannels = this.outputChannels = channelCount;
    this.sampleRate = sampleRate;
    this.schedule = new LiveSchedule(track, layout, hop, settings, live);
    const filter = new MovingFilter(update, this.schedule, channelCount);
    this.mix = new Mix(filter, settings.mix, sampleRate);
    this.latency = filter.latency;
    this.engine = engine;
    this.setup = setup;
  }

  set(controls: LiveFilterControls): void {
    checkControls(liveFilterControls, controls);
    const { formant, warp, depth, mix } = controls;
    if (isContour(formant) || isContour(warp) || isContour(depth) || isContour(mix)) {
      throw new SpecenvError('bad-option', '`set` takes numbers: a contour is given at the start');
    }
    if (formant !== undefined) this.schedule.formant.set(formant);
    if (warp !== undefined) this.schedule.warp.set(warp);
    if (depth !== undefined) this.schedule.depth.set(depth);
    if (mix !== undefined) this.mix.share.set(mix);
    if (this.mix.position === 0) this.finishGlides();
  }

  setTrack(track: TrackSource, delaySeconds = 0): void {
    this.schedule.replace(track, this.placeAfter(delaySeconds));
  }

  scheduleTrack(track: TrackSource, delaySeconds: number): void {
    this.schedule.enqueue(track, this.placeAfter(delaySeconds));
  }

  cancelScheduledTracks(delaySeconds = 0): void {
    this.schedule.cancel(this.placeAfter(delaySeconds));
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    return this.mix.process(input, output, length);
  }

  flush(output: readonly Samples[]): number {
    return this.mix.flush(output);
  }

  reset(): void {
    const { position } = this.mix;
    this.mix.reset();
    this.finishGlides();
    this.schedule.rewind(position);
  }

  private placeAfter(seconds: number): number {
    checkDelay(seconds);
    return this.mix.position + Math.round(seconds * this.sampleRate);
  }

  private finishGlides(): void {
    const { formant, warp, depth } = this.schedule;
    for (const glide of [formant, warp, depth, this.mix.share]) glide.finish();
  }
}

/** A filter that starts with one track, and can be given others or be reshaped while it runs. */
export function createLiveFilter(
  track: TrackSource,
  format: SignalFormat,
  options?: LiveFilterOptions,
): LiveFilter {
  checkSignalFormat(format);
  const settings = parseOptions(liveFilterOptions, options);
  return guarded(new RunningFilter(track, format, settings, true), format.sampleRate);
}
