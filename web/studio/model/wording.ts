// The library's messages in the page's own terms. They write an option in backticks, and put advice
// after a semicolon or a colon. An option that has a control takes that control's name, and advice
// about any other is left out, unless the same can be had by changing the file.
import { CONTROLS } from './controls.js';
import type { Mode } from './settings.js';

/** What the general rule would lose, or would miss for want of backticks. */
const REWORDINGS: [RegExp, string][] = [
  [/`curveColumn` picks another/, 'to use another, delete the rest from the file'],
  [/set `decimalMark` to point or comma/, 'write it with no thousands mark, or a fourth decimal'],
  [/a higher `rate`/, 'a higher rate'],
  [/raise `rate`/, 'convert the sound to a higher rate'],
  [/save one, or give `trackRate`/, 'save one'],
  [/(, which|:| that) vocode takes (it )?as `melody`/, ' (drop it in Voice)'],
  [/`melody`/g, 'the melody'],
  [/raise `hop`, or lower `order`.*/, 'lower `order`'],
  [/take it out with the dc-block effect/, 'take it out of the file'],
  [/; convert turns it into one|: use sos/, ''],
];

const VERB = '(?:raise|lower|set|give|use|take|check|convert) ';
const ADVICE = new RegExp(`(; |\\. (?=With )|: (?=${VERB}))([^;]*)`, 'g');
const ALTERNATIVE = new RegExp(`, or (?=${VERB}|\`)|, and (?=\`)`);
/** With the word after it, which may be one of its choices. */
const OPTION = /`(\w+)`(?: ([\w-]+))?/g;

export function reworded(message: string, mode: Mode): string {
  const controlOf = (name: string) => CONTROLS[mode].find((control) => control.name === name);
  const isPossible = (advice: string): boolean =>
    [...advice.matchAll(OPTION)].every(([, name]) => controlOf(name));
  return REWORDINGS.reduce((text, [from, to]) => text.replace(from, to), message)
    .replace(ADVICE, (all, lead: string, advice: string) => {
      if (isPossible(advice)) return all;
      const possible = advice.split(ALTERNATIVE).filter(isPossible);
      return possible.length > 0 ? lead + possible.join(', or ') : '';
    })
    .replace(OPTION, (_, name: string, next = '') => {
      const { label = name, words } = controlOf(name) ?? {};
      return `${label} ${words?.[next] ? `“${words[next]}”` : next}`.trimEnd();
    })
    .replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1));
}
