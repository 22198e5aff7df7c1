// The vocoder that suits the sound: the single-pitch path while it is one dry voice, and the spectral
// path otherwise. The first runs ahead, and its output waits for the verdict. The second only keeps
// its input until it is wanted, so a voice pays little for the choice.

import { Listener, MOST_HEARD } from '../../../analysis/voice/solo/listener.js';
import { allocateChannels, type Samples, type SignalFormat } from '../../../src/audio.js';
import { highestOf, lowestOf, staysAt } from '../../../src/control/contour.js';
import type { Processor } from '../../../src/dsp/streaming/processor.js';
import { Tail } from '../../../src/dsp/streaming/tail.js';
import type { Warning } from '../../../src/errors.js';
import type { VocoderControls, VocoderSettings } from '../options.js';
import { SpectralShifter, shifterLatency } from '../spectral/shifter.js';
import { partOf } from './parts.js';
import { VoicePath } from './voice-path.js';

/** The verdict is asked for at every multiple of this many output samples. */
const STEP = 256;
/** Shorter clicks on a bass note, and longer lets the two paths be heard to beat. */
const FADE_SECONDS = 0.03;
/** Room for the rounding of lengths under a stretch, in output samples. */
const MARGIN = 4;
/** In semitones. Where formants follow the pitch below this, a grain is too short for the bass that they need. */
const LOWEST_FOLLOWED = -16;

export class AutomaticVocoder implements Processor {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly latency: number;
  readonly ratio?: number;
  private readonly voice: VoicePath;
  private readonly shifter: SpectralShifter;
  private readonly listener: Listener;
  private readonly scratch: Float64Array[];
  private readonly tail: Tail;
  private readonly fadeLength: number;
  private readonly rests: boolean;
  /** Whether it was made for a shift that the single-pitch path cannot do, even on a voice. */
  private readonly deep: boolean;
  private untilReview = 0;
  /** Whether pitch or time has ever moved. If not, the single-pitch path suits any sound. */
  private moves: boolean;
  /** Whether a `scale` is set, which only the single-pitch path can follow. */
  private tuned = false;
  private mixes: boolean;
  private spectral = false;
  private fading = false;
  /** From 0, for the single-pitch path alone, to `fadeLength`. */
  private faded = 0;
  private ended = false;

  /** `idle` warns of given options that only the single-pitch path uses. */
  constructor(
    format: SignalFormat,
    private readonly settings: VocoderSettings,
    listenSeconds: number,
    private readonly idle: Warning | undefined,
  ) {
    const { sampleRate, channelCount } = format;
    const { pitch, stretch, mix, channel } = settings;
    const most = highestOf(stretch);
    this.inputChannels = this.outputChannels = channelCount;
    this.voice = new VoicePath(
      format,
      { ...settings, onWarning: (warning) => this.relay(warning) },
      Math.max(shifterLatency(format, settings), Math.ceil(listenSeconds * sampleRate * most)),
    );
    this.latency = this.voice.latency;
    this.rests = listenSeconds > 0 && this.voice.canRest;
    this.shifter = new SpectralShifter(format, { ...settings }, this.latency);
    if (this.shifter.ratio) this.ratio = most;
    const least = (this.latency - MARGIN) / most;
    this.listener = new Listener(
      format,
      channel,
      least,
      (this.latency + MARGIN) / lowestOf(stretch),
    );
    this.scratch = allocateChannels(channelCount, STEP);
    this.fadeLength = Math.ceil(FADE_SECONDS * sampleRate);
    this.moves = !staysAt(pitch, 0) || !staysAt(stretch, 1);
    this.deep = settings.formantFollow * lowestOf(pitch) < LOWEST_FOLLOWED;
    this.mixes = !staysAt(mix, 1);
    this.tail = new Tail(this, this.latency + (this.ratio ? 1 : 0));
  }

  outputLength(inputLength: number): number {
    return this.shifter.outputLength(inputLength);
  }

