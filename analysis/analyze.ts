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
import { type Given, parseOptions, toggle, warningOptions } from '../src/options.js';
import type { Method } from './estimator.js';
import { estimatorOptions, FrameAnalyzer } from './frame-analyzer.js';
import type { MethodKind, MethodName } from './methods.js';

export const analyzeOptions = {
  ...estimatorOptions,
  ...channelOptions,
  average: toggle('give one envelope for the whole sound: the mean of the power in its frames'),
  ...warningOptions,
};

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

/** `analyze` for a sound that arrives in blocks. */
export function createAnalyzer(format: SignalFormat, options?: AnalyzeOptions): Analyzer {
  checkSignalFormat(format);
  const settings = parseOptions(analyzeOptions, options);
  const mixdown = new Mixdown(format.channelCount, settings.channel);
  const analyzer = new FrameAnalyzer(format.sampleRate, settings);
  const { framer, layout, slice } = analyzer;
  const average = settings.average ? new Average(layout) : undefined;
  let length = 0;
  let ended = false;

  function finishFrame(frames: Frame[]): void {
    const envelope = analyzer.next();
    if (average) average.add(envelope);
    else frames.push(toFrame(layout, envelope, slice.time));
  }

  return {
    header: {
      ...headerFor(layout),
      analysis: { ...analyzer.record, ...(average && { average: true }) },
    },
    latency: framer.ahead - 1,
    process(input) {
      const frames: Frame[] = [];
      for (let start = 0; start < input[0].length; start += mixdown.capacity) {
        const block = input.map((samples) => samples.subarray(start, start + mixdown.capacity));
        const count = block[0].length;
        const mono = mixdown.mix(block, 0, count);
        for (let at = 0; at < count; ) {
          at += framer.push(mono, at, count - at);
          if (framer.needed === 0) finishFrame(frames);
        }
        length += count;
      }
      return frames;
    },
    flush() {
      const frames: Frame[] = [];
      while (framer.index * framer.hop <= length) {
        framer.push(undefined, 0, framer.needed);
        finishFrame(frames);
      }
      if (average && !ended)
        frames.push(toFrame(layout, average.result(createEnvelope(layout)), 0));
      ended = true;
      mixdown.report(settings.onWarning);
      return frames;
    },
    reset() {
      analyzer.reset();
      mixdown.reset();
      average?.reset();
      length = 0;
      ended = false;
    },
  };
}

/** Estimates a sound's spectral envelope, frame by frame or on average. */
export function analyze<Asked extends MethodName | Method = 'lpc'>(
  audio: Audio,
  options?: AnalyzeOptions & { method?: Asked | undefined },
): TrackOf<MethodKind<Asked>> {
  const analyzer = createAnalyzer(checkAudio(audio), options);
  const frames = analyzer.process(audio.channels).concat(analyzer.flush());
  return { ...analyzer.header, frames } as TrackOf<MethodKind<Asked>>;
}

export function analyzeStream(stream: AudioStream, options?: AnalyzeOptions): TrackStream {
  const analyzer = createAnalyzer(stream, options);
  async function* batches(): AsyncGenerator<Frame[]> {
    for await (const block of stream.blocks) yield analyzer.process(block);
    yield analyzer.flush();
  }
  return { ...analyzer.header, batches: batches() };
}
