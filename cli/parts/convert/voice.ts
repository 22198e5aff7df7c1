// A voice to another file format, kind or rate, or to one of its parts.
import { extname } from 'node:path';
import { writeOutput } from '../../../node/write/output.js';
import { writePieces } from '../../../node/write/pieces.js';
import { trackFormatNamed, voiceFormatFor } from '../../../node/write/track-names.js';
import { measureFormatFor } from '../../../node/write/write-measures.js';
import { writeVoice } from '../../../node/write/write-voice.js';
import type { PitchPoint } from '../../../src/control/pitch.js';
import { voiceEnvelopeAtRate } from '../../../src/envelope/convert/voice-rate.js';
import { KINDS } from '../../../src/envelope/track.js';
import { utf8 } from '../../../src/formats/audio/bytes.js';
import { SOUND_NAME } from '../../../src/formats/audio/sniff.js';
import type { VoiceSource } from '../../../src/voice.js';
import { convertEnvelopes, toTrack } from './envelopes.js';
import { AUDIO_FLAGS, type Job, refuse, refuseFlags, SHAPE_FLAGS } from './options.js';

/** As the files of `analyze --find pitch`, which have an empty cell where there is no pitch. */
function* pitchFile(pitch: Iterable<PitchPoint>, isJson: boolean): Generator<Uint8Array> {
  let lead = isJson ? '[' : 'time,frequencyHz';
  for (const { time, frequencyHz } of pitch) {
    const line = isJson ? JSON.stringify({ time, frequencyHz }) : `${time},${frequencyHz || ''}`;
    yield utf8(`${lead}\n${line}`);
    lead = isJson ? ',' : '';
  }
  yield utf8(isJson ? '\n]\n' : '\n');
}

function savePitch({ pitch }: VoiceSource, { options, output }: Job): Promise<void> {
  const idle = [...SHAPE_FLAGS, ...AUDIO_FLAGS, 'to', 'at', 'rate', 'length', 'framePeriodMs'];
  refuseFlags(options, idle, "a voice's pitch");
  const isJson = measureFormatFor(output, options.trackFormat) === 'json';
  return writeOutput(output, (sink) => writePieces(sink, pitchFile(pitch, isJson)));
}

function saveVoice(voice: VoiceSource, job: Job): Promise<void> {
  const { options, output, warn: onWarning } = job;
  const { rate: sampleRate = voice.sampleRate, framePeriodMs } = options;
  refuseFlags(options, [...AUDIO_FLAGS, 'length'], 'a voice');
  const format = options.trackFormat ?? trackFormatNamed(output);
  if (format === 'csv' || format === 'sptk' || extname(output).toLowerCase() === '.txt')
    refuse(`${output} cannot hold a whole voice: pick a \`part\` of it`);
  const trackFormat = voiceFormatFor(output, options.trackFormat);
  const kind = KINDS.find((each) => each === options.to);
  const converted = {
    sampleRate,
    length: Math.round((voice.length * sampleRate) / voice.sampleRate),
    pitch: voice.pitch,
    envelope: voiceEnvelopeAtRate(
      voice.envelope,
      options.rate ?? voice.envelope.sampleRate,
      (track) => toTrack(track, kind, job),
    ),
    aperiodicity: voice.aperiodicity && { ...voice.aperiodicity, sampleRate },
  };
  return writeVoice(output, converted, { trackFormat, framePeriodMs, onWarning });
}

export function convertVoice(voice: VoiceSource, job: Job): Promise<void> {
  const { part, at, to } = job.options;
  if (part === 'pitch') return savePitch(voice, job);
  if (part === 'aperiodicity')
    return convertEnvelopes(voice.aperiodicity ?? refuse('the voice has no aperiodicity'), job);
  const isFixed = at !== undefined || (to !== undefined && !KINDS.some((kind) => kind === to));
  if (part || isFixed) return convertEnvelopes(voice.envelope, job);
  if (SOUND_NAME.test(job.output))
    refuse("synth sounds a voice; for its envelope's impulse response, pick a moment with `at`");
  return saveVoice(voice, job);
}
