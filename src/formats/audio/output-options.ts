// How audio is written.
import { choice, type Given, option, real, toggle, warningOptions } from '../../options.js';
import { type AudioMetadata, SAMPLE_FORMATS } from './audio-file.js';
import { BEXT_TIME_AT } from './wav/metadata-write.js';
import { LOOP_DIRECTIONS } from './wav/smpl.js';

export const DEFAULT_PEAK_DB = -1;
const GROUP = 'Audio output';

function isMetadata(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const { channelMask = 0, tags = {}, bext, cues = [], sampler, ixml } = value as AudioMetadata;
  const isTime = (time: unknown): boolean => Number.isFinite(time) && (time as number) >= 0;
  const isTag = ([id, text]: [string, unknown]): boolean =>
    /^[ -~]{4}$/.test(id) && typeof text === 'string';
  return (
    channelMask >>> 0 === channelMask &&
    Object.entries(tags ?? {}).every(isTag) &&
    (!bext || (isTime(bext.startTime) && bext.bytes?.length >= BEXT_TIME_AT + 8)) &&
    Array.isArray(cues) &&
    cues.every((cue) => isTime(cue?.time) && isTime(cue.duration ?? 0)) &&
    (!ixml || (typeof ixml.text === 'string' && ixml.sampleRate > 0)) &&
    (!sampler ||
      (isTime(sampler.note) &&
        Array.isArray(sampler.loops) &&
        sampler.loops.every(
          (loop) =>
            isTime(loop?.time) &&
            isTime(loop.duration) &&
            LOOP_DIRECTIONS.includes(loop.direction ?? 'forward'),
        )))
  );
}

/** The flags of every command that writes audio. */
export const audioOutputOptions = {
  format: choice(SAMPLE_FORMATS, {
    about: 'how samples are written',
    group: GROUP,
    otherwise: "the input's format if it is one of these, or else pcm16",
  }),
  normalize: {
    ...toggle(`scale the whole output so that its peak is at ${DEFAULT_PEAK_DB} dBFS`),
    group: GROUP,
  },
  normalizeDb: real({
    about: 'normalise to this peak level',
    group: GROUP,
    min: -100,
    max: 0,
    unit: 'dBFS',
  }),
  dither: { ...toggle('add triangular dither when rounding to an integer format'), group: GROUP },
};

export const writeAudioOptions = {
  ...audioOutputOptions,
  metadata: option((value): value is AudioMetadata => isMetadata(value), {
    about: 'the channel mask, tags, broadcast chunk, cue points, loops and iXML to write',
    rule: '{ channelMask, tags, bext, cues, sampler, ixml }, with four-letter tag names and times of 0 or more',
    syntax: 'none',
    otherwise: "the audio's own, if it was read from a file",
  }),
  ...warningOptions,
};

export type WriteAudioOptions = Given<typeof writeAudioOptions>;
