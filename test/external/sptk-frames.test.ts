import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { analyzeFrame } from '../../analysis/analyze-frame.js';
import { evaluate } from '../../src/envelope/evaluate.js';
import { fromGeneralized, generalizedKind } from '../../src/envelope/kinds/generalized.js';
import { formatTrack } from '../../src/formats/tracks/format-track.js';
import { parseTrack } from '../../src/formats/tracks/parse-track.js';
import {
  db,
  lfilter,
  lpcFrame,
  magnitudeAt,
  noise,
  peak,
  stablePolynomial,
} from '../support/signals.js';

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

const sptk = (line, values) => {
  const input = new Uint8Array(Float32Array.from(values).buffer);
  return new Float32Array(
    new Uint8Array(execFileSync('sh', ['-c', `sptk ${line}`], { input })).buffer,
  );
};
const bins = Array.from({ length: 1025 }, (_, k) => (k * 8000) / 1024);
const frame = lfilter([100], stablePolynomial(8, 0.95), noise(512)).map(
  (v, n) => v * Math.sin((Math.PI * n) / 512) ** 2,
);

test.each([1, 2, 3])('a generalised cepstrum with γ = -1/%i is what mgc2sp draws', (stages) => {
  const flags = `-a 0.42 -c ${stages} -m 16`;
  const c = sptk(`mgcep ${flags} -l 512`, frame);
  const frames = [fromGeneralized(c, -1 / stages, 0)];
  const ours = evaluate(
    { kind: generalizedKind(-1 / stages), sampleRate: 16000, lambda: 0.42, frames },
    bins,
  );
  expect(peak(sptk(`mgc2sp ${flags} -l 2048`, c).map((level, k) => level - ours[k]))).toBeLessThan(
    0.002,
  );
});

test("the mel-cepstrum is mcep's, but for its level", () => {
  const options = { method: 'mel-cepstrum', order: 24, lambda: 0.42, window: 'rectangular' };
  const { coefficients } = analyzeFrame(frame, 16000, options).frames[0];
  const theirs = sptk('mcep -l 512 -m 24 -a 0.42 -d 1e-9 -j 200', frame);
  expect(peak(theirs.map((c, i) => (i ? c - coefficients[i] : 0)))).toBeLessThan(1e-3);
});
