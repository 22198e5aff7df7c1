// A voice in SDIF: three streams of frames, in order of time.
//
//   1FQ0   the pitch, with 0 for unvoiced
//   XENV   the envelope, in the matrices that a track of its kind has
//   XAPE   the aperiodicity, in the matrices of a curve
//
// The two tracks have frame types of our own, so that other programs skip them and cannot misread
// their uneven frequencies. The 1NVT table has SampleRate, VoiceLength and VoiceVersion, and each
// track's names after "Envelope" or "Aperiodicity".
import type { PitchPoint } from '../../control/pitch.js';
import { checkHeader } from '../../envelope/check.js';
import {
  type Frame,
  headerOf,
  type Kind,
  type TrackHeader,
  type TrackSource,
} from '../../envelope/track.js';
import type { VoiceSource } from '../../voice.js';
import { ByteWriter, PIECE_BYTES } from '../byte-writer.js';
import { type FileBytes, withOwnWindow } from '../file-bytes.js';
import { formatNumber } from '../text/numbers.js';
import { checkVersion, FILE_VERSION } from '../tracks/file-version.js';
import { checkedFrames } from '../tracks/frame.js';
import {
  framesIn,
  matrixIn,
  numberNamed,
  readColumn,
  readNames,
  refuseSdif,
  writeFrame,
  writePreamble,
} from '../tracks/sdif/container.js';
import { decodeFrame, headerNamed, matricesOf, namesOf } from '../tracks/sdif/track-frames.js';

const PARTS = {
  envelope: { type: 'XENV', stream: 1, prefix: 'Envelope' },
  aperiodicity: { type: 'XAPE', stream: 2, prefix: 'Aperiodicity' },
};
type PartName = keyof typeof PARTS;

const DECLARATIONS = `1MTD XLSF {Frequency}
1FTD XENV {1GAI Gain; 1ARA Polynomial; 1ARK Reflections; XLSF Frequencies; 1CEC Cepstrum; 1ENV Amplitudes;}
1FTD XAPE {1ENV Shares;}
`;

/** All of a voice but its frames. */
export interface VoiceHeader {
  sampleRate: number;
  length: number;
  envelope: TrackHeader;
  aperiodicity?: TrackHeader | undefined;
}

function namesIn(source: FileBytes): Map<string, string> {
  const [first] = framesIn(source);
  return new Map(first ? readNames(source, first) : []);
}

export function holdsVoice(source: FileBytes): boolean {
  return namesIn(source).has('voiceversion');
}

function openPart(source: FileBytes, names: Map<string, string>, name: PartName): TrackSource {
  const { type, prefix } = PARTS[name];
  const header = headerNamed(names, names.get(`${name}kind`) as Kind, prefix);
  checkHeader(header);
  function* read(): Generator<Frame> {
    const own = withOwnWindow(source);
    for (const frame of framesIn(own))
      if (frame.type === type) yield decodeFrame(own, frame, header.kind);
  }
  return { ...headerOf(header), frames: checkedFrames(header, read) };
}

export function openSdifVoice(source: FileBytes): VoiceSource {
  const names = namesIn(source);
  checkVersion(numberNamed(names, 'VoiceVersion'));
  function* pitch(): Generator<PitchPoint> {
    const own = withOwnWindow(source);
    for (const frame of framesIn(own)) {
      const matrix = frame.type === '1FQ0' && matrixIn(frame, '1FQ0');
      if (matrix) yield { time: frame.time, frequencyHz: readColumn(own, matrix)[0] ?? 0 };
    }
  }
  return {
    sampleRate: numberNamed(names, 'SampleRate') ?? refuseSdif('the voice has no SampleRate'),
    length: numberNamed(names, 'VoiceLength') ?? refuseSdif('the voice has no VoiceLength'),
    pitch: { [Symbol.iterator]: pitch },
    envelope: openPart(source, names, 'envelope'),
    ...(names.has('aperiodicitykind') && { aperiodicity: openPart(source, names, 'aperiodicity') }),
  };
}

/** Writes its header when it is made, and then whatever it is given. */
export class VoiceEncoder {
  readonly out = new ByteWriter();

  constructor(private readonly header: VoiceHeader) {
    const names = [
      ['SampleRate', formatNumber(header.sampleRate)],
      ['VoiceVersion', String(FILE_VERSION)],
      ['VoiceLength', String(header.length)],
    ];
    for (const [name, { prefix }] of Object.entries(PARTS)) {
      const track = header[name as PartName];
      if (track) names.push([`${prefix}Kind`, track.kind], ...namesOf(track, prefix, true));
    }
    writePreamble(this.out, names, DECLARATIONS);
  }

  pitch({ time, frequencyHz }: PitchPoint): void {
    writeFrame(this.out, '1FQ0', time, 0, [['1FQ0', [frequencyHz]]]);
  }

  frame(name: PartName, frame: Frame): void {
    const { type, stream } = PARTS[name];
    const { kind } = this.header[name] as TrackHeader;
    writeFrame(this.out, type, frame.time, stream, matricesOf(kind, frame));
  }
}

export function* voiceAsSdif(voice: VoiceSource): Generator<Uint8Array> {
  const encoder = new VoiceEncoder(voice);
  function* times<Item extends { time: number }>(
    items: Iterable<Item>,
    write: (item: Item) => void,
  ): Generator<number, number> {
    for (const item of items) {
      yield item.time;
      write(item);
    }
    return Infinity;
  }
  // Each walk shows its next time, and writes that item when it is moved on.
  const walks = [
    times(voice.pitch, (point) => encoder.pitch(point)),
    times(voice.envelope.frames, (frame) => encoder.frame('envelope', frame)),
    times(voice.aperiodicity?.frames ?? [], (frame) => encoder.frame('aperiodicity', frame)),
  ];
  const next = walks.map((walk) => walk.next().value);
  for (let time = Math.min(...next); time < Infinity; time = Math.min(...next)) {
    const earliest = next.indexOf(time);
    next[earliest] = walks[earliest].next().value;
    if (encoder.out.length >= PIECE_BYTES) yield encoder.out.take();
  }
  yield encoder.out.take();
}
