// A comparison as one HTML file that needs nothing else: no script, no font and no network.
import type { Audio } from '../../src/audio.js';
import { encodeWav } from '../../src/formats/audio/wav/encode-wav.js';
import { type Given, parseOptions, pickOptions, text } from '../../src/options.js';
import type { Run } from '../../workflows/compare/bench.js';
import { compareOptions, type Findings, findingsOf } from '../../workflows/compare/compare.js';
import { errorOf, peakOf } from '../../workflows/compare/measures.js';
import { dataUrl, element, textElement } from '../drawing/markup.js';
import { errorFigureOf, nameOf, sweepFigureOf } from './comparison-figures.js';
import {
  comparisonTables,
  conclusionOf,
  introductionOf,
  type Study,
  type Table,
} from './comparison-tables.js';

export const reportOptions = {
  ...compareOptions,
  title: text({ about: 'what the report calls the sound and its filter' }),
};

/** The most samples in one player: about two seconds, which bounds the size of the file. */
const PLAYED_SAMPLES = 96_000;
const PLAYED_PEAK = 0.7;

const STYLE = `
body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #222; background: #fff; max-width: 900px; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.6em; margin-bottom: 0; overflow-wrap: anywhere }
h2 { font-size: 1.2em; margin: 2em 0 0; padding-top: .6em; border-top: 1px solid #ccc }
ul { padding: 0; list-style: none }
.subject { font-size: 1.15em; margin-top: .2em; overflow-wrap: anywhere }
.conclusion { padding: .7em 1em; background: #eaf3f9; border-left: 4px solid #0072b2 }
.table { overflow-x: auto; margin-bottom: 1em }
table { border-collapse: collapse; width: 100%; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: .3em .6em; text-align: right; white-space: nowrap; border-bottom: 1px solid #e6e6e6 }
th:first-child, .failure { text-align: left }
thead th { border-color: #222 }
.failure { color: #a03c00; white-space: normal }
section > svg { max-width: 100%; height: auto }
.players { display: grid; grid-template-columns: 1fr 1fr; gap: .7em 1em }
figure { margin: 0; font-size: 13px }
audio { width: 100%; height: 36px }
`;

function tableMarkup({ headings, rows }: Table): string {
  const head = element(
    'tr',
    {},
    ...headings.map((heading) => textElement('th', { scope: 'col' }, heading)),
  );
  const body = rows.map(({ cells: [name, ...cells], failure }) =>
    element(
      'tr',
      {},
      textElement('th', { scope: 'row' }, name),
      ...cells.map((cell) => textElement('td', {}, cell)),
      failure ? textElement('td', { class: 'failure', colspan: headings.length - 1 }, failure) : '',
    ),
  );
  const table = element('table', {}, element('thead', {}, head), element('tbody', {}, ...body));
  return element('div', { class: 'table' }, table);
}

function figureOf(findings: Findings, study: Study): string {
  if (study === 'fitting' || study === 'wrapAround' || study === 'truncation') {
    return sweepFigureOf(findings.comparison, study);
  }
  const runs = findings.runs[study];
  return study !== 'phase' && runs.some(({ samples }) => samples)
    ? errorFigureOf(findings, runs)
    : '';
}

function worstOf(runs: Run[]): Run | undefined {
  return runs.filter(({ samples }) => samples).sort((a, b) => a.trial.snrDb - b.trial.snrDb)[0];
}

/** The input and the reference, then the furthest result of each study beside its error. */
function playersOf({ comparison, input, reference, runs }: Findings): string {
  const { sampleRate } = comparison.excerpt;
  const gainFor = (samples: Float64Array): number =>
    PLAYED_PEAK / (peakOf(samples.subarray(0, PLAYED_SAMPLES)) || PLAYED_PEAK);
  const player = (caption: string, samples: Float64Array, gain: number): string => {
    const channels = [samples.subarray(0, PLAYED_SAMPLES).map((sample) => gain * sample)];
    const src = dataUrl('audio/wav', encodeWav({ sampleRate, channels }, { format: 'pcm16' }));
    const audio = element('audio', { controls: '', 'aria-label': caption, src });
    return element('figure', {}, textElement('figcaption', {}, caption), audio);
  };
  const studies = { engines: '', interpolation: ', interpolate', phase: '', rounding: ', 32 bits' };
  const chosen = Object.entries(studies).flatMap(([study, suffix]) => {
    const run = worstOf(runs[study as keyof typeof studies]);
    return run?.samples ? [{ name: nameOf(run.trial) + suffix, samples: run.samples }] : [];
  });
  // One gain for the reference and all results, so that their levels can be compared by ear.
  const gain = Math.min(gainFor(reference), ...chosen.map(({ samples }) => gainFor(samples)));
  const rows = [[player('Input', input, gainFor(input)), player('Reference', reference, gain)]];
  for (const { name, samples } of chosen) {
    const error = errorOf(reference, samples);
    const boost = Math.round(20 * Math.log10(gainFor(error) / gain));
    const change = `${boost < 0 ? 'lowered' : 'raised'} by ${Math.abs(boost)} dB`;
    const second = peakOf(error) ? [player(`Its error, ${change}`, error, gainFor(error))] : [];
    rows.push([player(name, samples, gain), ...second]);
  }
  return rows.map((row) => element('div', { class: 'players' }, ...row)).join('\n');
}

export function reportOf(findings: Findings, title: string | undefined): string {
  const { comparison } = findings;
  const heading = 'Time-domain and FFT filtering compared';
  const section = (name: string, note: string, ...content: string[]): string =>
    element('section', {}, textElement('h2', {}, name), textElement('p', {}, note), ...content);
  const head = [
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    '<link rel="icon" href="data:,">',
    textElement('title', {}, title ? `${title}: ${heading}` : heading),
    element('style', {}, STYLE),
  ];
  const body = [
    textElement('h1', {}, heading),
    title ? textElement('p', { class: 'subject' }, title) : '',
    element('ul', {}, ...introductionOf(comparison).map((line) => textElement('li', {}, line))),
    textElement('p', { class: 'conclusion' }, conclusionOf(comparison)),
    ...comparisonTables(comparison).map((table) =>
      section(table.title, table.note, tableMarkup(table), figureOf(findings, table.study)),
    ),
    section(
      'Listen',
      'The result of each study that is furthest from the reference, at the same gain as the reference.',
      playersOf(findings),
    ),
  ];
  const page = element(
    'html',
    { lang: 'en' },
    element('head', {}, head.join('\n')),
    element('body', {}, body.join('\n')),
  );
  return `<!doctype html>\n${page}\n`;
}

/** Runs `compare`, and gives one self-contained HTML page with its tables, plots and sounds. */
export function comparisonReport(audio: Audio, options?: Given<typeof reportOptions>): string {
  const settings = parseOptions(reportOptions, options);
  return reportOf(findingsOf(audio, pickOptions(compareOptions, settings)), settings.title);
}
