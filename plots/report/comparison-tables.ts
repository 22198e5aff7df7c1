// A comparison as titled tables of text, which the terminal and the HTML report both print.
import {
  type Comparison,
  LIMIT_DB,
  type Trial,
  type TrialSetting,
} from '../../workflows/compare/comparison.js';

export type Study =
  'engines' | 'fitting' | 'wrapAround' | 'truncation' | 'interpolation' | 'phase' | 'rounding';

export interface Table {
  study: Study;
  title: string;
  note: string;
  headings: string[];
  /** The first cell names the row. A failure is one further cell, as wide as all the rest. */
  rows: { cells: string[]; failure?: string | undefined }[];
}

type Column = [heading: string, cell: (trial: Trial) => string];

function fixed(value: number | undefined, digits: number): string {
  return value === undefined ? '' : (Number(value.toFixed(digits)) + 0).toFixed(digits);
}

const ratio = (db: number | undefined): string => (db === LIMIT_DB ? `>${LIMIT_DB}` : fixed(db, 1));
const warping = (lambda: number | undefined): string => (lambda ? `, λ ${lambda.toFixed(2)}` : '');
const times = (speed: number): string => `${Number(speed.toPrecision(2))}×`;

function size({ fftSize, taps, order, lambda }: Trial): string {
  if (fftSize) return `FFT ${fftSize}`;
  if (order !== undefined) return `order ${order}${warping(lambda)}`;
  return taps ? `${taps} taps` : '';
}

const SNR: Column = ['SNR dB', ({ snrDb }) => ratio(snrDb)];
const ALONE: Column = ['alone dB', ({ isolatedSnrDb }) => ratio(isolatedSnrDb)];
const SIZE: Column = ['size', size];
const ERRORS: Column[] = [
  ['max error', ({ maxError }) => maxError?.toExponential(1) ?? ''],
  ['LSD dB', ({ logSpectralDb }) => fixed(logSpectralDb, 3)],
  ['MFCC dB', ({ mfccDb }) => fixed(mfccDb, 3)],
];
const TIMBRE: Column[] = [
  ['centroid Hz', ({ centroidHz }) => fixed(centroidHz, 1)],
  ['loudness dB', ({ loudnessDb }) => fixed(loudnessDb, 2)],
];
const COSTS: Column[] = [
  ['latency', ({ latency }) => fixed(latency, 0)],
  ['speed', ({ speed }) => (speed === undefined ? '' : times(speed))],
];

function tableOf(trials: Trial[], wanted: Column[]): Pick<Table, 'headings' | 'rows'> {
  const columns = wanted.filter(([, cell]) => trials.some(cell));
  const rows = trials.map((trial) => ({
    cells: (trial.failure ? columns.slice(0, 1) : columns).map(([, cell]) => cell(trial)),
    failure: trial.failure,
  }));
  return { headings: columns.map(([heading]) => heading), rows };
}

/** The fits, grouped by representation, each at rising orders. */
export function fitsByModel({
  fitting,
}: Comparison): [name: string, fits: Comparison['fitting']][] {
  const nameOf = ({ kind, lambda }: (typeof fitting)[number]): string =>
    `${kind}${lambda ? ', bark' : ''}`;
  const names = [...new Set(fitting.map(nameOf))];
  return names.map((name) => [name, fitting.filter((fit) => nameOf(fit) === name)]);
}

function fittingTable(comparison: Comparison): Pick<Table, 'headings' | 'rows'> {
  const models = fitsByModel(comparison);
  const cell = (fit: Trial): string =>
    fit.failure ? 'fails' : `${ratio(fit.snrDb)} / ${fixed(fit.logSpectralDb, 2)}`;
  return {
    headings: ['fitted as', ...models[0][1].map(({ order }) => `order ${order}`)],
    rows: models.map(([name, fits]) => ({ cells: [name, ...fits.map(cell)] })),
  };
}