  set(controls: VocoderControls): void {
    this.voice.single.set(controls);
    const { pitch, mix, scale } = controls;
    this.shifter.follow(controls);
    this.moves ||= pitch !== undefined && pitch !== 0;
    if (mix !== undefined) this.mixes = mix !== 1;
    if (scale !== undefined) this.tuned = scale !== 'none';
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    let written = 0;
    for (let done = 0; done < length; ) {
      if (this.rests && this.untilReview === 0) this.review();
      const part = partOf(input, done);
      const count = Math.min(this.rests ? this.untilReview : MOST_HEARD, length - done);
      this.listener.hear(part, count);
      this.shifter.push(part, 0, count);
      const end = written + this.voice.process(part, count, output, written);
      while (written < end) written += this.choose(output, written, end);
      if (this.rests) this.untilReview -= count;
      done += count;
    }
    return written;
  }

  flush(output: readonly Samples[]): number {
    this.listener.end();
    const count = this.tail.flush(output);
    if (count === output[0].length || this.ended) return count;
    this.ended = true;
    this.voice.report();
    this.shifter.report();
    if (this.idle && this.moves && this.listener.otherShare === 1)
      this.settings.onWarning(this.idle);
    return count;
  }

  reset(): void {
    this.voice.reset();
    this.shifter.reset();
    this.listener.reset();
    this.tail.reset();
    this.spectral = this.fading = this.ended = false;
    this.faded = this.untilReview = 0;
  }

  /** Lets the single-pitch path rest, or wakes it, at times that no block size has a say in. */
  private review(): void {
    const { listener } = this;
    const resting = this.moves && !this.tuned && listener.sureOfOther;
    this.voice.rest(resting);
    this.untilReview = resting ? Math.min(MOST_HEARD, listener.hop) : MOST_HEARD;
  }

  /** Puts the spectral path in place of the other where it is wanted, up to the next step. */
  private choose(output: readonly Samples[], from: number, end: number): number {
    const { shifter, fadeLength } = this;
    const { position } = shifter.source;
    const into = position - STEP * Math.floor(position / STEP);
    const count = Math.min(end - from, STEP - into);
    if (into === 0 && position >= 0) {
      const place = shifter.source.inputPlace(position);
      const wanted = this.moves && !this.tuned && (this.deep || !this.listener.isSolo(place));
      this.spectral = !this.voice.covers(place) || wanted;
      if (position === 0 && this.spectral) this.faded = fadeLength;
      this.fading = this.faded !== (this.spectral ? fadeLength : 0);
    }
    if (this.voice.single.leads) shifter.skip(count);
    else if (this.fading) this.fade(output, from, count);
    else if (this.spectral) shifter.read(output, from, count);
    else shifter.skip(count);
    return count;
  }

  /** The two paths have unrelated phases, so their powers add, unless both hold the input. */
  private fade(output: readonly Samples[], from: number, count: number): void {
    const { scratch, fadeLength } = this;
    this.shifter.read(scratch, 0, count);
    for (let n = 0; n < count; n++) {
      this.faded = Math.max(0, Math.min(fadeLength, this.faded + (this.spectral ? 1 : -1)));
      const share = Math.sin(((Math.PI / 2) * this.faded) / fadeLength) ** 2;
      const gain = this.mixes ? share : Math.sqrt(share);
      const rest = this.mixes ? 1 - share : Math.sqrt(1 - share);
      for (let c = 0; c < scratch.length; c++) {
        output[c][from + n] = rest * output[c][from + n] + gain * scratch[c][n];
      }
    }
  }

  /** That the single-pitch path found nothing to move is no news where the other moved it. */
  private relay(warning: Warning): void {
    const moved = this.moves && !this.tuned && this.listener.otherShare > 0;
    if (!(moved && warning.message.includes('nothing to move'))) this.settings.onWarning(warning);
  }
}
