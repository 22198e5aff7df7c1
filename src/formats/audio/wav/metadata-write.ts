// Metadata as WAV chunks: "bext", "iXML", "smpl", a LIST of INFO tags, and "cue " with a LIST of labels.
import type { AudioMetadata, Broadcast, Cue } from '../audio-file.js';
import { chunk, concat, uint, utf8 } from '../bytes.js';
import { ixmlText } from './ixml.js';
import { smplBytes } from './smpl.js';

export const BEXT_TIME_AT = 338;

const ended = (text: string): Uint8Array => utf8(`${text}\0`);

function list(type: string, chunks: Uint8Array[]): Uint8Array[] {
  return chunks.length ? [chunk('LIST', [utf8(type), ...chunks])] : [];
}

function bextChunk({ bytes, startTime }: Broadcast, sampleRate: number): Uint8Array {
  const time = uint(8, Math.round(startTime * sampleRate));
  return chunk('bext', [bytes.subarray(0, BEXT_TIME_AT), time, bytes.subarray(BEXT_TIME_AT + 8)]);
}

function cueChunks(cues: Cue[], sampleRate: number): Uint8Array[] {
  const samples = (time: number): Uint8Array =>
    uint(4, Math.min(Math.round(time * sampleRate), 0xffffffff));
  const points: Uint8Array[] = [];
  const texts: Uint8Array[] = [];
  cues.forEach(({ time, duration, label, note }, index) => {
    const id = uint(4, index + 1);
    points.push(id, samples(time), utf8('data'), uint(8, 0), samples(time));
    if (duration) texts.push(chunk('ltxt', [id, samples(duration), utf8('rgn '), uint(8, 0)]));
    if (label) texts.push(chunk('labl', [id, ended(label)]));
    if (note) texts.push(chunk('note', [id, ended(note)]));
  });
  return [chunk('cue ', [uint(4, cues.length), ...points]), ...list('adtl', texts)];
}

export function metadataChunks(
  metadata: AudioMetadata,
  sampleRate: number,
  bits: number,
): Uint8Array {
  const { bext, tags = {}, cues, sampler, ixml } = metadata;
  const info = Object.entries(tags).map(([id, text]) => chunk(id, [ended(text)]));
  return concat([
    ...(bext ? [bextChunk(bext, sampleRate)] : []),
    ...(ixml ? [chunk('iXML', [utf8(ixmlText(ixml, sampleRate, bits))])] : []),
    ...(sampler ? [chunk('smpl', [smplBytes(sampler, sampleRate)])] : []),
    ...list('INFO', info),
    ...(cues?.length ? cueChunks(cues, sampleRate) : []),
  ]);
}
