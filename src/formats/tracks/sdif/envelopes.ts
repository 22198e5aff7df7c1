// Tracks in SDIF: one stream of frames, of the type that the kind calls for. A curve's amplitudes
// are evenly spaced from 0 Hz to the highest bin that IENV names, unless the 1NVT table lists them.

import { checkHeader } from '../../../envelope/check.js';
import {
  type CurveFrame,
  type Frame,
  headerOf,
  KINDS,
  type Kind,
  type TrackHeader,
  type TrackSource,
} from '../../../envelope/track.js';
import { SpecenvError } from '../../../errors.js';
import type { ByteWriter } from '../../byte-writer.js';
import type { FileBytes } from '../../file-bytes.js';
import type { TrackEncoder } from '../encoder.js';
import { checkedFrames, evenFrequencies, valuesIn } from '../frame.js';
import type { TrackInputSettings, TrackOutputSettings } from '../track-options.js';
import {
  framesIn,
  matrixIn,
  readColumn,
  readNames,
  refuseSdif,
  type SdifFrame,
  sampleRateIn,
  writeFrame,
  writePreamble,
} from './container.js';
import { decodeFrame, headerNamed, matricesOf, namesOf, TYPES } from './track-frames.js';

const LSF_DECLARATION = '1MTD XLSF {Frequency}\n1FTD XLSF {1GAI Gain; XLSF Frequencies;}\n';

/** How far above a foreign 1ENV's highest bin its silence begins. A curve has no sheer steps. */
const EDGE_HZ = 0.01;

/** What is assumed of another program's file, where the standard is silent. */
const ASSUMED: Partial<Record<Kind, string>> = {
  lpc: '1ARA is read as the polynomial A(z) of gain / A(z)',
  reflection: '1ARK is read with the sign that makes kp the last coefficient of A(z)',
  cepstrum: '1CEC is read as ln |H| = c0 + Σ ci cos iω',
};

function kindOf(frame: SdifFrame): Kind | undefined {
  return KINDS.find((kind) => TYPES[kind] === frame.type && matrixIn(frame, frame.type));
}

/** The first envelope frame, and the names that come before it. */
function findStart(source: FileBytes): [SdifFrame, Kind, Map<string, string>] {
  const names = new Map<string, string>();
  const others = new Set<string>();
  for (const frame of framesIn(source)) {
    const kind = kindOf(frame);
    if (kind) return [frame, kind, names];
    if (frame.type === '1NVT') for (const pair of readNames(source, frame)) names.set(...pair);
    else if (others.size < 8 && frame.time > -Number.MAX_VALUE) others.add(frame.type);
  }
  const only = others.size > 0 ? `, only ${[...others].join(', ')}` : '';
  const hint = others.has('1TRC') ? '; analyze fits envelopes to 1TRC partials' : '';
  throw new SpecenvError(
    'unsupported-format',
    `the SDIF file has no envelope frames${only}${hint}`,
  );
}

export function holdsEnvelopes(source: FileBytes): boolean {
  for (const frame of framesIn(source)) if (kindOf(frame)) return true;
  return false;
}

/** A 1ENV frame's highest bin in Hz, if it says. */
function highestBin(source: FileBytes, frame: SdifFrame): number | undefined {
  const info = matrixIn(frame, 'IENV');
  if (!info) return undefined;
  const [scale = 0] = readColumn(source, info, 1);
  if (scale === 0) return readColumn(source, info)[0];
  throw new SpecenvError('unsupported-format', `IENV's scale must be linear (0), not ${scale}`);
}

export function openSdifTrack(source: FileBytes, settings: TrackInputSettings): TrackSource {
  const [first, kind, names] = findStart(source);
  const highestHz = highestBin(source, first);
  const sampleRate = sampleRateIn(names) ?? settings.trackRate ?? (highestHz && 2 * highestHz);
  if (sampleRate === undefined)
    refuseSdif('the SDIF file stores no sample rate; give it with `trackRate`');
  const header: TrackHeader = { ...headerNamed(names, kind, ''), sampleRate };
  const isOurs = names.get('writtenby') === 'specenv';
  // By the standard, the envelope is zero above its highest bin. Our own curves hold their ends.
  const isCutOff =
    kind === 'curve' && !isOurs && (highestHz ?? Infinity) < sampleRate / 2 - EDGE_HZ;
  if (kind === 'curve') {
    const count = valuesIn(kind, decodeFrame(source, first, kind)).length;
    header.frequencies ??= evenFrequencies(count, highestHz ?? sampleRate / 2);
    if (isCutOff) header.frequencies.push((highestHz as number) + EDGE_HZ);
  }
  checkHeader(header);
  const assumed = isOurs ? undefined : ASSUMED[kind];
  if (assumed) settings.onWarning({ code: 'assumed', message: assumed });

  let warned = false;
  function* read(): Generator<Frame> {
    for (const frame of framesIn(source)) {
      if (!kindOf(frame)) continue;
      if (frame.type === first.type && frame.stream === first.stream) {
        if ((highestBin(source, frame) ?? highestHz) !== highestHz)
          refuseSdif(`the highest bin of the 1ENV frames changes at ${frame.time} s`);
        const decoded = decodeFrame(source, frame, kind);
        if (isCutOff) (decoded as CurveFrame).amplitudes.push(0);
        yield decoded;
      } else if (!warned) {
        warned = true;
        const message = `it holds several tracks; only ${first.type} stream ${first.stream} is read`;
        settings.onWarning({ code: 'dropped', message });
      }
    }
  }
  return { ...headerOf(header), frames: checkedFrames(header, read) };
}

/** What other programs, which know nothing of our names, would get wrong. */
function misreadingOf({ kind, lambda, frequencies = [] }: TrackHeader): string | undefined {
  if (kind !== 'curve')
    return lambda ? 'is warped; for them, convert it with `lambda` 0' : undefined;
  const even = evenFrequencies(frequencies.length, frequencies[frequencies.length - 1]);
  if (even.every((hz, i) => Math.abs(hz - frequencies[i]) < 1e-6)) return undefined;
  return 'has uneven frequencies; for them, convert it with `order`';
}

export function sdifEncoder(
  out: ByteWriter,
  header: TrackHeader,
  _size: number,
  { onWarning }: TrackOutputSettings,
): TrackEncoder {
  const { kind, frequencies = [] } = header;
  const highestHz = frequencies[frequencies.length - 1];
  const even = evenFrequencies(frequencies.length, highestHz);
  const names = namesOf(
    header,
    '',
    even.some((hz, i) => !Object.is(hz, frequencies[i])),
  );
  writePreamble(out, names, kind === 'lsf' ? LSF_DECLARATION : undefined);
  return {
    frame(frame) {
      const contents = matricesOf(kind, frame);
      if (kind === 'curve') contents.unshift(['IENV', [highestHz, 0, 0], 3]);
      writeFrame(out, TYPES[kind], frame.time, 0, contents);
    },
    end() {
      const fault = misreadingOf(header);
      if (!fault) return;
      const message = `specenv reads this SDIF file exactly, but other programs will misread a track that ${fault}`;
      onWarning({ code: 'inexact', message });
    },
  };
}
