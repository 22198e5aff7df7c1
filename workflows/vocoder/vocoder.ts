// The vocoder's public entry.
import { type Audio, checkAudio, checkSignalFormat, type SignalFormat } from '../../src/audio.js';
import { drive } from '../../src/dsp/streaming/driver.js';
import { guarded } from '../../src/dsp/streaming/guard.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { type VocoderControls, type VocoderOptions, vocoderSettings } from './options.js';
import { SinglePitchVocoder } from './single-pitch.js';
import { SpectralShifter } from './spectral/shifter.js';

/** A running vocoder. */
export interface Vocoder extends Processor {
  /** Changes some of the controls, without a click. They outlast `reset`. */
  set(controls: VocoderControls): void;
}

/** The streaming form of `vocode`. For live sound, set `lookAheadMs` to 0 and raise `minHz`. */
export function createVocoder(format: SignalFormat, options: VocoderOptions = {}): Vocoder {
  checkSignalFormat(format);
  const settings = vocoderSettings(options, format.sampleRate);
  const Path = settings.excitation === 'spectral' ? SpectralShifter : SinglePitchVocoder;
  return guarded(new Path(format, settings), format.sampleRate);
}

/** Resynthesises one voice with another excitation, pitch, formant scale or duration. */
export function vocode(audio: Audio, options: VocoderOptions = {}): Audio<Float64Array> {
  return drive(createVocoder(checkAudio(audio), options), audio);
}
