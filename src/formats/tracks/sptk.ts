// SPTK's frames: little-endian floats with no header, order + 1 to a frame, one frame each hop.
//
//   lpc         K, −a1 … −ap: SPTK writes A(z) = 1 + Σ…      reflection  K, k1 … kp
//   lsf         K, then radians                              cepstrum    c0 … cp
//   curve       linear amplitudes, evenly spaced from 0 Hz to half the sample rate
//
// Mel-generalised cepstra are laid out as a cepstrum is, and are converted as they are read.

import { checkHeader } from '../../envelope/check.js';
import { fromGeneralized, generalizedKind } from '../../envelope/kinds/generalized.js';
import {
  type AllPoleFrame,
  type Frame,
  headerOf,
  isAllPole,
  type TrackHeader,
  type TrackSource,
} from '../../envelope/track.js';
import { SpecenvError } from '../../errors.js';
import { viewOf } from '../audio/bytes.js';
import type { ByteWriter } from '../byte-writer.js';
import type { FileBytes } from '../file-bytes.js';
import type { TrackEncoder } from './encoder.js';
import { checkedFrames, evenFrequencies, frameOf, valuesIn } from './frame.js';
import type { TrackInputSettings, TrackOutputSettings } from './track-options.js';

const WIDTHS = { float32: 4, float64: 8 };

function need<Value>(value: Value | undefined, name: string): Value {
  if (value !== undefined) return value;
  throw new SpecenvError('bad-option', `SPTK frames have no header, so \`${name}\` must be given`);
}

export function openSptkTrack(source: FileBytes, settings: TrackInputSettings): TrackSource {
  const { sptkGamma: gamma } = settings;
  const kind = settings.sptkKind ?? 'cepstrum';
  if (gamma !== undefined && kind !== 'cepstrum')
    throw new SpecenvError('bad-option', `\`sptkGamma\` is for \`sptkKind\` cepstrum, not ${kind}`);
  const count = need(settings.sptkOrder, 'sptkOrder') + 1;
  const sampleRate = need(settings.trackRate, 'trackRate');
  const width = WIDTHS[settings.sptkFormat];
  const frameCount = source.size / (count * width);
  if (!Number.isInteger(frameCount)) {
    throw new SpecenvError(
      'bad-file',
      `${source.size} bytes are not whole frames of ${count} ${settings.sptkFormat} numbers; check \`sptkOrder\` and \`sptkFormat\``,
    );
  }
  const hop = frameCount > 1 ? need(settings.sptkHop, 'sptkHop') : 0;
  const header: TrackHeader = {
    kind: gamma ? generalizedKind(gamma) : kind,
    sampleRate,
    lambda: settings.sptkLambda,
  };
  if (kind === 'curve') header.frequencies = evenFrequencies(count, sampleRate / 2);
  checkHeader(header);

  function* read(): Generator<Frame> {
    const sign = kind === 'lpc' ? -1 : 1;
    for (let m = 0; m < frameCount; m++) {
      const view = viewOf(source.read(m * count * width, count * width));
      const at = (i: number) =>
        width === 4 ? view.getFloat32(4 * i, true) : view.getFloat64(8 * i, true);
      const values: number[] = [];
      for (let i = isAllPole(kind) ? 1 : 0; i < count; i++) values.push(sign * at(i));
      const time = (m * hop) / sampleRate;
      yield gamma ? fromGeneralized(values, gamma, time) : frameOf(kind, time, at(0), values);
    }
  }
  return { ...headerOf(header), frames: checkedFrames(header, read) };
}

function refuse(message: string): never {
  throw new SpecenvError('bad-track', `SPTK frames ${message}`);
}

/** `size` is the most values that any frame has. Shorter frames are padded with zeros. */
export function sptkEncoder(
  out: ByteWriter,
  header: TrackHeader,
  size: number,
  { sptkFormat, onWarning }: TrackOutputSettings,
): TrackEncoder {
  const { kind, sampleRate, lambda = 0, frequencies = [] } = header;
  const even = evenFrequencies(size, sampleRate / 2);
  if (kind === 'curve' && even.some((hz, i) => Math.abs(hz - frequencies[i]) > 1e-6))
    refuse('hold a curve only at even steps from 0 Hz to half the rate; convert it with `order`');
  const width = WIDTHS[sptkFormat];
  const first = isAllPole(kind) ? 1 : 0;
  const sign = kind === 'lpc' ? -1 : 1;
  let hop = 0;
  let onGrid = true;
  function put(value: number): void {
    const at = out.claim(width);
    if (width === 8) return out.view.setFloat64(at, value, true);
    if (!Number.isFinite(Math.fround(value)))
      refuse(`of float32 cannot hold ${value}; set \`sptkFormat\` to float64`);
    out.view.setFloat32(at, value, true);
  }
  return {
    frame(frame, index) {
      const values = valuesIn(kind, frame);
      if (kind === 'lsf' && values.length < size) refuse('must all be of one order');
      if (index === 1) hop = frame.time * sampleRate;
      if (Math.abs(frame.time * sampleRate - index * hop) > 0.5) onGrid = false;
      if (first) put((frame as AllPoleFrame).gain);
      for (let i = 0; i < size; i++) put(i < values.length ? sign * values[i] : 0);
    },
    end() {
      const facts = [
        `\`sptkKind\` ${kind} \`sptkOrder\` ${first + size - 1} \`trackRate\` ${sampleRate}`,
        hop && onGrid ? ` \`sptkHop\` ${Number(hop.toPrecision(12))}` : '',
        lambda ? ` \`sptkLambda\` ${lambda}` : '',
        width === 8 ? ' `sptkFormat` float64' : '',
      ];
      const lost = hop && !onGrid ? 'its uneven frame times are lost; ' : '';
      const message = `SPTK frames have no header: ${lost}read them with ${facts.join('')}`;
      onWarning({ code: 'dropped', message });
    },
  };
}
