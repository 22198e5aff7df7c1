// WaveWarp coefficient files: a tag, then one number to a line.
//
//   WW_FILTER_FIR          N; b0 … b(N−1)
//   WW_FILTER_IIR_DIRECT   NB; NA−1; b0 … b(NB−1); a1 … a(NA−1)
//   WW_FILTER_IIR_QUAD     order; K; b1, b2, a1, a2 for each of ⌊(order + 1) / 2⌋ sections
//
// Denominators are 1 + Σ aᵢ z⁻ⁱ. With an odd order the first section is the first-order one.
import { findNonFinite } from '../../audio.js';
import { SpecenvError, shown } from '../../errors.js';
import { checkFilter, MAX_ZEROS } from '../../filter/check.js';
import type { Filter, Section, SosFilter } from '../../filter/filter.js';
import { MAX_ALL_POLE_ORDER, MAX_FIR_TAPS } from '../../limits.js';
import { findDecimalMark, formatNumber, isNumber, numberOnLine } from '../text/numbers.js';
import { decodeText, isComment, type Line, linesOf } from '../text/text.js';

const TAGS = { fir: 'WW_FILTER_FIR', direct: 'WW_FILTER_IIR_DIRECT', sos: 'WW_FILTER_IIR_QUAD' };

/** How far into a file its tag may be, below titles and comments. */
const TAG_REACH = 65_536;

/** What begins a comment, or a cell of words. An exponent may follow a decimal comma: 1,E-03. */
const REMARK = /(?<!^)#|\/\/|\s%|[,;\t] ?"?(?!e[+-]?\d)\p{L}/iu;

