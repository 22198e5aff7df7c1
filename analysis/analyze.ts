// Sound to track, for a whole sound or a stream. There is a frame at every multiple of the hop, up
// to and including the sound's length.
import {
  type Audio,
  type AudioStream,
  checkAudio,
  checkSignalFormat,
  type Samples,
  type SignalFormat,
} from '../src/audio.js';
import { channelOptions, Mixdown } from '../src/dsp/mixdown.js';
import { Average } from '../src/envelope/convert/average.js';
import { createEnvelope, headerFor, toFrame } from '../src/envelope/envelope.js';
import type { Frame, TrackHeader, TrackOf, TrackStream } from '../src/envelope/track.js';
import { SpecenvError, shown } from '../src/errors.js';
import { type Given, parseOptions, type Settings, toggle, warningOptions } from '../src/options.js';
import type { Method } from './estimator.js';
import { checkRoom, warnOfWork } from './frames/cost.js';
import { estimatorOptions, FrameAnalyzer } from './frames/frame-analyzer.js';
import { OffsetWatch } from './frames/offset.js';
import type { MethodKind, MethodName } from './methods.js';

export const analyzeOptions = {
  ...estimatorOptions,
  ...channelOptions,
  average: toggle('give one envelope for the whole sound: the mean of the power in its frames'),
  ...warningOptions,
};

/** The options of `analyze` and `createAnalyzer`. */
export type AnalyzeOptions = Given<typeof analyzeOptions>;

/** Analysis of a sound that arrives in blocks of any size. */
export interface Analyzer {
  /** All of the track but its frames. */
  readonly header: TrackHeader;
  /** How many samples must follow a frame's centre before the frame is given. */
  readonly latency: number;
  /** Returns the frames that this block completes. */
  process(input: readonly Samples[]): Frame[];
  /** After the last block, returns the frames that are left. */
  flush(): Frame[];
  reset(): void;
}

/** A stream's batches hold about this many values at most, whatever the options. */
const BATCH_VALUES = 2 ** 16;

function checkBlock(block: readonly Samples[], channelCount: number): void {
  let fault = '';
  if (!Array.isArray(block) || block.length < channelCount || typeof block[0] !== 'object') {
    fault = `must be a list of ${channelCount}, with an array for each channel as in [samples], not ${shown(block)}`;
  }
  for (let c = 0; c < channelCount && !fault; c++) {
    if (!ArrayBuffer.isView(block[c])) {
      fault = `must have a Float32Array or a Float64Array for channel ${c + 1}`;
    } else if (block[c].length < block[0].length) {
      fault = `has ${block[c].length} samples in channel ${c + 1}, but ${block[0].length} in channel 1`;
    }
  }
  if (fault) throw new SpecenvError('bad-audio', `the analyzer's input ${fault}`);
}

class SoundAnalyzer {
  readonly header: TrackHeader;
  readonly analyzer: FrameAnalyzer;
  readonly settings: Settings<typeof analyzeOptions>;
  private readonly mixdown: Mixdown;
  private readonly average: Average | undefined;
  private readonly offset = new OffsetWatch();
  private length = 0;
  private ended = false;

  constructor(
    private readonly format: SignalFormat,
    options: AnalyzeOptions | undefined,
  ) {
    checkSignalFormat(format);
    const settings = parseOptions(analyzeOptions, options);
    this.settings = settings;
    this.mixdown = new Mixdown(format.channelCount, settings.channel);
    this.analyzer = new FrameAnalyzer(format.sampleRate, settings);
    const { layout, record } = this.analyzer;
    this.average = settings.average ? new Average(layout) : undefined;
    this.header = {
      ...headerFor(layout),
      analysis: { ...record, ...(this.average && { average: true }) },
    };
    warnOfWork(this.analyzer, settings.onWarning);
  }

  /** The frames that a block completes, as they are asked for. */
  *process(input: readonly Samples[]): Generator<Frame> {
    const { mixdown, format } = this;
    const { framer } = this.analyzer;
    checkBlock(input, format.channelCount);
    if (this.ended && input[0].length > 0) {
      throw new SpecenvError('bad-audio', 'the sound ended at flush: call reset before another');
    }
    for (let start = 0; start < input[0].length; start += mixdown.capacity) {
      const block = input.map((samples) => samples.subarray(start, start + mixdown.capacity));
      const count = block[0].length;
      const mono = mixdown.mix(block, 0, count);
      for (let at = 0; at < count; ) {
        at += framer.push(mono, at, count - at);
        const frame = framer.needed === 0 && this.finishFrame();
        if (frame) yield frame;
      }
      this.length += count;
    }
  }

  *flush(): Generator<Frame> {
    const { framer, layout } = this.analyzer;
    while (framer.index * framer.hop <= this.length) {
      framer.push(undefined, 0, framer.needed);
      const frame = this.finishFrame();
      if (frame) yield frame;
    }
    if (this.average && !this.ended) {
      yield toFrame(layout, this.average.result(createEnvelope(layout)), 0);
    }
    this.ended = true;
    this.mixdown.report(this.settings.onWarning);
    this.offset.report(this.settings.onWarning);
  }

  reset(): void {
    for (const part of [this.analyzer, this.mixdown, this.offset, this.average]) part?.reset();
    this.length = 0;
    this.ended = false;
  }

  private finishFrame(): Frame | undefined {
    const { analyzer, average } = this;
    const envelope = analyzer.next();
    this.offset.add(analyzer.slice);
    average?.add(envelope);
    return average ? undefined : toFrame(analyzer.layout, envelope, analyzer.slice.time);
  }
}

/** `analyze` for a sound that arrives in blocks. */
export function createAnalyzer(format: SignalFormat, options?: AnalyzeOptions): Analyzer {
  const sound = new SoundAnalyzer(format, options);
  return {
    header: sound.header,
    latency: sound.analyzer.framer.ahead - 1,
    process: (input) => Array.from(sound.process(input)),
    flush: () => Array.from(sound.flush()),
    reset: () => sound.reset(),
  };
}

/** Estimates a sound's spectral envelope, frame by frame or on average. */
export function analyze<Asked extends MethodName | Method = Method>(
  audio: Audio,
  options?: AnalyzeOptions & { method?: Asked | undefined },
): TrackOf<MethodKind<Asked>> {
  const sound = new SoundAnalyzer(checkAudio(audio), options);
  const { framer, layout } = sound.analyzer;
  const frameCount = Math.floor(audio.channels[0].length / framer.hop) + 1;
  if (!sound.settings.average) checkRoom(frameCount, layout.size, sound.settings.onWarning);
  const frames = [...sound.process(audio.channels), ...sound.flush()];
  return { ...sound.header, frames } as TrackOf<MethodKind<Asked>>;
}

/** `analyze` for a sound of any length, whose frames are made as they are taken. */
export function analyzeStream(stream: AudioStream, options?: AnalyzeOptions): TrackStream {
  const sound = new SoundAnalyzer(stream, options);
  const most = Math.ceil(BATCH_VALUES / sound.analyzer.layout.size);
  function* inBatches(frames: Iterable<Frame>): Generator<Frame[]> {
    let batch: Frame[] = [];
    for (const frame of frames) {
      if (batch.push(frame) < most) continue;
      yield batch;
      batch = [];
    }
    yield batch;
  }
  async function* batches(): AsyncGenerator<Frame[]> {
    for await (const block of stream.blocks) yield* inBatches(sound.process(block));
    yield* inBatches(sound.flush());
  }
  return { ...sound.header, batches: batches() };
}
