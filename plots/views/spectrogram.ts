// The spectrogram of a sound, |X|² / Σw² in dB, or of a track, |H|² in dB. The two are at one level.
import { findFormants } from '../../analysis/formants/formants.js';
import { formantOptions } from '../../analysis/formants/options.js';
import { SoundFormants } from '../../analysis/formants/track-formants.js';
import { PitchTracker, pitchOptions } from '../../analysis/pitch/tracker.js';
import { type Audio, checkAudio, type Samples, type SignalFormat } from '../../src/audio.js';
import type { PitchPoint } from '../../src/control/pitch.js';
import { Mixdown } from '../../src/dsp/mixdown.js';
import { Framer } from '../../src/dsp/short-time/framer.js';
import { createWindow, energyOf } from '../../src/dsp/short-time/window.js';
import { checkTrack } from '../../src/envelope/check.js';
import { createFrameReader } from '../../src/envelope/convert/frame-reader.js';
import { createEnvelope, layoutOf } from '../../src/envelope/envelope.js';
import { frameAt } from '../../src/envelope/evaluate.js';
import { Sampler } from '../../src/envelope/sampler.js';
import { type Frame, headerOf, type TrackSource } from '../../src/envelope/track.js';
import { SpecenvError } from '../../src/errors.js';
import { isFilter } from '../../src/filter/filter.js';
import { fftSizeFor, powerSpectrum } from '../../src/kernels/spectra/fft.js';
import { exponential, multiply } from '../../src/kernels/vector.js';
import { type Given, parseOptions } from '../../src/options.js';
import { checkVoice, isVoice, type VoiceSource } from '../../src/voice.js';
import { describeTrack } from '../../workflows/describe.js';
import { eachMixed, type Listener, listenTo } from '../../workflows/excerpt.js';
import { binsToRows } from '../level-grid.js';
import { isAudio } from '../sources.js';
import { Thinned } from '../thinned.js';
import {
  MOST_MARKS,
  SpectrogramPicture,
  type SpectrogramSettings,
  spectrogramOptions,
} from './spectrogram-picture.js';

/** Draws a sound of any length. Its `length`, where known, only sets how fine the columns are. */
export class SoundSpectrogram implements Listener<string> {
  satisfied = false;
  readonly picture: SpectrogramPicture;
  private readonly sampleRate: number;
  private readonly mixdown: Mixdown;
  private readonly framer: Framer;
  private readonly addFrame: () => void;
  private readonly pitch: PitchTracker | undefined;
  private readonly formants: SoundFormants | undefined;
  private length = 0;

  constructor(
    format: SignalFormat & { length?: number | undefined },
    private readonly settings: SpectrogramSettings,
  ) {
    const { sampleRate, channelCount } = format;
    const { frameSize = 2 ** Math.round(Math.log2(sampleRate / 40)) } = settings;
    const expected = (format.length || sampleRate) / sampleRate;
    const picture = new SpectrogramPicture(settings, sampleRate, 0, expected);
    const span = (Math.min(expected, settings.toSeconds ?? Infinity) - picture.start) * sampleRate;
    const fine = format.length
      ? Math.max(span / picture.grid.columnCount, frameSize / 16)
      : frameSize / 8;
    const framer = new Framer(frameSize, Math.ceil(Math.min(fine, frameSize / 3)));
    const plain = createWindow(settings.window ?? 'hann', frameSize);
    const norm = Math.sqrt(energyOf(plain));
    const window = plain.map((weight) => weight / norm);
    const windowed = new Float64Array(frameSize);
    // Padding smooths a short picture. In a long one the columns are means anyway.
    const fftSize = fftSizeFor(frameSize * (fine < frameSize ? 4 : 1));
    const power = new Float64Array(fftSize / 2 + 1);
    const rows = new Float64Array(picture.grid.rowCount);
    const toRows = binsToRows(picture.y.scale, rows.length, sampleRate / fftSize);
    this.addFrame = () => {
      const time = (framer.index * framer.hop) / sampleRate;
      const margin = framer.hop / sampleRate;
      if (picture.shows(time, margin)) {
        multiply(framer.frame, window, windowed);
        powerSpectrum(windowed, power);
        toRows(power, rows);
        picture.grid.add(Math.min(time, settings.toSeconds ?? time), rows);
      }
      // A second more lets the pitch settle.
      this.satisfied = time > (settings.toSeconds ?? Infinity) + margin + 1;
      framer.advance();
    };
    this.sampleRate = sampleRate;
    this.picture = picture;
    this.framer = framer;
    this.mixdown = new Mixdown(channelCount, settings.channel);
    if (settings.pitch) {
      this.pitch = new PitchTracker(sampleRate, parseOptions(pitchOptions), (frame) =>
        picture.addPitch(frame),
      );
    }
    if (settings.formants) {
      this.formants = new SoundFormants(sampleRate, parseOptions(formantOptions));
    }
  }

