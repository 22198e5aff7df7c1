// The lines of a text in UTF-8 that is too long to be one string.
import { type FileBytes, piecesOf } from '../file-bytes.js';
import { checkTextSize, type Line } from './text.js';

/** The lines that are not blank, read afresh on each walk. */
export function longLinesOf(source: FileBytes): Iterable<Line> {
  return {
    *[Symbol.iterator]() {
      const decoder = new TextDecoder();
      let [rest, number] = ['', 0];
      for (const piece of piecesOf(source)) {
        // A return at the end may be half of a line's ending.
        const lines = (rest + decoder.decode(piece, { stream: true })).split(/\r?\n|\r(?!$)/);
        rest = lines.pop() as string;
        checkTextSize(rest.length);
        for (const text of lines) {
          number++;
          if (/\S/.test(text)) yield { number, text };
        }
      }
      if (/\S/.test(rest)) yield { number: number + 1, text: rest };
    },
  };
}
