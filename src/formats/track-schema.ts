// The envelope file, declared once: it validates what is read, and schema/track.schema.json is
// generated from it. Rules that a schema cannot state are in envelope/check.ts.
import * as z from 'zod/mini';
import { MAX_ALL_POLE_ORDER, MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from '../limits.js';

export const FILE_VERSION = 1;

export function trackFileSchema(): z.ZodMiniType {
  const time = z.number();
  const positive = z.number().check(z.gte(0));
  const coefficients = z.array(z.number());
  const list = (item: z.ZodMiniType) => z.array(item).check(z.minLength(1));
  const header = {
    format: z.literal('specenv'),
    version: z.literal(FILE_VERSION),
    sampleRate: z.number().check(z.gte(MIN_SAMPLE_RATE), z.lte(MAX_SAMPLE_RATE)),
    lambda: z.optional(z.number().check(z.gt(-1), z.lt(1))),
    analysis: z.optional(z.record(z.string(), z.unknown())),
  };
  return z.discriminatedUnion('kind', [
    z.object({
      ...header,
      kind: z.enum(['lpc', 'reflection', 'lsf']),
      frames: list(
        z.object({
          time,
          gain: positive,
          coefficients: coefficients.check(z.maxLength(MAX_ALL_POLE_ORDER)),
        }),
      ),
    }),
    z.object({
      ...header,
      kind: z.literal('cepstrum'),
      frames: list(z.object({ time, coefficients: list(z.number()) })),
    }),
    z.object({
      ...header,
      kind: z.literal('curve'),
      frequencies: list(positive),
      frames: list(z.object({ time, amplitudes: list(positive) })),
    }),
  ]);
}
