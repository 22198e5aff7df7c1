// The one use of the wavefile package: G.711's two laws, the `bext` chunk and cue points. It trusts
// sizes and cannot stream, so it is handed only small files that are built here from checked chunks.
import * as wavefile from 'wavefile';
import type { Broadcast } from '../audio-file.js';
import { chunk, concat, viewOf } from '../bytes.js';
import { type Codec, tableCodec } from '../codec.js';

const BEXT_FIXED_BYTES = 602;
const CUE_POINT_BYTES = 24;

interface Parsed {
  bext: {
    description: string;
    originator: string;
    originationDate: string;
    timeReference: number[];
  };
  cue: { points: { dwName: number; dwPosition: number; dwSampleOffset: number }[] };
}

/** Node is given the package as one default export, and a bundler is given it by names. */
function emptyFile(): wavefile.WaveFile {
  const { WaveFile }: Pick<typeof wavefile, 'WaveFile'> =
    Reflect.get(wavefile, 'default') ?? wavefile;
  return new WaveFile();
}

function parse(id: string, bytes: Uint8Array): Parsed {
  const file = emptyFile();
  file.fromScratch(1, 8000, '16', []);
  file.fromBuffer(concat([file.toBuffer(), chunk(id, [bytes])]));
  return file as unknown as Parsed;
}

export function lawCodec(law: 'A-law' | 'µ-law', channelCount: number): Codec {
  const file = emptyFile();
  const codes = Array.from({ length: 256 }, (_, code) => code);
  file.fromScratch(1, 8000, law === 'A-law' ? '8a' : '8m', codes);
  if (law === 'A-law') file.fromALaw();
  else file.fromMuLaw();
  const table = file.getSamples(true).map((sample) => sample / 32768);
  return tableCodec(law, table, channelCount);
}

export function readBroadcast(contents: Uint8Array, sampleRate: number): Broadcast {
  const bytes = new Uint8Array(Math.max(contents.length, BEXT_FIXED_BYTES));
  bytes.set(contents);
  const { bext } = parse('bext', bytes.subarray(0, BEXT_FIXED_BYTES));
  const [low, high] = bext.timeReference;
  const trim = (text: string): string => text.split('\0')[0].trim();
  return {
    startTime: (low + high * 2 ** 32) / sampleRate,
    bytes,
    description: trim(bext.description),
    originator: trim(bext.originator),
    date: trim(bext.originationDate),
  };
}

/** Each cue point's number, and its place in samples. */
export function readCuePoints(contents: Uint8Array): { id: number; at: number }[] {
  const room = Math.floor((contents.length - 4) / CUE_POINT_BYTES);
  if (room < 1) return [];
  const bytes = contents.slice();
  viewOf(bytes).setUint32(0, Math.min(room, viewOf(bytes).getUint32(0, true)), true);
  return parse('cue ', bytes).cue.points.map((point) => ({
    id: point.dwName,
    at: point.dwSampleOffset || point.dwPosition,
  }));
}
