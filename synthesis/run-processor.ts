// The offline driver, for a caller's own processor or chain.
import { type Audio, checkAudio } from '../src/audio.js';
import { drive } from '../src/dsp/driver.js';
import type { Processor } from '../src/dsp/processor.js';
import { SpecenvError, shown } from '../src/errors.js';
import { type Given, parseOptions, toggle } from '../src/options.js';

export const runOptions = { keepLength: toggle('end with the input, leaving out the tail') };

/** Resets a processor and runs it over a whole sound, without its latency and with its tail. */
export function runProcessor(
  audio: Audio,
  processor: Processor,
  options?: Given<typeof runOptions>,
): Audio<Float64Array> {
  const { channelCount } = checkAudio(audio);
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
  processor.reset();
  return drive(processor, audio, { tail: !keepLength });
}
