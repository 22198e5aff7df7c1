// One cross-synthesis of two inputs of any kind: its processor, their blocks as that processor's
// input, and what there is to say of them at the end.
import type { Samples, SignalFormat } from '../../src/audio.js';
import type { Note } from '../../src/control/notes.js';
import { Mixdown } from '../../src/dsp/mixdown.js';
import type { RelayOffer } from '../../src/dsp/streaming/relay.js';
import { checkTrack } from '../../src/envelope/check.js';
import type { TrackSource } from '../../src/envelope/track.js';
import { checkVoice, isVoice, type VoiceSource } from '../../src/voice.js';
import { CHUNK } from '../stage.js';
import { NoteCarrier } from './note-carrier.js';
import {
  CARRIER_SILENCE,
  type CrossOptions,
  type CrossSettings,
  crossSettings,
  modelOption,
} from './options.js';
import { Synthesizer } from './synthesizer.js';
import { TrackModulator } from './track-modulator.js';

/** The swing from lowest to highest of a wave that is 10 dB above the carrier's silence. */
const LEAST_SWING = 2 * Math.sqrt(10 * CARRIER_SILENCE);

export function isStored(modulator: unknown): modulator is TrackSource | VoiceSource {
  return isVoice(modulator) || ('frames' in Object(modulator) && 'kind' in Object(modulator));
}

export function isNotes(carrier: unknown): carrier is readonly Note[] {
  return Array.isArray(carrier);
}

function isSilent(samples: Float64Array): boolean {
  let lowest = Infinity;
  let highest = -Infinity;
  for (let n = 0; n < samples.length && !(highest - lowest > LEAST_SWING); n++) {
    lowest = Math.min(lowest, samples[n]);
    highest = Math.max(highest, samples[n]);
  }
  return !(highest - lowest > LEAST_SWING);
}

export class Job {
  readonly processor: Synthesizer;
  readonly sampleRate: number;
  readonly notes: NoteCarrier | undefined;
  /** Of a stored modulator, in samples. One of a single frame lasts as long as the carrier. */
  readonly length: number | undefined;
  private readonly settings: CrossSettings;
  private readonly stored: TrackModulator | undefined;
  private readonly mixdown: Mixdown;
  private readonly tally = { blocks: 0, carrierSounds: false };

  constructor(
    modulator: SignalFormat | TrackSource | VoiceSource,
    carrier: SignalFormat | readonly Note[],
    options: CrossOptions | undefined,
    offer?: RelayOffer,
  ) {
    const settings = crossSettings(options);
    const sampleRate = settings.rate ?? modulator.sampleRate;
    let seconds: number | undefined;
    if (isVoice(modulator)) {
      this.stored = new TrackModulator(
        modulator.envelope,
        checkVoice(modulator).envelope,
        sampleRate,
      );
      seconds = modulator.length / modulator.sampleRate;
    } else if (isStored(modulator)) {
      const summary = checkTrack(modulator);
      this.stored = new TrackModulator(modulator, summary, sampleRate);
      if (summary.frameCount > 1) seconds = Math.max(0, summary.endTime);
    }
    this.settings = settings;
    this.sampleRate = sampleRate;
    this.notes = isNotes(carrier) ? new NoteCarrier(carrier, sampleRate) : undefined;
    seconds ??= this.notes?.endTime;
    this.length = seconds === undefined ? undefined : Math.round(seconds * sampleRate);
    this.mixdown = new Mixdown(isStored(modulator) ? 1 : modulator.channelCount, settings.channel);
    const { stored } = this;
    this.processor = new Synthesizer(
      { sampleRate, channelCount: isNotes(carrier) ? 1 : carrier.channelCount },
      settings,
      { sampleRate: stored?.layout.sampleRate ?? modulator.sampleRate, stored },
      offer,
    );
  }

  /** The blocks of a stored modulator. The filter bank reads the track itself, and needs only zeros. */
  *standIn(length: number): Generator<Float64Array[]> {
    const { settings } = this;
    const heard = modelOption(settings) || settings.gateDb !== undefined;
    const fill = heard ? this.stored?.standIn() : undefined;
    const block = new Float64Array(CHUNK);
    for (let at = 0; at < length; at += CHUNK) {
      const samples = block.subarray(0, length - at);
      fill?.(samples);
      yield [samples];
    }
  }

  input([modulator, carrier]: [Samples[], Float64Array[]]): Samples[] {
    const { length } = modulator[0];
    this.tally.blocks++;
    this.tally.carrierSounds ||= !carrier.every(isSilent);
    return [this.mixdown.mix(modulator, 0, length).subarray(0, length), ...carrier];
  }

  end(): void {
    const { onWarning } = this.settings;
    this.mixdown.report(onWarning, 'the modulator');
    this.notes?.report(onWarning);
    if (this.tally.blocks === 0 || this.tally.carrierSounds) return;
    onWarning({
      code: 'assumed',
      message: 'the carrier stays below -80 dBFS, which counts as silence',
    });
  }
}
