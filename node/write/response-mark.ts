// Tells an impulse response that specenv wrote from a recording. No shape can do that for certain,
// since a drum dies away as a filter does, so each response says in a comment what it is.
import type { AudioMetadata, DecodedStream } from '../../src/formats/audio/audio-file.js';
import { readerOfPieces } from '../../src/formats/audio/byte-reader.js';
import { decodeStream } from '../../src/formats/audio/decode.js';
import { MAX_FIR_TAPS } from '../../src/limits.js';

/** The share of a whole response's energy in its last tenth. A faded recording keeps far more. */
const WHOLE_TAIL = 1e-10;
/** The same for one that was cut to a length, where the length itself is most of the evidence. */
const CUT_TAIL = 1e-3;
/** The squared correlation of two copies of a response, which leaves room for 16 bits and dither. */
const ALIKE = 0.999;

/** It names the length, because tags are handed on to whatever is made from a file. */
export function responseMark(length: number): AudioMetadata {
  return { tags: { ICMT: `Impulse response of ${length} samples, made by specenv` } };
}

function dot(x: ArrayLike<number>, y: ArrayLike<number>, from = 0): number {
  let sum = 0;
  for (let i = from; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/** Version 0.1 wrote its responses as bare WAV files, so those are judged by their samples. */
function isBareResponse(file: DecodedStream, old: number[], next: ArrayLike<number>): boolean {
  if (file.container !== 'WAV' || Object.keys(file.metadata).length > 0) return false;
  const energy = dot(old, old);
  const tail = dot(old, old, Math.floor(0.9 * old.length)) / energy;
  if (file.format === 'float32' && tail > 0 && tail < WHOLE_TAIL) return true;
  if (old.length !== next.length) return false;
  return (tail > 0 && tail < CUT_TAIL) || dot(old, next) ** 2 > ALIKE * energy * dot(next, next);
}

/** Whether a file's bytes are a response, where `next` is the one that would replace it. */
export async function isResponse(
  pieces: Iterable<Uint8Array>,
  next: ArrayLike<number>,
): Promise<boolean> {
  async function* copies(): AsyncGenerator<Uint8Array> {
    for (const piece of pieces) yield piece.slice();
  }
  const source = copies();
  try {
    const file = await decodeStream(readerOfPieces(source, 'the old file'), () => {});
    if (file.channelCount > 1) return false;
    const old: number[] = [];
    for await (const [samples] of file.blocks) {
      for (const sample of samples) old.push(sample);
      if (old.length > MAX_FIR_TAPS) return false;
    }
    const isMarked = file.metadata.tags?.ICMT === responseMark(old.length).tags?.ICMT;
    return isMarked || isBareResponse(file, old, next);
  } catch {
    // What cannot be decoded may be anything.
    return false;
  } finally {
    await source.return(undefined);
  }
}
