// A filter value as a processor. With no engine it runs in the form it has, which is exact, and so
// is minimum phase where its zeros can be mirrored. For any other phase, mlsa or a user's engine,
// its magnitude runs as an envelope.
import type { SignalFormat } from '../../src/audio.js';
import { chain } from '../../src/dsp/streaming/chain.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { stepDown } from '../../src/envelope/kinds/all-pole.js';
import { SpecenvError } from '../../src/errors.js';
import { convertFilter } from '../../src/filter/convert.js';
import { envelopeOf } from '../../src/filter/envelope.js';
import type { Filter, SosFilter } from '../../src/filter/filter.js';
import { impulseResponse } from '../../src/filter/impulse.js';
import { invertFilter } from '../../src/filter/inverse.js';
import { magnitudeOfFilter } from '../../src/filter/magnitude.js';
import { minimumPhaseFilter } from '../../src/filter/minimum-phase.js';
import { checkStable } from '../../src/filter/poles.js';
import { stagesOf } from '../../src/filter/stages.js';
import { allPole } from '../../src/kernels/filters/direct.js';
import { createGlide } from '../../src/kernels/filters/glide.js';
import { lattice } from '../../src/kernels/filters/lattice.js';
import type { Cascade } from '../../src/kernels/filters/sections.js';
import { pickEngine, type UpdateSettings } from '../engines/options.js';
import { Convolver } from './convolver.js';
import { createFixedEnvelope } from './fixed-envelope.js';
import { cascadeProcessor, type Kernel, RecursiveFilter } from './recursive-filter.js';
import { TimeConvolver } from './time-convolver.js';

/** Up to here, convolving in the time domain costs little more than by FFT, and has no latency. */
const MOST_PLAIN_TAPS = 64;

/** Moves each b0 into the gain, which saves the kernel a multiplication, unless that is out of range. */
function cascadeOf({ gain, sections }: SosFilter): Cascade {
  const coefficients = new Float64Array(5 * sections.length);
  let moved = 1;
  sections.forEach(({ b0, b1, b2, a1, a2 }, i) => {
    const scale = Math.abs(Math.log10(Math.abs(moved * b0))) < 40 ? b0 : 1;
    coefficients.set([b0 / scale, b1 / scale, b2 / scale, a1, a2], 5 * i);
    moved *= scale;
  });
  return { coefficients, count: sections.length, gain: gain * moved };
}

function latticeKernel(predictor: Float64Array): Kernel {
  const glide = createGlide(predictor.length);
  if (!stepDown(predictor, glide.k)) {
    throw new SpecenvError('unstable', "the filter's poles are too crowded for a lattice: use sos");
  }
  const shape = { lambda: 0, inverse: false };
  return (state, block, count) => lattice(shape, glide, state, block, block, 0, count);
}

function createExact(given: Filter, format: SignalFormat, settings: UpdateSettings): Processor {
  const { sampleRate, channelCount } = format;
  const { inverse, fftSize, onWarning } = settings;
  // The same rules hold as for a track, about which options go with which engine.
  pickEngine({ kind: 'lpc', sampleRate, lambda: 0, size: 1 }, settings, true);
  const filter = inverse ? invertFilter(given) : given;
  const engine = settings.engine ?? (fftSize ? 'fft' : filter.form === 'sos' ? 'sos' : 'direct');

  if (engine === 'sos') return cascadeProcessor(cascadeOf(convertFilter(filter)), channelCount);
  if (engine === 'fir') return new TimeConvolver(impulseResponse(filter), channelCount);
  if (engine === 'fft') {
    const blockSize = fftSize && fftSize / 2;
    return new Convolver([impulseResponse(filter)], channelCount, { blockSize });
  }
  const [{ b, a }] = stagesOf(convertFilter(filter, { to: 'direct', onWarning }));
  const taps = Float64Array.from(b);
  const numerator =
    taps.length > MOST_PLAIN_TAPS
      ? new Convolver([taps], channelCount)
      : new TimeConvolver(taps, channelCount);
  if (a.length === 1) return numerator;
  const predictor = Float64Array.from(a.slice(1), (value) => -value);
  const kernel: Kernel =
    engine === 'direct'
      ? (past, block, count) => allPole(predictor, past, block, block, 0, count)
      : latticeKernel(predictor);
  return chain(numerator, new RecursiveFilter(kernel, predictor.length, channelCount));
}

/** Nothing, if it cannot be run: an envelope can be inverted, and can ring, where a filter cannot. */
function exactMinimumPhase(
  given: Filter,
  format: SignalFormat,
  settings: UpdateSettings,
): Processor | undefined {
  try {
    const mirrored = minimumPhaseFilter(given);
    return mirrored && createExact(mirrored, format, settings);
  } catch (error) {
    if (error instanceof SpecenvError) return undefined;
    throw error;
  }
}

/** For where a filter's magnitude is about to run without its phase, though no `phase` was given. */
export function warnOfLostPhase(given: Filter, cause: string, settings: UpdateSettings): void {
  if (settings.phase || stagesOf(given).every(({ b }) => b.length === 1)) return;
  const message = `${cause} keeps a filter's magnitude and gives it minimum phase; give \`phase\` minimum if that is meant`;
  settings.onWarning({ code: 'assumed', message });
}

export function createFixedFilter(
  given: Filter,
  format: SignalFormat,
  settings: UpdateSettings,
): Processor {
  const { engine, phase, fftSize } = settings;
  checkStable(given);
  if (engine === 'mlsa') warnOfLostPhase(given, 'the mlsa engine', settings);
  else if (typeof engine !== 'object') {
    if (!phase) return createExact(given, format, settings);
    const exact = phase === 'minimum' && !fftSize && exactMinimumPhase(given, format, settings);
    if (exact) return exact;
  }
  const magnitude = magnitudeOfFilter(given, format.sampleRate);
  const track = envelopeOf(given, magnitude, format.sampleRate);
  return createFixedEnvelope(track, format, settings, magnitude);
}
