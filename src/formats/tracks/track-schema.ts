// The envelope file, declared once: it validates what is read, and schema/track.schema.json is
// generated from it. Rules that a schema cannot state are in envelope/check.ts.
import * as z from 'zod/mini';
import { MAX_ALL_POLE_ORDER, MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from '../../limits.js';

export const FILE_VERSION = 1;

function about(description: string, schema: z.ZodMiniType): z.ZodMiniType {
  return schema.check(z.describe(description));
}

function listOf(item: z.ZodMiniType): z.ZodMiniType {
  return z.array(item).check(z.minLength(1));
}

function declareFile(): z.ZodMiniType {
  const nonNegative = z.number().check(z.gte(0));
  const time = about('The centre of the frame, in seconds. Times rise.', z.number());
  const header = {
    format: z.literal('specenv'),
    version: z.literal(FILE_VERSION),
    sampleRate: about('In Hz.', z.number().check(z.gte(MIN_SAMPLE_RATE), z.lte(MAX_SAMPLE_RATE))),
    lambda: about(
      'The allpass warping. Left out, it is 0. A curve ignores it.',
      z.optional(z.number().check(z.gt(-1), z.lt(1))),
    ),
    analysis: about(
      'The settings that made the track, for the record.',
      z.optional(z.record(z.string(), z.unknown())),
    ),
  };
  const allPole = z.object({
    time,
    gain: about('The linear gain g of H = g / A(z).', nonNegative),
    coefficients: about(
      'lpc: a1…ap of A(z) = 1 − Σ ai z^−i. reflection: k1…kp, with kp = −ap. lsf: ascending radians.',
      z.array(z.number()).check(z.maxLength(MAX_ALL_POLE_ORDER)),
    ),
  });
  const coefficients = about('c0…cp of ln |H(ω)| = c0 + Σ ci cos iω.', listOf(z.number()));
  const amplitudes = about('Linear, one for each frequency.', listOf(nonNegative));
  return z.discriminatedUnion('kind', [
    z.object({ ...header, kind: z.enum(['lpc', 'reflection', 'lsf']), frames: listOf(allPole) }),
    z.object({
      ...header,
      kind: z.literal('cepstrum'),
      frames: listOf(z.object({ time, coefficients })),
    }),
    z.object({
      ...header,
      kind: z.literal('curve'),
      frequencies: about('In Hz, ascending.', listOf(nonNegative)),
      frames: listOf(z.object({ time, amplitudes })),
    }),
  ]);
}

let schema: z.ZodMiniType | undefined;

export function trackFileSchema(): z.ZodMiniType {
  schema ??= declareFile();
  return schema;
}

/** What is published as schema/track.schema.json. A file may have further fields. */
export function trackJsonSchema(): object {
  return {
    title: 'specenv envelope file',
    description: 'Spectral envelopes over time.',
    ...z.toJSONSchema(trackFileSchema(), { io: 'input' }),
  };
}
