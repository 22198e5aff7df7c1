// A sound to another file format or rate.
import type { AudioFileStream } from '../../../node/read/read-audio.js';
import { passedOverIn } from '../../../node/write/replacing.js';
import { trackFormatNamed } from '../../../node/write/track-names.js';
import { Resampler } from '../../../src/dsp/resampler.js';
import { driveStream } from '../../../src/dsp/streaming/driver.js';
import { saveAudio } from '../audio-output.js';
import { withProgress } from '../progress.js';
import { type Job, refuse, refuseFlags, SHAPE_FLAGS, TRACK_FLAGS, VOICE_FLAGS } from './options.js';

export async function convertSound(sound: AudioFileStream, job: Job): Promise<void> {
  const { options, output, progress } = job;
  if (trackFormatNamed(output) || options.to)
    refuse(`${sound.name} is a sound: use analyze to make a track of it`);
  refuseFlags(options, [...SHAPE_FLAGS, 'at', 'length', ...TRACK_FLAGS, ...VOICE_FLAGS], 'a sound');
  const { rate: sampleRate = sound.sampleRate } = options;
  const input = withProgress(sound, progress);
  const result =
    sampleRate === sound.sampleRate
      ? input
      : driveStream(new Resampler(sound, sampleRate), input, { sampleRate });
  await saveAudio(job, result, sound, { keepsTiming: true });
  // A file that has been replaced is no longer known, and has had its warning.
  const left = passedOverIn(sound.name).filter((what) => !/ID3|at its end/.test(what));
  if (left.length)
    job.warn({
      code: 'dropped',
      message: `${sound.name} is converted without ${left.join(' and ')}`,
    });
}
