// Voices of any length, to a file, a pipe or a device.
import { checkVoiceOutput, encodeVoice } from '../../src/formats/voices/format-voice.js';
import { openSdifVoice, VoiceEncoder } from '../../src/formats/voices/sdif.js';
import {
  type VoiceOutputOptions,
  voiceOutputOptions,
} from '../../src/formats/voices/voice-options.js';
import { parseOptions } from '../../src/options.js';
import type { VoiceSource, VoiceStream } from '../../src/voice.js';
import { writeOutput } from './output.js';
import { bytesOfScratch, writePieces } from './pieces.js';
import type { ScratchFile } from './scratch-file.js';
import { voiceFormatFor } from './track-names.js';

/** Every format begins with the length, which a stream tells last. So it waits on disk, as SDIF. */
async function spooled(stream: VoiceStream, file: ScratchFile): Promise<VoiceSource> {
  const encoder = new VoiceEncoder({ ...stream, length: 0 });
  let length = 0;
  await file.write(encoder.out.take());
  for await (const batch of stream.batches) {
    for (const point of batch.pitch) encoder.pitch(point);
    for (const name of ['envelope', 'aperiodicity'] as const)
      for (const frame of batch[name]) encoder.frame(name, frame);
    await file.write(encoder.out.take());
    length = batch.length;
  }
  return { ...openSdifVoice(bytesOfScratch(file)), length };
}

/**
 * Writes a voice, whole or streamed, as JSON, SDIF or pyworld's arrays (.npz), by the extension. An
 * old file is replaced only once the new one is whole. `-` is standard output.
 */
export async function writeVoice(
  path: string,
  voice: VoiceSource | VoiceStream,
  options?: VoiceOutputOptions,
): Promise<void> {
  const given = parseOptions(voiceOutputOptions, options);
  const settings = { ...given, trackFormat: voiceFormatFor(path, given.trackFormat) };
  checkVoiceOutput(settings);
  await writeOutput(path, async (sink) => {
    const isStream = 'batches' in Object(voice);
    const source = isStream ? await spooled(voice as VoiceStream, sink.scratch()) : voice;
    await writePieces(sink, encodeVoice(source as VoiceSource, settings));
  });
}
