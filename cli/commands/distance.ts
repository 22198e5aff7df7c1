import { extname } from 'node:path';
import { type Opened, openAny } from '../../node/read/open-any.js';
import { writeOutput, writeWhole } from '../../node/write/output.js';
import type { AudioStream } from '../../src/audio.js';
import type { TrackSource } from '../../src/envelope/track.js';
import { SpecenvError } from '../../src/errors.js';
import { trackIn } from '../../src/formats/tracks/parse-track.js';
import { trackInputOptions } from '../../src/formats/tracks/track-options.js';
import { pickOptions, toggle } from '../../src/options.js';
import { streamDistance } from '../../workflows/distance/distance.js';
import { distanceOptions } from '../../workflows/distance/options.js';
import type { DistanceResult } from '../../workflows/distance/track-distance.js';
import { defineCommand } from '../command.js';
import { withProgress } from '../parts/progress.js';
import { checkTwoInputs } from '../parts/two-sounds.js';

const COLUMNS = [
  'time',
  'secondTime',
  'melCepstralDb',
  'logSpectralDb',
  'itakuraSaito',
  'silent',
] as const;
const ROWS_AT_ONCE = 1000;

function writeFrames(path: string, result: DistanceResult): Promise<void> {
  if (extname(path).toLowerCase() === '.json')
    return writeWhole(path, `${JSON.stringify(result)}\n`);
  return writeOutput(path, async (sink) => {
    await sink.write(`${COLUMNS.join()}\n`);
    for (let at = 0; at < result.frames.length; at += ROWS_AT_ONCE) {
      const rows = result.frames
        .slice(at, at + ROWS_AT_ONCE)
        .map((frame) => `${COLUMNS.map((name) => Number(frame[name])).join()}\n`);
      await sink.write(rows.join(''));
    }
  });
}

function summaryOf({ frames, mean, ...used }: DistanceResult, json?: boolean): string {
  const silentCount = frames.filter(({ silent }) => silent).length;
  if (json) return JSON.stringify({ mean, ...used, frameCount: frames.length, silentCount });
  return [
    `mel-cepstral distortion  ${mean.melCepstralDb.toFixed(3)} dB (order ${used.order}, lambda ${Number(used.lambda.toFixed(3))})`,
    `log-spectral distance    ${mean.logSpectralDb.toFixed(3)} dB (0 to ${used.sampleRate / 2} Hz)`,
    `Itakura-Saito distance   ${Number(mean.itakuraSaito.toPrecision(4))}`,
    `frames                   ${frames.length - silentCount}, and ${silentCount} left out as silent`,
  ].join('\n');
}

const { sampleRate: rate, ...sharedOptions } = distanceOptions;

export const command = defineCommand({
  description:
    'Prints the mean mel-cepstral distortion, log-spectral distance and Itakura-Saito distance between two sounds or tracks. A sound is analysed as mel-cepstra; for another method, analyze it first.',
  inputs: {
    '<first>': 'the reference: a sound or a track, or - for standard input',
    '<second>': 'the sound or track to compare with it',
  },
  output: {
    about:
      "where to write each frame's distances (.csv or .json), or - for CSV in place of the means",
    optional: true,
  },
  options: {
    json: toggle('print the means as JSON'),
    rate,
    ...sharedOptions,
    ...trackInputOptions,
  },
  examples: [
    'specenv distance voice.wav strings.wav',
    'specenv distance voice.wav voice.json --rate 16000 -o frames.csv',
    'specenv distance voice.wav strings.wav --align --ignore-level --json',
  ],
  async run({ inputs, output, options, warn: onWarning, progress }) {
    checkTwoInputs(inputs);
    if (!['', '.csv', '.json'].includes(extname(output).toLowerCase())) {
      throw new SpecenvError('bad-option', `cannot write ${output}: distances go to .csv or .json`);
    }
    const reading = { ...pickOptions(trackInputOptions, options), onWarning };
    const opened: Opened[] = [];
    try {
      const sides: (TrackSource | AudioStream)[] = [];
      for (const [side, path] of inputs.entries()) {
        const trackRate = options.trackRate ?? sides[0]?.sampleRate;
        const file = await openAny(path, { ...reading, trackRate });
        opened.push(file);
        const tick = (fraction: number): void => progress((side + fraction) / 2);
        sides.push(file.format === 'audio' ? withProgress(file.value, tick) : trackIn(file));
      }
      const given = pickOptions(distanceOptions, {
        ...options,
        sampleRate: options.rate,
        onWarning,
      });
      const result = await streamDistance(sides, given);
      if (output) await writeFrames(output, result);
      if (output !== '-') await writeWhole('-', `${summaryOf(result, options.json)}\n`);
    } finally {
      for (const file of opened) if (file.format === 'audio') file.value.close();
    }
  },
});
