// The lines of an equaliser's settings that act on the sound. Equalizer APO passes over a line that
// it does not know. Here only titles and notes are passed over, and the rest is refused by name.
import { shown, type Warn } from '../../errors.js';
import { isComment, type Line, linesOf, refuseLine } from '../text/text.js';

export interface ListCommand {
  line: number;
  name: 'filter' | 'preamp' | 'graphiceq';
  /** What follows the colon, and for a filter the word ON. */
  text: string;
}

const SIGNS =
  /^[ \t"]*(?:Filter[ \t]*\d*[ \t]*:\s*O(?:N|FF)\b|Preamp[ \t]*:|GraphicEQ[ \t]*:|(?:Include|Convolution|Copy|VSTPlugin):|Filter Settings file|Number\W+Enabled\W+Control\W+Type\b)/im;
const COMMAND = /^([a-z]+)\s*\d*\s*:\s*(.*)$/i;
const NOTES = /^(?:Notes|Dated):/i;
/** What looks like a setting, so that it cannot be a title. */
const SETTING =
  /\bFc\s*\d|^(?:Filter\s*\d|Preamp|GraphicEQ)|^[-+]?[\d.,]+\s*(?:k?Hz)?[\s,;]+[-+−]?\d[\d.,]*\s*(?:dB)?\s*(?:;|$)/i;
/** Room EQ Wizard's equalisers whose bands are those of the cookbook. */
const COOKBOOK_EQUALISERS = /generic|extended|configurable|fbq2496|minidsp/i;

/** Equalizer APO's other commands, and what to do about each. */
const NOT_HONOURED: Record<string, string> = {
  include: 'give that file itself, or paste its lines here',
  convolution: 'effect convolve applies an impulse response',
  channel: "every channel gets the same filter, so keep one channel's lines",
  device: "keep one device's lines",
  ...Object.fromEntries(
    'copy delay stage if elseif else endif eval vstplugin loudnesscorrection'
      .split(' ')
      .map((name) => [name, 'take it out']),
  ),
};

export function isFilterList(text: string): boolean {
  return SIGNS.test(text);
}

/** Without a remark, or the quotes and empty cells that a spreadsheet adds. */
function bare(line: string): string {
  const text = line.split(/\s(?:#|\/\/)/, 1)[0].trim();
  let end = text.length;
  while (end > 0 && /[\s,;"]/.test(text[end - 1])) end--;
  return text.slice(0, end).replace(/^"/, '');
}

/** A row of Room EQ Wizard's table of filters, reworded as a line of its list. */
function rowAsFilter({ number, text }: Line, headings: string[]): string {
  const cells = text.split(/\s+|;/);
  const cell = (name: string): string | undefined =>
    cells[headings.findIndex((heading) => heading.startsWith(name))];
  const [enabled, type] = [cell('enabled')?.toLowerCase(), cell('type')];
  if (!type || (enabled !== 'true' && enabled !== 'false'))
    refuseLine(number, `${shown(text)} is not a row of the table of filters`);
  if (enabled === 'false' || /^none$/i.test(type)) return 'OFF';
  // The cells that a type has no use for are blank, and may have been closed up.
  const labels = /^(?:PK|Modal|[LH]S)/i.test(type) ? ['Fc', 'Gain', 'Q'] : ['Fc', 'Q'];
  const values = cells.slice(headings.indexOf('type') + 1).filter(Boolean);
  if (labels.length === 2 && values.length > 1 && /^-?0[.,]?0*$/.test(values[1]))
    values.splice(1, 1);
  const fields = labels.slice(0, values.length).map((label, i) => `${label} ${values[i]}`);
  return `ON ${type} ${fields.join(' ')}`;
}

function* filterIn(line: number, text: string): Generator<ListCommand> {
  if (/^(?:OFF\b|ON\s+None\b)/i.test(text)) return;
  if (!/^ON\b/i.test(text)) refuseLine(line, `a filter is ON or OFF, not ${shown(text)}`);
  yield { line, name: 'filter', text: text.slice(2).trim() };
}

export function* commandsIn(file: string, warn: Warn): Generator<ListCommand> {
  let headings: string[] | undefined;
  let [hasBegun, hasDevice] = [false, false];
  for (const { number: line, text: whole } of linesOf(file)) {
    const text = bare(whole);
    if (!text || isComment(whole) || NOTES.test(text)) continue;
    const [, word = '', rest = ''] = COMMAND.exec(text) ?? [];
    const name = word.toLowerCase();
    const isForAll = (name === 'channel' || name === 'device') && /^all$/i.test(rest);
    if (/^Number\W+Enabled\b/i.test(text)) {
      if (headings) refuseLine(line, "a second table of filters begins; keep one channel's");
      headings = text.toLowerCase().split(/\s+|;/);
    } else if (headings && /^\d/.test(text))
      yield* filterIn(line, rowAsFilter({ number: line, text }, headings));
    else if (name === 'filter' || name === 'preamp' || name === 'graphiceq') {
      hasBegun = true;
      if (name === 'filter') yield* filterIn(line, rest);
      else yield { line, name, text: rest };
    } else if (name === 'device' && !hasBegun && !hasDevice) hasDevice = true;
    else if (isForAll || (name === 'delay' && /^0[.,]?0*\s*[a-z]*$/i.test(rest))) continue;
    else if (Object.hasOwn(NOT_HONOURED, name))
      refuseLine(line, `${shown(text)} cannot be honoured; ${NOT_HONOURED[name]}`);
    else if (SETTING.test(text.slice(0, 200)))
      refuseLine(line, `${shown(text)} is not a Filter, Preamp or GraphicEQ line`);
    else if (/^equali[sz]er$/.test(name) && !COOKBOOK_EQUALISERS.test(rest)) {
      const message = `its filters are for ${shown(rest)}, but take the shapes of the Generic equaliser`;
      warn({ code: 'assumed', message });
    } else if (hasBegun && word)
      warn({ code: 'dropped', message: `left out line ${line}, ${shown(text)}` });
  }
}
