// The single-pitch path where it was asked for, with a warning if the sound has no single pitch.

import { MOST_HEARD } from '../../../analysis/voice/solo/listener.js';
import { NO_SINGLE_PITCH, SinglePitchWatch } from '../../../analysis/voice/solo/watch.js';
import type { Samples, SignalFormat } from '../../../src/audio.js';
import { staysAt } from '../../../src/control/contour.js';
import type { Processor } from '../../../src/dsp/streaming/processor.js';
import { tuningIn } from '../../../synthesis/voice/options.js';
import type { VocoderControls, VocoderSettings } from '../options.js';
import { SinglePitchVocoder } from '../single-pitch.js';
import { partOf } from './parts.js';

/** Whether the result rests on the sound's own pitch. A fixed note or a whisper suits anything. */
function followsPitch(settings: VocoderSettings): boolean {
  const { excitation, f0, pitch, stretch } = settings;
  if (excitation !== 'residual') return excitation === 'pulse' && !f0;
  return tuningIn(settings) !== undefined || !staysAt(pitch, 0) || !staysAt(stretch, 1);
}

export class WatchedVocoder implements Processor {
  readonly inputChannels: number;
  readonly outputChannels: number;
  readonly latency: number;
  readonly ratio?: number;
  private readonly single: SinglePitchVocoder;
  private readonly watch: SinglePitchWatch;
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
    this.watch = new SinglePitchWatch(format, settings.channel);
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
      // A live sound has no end to wait for.
      if (this.watch.hear(partOf(input, done), Math.min(MOST_HEARD, length - done))) this.warn();
    }
    return this.single.process(input, output, length);
  }

  flush(output: readonly Samples[]): number {
    const count = this.single.flush(output);
    if (count < output[0].length && !this.warned && this.watch.finish()) this.warn();
    return count;
  }

  reset(): void {
    this.single.reset();
    this.watch.reset();
    this.warned = false;
  }

  private warn(): void {
    const { excitation, bands, onWarning } = this.settings;
    const advice =
      bands || tuningIn(this.settings) ? '' : '; `excitation` spectral moves any sound';
    this.warned = true;
    onWarning({
      code: 'inexact',
      message: `${NO_SINGLE_PITCH}, and the ${excitation} excitation follows only one${advice}`,
    });
  }
}
