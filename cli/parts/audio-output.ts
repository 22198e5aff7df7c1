// How every command saves a sound: in its first input's format, with that file's metadata.
import { writeAudio } from '../../node/write/write-audio.js';
import { type Audio, type AudioStream, isStream } from '../../src/audio.js';
import type { AudioFileDetails, AudioMetadata } from '../../src/formats/audio/audio-file.js';
import { audioOutputOptions } from '../../src/formats/audio/output-options.js';
import { pickOptions } from '../../src/options.js';
import type { Invocation } from '../command.js';

export { checkAudioPath } from '../../node/write/containers/choose.js';
export { audioOutputOptions };

type Sound = Audio | AudioStream;
type SourceFile = Sound & AudioFileDetails;

export interface Carrying {
  /** Whether each moment of the source is at the same time in the result, so that cues still hold. */
  keepsTiming: boolean;
  /** False where the result may have another pitch than the source, so that a sampler's note is in doubt. */
  keepsPitch?: boolean;
  /** The file whose channels the result has, if that is not the source. */
  channelsFrom?: SourceFile;
}

function channelCountOf(sound: Sound): number {
  return 'channels' in sound ? sound.channels.length : sound.channelCount;
}

/** A result that is a stream does its work only once the output's name has been accepted. */
export async function saveAudio(
  invocation: Pick<Invocation<typeof audioOutputOptions>, 'output' | 'options' | 'warn' | 'leads'>,
  result: Sound,
  source: SourceFile | undefined,
  { keepsTiming, keepsPitch = true, channelsFrom = source }: Carrying,
): Promise<void> {
  if (invocation.leads) {
    if (isStream(result)) for await (const _ of result.blocks);
    return;
  }
  const sameChannels = channelsFrom && channelCountOf(channelsFrom) === channelCountOf(result);
  const { output, warn } = invocation;
  const { cues, sampler } = source?.metadata ?? {};
  const metadata: AudioMetadata = {
    ...source?.metadata,
    channelMask: sameChannels ? channelsFrom.metadata.channelMask : undefined,
  };
  if (!keepsTiming && (cues?.length || sampler?.loops.length)) {
    metadata.cues = undefined;
    metadata.sampler = sampler && { ...sampler, loops: [] };
    const message = `${output} has another timing, so the cue points and loops are left out`;
    warn({ code: 'dropped', message });
  }
  if (!keepsPitch && sampler) {
    const message = `${output} keeps the sampler's note ${sampler.note}, though its pitch may have changed`;
    warn({ code: 'assumed', message });
  }
  const details: AudioFileDetails = { format: source?.format ?? 'pcm16', metadata };
  const options = pickOptions(audioOutputOptions, invocation.options);
  return writeAudio(output, { ...result, ...details }, { ...options, onWarning: warn });
}
