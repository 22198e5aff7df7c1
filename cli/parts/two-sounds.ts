// Opens the two sounds of a command that loops its second, and closes them whatever happens.
import { loopAudio } from '../../node/read/loop-audio.js';
import { type AudioFileStream, openAudio } from '../../node/read/read-audio.js';
import { SpecenvError } from '../../src/errors.js';
import type { OptionSet } from '../../src/options.js';
import type { Loop } from '../../workflows/pairing.js';
import type { Invocation } from '../command.js';
import { checkAudioPath } from './audio-output.js';

/** `openInput` would refuse too, but only after waiting for the first sound. */
export function checkTwoInputs(inputs: string[]): void {
  if (inputs[0] === '-' && inputs[1] === '-') {
    throw new SpecenvError('bad-option', 'standard input can hold only one of the two sounds');
  }
}

export async function withTwoSounds(
  { inputs, output, warn: onWarning }: Omit<Invocation<OptionSet>, 'options'>,
  work: (first: AudioFileStream, loop: Loop, second: AudioFileStream) => Promise<void>,
): Promise<void> {
  checkTwoInputs(inputs);
  checkAudioPath(output);
  const first = await openAudio(inputs[0], { onWarning });
  try {
    const second = await openAudio(inputs[1], { onWarning });
    const loop = loopAudio(inputs[1], second);
    try {
      await work(first, loop, second);
    } finally {
      loop.close();
    }
  } finally {
    first.close();
  }
}
