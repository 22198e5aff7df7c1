// AIFF's metadata, both ways. Four chunks are text. "MARK" is a count, and then for each marker a
// number, a position and a counted name, padded to even. "INST" is a MIDI note, its detuning in
// cents, ranges and a gain, and two loops, each a mode and the numbers of two markers.
import type { AudioMetadata, SamplerLoop } from '../audio-file.js';
import { bigUint, chunk, concat, textOf, utf8, viewOf } from '../bytes.js';
import type { ChunkWalker } from '../chunks.js';
import { loopSamples } from '../wav/smpl.js';

/** WAV's name for each chunk of text. */
export const INFO_NAMES: Record<string, string> = {
  NAME: 'INAM',
  AUTH: 'IART',
  ANNO: 'ICMT',
  '(c) ': 'ICOP',
};
export const METADATA_CHUNKS = ['MARK', 'INST', ...Object.keys(INFO_NAMES)];
const MODES = [undefined, 'forward', 'alternating'] as const;

interface Marker {
  id: number;
  time: number;
  label: string;
}

function readMarkers(bytes: Uint8Array, sampleRate: number): Marker[] {
  const markers: Marker[] = [];
  for (let at = 2; at + 7 <= bytes.length; at += 7 + (bytes[at + 6] | 1)) {
    markers.push({
      id: viewOf(bytes).getUint16(at),
      time: viewOf(bytes).getUint32(at + 2) / sampleRate,
      label: textOf(bytes.subarray(at + 7, at + 7 + bytes[at + 6])),
    });
  }
  return markers;
}

function readLoop(view: DataView, at: number, markers: Marker[]): SamplerLoop[] {
  const direction = MODES[view.getUint16(at)];
  const [from, to] = [2, 4].map((i) => markers.find(({ id }) => id === view.getUint16(at + i)));
  if (!direction || !from || !to || to.time <= from.time) return [];
  return [{ time: from.time, duration: to.time - from.time, direction }];
}

export function readAiffMetadata(chunks: ChunkWalker, sampleRate: number): AudioMetadata {
  const metadata: AudioMetadata = {};
  for (const { id, bytes } of chunks.kept) {
    if (INFO_NAMES[id]) metadata.tags = { ...metadata.tags, [INFO_NAMES[id]]: textOf(bytes) };
  }
  const [mark, instrument] = [chunks.find('MARK'), chunks.find('INST')];
  const markers = mark ? readMarkers(mark, sampleRate) : [];
  if (mark) metadata.cues = markers.map(({ time, label }) => (label ? { time, label } : { time }));
  if (instrument && instrument.length >= 20) {
    const view = viewOf(instrument);
    metadata.sampler = {
      // The detuning is what a sampler must add, to bring the sound to its note.
      note: Math.max(0, view.getUint8(0) - view.getInt8(1) / 100),
      loops: [8, 14].flatMap((at) => readLoop(view, at, markers)),
    };
  }
  return metadata;
}

/** What `aiffMetadataChunks` has no place for. */
export function beyondAiff({ tags = {}, cues = [], sampler }: AudioMetadata): string[] {
  const loops = sampler?.loops ?? [];
  const held = [...Object.values(INFO_NAMES), 'ISFT'];
  return [
    ...Object.keys(tags).flatMap((id) => (held.includes(id) ? [] : [`the ${id} tag`])),
    ...(cues.some((cue) => cue.duration || cue.note) ? ['the lengths and notes of cues'] : []),
    ...(loops.length > 2 ? ['loops after the second'] : []),
    ...(loops.some((loop) => loop.direction === 'backward') ? ['the direction of a loop'] : []),
  ];
}

export function aiffMetadataChunks(metadata: AudioMetadata, sampleRate: number): Uint8Array {
  const { tags = {}, cues = [], sampler } = metadata;
  const markers = cues.map(({ time, label = '' }) => ({
    at: Math.round(time * sampleRate),
    name: utf8(label).subarray(0, 255),
  }));
  function numberOf(at: number): number {
    const known = markers.findIndex((marker) => marker.at === at) + 1;
    return known || markers.push({ at, name: utf8('') });
  }
  const loopWords = [0, 1].flatMap((i) => {
    const loop = sampler?.loops[i];
    if (!loop) return [0, 0, 0];
    const [first, length] = loopSamples(loop, sampleRate);
    return [loop.direction === 'alternating' ? 2 : 1, numberOf(first), numberOf(first + length)];
  });
  const chunks = Object.entries(INFO_NAMES).flatMap(([id, info]) =>
    tags[info] === undefined ? [] : [chunk(id, [utf8(tags[info])], bigUint)],
  );
  const entries = markers.flatMap(({ at, name }, i) => [
    ...[bigUint(2, i + 1), bigUint(4, at), bigUint(1, name.length), name],
    new Uint8Array(1 - (name.length % 2)),
  ]);
  if (markers.length) chunks.push(chunk('MARK', [bigUint(2, markers.length), ...entries], bigUint));
  if (sampler) {
    const note = Math.round(sampler.note);
    const keys = Uint8Array.of(note, Math.round(100 * (note - sampler.note)), 0, 127, 1, 127, 0, 0);
    chunks.push(chunk('INST', [keys, ...loopWords.map((word) => bigUint(2, word))], bigUint));
  }
  return concat(chunks);
}
