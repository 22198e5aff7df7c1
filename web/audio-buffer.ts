// Between the library's sounds and Web Audio's. Both ways copy the samples.
import { type Audio, checkAudio } from '../src/audio.js';
import { SpecenvError, shown } from '../src/errors.js';

/** An AudioBuffer's samples as a sound. */
export function fromAudioBuffer(buffer: AudioBuffer): Audio<Float32Array> {
  if (typeof buffer?.getChannelData !== 'function') {
    throw new SpecenvError('bad-audio', `this must be an AudioBuffer, not ${shown(buffer)}`);
  }
  const length = buffer.numberOfChannels;
  const channels = Array.from({ length }, (_, c) => buffer.getChannelData(c).slice());
  return { sampleRate: buffer.sampleRate, channels };
}

/** A sound as an AudioBuffer at its own sample rate, rounded to 32 bits. */
export function toAudioBuffer(audio: Audio): AudioBuffer {
  const { sampleRate, channelCount: numberOfChannels } = checkAudio(audio);
  const { length } = audio.channels[0];
  let buffer: AudioBuffer;
  try {
    buffer = new AudioBuffer({ sampleRate, numberOfChannels, length });
  } catch (cause) {
    throw new SpecenvError(
      'limit',
      `this browser has no AudioBuffer of ${numberOfChannels} × ${length} samples at ${sampleRate} Hz`,
      { cause },
    );
  }
  for (const [c, samples] of audio.channels.entries()) buffer.getChannelData(c).set(samples);
  return buffer;
}
