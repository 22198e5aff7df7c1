// Voice to sound, whole or as a stream.
import { type Audio, type AudioStream, findBadSample } from '../../src/audio.js';
import type { PitchPoint } from '../../src/control/pitch.js';
import { OverlapAdd } from '../../src/dsp/short-time/overlap-add.js';
import type { TrackSummary } from '../../src/envelope/check.js';
import { layoutOf } from '../../src/envelope/envelope.js';
import type { TrackSource } from '../../src/envelope/track.js';
import { SpecenvError } from '../../src/errors.js';
import { checkVoice, LOWEST_PITCH_HZ, type VoiceSource } from '../../src/voice.js';
import { mixedSize } from '../excitation/mixed.js';
import { type SynthesizeVoiceOptions, synthesisSettings, warnOfNoPitch } from './options.js';
import { TrackReader, VoicePitchReader, VoiceSynthesizer } from './synthesizer.js';
import { Timeline } from './timeline.js';
import { voiceOfTrack } from './voice-of-track.js';

const BLOCK = 8192;
/** The longest array that every engine makes. */
const MOST_SAMPLES = 2 ** 30;

interface Rendering {
  length: number;
  /** Each is the caller's until the next. */
  blocks: Generator<Float64Array>;
}

function isTrack(source: VoiceSource | TrackSource): source is TrackSource {
  return 'frames' in Object(source);
}

function render(source: VoiceSource | TrackSource, options: SynthesizeVoiceOptions): Rendering {
  const voice = isTrack(source) ? voiceOfTrack(source, options) : source;
  const summary = checkVoice(voice);
  const { sampleRate } = voice;
  const settings = synthesisSettings(options, sampleRate);
  const timeline = new Timeline(settings, sampleRate);
  const { hop } = timeline.frame;
  const length = timeline.outputLength(voice.length);
  const readerOf = (track: TrackSource, { size }: TrackSummary): TrackReader =>
    new TrackReader(track.frames, layoutOf(track, size), sampleRate);
  const envelope = readerOf(voice.envelope, summary.envelope);
  const aperiodicity =
    voice.aperiodicity &&
    summary.aperiodicity &&
    readerOf(voice.aperiodicity, summary.aperiodicity);
  const synthesizer = new VoiceSynthesizer(sampleRate, settings.excitation, settings.bands, hop, [
    { envelope, aperiodicity: aperiodicity || undefined },
  ]);

  function* blocks(): Generator<Float64Array> {
    // The output is final up to the next frame's centre, less this.
    const lag = hop + synthesizer.excitation.lead;
    const output = new OverlapAdd(BLOCK + 2 * lag + mixedSize(sampleRate), -lag);
    const outputs = [output];
    const block = new Float64Array(Math.max(BLOCK, lag));
    const points: Iterator<PitchPoint, undefined> = voice.pitch[Symbol.iterator]();
    const pitch = new VoicePitchReader(sampleRate, () => points.next().value);
    let voiced = false;
    for (let given = -lag, next = 0; given < length; ) {
      const count = given < 0 ? lag : Math.min(BLOCK, length - given);
      for (; next - lag < given + count; next += hop) {
        synthesizer.render(timeline.advance(pitch), outputs);
        voiced ||= timeline.frame.pitch > 0;
      }
      output.take(block, 0, count);
      const bad = findBadSample(block, count);
      if (bad >= 0) {
        const seconds = (Math.max(0, given + bad) / sampleRate).toFixed(4);
        throw new SpecenvError('unstable', `the voice overflows at ${seconds} s: it is too loud`);
      }
      if (given >= 0) yield block.subarray(0, count);
      given += count;
    }
    timeline.report();
    if (pitch.raised) {
      const message = `the voice has a pitch below ${LOWEST_PITCH_HZ} Hz, which was raised to that; its frequencyHz is in Hz, with 0 for unvoiced`;
      settings.onWarning({ code: 'inexact', message });
    }
    if (length > 0 && !voiced) warnOfNoPitch(settings, 'the voice has no voiced point');
  }
  return { length, blocks: blocks() };
}

/**
 * Sounds a voice from its pitch, envelope and aperiodicity, with any of the vocoder's controls. A plain
 * track has no pitch of its own, so it needs `melody`, `f0` or `excitation` noise.
 */
export function synthesizeVoice(
  voice: VoiceSource | TrackSource,
  options: SynthesizeVoiceOptions = {},
): Audio<Float64Array> {
  const { length, blocks } = render(voice, options);
  if (length > MOST_SAMPLES) {
    const message = `${length} samples are past the limit of ${MOST_SAMPLES} for a sound in memory`;
    throw new SpecenvError('limit', message);
  }
  const samples = new Float64Array(length);
  let at = 0;
  for (const block of blocks) {
    samples.set(block, at);
    at += block.length;
  }
  return { sampleRate: voice.sampleRate, channels: [samples] };
}

export function synthesizeVoiceStream(
  voice: VoiceSource | TrackSource,
  options: SynthesizeVoiceOptions = {},
): AudioStream {
  const { length, blocks } = render(voice, options);
  async function* stream(): AsyncGenerator<Float64Array[]> {
    for (const block of blocks) yield [block];
  }
  return { sampleRate: voice.sampleRate, channelCount: 1, length, blocks: stream() };
}
