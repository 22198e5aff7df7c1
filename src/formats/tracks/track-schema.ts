// The envelope file, declared once: it validates what is read, and schema/track.schema.json is
// generated from it. Rules that a schema cannot state are in envelope/check.ts.
import * as z from 'zod/mini';
import { SpecenvError, shown } from '../../errors.js';
import { MAX_ALL_POLE_ORDER, MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from '../../limits.js';
import { FILE_VERSION } from './file-version.js';

export function about(description: string, schema: z.ZodMiniType): z.ZodMiniType {
  return schema.check(z.describe(description));
}

export function listOf(item: z.ZodMiniType): z.ZodMiniType {
  return z.array(item).check(z.minLength(1));
}

const nonNegative = (): z.ZodMiniType => z.number().check(z.gte(0));
const frameTime = (): z.ZodMiniType =>
  about('The centre of the frame, in seconds. Times rise.', z.number());

/** A track inside another file has no `format` or `version` of its own. */
export function declareHeader(format?: string): Record<string, z.ZodMiniType> {
  return {
    ...(format && { format: z.literal(format), version: z.literal(FILE_VERSION) }),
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
}

export function declareCurve(format?: string): z.ZodMiniObject {
  const amplitudes = about('Linear, one for each frequency.', listOf(nonNegative()));
  return z.object({
    ...declareHeader(format),
    kind: z.literal('curve'),
    frequencies: about('In Hz, ascending.', listOf(nonNegative())),
    frames: listOf(z.object({ time: frameTime(), amplitudes })),
  });
}

export function declareTrack(format?: string): z.ZodMiniType {
  const [header, time] = [declareHeader(format), frameTime()];
  const allPole = z.object({
    time,
    gain: about('The linear gain g of H = g / A(z).', nonNegative()),
    coefficients: about(
      'lpc: a1…ap of A(z) = 1 − Σ ai z^−i. reflection: k1…kp, with kp = −ap. lsf: ascending radians.',
      z.array(z.number()).check(z.maxLength(MAX_ALL_POLE_ORDER)),
    ),
  });
  const coefficients = about('c0…cp of ln |H(ω)| = c0 + Σ ci cos iω.', listOf(z.number()));
  return z.discriminatedUnion('kind', [
    z.object({ ...header, kind: z.enum(['lpc', 'reflection', 'lsf']), frames: listOf(allPole) }),
    z.object({
      ...header,
      kind: z.literal('cepstrum'),
      frames: listOf(z.object({ time, coefficients })),
    }),
    declareCurve(format),
  ]);
}

let schema: z.ZodMiniType | undefined;

export function trackFileSchema(): z.ZodMiniType {
  schema ??= declareTrack('specenv');
  return schema;
}

export function checkAgainst(declared: z.ZodMiniType, file: unknown): void {
  const [issue] = declared.safeParse(file).error?.issues ?? [];
  if (!issue) return;
  const rule = issue.code === 'invalid_type' ? `must be of type ${issue.expected}` : 'is not valid';
  throw new SpecenvError('bad-track', `its ${shown(issue.path.join('.'))} ${rule}`);
}

/** What is published as schema/track.schema.json. A file may have further fields. */
export function trackJsonSchema(): object {
  return {
    title: 'specenv envelope file',
    description: 'Spectral envelopes over time.',
    ...z.toJSONSchema(trackFileSchema(), { io: 'input' }),
  };
}