  push(block: readonly Samples[]): void {
    eachMixed(this.mixdown, block, (mono) => {
      if (this.satisfied) return;
      this.length += mono.length;
      this.pitch?.push(mono);
      this.formants?.push(mono, 0, mono.length);
      this.takeFormants();
      for (let at = 0; at < mono.length; ) {
        at += this.framer.push(mono, at, mono.length - at);
        if (this.framer.needed === 0) this.addFrame();
      }
    });
  }

  finish(): string {
    const { framer, settings, sampleRate, length } = this;
    if (length === 0) throw new SpecenvError('bad-audio', 'the sound has no samples to draw');
    while (framer.index * framer.hop <= length) {
      framer.push(undefined, 0, framer.needed);
      this.addFrame();
    }
    this.pitch?.end();
    this.formants?.end();
    this.takeFormants();
    this.mixdown.report(settings.onWarning);
    const frames = `${settings.window ?? 'hann'} window of ${framer.frame.length} samples`;
    return this.picture.draw(
      length / sampleRate,
      `Spectrogram; ${frames}; sample rate ${sampleRate} Hz`,
    );
  }

  private takeFormants(): void {
    for (const frame of this.formants?.frames.splice(0) ?? []) this.picture.addFormants(frame);
  }
}

function trackSpectrogram(
  track: TrackSource,
  settings: SpectrogramSettings,
  pitch?: Iterable<PitchPoint>,
): string {
  const { size, frameCount, startTime, endTime } = checkTrack(track);
  if (settings.pitch && !pitch) {
    throw new SpecenvError(
      'bad-option',
      '`pitch` needs a sound or a voice: a track holds no pitch',
    );
  }
  // A fixed filter has no length of its own, so it is given a second.
  const end = frameCount > 1 ? endTime : startTime + 1;
  const picture = new SpectrogramPicture(settings, track.sampleRate, startTime, end);
  const layout = layoutOf(track, size);
  const [read, envelope] = [createFrameReader(layout), createEnvelope(layout)];
  const rows = new Float64Array(picture.grid.rowCount);
  const frequencies = rows.map((_, r) => picture.y.scale.value((r + 0.5) / rows.length));
  const sampler = new Sampler(layout, frequencies);
  const add = (frame: Frame): void => {
    sampler.logMagnitudes(read(frame, envelope), rows);
    exponential(rows, rows, 2);
    picture.grid.add(frame.time, rows);
  };
  for (const edge of [settings.fromSeconds, settings.toSeconds]) {
    if (edge !== undefined && edge > startTime && edge < end) add(frameAt(track, edge));
  }
  const marked = new Thinned<Frame>(MOST_MARKS);
  for (const frame of track.frames) {
    if (!picture.shows(frame.time)) continue;
    add(frame);
    if (settings.formants) marked.add(frame);
  }
  if (marked.items.length > 0) {
    const found = findFormants(
      { ...headerOf(track), frames: marked.items },
      { onWarning: settings.onWarning },
    );
    for (const frame of found) picture.addFormants(frame);
  }
  for (const point of pitch ?? []) picture.addPitch(point);
  const caption = `Envelopes; ${describeTrack(track, size)}; sample rate ${track.sampleRate} Hz`;
  return picture.draw(end, caption);
}

/** The spectrogram of a sound, a track or a voice, as SVG, of bounded size however long they are. */
export function plotSpectrogram(
  source: Audio | TrackSource | VoiceSource,
  options?: Given<typeof spectrogramOptions>,
): string {
  const settings = parseOptions(spectrogramOptions, options);
  if (isAudio(source)) {
    const format = { ...checkAudio(source), length: source.channels[0].length };
    return listenTo(source, new SoundSpectrogram(format, settings));
  }
  if (isVoice(source)) {
    checkVoice(source);
    return trackSpectrogram(source.envelope, { ...settings, pitch: true }, source.pitch);
  }
  if (!isFilter(source)) return trackSpectrogram(source, settings);
  throw new SpecenvError(
    'bad-track',
    'a filter does not change over time, so it has no spectrogram',
  );
}
