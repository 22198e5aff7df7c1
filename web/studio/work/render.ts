// A job's sounds, by the same streams that the commands run.
import { type Audio, type AudioStream, allocateChannels } from '../../../src/audio.js';
import { driveStream } from '../../../src/dsp/streaming/driver.js';
import { SpecenvError, type Warn } from '../../../src/errors.js';
import { decodeAudio } from '../../../src/formats/audio/decode.js';
import { type Decoded, decodeData } from '../../../src/formats/decode-file.js';
import { parseMidi } from '../../../src/formats/melodies/midi.js';
import { parseMelody } from '../../../src/formats/melodies/parse-melody.js';
import { NotePlayer } from '../../../synthesis/excitation/note-player.js';
import { createFilter } from '../../../synthesis/filter.js';
import { crossStream } from '../../../workflows/cross/cross.js';
import { morphStream } from '../../../workflows/morph/morph.js';
import { type Loop, pairSounds } from '../../../workflows/pairing.js';
import { vocoderForRecording } from '../../../workflows/vocoder/vocoder.js';
import type { Job } from '../model/job.js';
import type { KeptFile } from '../model/settings.js';
import { bytesOf, fileOf } from './parts.js';

const BLOCK = 8192;
/** Over all channels. The page and the worker each hold every sound. */
const MOST_SAMPLES = 2 ** 26;
/** The job's two, and one that has just been opened. */
const MOST_DECODED = 3;

export function checkSize(name: string, samples: number): void {
  if (samples <= MOST_SAMPLES) return;
  throw new SpecenvError(
    'limit',
    `${name} has more than the studio's limit of ${MOST_SAMPLES} samples; the command has no limit`,
  );
}

const decoded = new Map<string, ReturnType<typeof decodeAudio>>();

export function audioOf(
  { id, name, blob }: KeptFile,
  onWarning: Warn = () => {},
): ReturnType<typeof decodeAudio> {
  const audio =
    decoded.get(id) ?? bytesOf(blob).then((bytes) => decodeAudio(bytes, { name, onWarning }));
  decoded.delete(id);
  decoded.set(id, audio);
  if (decoded.size > MOST_DECODED) decoded.delete([...decoded.keys()][0]);
  return audio;
}

export async function* blocksOf({ channels }: Audio): AsyncGenerator<Float64Array[]> {
  for (let at = 0; at < channels[0].length; at += BLOCK) {
    yield channels.map((samples) => new Float64Array(samples.subarray(at, at + BLOCK)));
  }
}

export function streamOf(audio: Audio): AudioStream {
  const { sampleRate, channels } = audio;
  const { length } = channels[0];
  return { sampleRate, channelCount: channels.length, length, blocks: blocksOf(audio) };
}

function loopOf(audio: Audio): Loop {
  const { sampleRate, channels } = audio;
  return { sampleRate, channelCount: channels.length, blocks: () => blocksOf(audio) };
}

export async function shapeOf(job: Job, onWarning: Warn): Promise<Decoded> {
  const bytes = await bytesOf(fileOf(job, 'shape'));
  return decodeData(bytes, { trackRate: job.first.sampleRate, onWarning });
}

/** The second sound or the notes, as they meet a first sound of this rate and length. */
export async function secondOf(job: Job, sampleRate: number, length: number): Promise<Audio> {
  checkSize('the result', length * (job.second?.channelCount ?? 1));
  const channels = allocateChannels(job.second?.channelCount ?? 1, length);
  if (job.second) {
    let at = 0;
    const clock = { sampleRate, channels: [channels[0]] };
    for (const [, block] of pairSounds(clock, await audioOf(job.second), job.second.name)) {
      for (const [c, samples] of block.entries()) channels[c].set(samples, at);
      at += block[0].length;
    }
  } else {
    const notes = parseMidi(await bytesOf(fileOf(job, 'notes')), { onWarning() {} });
    new NotePlayer(notes, sampleRate).addTo(channels[0], 0, length);
  }
  return { sampleRate, channels };
}

export async function resultOf(job: Job, onWarning: Warn): Promise<AudioStream> {
  const first = streamOf(await audioOf(job.first));
  const options: object = { ...job.options, onWarning };
  if (job.second) {
    const second = loopOf(await audioOf(job.second));
    return (job.mode === 'cross' ? crossStream : morphStream)(first, second, options);
  }
  if (job.notes) {
    const notes = parseMidi(await bytesOf(fileOf(job, 'notes')), { onWarning });
    return crossStream(first, notes, options);
  }
  if (job.shape) {
    const shape = await shapeOf(job, onWarning);
    const filter = ('filter' in shape && shape.filter) || shape.value;
    return driveStream(createFilter(filter, first, options), first);
  }
  const melody = job.melody && parseMelody(await fileOf(job, 'melody').text(), { onWarning });
  return driveStream(vocoderForRecording(first, { ...options, melody }), first);
}
