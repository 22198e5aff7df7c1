// The single-pitch path where it was asked for, with a warning if the sound has no single pitch.
import type { Samples, SignalFormat } from '../../../src/audio.js';
import { staysAt } from '../../../src/control/contour.js';
import type { Processor } from '../../../src/dsp/streaming/processor.js';
import type { VocoderControls, VocoderSettings } from '../options.js';
import { SinglePitchVocoder } from '../single-pitch.js';
import { LISTEN_SECONDS, Listener, MOST_HEARD } from './listener.js';
import { partOf } from './parts.js';

/** Of the energy. A voice's breaths and pauses hold far less. */
const LARGE_SHARE = 0.3;

/** Whether the result rests on the sound's own pitch. A fixed note or a whisper suits anything. */
function followsPitch({ excitation, f0, pitch, stretch, melody, scale }: VocoderSettings): boolean {
  if (excitation !== 'residual') return excitation === 'pulse' && !f0;
  const tuned = melody !== undefined || (scale !== undefined && scale !== 'none');
  return tuned || !staysAt(pitch, 0) || !staysAt(stretch, 1);
}

export class WatchedVocoder implements Processor {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly latency: number;
  readonly ratio?: number;
  private readonly single: SinglePitchVocoder;
  private readonly listener: Listener;
  private follows: boolean;
  private warned = false;

  constructor(
    format: SignalFormat,
    private readonly settings: VocoderSettings,
  ) {
    const single = new SinglePitchVocoder(format, {
      ...settings,
      onWarning: (warning) => {
        this.warned ||= warning.message.includes('nothing to move');
        settings.onWarning(warning);
      },
    });
    this.single = single;
    this.inputChannels = this.outputChannels = format.channelCount;
    this.latency = single.latency;
    if (single.ratio) this.ratio = single.ratio;
    const ahead = LISTEN_SECONDS * format.sampleRate;
    this.listener = new Listener(format, settings.channel, ahead, ahead);
    this.follows = followsPitch(settings);
  }

  outputLength(inputLength: number): number {
    return this.single.outputLength(inputLength);
  }

  set(controls: VocoderControls): void {
    this.single.set(controls);
    const { pitch = 0, scale = 'none' } = controls;
    this.follows ||= this.settings.excitation === 'residual' && (pitch !== 0 || scale !== 'none');
  }

  process(input: readonly Samples[], output: readonly Samples[], length = input[0].length): number {
    for (let done = 0; done < length && this.follows && !this.warned; done += MOST_HEARD) {
      this.listener.hear(partOf(input, done), Math.min(MOST_HEARD, length - done));
      // A live sound has no end to wait for.
      if (this.listener.heardLongOther) this.warn();
    }
    return this.single.process(input, output, length);
  }

  flush(output: readonly Samples[]): number {
    const count = this.single.flush(output);
    if (count < output[0].length && !this.warned) {
      this.listener.finish();
      if (this.listener.otherShare > LARGE_SHARE) this.warn();
    }
    return count;
  }

  reset(): void {
    this.single.reset();
    this.listener.reset();
    this.warned = false;
  }

  private warn(): void {
    const { excitation, onWarning } = this.settings;
    this.warned = true;
    onWarning({
      code: 'inexact',
      message: `much of the sound has no single pitch, as with chords, drums or a room, and the ${excitation} excitation follows only one; \`excitation\` spectral moves any sound`,
    });
  }
}
