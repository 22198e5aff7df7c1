import { expect, it } from 'vitest';
import { reworded } from '../../web/studio/model/wording.js';

it.each([
  ['filter', 'it is bent; set `curveAxis` to log, or to linear', 'It is bent'],
  ['filter', 'it is odd; say which, or set `curveUnit` to db or linear', 'It is odd; say which'],
  ['filter', 'it was cut; a lattice is not, and `fftSize` helps', 'It was cut; a lattice is not'],
  ['filter', 'it has no inverse. With `phase` minimum', 'It has no inverse. With Phase minimum'],
  ['cross', 'it has no inverse. With `phase` minimum', 'It has no inverse'],
  ['cross', 'it is dull: `noiseDb` -30 fills it', 'It is dull: Consonant noise -30 fills it'],
  ['voice', 'no pitch; `excitation` spectral', 'No pitch; Excitation “Music or chords”'],
  [
    'morph',
    'an offset: take it out, or use `method` auto',
    'An offset: take it out, or use Method auto',
  ],
  ['voice', 'an offset: take it out, or use `method` auto', 'An offset: take it out'],
  ['cross', 'a.wav would have clipped; `format` float32 keeps it', 'a.wav would have clipped'],
  ['filter', 'a.txt: left out line 3, "x; y"', 'a.txt: left out line 3, "x; y"'],
])('in %s, rewords %j', (mode, message, expected) => {
  expect(reworded(message, mode)).toBe(expected);
});
