// Partials in SDIF: 1TRC (or harmonic 1HRM) matrices of index, frequency, amplitude and phase.
import { findNonFinite } from '../../../audio.js';
import type { PartialFrame, Partials } from '../../../envelope/partials/partials.js';
import { SpecenvError } from '../../../errors.js';
import type { FileBytes } from '../../file-bytes.js';
import {
  framesIn,
  type Matrix,
  readColumn,
  readNames,
  refuseSdif,
  sampleRateIn,
} from './container.js';

const TYPES = ['1TRC', '1HRM'];

function partialsIn(source: FileBytes, matrix: Matrix, time: number): PartialFrame['partials'] {
  if (matrix.rows === 0) return [];
  const place = `the ${matrix.type} frame at ${time} s`;
  if (matrix.columns < 3) refuseSdif(`${place} needs an index, a frequency and an amplitude`);
  const columns = [0, 1, 2, 3].map((column) => readColumn(source, matrix, column));
  if (columns.some((column) => findNonFinite(column) >= 0))
    refuseSdif(`${place} has a number that is not finite`);
  const [indices, frequencies, amplitudes, phases] = columns;
  return indices.map((index, i) => ({
    frequencyHz: frequencies[i],
    amplitude: amplitudes[i],
    ...(i < phases.length && { phase: phases[i] }),
    index,
  }));
}

export function holdsPartials(source: FileBytes): boolean {
  for (const frame of framesIn(source)) if (TYPES.includes(frame.type)) return true;
  return false;
}

/** The partials of every stream, with those at one time joined in one frame. */
export function parseSdifPartials(source: FileBytes): Partials {
  const names = new Map<string, string>();
  const frames: PartialFrame[] = [];
  let type: string | undefined;
  for (const frame of framesIn(source)) {
    if (frame.type === '1NVT') for (const pair of readNames(source, frame)) names.set(...pair);
    if (!TYPES.includes(frame.type) || frame.type !== (type ?? frame.type)) continue;
    type = frame.type;
    const { time } = frame;
    const last = frames.at(-1);
    if (!Number.isFinite(time) || (last && time < last.time))
      refuseSdif(`the times of ${type} frames must rise, but ${time} follows ${last?.time ?? 0}`);
    const partials = frame.matrices
      .filter((matrix) => matrix.type === type)
      .flatMap((matrix) => partialsIn(source, matrix, time));
    if (last?.time === time) last.partials = last.partials.concat(partials);
    else frames.push({ time, partials });
  }
  if (frames.length > 0) return { sampleRate: sampleRateIn(names), frames };
  throw new SpecenvError('unsupported-format', 'the SDIF file has no 1TRC frames of partials');
}
