// A track as NumPy arrays, named as in the envelope file: the scalars kind, sampleRate and lambda;
// time and gain, one for each frame; and coefficients, or amplitudes with frequencies, a frame to a
// row. Where frames differ in order they are padded with zeros, and `counts` has their lengths.
import { checkHeader, checkTrack } from '../../envelope/check.js';
import {
  type AllPoleFrame,
  type Frame,
  headerOf,
  isAllPole,
  type Kind,
  type TrackHeader,
  type TrackSource,
} from '../../envelope/track.js';
import { npyOf, npyOfRows, npyOfWhole } from '../numpy/npy.js';
import { archived, type NumpyArchive } from '../numpy/npz.js';
import { checkVersion, FILE_VERSION } from './file-version.js';
import { checkedFrames, frameOf, parseAnalysis, valuesIn } from './frame.js';
import type { TrackInputSettings } from './track-options.js';

function fieldOf(kind: Kind): string {
  return kind === 'curve' ? 'amplitudes' : 'coefficients';
}

export function holdsTrack({ names }: NumpyArchive): boolean {
  return names.includes('coefficients') || names.includes('amplitudes');
}

export function openNpzTrack(archive: NumpyArchive, settings: TrackInputSettings): TrackSource {
  checkVersion(archive.find('version')?.scalar() ?? FILE_VERSION);
  const kind = archive.need('kind').text() as Kind;
  const rate = settings.trackRate ? archive.find('sampleRate') : archive.need('sampleRate');
  const header: TrackHeader = {
    kind,
    sampleRate: rate?.scalar() ?? (settings.trackRate as number),
    // In Python, lambda is a keyword.
    lambda: archive.find('lambda', 'lambda_')?.scalar() ?? 0,
    frequencies: kind === 'curve' ? archive.need('frequencies').list() : undefined,
    analysis: parseAnalysis(archive.find('analysis')?.text()),
  };
  checkHeader(header);
  const times = archive.need('time').list();
  function oneForEachFrame(name: string): number[] {
    const array = archive.need(name);
    const list = array.list();
    return list.length === times.length
      ? list
      : array.refuseShape(`${times.length} long, as "time" is`);
  }
  const gains = isAllPole(kind) ? oneForEachFrame('gain') : [];
  const counts = archive.names.includes('counts') ? oneForEachFrame('counts') : undefined;
  const values = archive.need(fieldOf(kind));
  const rows = values.rows();
  if (values.shape[0] !== times.length)
    values.refuseShape(`${times.length} rows, one for each time`);

  function* read(): Generator<Frame> {
    let m = 0;
    for (const row of rows) {
      yield frameOf(kind, times[m], gains[m], counts ? row.slice(0, counts[m]) : row);
      m++;
    }
  }
  return { ...headerOf(header), frames: checkedFrames(header, read) };
}

export function trackAsNpz(track: TrackSource): Iterable<Uint8Array> {
  const { kind, sampleRate, lambda = 0, frequencies, analysis } = headerOf(track);
  const { frameCount, size } = checkTrack(track);
  const [times, gains, counts]: number[][] = [[], [], []];
  function* rows(): Generator<Float64Array> {
    const row = new Float64Array(size);
    for (const frame of track.frames) {
      const values = valuesIn(kind, frame);
      times.push(frame.time);
      gains.push((frame as AllPoleFrame).gain);
      counts.push(values.length);
      row.fill(0, values.length).set(values);
      yield row;
    }
  }
  function* arrays(): Generator<[string, Iterable<Uint8Array>]> {
    yield ['version', npyOfWhole(FILE_VERSION)];
    yield ['kind', npyOf(kind)];
    yield ['sampleRate', npyOfWhole(sampleRate)];
    yield ['lambda', npyOf(lambda)];
    if (frequencies) yield ['frequencies', npyOf(frequencies)];
    if (analysis) yield ['analysis', npyOf(JSON.stringify(analysis))];
    yield [fieldOf(kind), npyOfRows([frameCount, size], rows())];
    yield ['time', npyOf(times)];
    if (isAllPole(kind)) yield ['gain', npyOf(gains)];
    if (counts.some((count) => count < size)) yield ['counts', npyOf(counts)];
  }
  return archived(arrays());
}