export function comparisonTables(comparison: Comparison): Table[] {
  const engine: Column = ['engine', (trial) => trial.engine];
  const table = (study: Study, title: string, note: string, ...columns: Column[]): Table => ({
    study,
    title,
    note,
    ...(study === 'fitting' ? fittingTable(comparison) : tableOf(comparison[study], columns)),
  });
  // Only an envelope has a phase to choose. A filter has its own.
  const isFilter = comparison.phase[0].phase === undefined;
  const tables = [
    table(
      'engines',
      'Engines',
      'Each engine in 64 bits, with overlap-add if the filter moves. LSD is the log-spectral distance, latency is in samples, and speed is in times real time. A recursive engine that cannot hold the envelopes fits them first.',
      ...[engine, SNR, ...ERRORS, ...TIMBRE, ...COSTS, SIZE],
    ),
    table(
      'fitting',
      'Fitting',
      'The same magnitude in another representation, with minimum phase, run exactly. Each cell is SNR / LSD, in dB.',
    ),
    table(
      'wrapAround',
      'Wrap-around',
      isFilter
        ? "A filter's whole response is cut into partitions, so nothing wraps round: the FFT size trades latency for speed."
        : 'The fft engine at fixed sizes. Ringing that outlasts the transform wraps round to its start.',
      ...[['FFT size', ({ fftSize }) => `${fftSize}`] satisfies Column, SNR, ...ERRORS, ...COSTS],
    ),
    table(
      'truncation',
      'Truncation',
      'The fir engine, with each impulse response cut off.',
      ...[['taps', ({ taps }) => `${taps}`] satisfies Column, SNR, ...ERRORS, ...COSTS],
    ),
    table(
      'interpolation',
      'Interpolate against overlap-add',
      'One gliding filter is another operator, so this is a difference and not a fault. "Alone" is the SNR against the same engine with overlap-add.',
      ...[engine, SNR, ALONE, ...ERRORS, ...TIMBRE, ...COSTS],
    ),
    table(
      'phase',
      isFilter ? "Zero phase against the filter's own" : 'Zero against minimum phase',
      'The fft engine. Zero phase keeps the magnitude and changes the waveform: it rings before each sound as well as after.',
      ...[
        ['phase', ({ phase }) => phase ?? 'own'] satisfies Column,
        SNR,
        ...ERRORS,
        ...TIMBRE,
        ...COSTS,
      ],
    ),
    table(
      'rounding',
      'Rounding in 32 bits',
      'Every coefficient, product and sum is a 32-bit float. "Alone" is the SNR against the same engine in 64 bits.',
      ...[engine, SNR, ALONE, ...ERRORS, SIZE],
    ),
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

/** What was filtered, with what, and what the results are held against. */
export function introductionOf({ excerpt, filter, reference }: Comparison): string[] {
  const { start, length, sampleRate } = excerpt;
  const [from, to] = [start, start + length / sampleRate].map((time) => Number(time.toFixed(3)));
  return [
    `Sound: from ${from} to ${to} s, mono, at ${sampleRate} Hz.`,
    `Filter: ${filter}.`,
    `Reference: ${reference.definition}, good to ${Math.round(reference.accuracyDb)} dB or better.`,
  ];
}

function flagsOf({ engine, update, fftSize }: TrialSetting): string {
  return `--engine ${engine}${update ? ` --update ${update}` : ''}${fftSize ? ` --fft-size ${fftSize}` : ''}`;
}

export function conclusionOf(comparison: Comparison): string {
  const { cheapest, targetSnrDb, engines, wrapAround, reference } = comparison;
  const doubt =
    targetSnrDb > reference.accuracyDb
      ? ` The reference itself is good only to about ${Math.round(reference.accuracyDb)} dB.`
      : '';
  if (!cheapest) {
    const [best] = [...engines, ...wrapAround].sort((a, b) => b.snrDb - a.snrDb);
    return `No setting reaches ${targetSnrDb} dB. The closest is ${best.engine} (${size(best)}), at ${ratio(best.snrDb)} dB.${doubt}`;
  }
  const { options, snrDb, speed = 0, latency } = cheapest;
  return `Cheapest setting that meets ${targetSnrDb} dB on this excerpt: ${flagsOf(options)} (${ratio(snrDb)} dB, ${times(speed)} real time, latency ${latency} samples).${doubt}`;
}
