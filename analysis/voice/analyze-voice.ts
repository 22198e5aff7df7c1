// Sound to voice, for a whole sound or a stream. There is a frame every 5 ms, to the nearest whole
// sample, up to and including the sound's length.
import {
  type Audio,
  type AudioStream,
  allocateChannels,
  checkAudio,
  checkSignalFormat,
  type Samples,
  type SignalFormat,
} from '../../src/audio.js';
import { channelOptions } from '../../src/dsp/mixdown.js';
import { headerFor } from '../../src/envelope/envelope.js';
import type { Track, TrackHeader } from '../../src/envelope/track.js';
import { SpecenvError, type Warn } from '../../src/errors.js';
import { KERNELS } from '../../src/kernels/compiled/periods.js';
import { type PeriodKernels, startPeriods } from '../../src/kernels/voice/periods.js';
import { createWorkspace } from '../../src/kernels/workspace.js';
import { type Given, parseOptions, warningOptions } from '../../src/options.js';
import type { Voice, VoiceBatch, VoiceStream } from '../../src/voice.js';
import { pitchOptions } from '../pitch/tracker.js';
import { PitchPoints } from './pitch-points.js';
import { NO_SINGLE_PITCH, SinglePitchWatch } from './solo/watch.js';
import { blankFrame, VoiceFrames } from './voice-frames.js';
import { analysisReach, CHUNK, type InputArrays, layInput, VoiceInput } from './voice-input.js';
import { VoicePitch } from './voice-pitch.js';

const { hop: _hop, ...trackingOptions } = pitchOptions;

export const analyzeVoiceOptions = { ...trackingOptions, ...channelOptions, ...warningOptions };

/** The options of `analyzeVoice`. */
export type AnalyzeVoiceOptions = Given<typeof analyzeVoiceOptions>;

class VoiceAnalyzer {
  readonly envelope: TrackHeader;
  readonly aperiodicity: TrackHeader;
  private readonly input: VoiceInput;
  private readonly points: PitchPoints;
  private readonly frames: VoiceFrames;
  /** A frame is analysed once this many samples from its centre on are in. */
  private readonly ahead: number;
  private readonly watch: SinglePitchWatch;
  private readonly warn: Warn;
  private length = 0;

  constructor(
    private readonly format: SignalFormat,
    options: AnalyzeVoiceOptions | undefined,
  ) {
    const { sampleRate } = format;
    const settings = parseOptions(analyzeVoiceOptions, options);
    const pitch = new VoicePitch(sampleRate, settings, CHUNK, true);
    const reach = analysisReach(sampleRate, pitch.longestPeriod);
    this.ahead = Math.max(reach, pitch.latency);
    const { run, arrays } = createWorkspace<PeriodKernels, InputArrays<PeriodKernels>>(
      KERNELS,
      (allocate) => layInput(allocate, sampleRate, pitch.longestPeriod, 1, reach + this.ahead),
    );
    startPeriods(arrays.sets, run);
    this.watch = new SinglePitchWatch(format, settings.channel);
    this.warn = settings.onWarning;
    this.input = new VoiceInput(format, settings.channel, pitch, arrays);
    this.points = new PitchPoints(this.input);
    this.frames = new VoiceFrames(this.input, this.input.mix);
    const analysis = { method: 'pitch-adaptive', hop: pitch.hop };
    this.envelope = { ...headerFor(this.frames.envelopeLayout), analysis };
    this.aperiodicity = headerFor(this.frames.aperiodicityLayout);
  }

  process(block: readonly Samples[]): VoiceBatch {
    this.length += block[0].length;
    for (let at = 0; at < block[0].length; at += CHUNK) {
      const part = block.map((samples) => samples.subarray(at, at + CHUNK));
      this.watch.hear(part, part[0].length);
    }
    return this.take(block);
  }

  flush(): VoiceBatch {
    this.input.mixdown.report(this.warn);
    if (this.watch.finish()) {
      const message = `${NO_SINGLE_PITCH}, and a voice holds only one; to move such a sound, vocode it`;
      this.warn({ code: 'inexact', message });
    }
    return this.take(allocateChannels(this.format.channelCount, this.ahead));
  }

  private take(block: readonly Samples[]): VoiceBatch {
    const { input, frames } = this;
    const batch: VoiceBatch = { length: this.length, pitch: [], envelope: [], aperiodicity: [] };
    for (let at = 0; at < block[0].length; at += CHUNK) {
      input.push(block, at, Math.min(CHUNK, block[0].length - at));
      while (frames.index * input.pitch.hop + this.ahead <= input.mix.end) this.addFrame(batch);
    }
    return batch;
  }

  private addFrame(batch: VoiceBatch): void {
    const { frames, points } = this;
    const envelope = blankFrame(frames.envelopeLayout);
    const aperiodicity = blankFrame(frames.aperiodicityLayout);
    frames.next(envelope, aperiodicity);
    if (!Number.isFinite(envelope.amplitudes[0])) {
      const seconds = envelope.time.toFixed(4);
      throw new SpecenvError('bad-audio', `the samples near ${seconds} s are too large to analyse`);
    }
    batch.envelope.push(envelope);
    batch.aperiodicity.push(aperiodicity);
    while (points.frame < frames.index) batch.pitch.push({ ...points.next() });
  }
}

/** Takes one voice apart into pitch, envelope and aperiodicity, which `synthesizeVoice` sounds again. */
export function analyzeVoice(audio: Audio, options?: AnalyzeVoiceOptions): Required<Voice> {
  const analyzer = new VoiceAnalyzer(checkAudio(audio), options);
  const body = analyzer.process(audio.channels);
  const end = analyzer.flush();
  const track = (part: 'envelope' | 'aperiodicity'): Track =>
    ({ ...analyzer[part], frames: body[part].concat(end[part]) }) as Track;
  return {
    sampleRate: audio.sampleRate,
    length: end.length,
    pitch: body.pitch.concat(end.pitch),
    envelope: track('envelope'),
    aperiodicity: track('aperiodicity'),
  };
}

export function analyzeVoiceStream(
  stream: AudioStream,
  options?: AnalyzeVoiceOptions,
): VoiceStream {
  checkSignalFormat(stream);
  const analyzer = new VoiceAnalyzer(stream, options);
  async function* batches(): AsyncGenerator<VoiceBatch> {
    for await (const block of stream.blocks) yield analyzer.process(block);
    yield analyzer.flush();
  }
  const { envelope, aperiodicity } = analyzer;
  return { sampleRate: stream.sampleRate, envelope, aperiodicity, batches: batches() };
}
