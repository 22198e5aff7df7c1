import { type Audio, checkAudio } from '../../../audio.js';
import { peakMagnitude } from '../../../kernels/samples/pcm.js';
import type { WriteAudioOptions } from '../output-options.js';
import { outputSettings, SampleEncoder } from '../sample-encoder.js';
import { wavHeader } from './wav-header.js';

/** A whole sound as the bytes of a WAV file. Integer samples are turned down rather than clipped. */
export function encodeWav(audio: Audio, options?: WriteAudioOptions): Uint8Array<ArrayBuffer> {
  const signal = checkAudio(audio);
  const settings = outputSettings(audio, options);
  const encoder = new SampleEncoder(settings, signal.channelCount, 'the WAV file');
  const { length } = audio.channels[0];
  const header = wavHeader({ ...signal, ...settings }, length);
  let peak = 0;
  for (const block of encoder.split(audio.channels)) peak = Math.max(peak, peakMagnitude(block));
  const gain = encoder.gainFor(peak);

  const dataBytes = length * encoder.stride;
  const bytes = new Uint8Array(header.length + dataBytes + (dataBytes % 2));
  bytes.set(header);
  let at = header.length;
  for (const block of encoder.split(audio.channels)) {
    at += encoder.encode(block, gain, bytes.subarray(at)).length;
  }
  encoder.warnIfScaled(peak);
  return bytes;
}
