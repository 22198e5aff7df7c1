// The vocoder's public entry, and which path it takes.

import { LISTEN_SECONDS } from '../../analysis/voice/solo/listener.js';
import { type Audio, checkAudio, checkSignalFormat, type SignalFormat } from '../../src/audio.js';
import { drive } from '../../src/dsp/streaming/driver.js';
import { guarded } from '../../src/dsp/streaming/guard.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import type { RelayOffer } from '../../src/dsp/streaming/relay.js';
import type { Warning } from '../../src/errors.js';
import { AutomaticVocoder } from './choice/automatic.js';
import { WatchedVocoder } from './choice/watched.js';
import { type VocoderControls, type VocoderOptions, vocoderSettings } from './options.js';
import { SpectralShifter } from './spectral/shifter.js';

/** A running vocoder. */
export interface Vocoder extends Processor {
  /** Changes some of the controls, without a click. They outlast `reset`. */
  set(controls: VocoderControls): void;
}

/** Less look-ahead than this asks for a lower latency than the spectral path has. */
const LIVE_MS = 60;
const SINGLE_PITCH_ONLY = [
  'minHz',
  'maxHz',
  'voicingThreshold',
  'lookAheadMs',
  'channel',
  'retuneMs',
] as const;

/** A warning of the options given that the spectral path has no use for. */
function idleWarning(options: VocoderOptions, reason: string): Warning | undefined {
  const names = SINGLE_PITCH_ONLY.filter((name) => options[name] !== undefined);
  if (names.length === 0) return undefined;
  return { code: 'dropped', message: `\`${names.join('`, `')}\` had no effect: ${reason}` };
}

function createPath(
  format: SignalFormat,
  options: VocoderOptions,
  recorded: boolean,
  offer?: RelayOffer,
): Vocoder {
  checkSignalFormat(format);
  const settings = { ...vocoderSettings(options, format.sampleRate), offer };
  const { excitation, automatic, implied, lookAheadMs } = settings;
  if (excitation === 'spectral') {
    const idle = idleWarning(options, '`excitation` spectral follows no single pitch');
    if (idle) settings.onWarning(idle);
    return new SpectralShifter(format, settings);
  }
  const waits = !implied || (recorded && options.lookAheadMs === undefined);
  if (!automatic || (!waits && lookAheadMs < LIVE_MS)) return new WatchedVocoder(format, settings);
  const idle = idleWarning(options, 'the sound has no single pitch, and was moved as a spectrum');
  return new AutomaticVocoder(format, settings, waits ? LISTEN_SECONDS : 0, idle);
}

/** The streaming form of `vocode`. For live sound, set `lookAheadMs` to 0 and raise `minHz`. */
export function createVocoder(format: SignalFormat, options: VocoderOptions = {}): Vocoder {
  return guarded(createPath(format, options, false), format.sampleRate);
}

/** The processor for a recording, which can wait to hear what kind of sound it is. */
export function vocoderForRecording(
  format: SignalFormat,
  options: VocoderOptions,
  offer?: RelayOffer,
): Processor {
  return createPath(format, options, true, offer);
}

/** Moves any sound in pitch, formants or time, or resynthesises one voice with another excitation. */
export function vocode(audio: Audio, options: VocoderOptions = {}): Audio<Float64Array> {
  return drive(vocoderForRecording(checkAudio(audio), options), audio);
}
