// A WAV file's metadata, from its chunks. Nearly every file has a LIST of INFO tags, so lists are
// read here, and the wavefile package is loaded only for the rarer chunks.
import type { AudioMetadata, Cue } from '../audio-file.js';
import { tagAt, textOf, viewOf } from '../bytes.js';
import type { Chunk, ChunkWalker } from '../chunks.js';
import { readSmpl } from './smpl.js';

function* listed(chunks: readonly Chunk[], type: string, littleEndian: boolean): Generator<Chunk> {
  for (const { id, bytes } of chunks) {
    if (id !== 'LIST' || tagAt(bytes, 0) !== type) continue;
    for (let at = 4; at + 8 <= bytes.length && /^[ -~]{4}$/.test(tagAt(bytes, at)); ) {
      const end = at + 8 + viewOf(bytes).getUint32(at + 4, littleEndian);
      yield { id: tagAt(bytes, at), bytes: bytes.subarray(at + 8, end) };
      at = bytes[end] === 0 ? end + 1 : end;
    }
  }
}

async function readCues(
  bytes: Uint8Array,
  all: readonly Chunk[],
  sampleRate: number,
): Promise<Cue[]> {
  const points = (await import('./wavefile-adapter.js')).readCuePoints(bytes);
  const cues = points.map(({ at }): Cue => ({ time: at / sampleRate }));
  const byId = new Map(points.map(({ id }, index) => [id, cues[index]]));
  for (const { id, bytes } of listed(all, 'adtl', true)) {
    const cue = bytes.length >= 4 && byId.get(viewOf(bytes).getUint32(0, true));
    if (!cue) continue;
    const text = textOf(bytes.subarray(4));
    const length = id === 'ltxt' && bytes.length >= 8 ? viewOf(bytes).getUint32(4, true) : 0;
    if (length) cue.duration = length / sampleRate;
    if (text && id === 'labl') cue.label = text;
    if (text && id === 'note') cue.note = text;
  }
  return cues;
}

export async function readWavMetadata(
  chunks: ChunkWalker,
  sampleRate: number,
  littleEndian: boolean,
): Promise<AudioMetadata> {
  const metadata: AudioMetadata = {};
  const tags = [...listed(chunks.kept, 'INFO', littleEndian)];
  if (tags.length)
    metadata.tags = Object.fromEntries(tags.map(({ id, bytes }) => [id, textOf(bytes)]));
  const bext = chunks.find('bext');
  const cue = chunks.find('cue ');
  if (bext) metadata.bext = (await import('./wavefile-adapter.js')).readBroadcast(bext, sampleRate);
  if (cue) metadata.cues = await readCues(cue, chunks.kept, sampleRate);
  const smpl = chunks.find('smpl');
  const ixml = chunks.find('iXML');
  const sampler = smpl && readSmpl(smpl, sampleRate);
  if (sampler) metadata.sampler = sampler;
  if (ixml) metadata.ixml = { text: textOf(ixml), sampleRate };
  return metadata;
}