/** A line without a trailing remark, or the quotes and empty cells that a spreadsheet adds. */
function wordOn(line: string): string {
  const word = line.trim().split(REMARK, 1)[0];
  let end = word.length;
  while (end > 0 && /[\s,;"]/.test(word[end - 1])) end--;
  return word.slice(0, end).replace(/^[\s"]+/, '');
}

function findTag(text: string): Line | undefined {
  for (const { number, text: line } of linesOf(text.slice(0, TAG_REACH))) {
    const word = wordOn(line);
    const tag = word.toUpperCase().replace(/[ -]/g, '_');
    if (/^WW_FILTER\w*$/.test(tag)) return { number, text: tag };
    if (isNumber(word)) break;
  }
  return undefined;
}

export function isWaveWarp(text: string): boolean {
  return findTag(text) !== undefined;
}

/** The numbers below a tag, and the line that each is on. */
class Body {
  readonly values: number[];
  private readonly lines: number[] = [];

  constructor(
    text: string,
    private readonly tagLine: number,
  ) {
    const words: string[] = [];
    for (const line of linesOf(text)) {
      const word = line.number > tagLine && !isComment(line.text) ? wordOn(line.text) : '';
      if (!word) continue;
      words.push(word);
      this.lines.push(line.number);
    }
    // Nobody groups the thousands of a coefficient, so 1,234 is 1.234 unless others show a point.
    const fallback = words.some((word) => word.includes('.')) ? undefined : 'comma';
    const mark = findDecimalMark(words);
    this.values = words.map((word, i) => {
      const own = /^[^.]*,[^.]*$/.test(word) ? fallback : word.includes(',') ? undefined : 'point';
      if (!mark && !own && !findDecimalMark([word]) && isNumber(word))
        this.refuse(i, `${shown(word)} has a decimal comma, but other lines have points`);
      return numberOnLine(word, this.lines[i], mark ?? own);
    });
  }

  refuse(index: number, message: string, code: 'bad-file' | 'limit' = 'bad-file'): never {
    const line = this.lines[index] ?? this.lines.at(-1) ?? this.tagLine;
    throw new SpecenvError(code, `line ${line}: ${message}`);
  }

  count(index: number, name: string, least: number, limit: number): number {
    const value = this.values[index];
    if (value === undefined) this.refuse(index, `the file ends before ${name}`);
    if (!Number.isInteger(value) || value < least)
      this.refuse(index, `${name} must be a whole number of ${least} or more, not ${value}`);
    if (value > limit)
      this.refuse(index, `${name}, ${value}, is past the limit of ${limit}`, 'limit');
    return value;
  }

  /** All that follows the counts, which must be `expected` numbers. */
  rest(start: number, expected: number): number[] {
    const found = this.values.length - start;
    if (found === expected) return this.values.slice(start);
    const claim = `the count on line ${this.lines[0]}${start > 1 ? ' and the next' : ''}`;
    return this.refuse(
      start + expected,
      `${found < expected ? 'the file ends early' : 'too many numbers'}: ` +
        `${expected} should follow ${claim}, but ${found} do`,
    );
  }
}

function parseCascade(body: Body): SosFilter {
  const order = body.count(0, 'the order', 0, MAX_ZEROS);
  const [gain, ...values] = body.rest(1, 1 + 4 * Math.ceil(order / 2));
  const sections: Section[] = [];
  for (let i = 0; i < values.length; i += 4) {
    const [b1, b2, a1, a2] = values.slice(i, i + 4);
    sections.push({ b0: 1, b1, b2, a1, a2 });
  }
  if (order % 2 === 1 && !isFirstOrder(sections[0])) {
    const index = sections[0].b2 === 0 ? 5 : 3;
    body.refuse(index, `with the odd order ${order}, the first section's b2 and a2 must be 0`);
  }
  const filter: SosFilter = { form: 'sos', gain, sections };
  checkFilter(filter);
  return filter;
}

/** Reads a WaveWarp coefficient file in any of its three layouts. It may be unstable. */
export function parseWaveWarp(data: string | Uint8Array): Filter {
  const text = decodeText(data);
  const tag = findTag(text);
  if (!tag || !Object.values(TAGS).includes(tag.text)) {
    const found = tag ? `line ${tag.number}: unknown tag ${shown(tag.text)}; ` : '';
    throw new SpecenvError(
      'unsupported-format',
      `${found}a filter file begins with one of ${Object.values(TAGS).join(', ')}`,
    );
  }
  const body = new Body(text, tag.number);
  if (tag.text === TAGS.sos) return parseCascade(body);
  const taps = body.count(0, 'the number of taps', 1, MAX_FIR_TAPS);
  if (tag.text === TAGS.fir) return { form: 'fir', b: body.rest(1, taps) };
  const values = body.rest(2, taps + body.count(1, 'the number of poles', 0, MAX_ALL_POLE_ORDER));
  return { form: 'direct', b: values.slice(0, taps), a: [1, ...values.slice(taps)] };
}

function isFirstOrder(section: Section): boolean {
  return section.b2 === 0 && section.a2 === 0;
}

function cascadeValues({ gain, sections }: SosFilter): number[] {
  if (sections.some(({ b0 }) => b0 === 0)) {
    throw new SpecenvError(
      'bad-filter',
      'a filter with b0 = 0 has no WaveWarp cascade file, whose numerators begin with 1; use the direct layout',
    );
  }
  const odd = sections.findIndex(isFirstOrder);
  const ordered = odd < 0 ? sections : [sections[odd], ...sections.filter((_, i) => i !== odd)];
  return [
    2 * sections.length - (odd < 0 ? 0 : 1),
    sections.reduce((product, { b0 }) => product * b0, gain),
    ...ordered.flatMap(({ b0, b1, b2, a1, a2 }) => [b1 / b0, b2 / b0, a1, a2]),
  ];
}

function valuesOfFilter(filter: Filter): number[] {
  if (filter.form === 'sos') return cascadeValues(filter);
  if (filter.form === 'fir') return [filter.b.length, ...filter.b];
  const { b, a } = filter;
  return [b.length, a.length - 1, ...b, ...a.slice(1)];
}

/** The text of a WaveWarp coefficient file, in the layout of the filter's own form. */
export function formatFilter(filter: Filter): string {
  checkFilter(filter);
  const values = valuesOfFilter(filter);
  if (findNonFinite(values) >= 0)
    throw new SpecenvError('bad-filter', 'the cascade overflows when each b0 is scaled to 1');
  return `${TAGS[filter.form]}\n${values.map(formatNumber).join('\n')}\n`;
}
