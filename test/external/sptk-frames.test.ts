import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { evaluate } from '../../src/envelope/evaluate.js';
import { formatTrack } from '../../src/formats/tracks/format-track.js';
import { parseTrack } from '../../src/formats/tracks/parse-track.js';
import { db, lpcFrame, magnitudeAt, stablePolynomial } from '../support/signals.js';

const polynomial = stablePolynomial(8, 0.85);
const track = { kind: 'lpc', sampleRate: 16000, frames: [lpcFrame(polynomial, 0.3)] };
const frequencies = [0, 500, 1250, 3000, 5500, 8000];

test.each([
  ['lpc2par -m 8', 'reflection', 8, 0],
  ['lpc2lsp -m 8 -d 1e-9 -p 30', 'lsf', 8, 0],
  ['spec -m 0 -n 8 -l 512 -o 2 -p /dev/stdin', 'curve', 256, 0],
  ['lpc2c -m 8 -M 120', 'cepstrum', 120, 0],
  ['lpc2c -m 8 -M 120 | sptk freqt -m 120 -M 200 -A 0.42', 'cepstrum', 200, 0.42],
])(
  "our frames through SPTK's %s come back as the same envelope",
  (tool, sptkKind, sptkOrder, sptkLambda) => {
    const input = formatTrack(track, { trackFormat: 'sptk', onWarning: () => {} });
    const output = execFileSync('sh', ['-c', `cat | sptk ${tool}`], { input });
    const back = parseTrack(output, { sptkKind, sptkOrder, sptkLambda, trackRate: 16000 });
    const levels = evaluate(back, frequencies);
    for (const [k, hz] of frequencies.entries()) {
      const expected = 0.3 / magnitudeAt(polynomial, (2 * Math.PI * hz) / 16000);
      expect(Math.abs(levels[k] - db(expected))).toBeLessThan(0.002);
    }
  },
);
