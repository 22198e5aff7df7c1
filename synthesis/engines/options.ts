// The options that pick an engine, and the rules for which of them go together.

import type { Envelope, Layout } from '../../src/envelope/envelope.js';
import { isAllPole } from '../../src/envelope/track.js';
import { SpecenvError, type Warn } from '../../src/errors.js';
import { MAX_FFT_SIZE } from '../../src/limits.js';
import { choice, type Given, namedOrOwn, option } from '../../src/options.js';
import { isWithin } from '../../src/predicates.js';
import { Interpolation } from '../moving/interpolate-update.js';
import type { Update } from '../moving/moving-filter.js';
import { Crossfade } from '../moving/overlap-add-update.js';
import type { Engine, EngineSetup } from './engine.js';
import { ENGINES, type EngineName } from './engines.js';

const LONGEST_PIECE = 4096;

const group = 'Engine';

export const engineOptions = {
  engine: namedOrOwn<EngineName, Engine>(ENGINES, 'pieces', {
    about: 'the filter structure',
    otherwise: 'the cheapest that is exact',
    group,
  }),
  update: choice(['overlap-add', 'interpolate'], {
    about: 'how the filter changes between frames',
    otherwise: 'interpolate for direct, the lattices and mlsa, or else overlap-add',
    group,
  }),
  phase: choice(['minimum', 'zero'], {
    about: 'the phase response; zero needs the fft or fir engine',
    otherwise: 'minimum',
    group,
  }),
  fftSize: option(
    (size): size is number => isWithin(16, MAX_FFT_SIZE)(size) && Number.isInteger(Math.log2(size)),
    {
      about: 'a fixed transform size for the fft and fir engines',
      rule: `a power of two from 16 to ${MAX_FFT_SIZE}`,
      syntax: 'number',
      otherwise: "enough for the envelope's ringing",
      group,
    },
  ),
};

export type EngineOptions = Given<typeof engineOptions>;

function refuse(message: string): never {
  throw new SpecenvError('bad-option', message);
}

function cheapestExact(
  { kind, lambda }: Layout,
  options: EngineOptions,
  fixed: boolean,
): EngineName {
  if (options.phase === 'zero' || options.fftSize) return 'fft';
  if (!isAllPole(kind)) return options.update === 'interpolate' ? 'warped-lattice' : 'fft';
  if (options.update === 'overlap-add' && !fixed) return 'fft';
  if (lambda !== 0) return 'warped-lattice';
  return fixed && kind === 'lpc' ? 'direct' : 'lattice';
}

/** The engine for envelopes of this layout, or the reason why the options cannot work together. */
export function pickEngine(layout: Layout, options: EngineOptions, fixed = false): Engine {
  const asked = options.engine ?? cheapestExact(layout, options, fixed);
  const engine: Engine = typeof asked === 'string' ? ENGINES[asked] : asked;
  const name = typeof asked === 'string' ? `the ${asked} engine` : 'this engine';
  if (options.update === 'interpolate' && !engine.recursion) {
    refuse(
      `${name} cannot glide: \`update\` interpolate needs direct, lattice, warped-lattice or mlsa`,
    );
  }
  if (engine.takes === 'any') return engine;
  if (options.phase === 'zero') refuse(`${name} is minimum phase: \`phase\` zero needs fft or fir`);
  if (options.fftSize) refuse(`${name} has no transform: \`fftSize\` is for fft and fir`);
  return engine;
}

export interface UpdateSettings extends EngineOptions {
  inverse?: boolean | undefined;
  onWarning: Warn;
}

/** `longestGap` is the most samples from one frame to the next. Each warning is given once. */
export function engineSetup(
  layout: Layout,
  settings: UpdateSettings,
  longestGap: number,
  upcoming?: Iterable<Envelope>,
): EngineSetup {
  const { inverse = false, phase = 'minimum', fftSize } = settings;
  const pieceSize = Math.min(
    2 * Math.ceil(longestGap - 1e-6) || 1,
    LONGEST_PIECE,
    (fftSize ?? Infinity) / 2,
  );
  const said = new Set<string>();
  const onWarning: Warn = (warning) => {
    if (said.size < said.add(warning.message).size) settings.onWarning(warning);
  };
  return { layout, inverse, phase, fftSize, pieceSize, upcoming, onWarning };
}

export function createUpdate(
  engine: Engine,
  setup: EngineSetup,
  update: EngineOptions['update'],
  channelCount: number,
): Update {
  if (!engine.recursion || update === 'overlap-add')
    return new Crossfade(engine, setup, channelCount);
  return new Interpolation(engine.recursion(setup), setup, channelCount);
}
