// The unit of a table's frequencies, from their heading. One that is a fixed number of Hz is read.
// The rest are refused: normalised frequency may end at 1, 1/2 or π, and Bark and mel each have
// several formulas.
import { SpecenvError, shown, type Warn } from '../../errors.js';

/** These match whole words, which an underscore or a digit may end. */
const word = (pattern: string): RegExp => new RegExp(`(?<!\\p{L})(?:${pattern})(?!\\p{L})`, 'iu');

const PER_SECOND = '[\\s_]*(?:/|per|[\\s_·*])[\\s_]*s(?:ec(?:ond)?)?';
export const HERTZ = /hz\b|hz_|hertz/i;

/** Hz in each unit. The first that a heading names is taken. */
const UNITS: [RegExp, number][] = [
  [/khz|kilo.?hertz|[([]k[)\]]/i, 1000],
  [HERTZ, 1],
  [word(`krad${PER_SECOND}`), 1000 / (2 * Math.PI)],
  [word(`rad(?:ian)?s?${PER_SECOND}`), 1 / (2 * Math.PI)],
  [word(`cps|c/s|1/s|cycles${PER_SECOND}`), 1],
  [word('[rc]pm'), 1 / 60],
];

/** Not Hz, although they name it. */
const FROM_HERTZ = word(
  '[mg]hz|(?:log(?:2|10)?|ln)_?\\([^)]*(?:hz|f\\w*)|log(?:2|10)|hz\\s*/\\s*\\w+',
);
const SCALE = word(
  'rad(?:ian)?s?|angular|omega|ω|π|pi|norm(?:ali[sz]ed)?|nyquist|f[\\s_]*/[\\s_]*f_?[sn]|\\p{L}+[\\s_]*(?:/|per)[\\s_]*samples?|barks?|mels?|erbs?|cams?|midi|semitones?|cents|period|wavelength|quefrency',
);
/** "Octave" may head bands that are given in Hz, and so may "bin frequency". */
const COUNT =
  /^(?:(?:fft|freq\w*)[\s_])?bins?(?:[\s_](?:index|number))?$|^k$|[([](?:bins?|oct\w*|st)[)\]]/i;

/** Whether a heading is that of frequencies in some other unit than Hz. */
export function namesOtherUnit(heading: string): boolean {
  const isAngular = /rad\w*[\s_]*(?:\/|per)/i.test(heading);
  return isAngular || word('barks?|mels?|erbs?|omega|ω').test(heading);
}

/** How many Hz a 1 in the column stands for, if its heading says. */
export function hzPerUnit(heading: string, warn: Warn): number | undefined {
  const known = UNITS.find(([pattern]) => pattern.test(heading))?.[1];
  if (FROM_HERTZ.test(heading) || (!known && (SCALE.test(heading) || COUNT.test(heading)))) {
    throw new SpecenvError(
      'unsupported-format',
      `its frequencies are headed ${shown(heading)}; give them in Hz, kHz or rad/s, and say which in the header`,
    );
  }
  if (!known && /^w$|[([].*\p{L}/iu.test(heading)) {
    const message = `its column ${shown(heading)} is taken to be in Hz`;
    warn({ code: 'assumed', message });
  }
  return known;
}
