// `vocode` with no excitation given, beside Rubber Band's R3 engine with its formants kept.
// docs/shifting.md says what each row measures.
//   node bench/shifter.js [MUSIC_FOLDER voice.wav ...]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { vocode } from '../dist/index.js';
import { readAudio, writeAudio } from '../dist/node/index.js';
import { clarity } from './support/clarity.js';
import * as measures from './support/shift-measures.js';
import { millisecondsOf, printTable, works } from './support/timing.js';

const own = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const [musicFolder, ...voicePaths] = process.argv.slice(2);
const musicPaths = musicFolder
  ? readdirSync(musicFolder).map((name) => join(musicFolder, name))
  : [own('fixtures/strings.wav')];
const folder = mkdtempSync(join(tmpdir(), 'specenv-bench-'));
const [INPUT, OUTPUT] = ['in.wav', 'out.wav'].map((name) => join(folder, name));
const mono = (samples, sampleRate) => ({ sampleRate, channels: [samples] });
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

function runRubberBand({ pitch = 0, stretch = 1 }) {
  const flags = ['-q', '-3', '-F', '-p', `${pitch}`, '-t', `${stretch}`];
  execFileSync('rubberband', [...flags, INPUT, OUTPUT], { stdio: 'ignore' });
}

const SHIFTERS = {
  specenv: {
    shift: async (audio, options) => vocode(audio, options),
    command: () =>
      execFileSync('node', [
        own('dist/cli/main.js'),
        'vocode',
        INPUT,
        '--pitch',
        '4',
        '-o',
        OUTPUT,
      ]),
  },
  'Rubber Band R3': {
    async shift(audio, options) {
      await writeAudio(INPUT, audio, { format: 'float32' });
      runRubberBand(options);
      return readAudio(OUTPUT);
    },
    command: () => runRubberBand({ pitch: 4 }),
  },
};
if (!works('command -v rubberband')) {
  console.log('Install rubberband-cli to compare with it.');
  delete SHIFTERS['Rubber Band R3'];
}

/** The first channel at half its level, so that no result clips. */
async function load(path) {
  const { sampleRate, channels } = await readAudio(path);
  return mono(
    Float64Array.from(channels[0], (value) => value / 2),
    sampleRate,
  );
}

const voices = await Promise.all(
  (voicePaths.length ? voicePaths : [own('fixtures/voice.wav')]).map(load),
);
const pieces = await Promise.all(musicPaths.map(load));
const excerpts = pieces.flatMap(({ sampleRate, channels: [x] }) =>
  [0.25, 0.65].map((share) => {
    const from = Math.round(share * x.length);
    return mono(x.subarray(from, from + 5 * sampleRate), sampleRate);
  }),
);

async function meanOver(cases, measure) {
  const values = [];
  for (const [i, one] of cases.entries()) values.push(await measure(one, i));
  return mean(values);
}

const rightNotes = (shift, optionsFor) =>
  meanOver(excerpts, async (audio, i) => {
    const options = optionsFor(i);
    const [result] = (await shift(audio, options)).channels;
    return measures.rightNotes(audio.channels[0], result, audio.sampleRate, options.pitch ?? 0);
  });

const thereAndBack = (shift, place) =>
  meanOver(voices, async ({ sampleRate, channels }) => {
    const voice = place(channels[0], sampleRate);
    const moved = await shift(mono(voice, sampleRate), { pitch: 4 });
    return clarity(voice, (await shift(moved, { pitch: -4 })).channels[0], sampleRate);
  });

const DUETS = [
  [[730, 1090, 2440, 3400], 150, 4],
  [[270, 2290, 3010, 3600], 190, -3],
  [[300, 870, 2240, 3300], 135, 7],
  [[530, 1840, 2480, 3500], 170, -5],
];
const STARTS = [13_500, 27_100, 41_000, 53_300, 67_900, 80_200];

const ROWS = {
  'Music on the right notes, shifted': ({ shift }) =>
    rightNotes(shift, (i) => ({ pitch: [4, -3, 2, -5][i % 4] })),
  'Music on the right notes, stretched': ({ shift }) => rightNotes(shift, () => ({ stretch: 1.5 })),
  'A dry voice, clarity there and back': ({ shift }) => thereAndBack(shift, (voice) => voice),
  'A voice in a room, the same': ({ shift }) => thereAndBack(shift, measures.inRoom),
  'Two voices, distance from the truth': ({ shift }) =>
    meanOver(DUETS, async ([formants, hz, pitch]) => {
      const { channels } = await shift(mono(measures.duet(formants, hz), 16_000), { pitch });
      const truth = measures.duet(formants, hz * 2 ** (pitch / 12));
      return measures.spectralDistance(truth, Float64Array.from(channels[0]));
    }),
  async 'Length of a stretched hit, ms'({ shift }) {
    const { channels } = await shift(mono(measures.hits(STARTS), 44_100), { stretch: 1.5 });
    return meanOver(STARTS, (start) => measures.hitLengthMs(channels[0], 1.5 * start));
  },
  async 'Correlation of stretched stereo noise, from 0.5'({ shift }) {
    const [left, right, both] = [1, 2, 3].map((seed) => measures.noise(88_200, 1000 * seed));
    const channels = [left, right].map((x) => x.map((value, n) => 0.05 * (value + both[n])));
    const result = await shift({ sampleRate: 44_100, channels }, { stretch: 1.5 });
    return measures.correlation(...result.channels);
  },
  async 'A minute of music, s'({ command }) {
    const { sampleRate, channels } = pieces[0];
    const length = 60 * sampleRate;
    const minute = Float64Array.from({ length }, (_, n) => channels[0][n % channels[0].length]);
    await writeAudio(INPUT, mono(minute, sampleRate));
    return millisecondsOf(command) / 1000;
  },
};

try {
  const table = [['Measure', ...Object.keys(SHIFTERS)]];
  for (const [name, measure] of Object.entries(ROWS)) {
    table.push([name]);
    for (const shifter of Object.values(SHIFTERS)) {
      table.at(-1).push((await measure(shifter)).toPrecision(3));
    }
  }
  printTable(table);
} finally {
  rmSync(folder, { recursive: true });
}
