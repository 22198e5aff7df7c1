import { expect, test } from 'vitest';
import { parseFilter } from '../../../src/formats/filters/parse-filter.js';
import { formatFilter } from '../../../src/formats/filters/wavewarp.js';

const CLEAN = 'WW_FILTER_IIR_DIRECT\n2\n2\n0.5\n1.25e-3\n-1.125\n0.75\n';
const FILTER = { form: 'direct', b: [0.5, 0.00125], a: [1, -1.125, 0.75] };

test.each([
  ['clean', CLEAN],
  ['with a BOM and CRLF', Buffer.from(`\ufeff${CLEAN.replaceAll('\n', '\r\n')}`)],
  ['with bare carriage returns', CLEAN.replaceAll('\n', '\r')],
  ['in UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['in big-endian UTF-16 with no BOM', Buffer.from(CLEAN, 'utf16le').swap16()],
  ['padded, in lower case', `\n${CLEAN.toLowerCase().replaceAll('\n', ' \n\n\t')}`],
  ['with decimal commas', CLEAN.replaceAll('.', ',')],
  ['with a three-digit exponent', CLEAN.replace('e-3', 'E-003')],
  ['with a Fortran exponent', CLEAN.replace('e-3', 'D-03')],
  ['with typographic minus signs', CLEAN.replaceAll('-', '−')],
  ['with counts as floats', CLEAN.replaceAll('\n2', '\n2.000000e+00')],
  ['with a title and comments', `My filter\n${CLEAN.replace('0.5', '# taps\n0.5 // b0')}`],
  ['with a column of notes', CLEAN.replace(/.+/g, '$&,note')],
  ['with a bare decimal comma', CLEAN.replaceAll('.', ',').replace('1,25e-3', '125,E-05')],
  ['from a spreadsheet', CLEAN.replace(/.+/g, '"$&";;')],
])('a file %s reads alike', (_name, data) => {
  expect(parseFilter(data)).toEqual(FILTER);
});

test.each([
  ['WW_FILTER_FIR\n3\n1\n2\n', /line 4: the file ends early: 3 should follow .* but 2 do/],
  ['WW_FILTER_FIR\n1\n1\n\n2\n', /line 5: too many numbers/],
  ['WW_FILTER_FIR\n2\n1\nNaN\n', /line 4: "NaN" is not a finite number/],
  ['WW_FILTER_FIR\n2\n1\n1e999\n', /line 4: "1e999" is not a finite number/],
  ['WW_FILTER_FIR\n2\n#DIV/0!\n1\n', /line 3: "#DIV\/0!" is not a finite number/],
  ['WW_FILTER_FIR\n1.5\n1\n', /line 2: the number of taps must be a whole number/],
  ['WW_FILTER_FIR\n4000000000\n1\n', /line 2: .* past the limit of 4194304/],
  ['WW_FILTER_IIR_DIRECT\n1\n', /the file ends before the number of poles/],
  ['WW_FILTER_IIR_QUAD\n1\n1\n0.5\n0\n0.5\n0.25\n', /line 7: with the odd order 1/],
  ['WW_FILTER_LATTICE\n1\n', /line 1: unknown tag/],
  ['1\n2\n', /begins with one of WW_FILTER_FIR/],
])('%j is refused', (text, message) => {
  expect(() => parseFilter(text)).toThrow(message);
});

test('a cascade is written with its first-order section first and its gain in K', () => {
  const sections = [
    { b0: 2, b1: 4, b2: 2, a1: -1, a2: 0.5 },
    { b0: 0.25, b1: 0.125, b2: 0, a1: -0.75, a2: 0 },
  ];
  expect(formatFilter({ form: 'sos', gain: 3, sections }).trim().split('\n').join(' ')).toBe(
    'WW_FILTER_IIR_QUAD 3 1.5 0.5 0 -0.75 0 2 1 -1 0.5',
  );
});

test('a cascade that begins with a delay has no file', () => {
  const sections = [{ b0: 0, b1: 1, b2: 0, a1: 0, a2: 0 }];
  expect(() => formatFilter({ form: 'sos', gain: 1, sections })).toThrow(/b0 = 0 .* direct layout/);
});
