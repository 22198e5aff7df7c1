// The offline driver, for a caller's own processor or chain.
import {
  type Audio,
  type AudioStream,
  checkAudio,
  checkSignalFormat,
  isStream,
} from '../../audio.js';
import { SpecenvError, shown } from '../../errors.js';
import { type Given, parseOptions, toggle } from '../../options.js';
import { drive, driveStream } from './driver.js';
import type { Processor } from './processor.js';

export const runOptions = { keepLength: toggle('end with the input, leaving out the tail') };

/** The options of `runProcessor`. */
export type RunOptions = Given<typeof runOptions>;

/**
 * Resets a processor and runs it over a sound, without its latency and with its tail. A stream
 * gives a stream, whose work is done as its blocks are asked for.
 */
export function runProcessor(
  audio: Audio,
  processor: Processor,
  options?: RunOptions,
): Audio<Float64Array>;
export function runProcessor(
  audio: AudioStream,
  processor: Processor,
  options?: RunOptions,
): AudioStream;
export function runProcessor(
  audio: Audio | AudioStream,
  processor: Processor,
  options?: RunOptions,
): Audio<Float64Array> | AudioStream {
  if (isStream(audio)) checkSignalFormat(audio);
  const { channelCount } = isStream(audio) ? audio : checkAudio(audio);
  const { keepLength } = parseOptions(runOptions, options);
  if (typeof processor?.process !== 'function') {
    throw new SpecenvError('bad-option', `a processor is needed, not ${shown(processor)}`);
  }
  if (processor.inputChannels !== channelCount) {
    throw new SpecenvError(
      'bad-audio',
      `the processor takes ${processor.inputChannels} channels, but the audio has ${channelCount}`,
    );
  }
  if ((processor.sampleRate ?? audio.sampleRate) !== audio.sampleRate) {
    throw new SpecenvError(
      'bad-audio',
      `the processor was made for ${processor.sampleRate} Hz, but the audio is at ${audio.sampleRate} Hz`,
    );
  }
  processor.reset();
  const tail = !keepLength;
  return isStream(audio)
    ? driveStream(processor, audio, { tail })
    : drive(processor, audio, { tail });
}
