// The voice file, declared once: it validates what is read, and schema/voice.schema.json is
// generated from it. Rules that a schema cannot state are in voice.ts.
import * as z from 'zod/mini';
import { VOICE_FORMAT } from '../tracks/file-version.js';
import {
  about,
  declareCurve,
  declareHeader,
  declareTrack,
  listOf,
} from '../tracks/track-schema.js';

function declareFile(): z.ZodMiniType {
  const { format, version, sampleRate } = declareHeader(VOICE_FORMAT);
  const point = z.object({
    time: about('In seconds. Times do not fall.', z.number()),
    frequencyHz: about('0 where the voice is unvoiced.', z.number().check(z.gte(0))),
  });
  return z.object({
    format,
    version,
    sampleRate,
    length: about('In samples.', z.int().check(z.gte(0))),
    pitch: listOf(point),
    envelope: declareTrack(),
    aperiodicity: about(
      "The noise's share of the amplitude, from 0 to 1.",
      z.nullish(declareCurve()),
    ),
  });
}

let schema: z.ZodMiniType | undefined;

export function voiceFileSchema(): z.ZodMiniType {
  schema ??= declareFile();
  return schema;
}

/** What is published as schema/voice.schema.json. A file may have further fields. */
export function voiceJsonSchema(): object {
  return {
    title: 'specenv voice file',
    description: "A voice's pitch, envelope and aperiodicity, each at its own times.",
    ...z.toJSONSchema(voiceFileSchema(), { io: 'input' }),
  };
}
