import { analyzeOptions, analyzeStream } from '../../analysis/analyze.js';
import { analyzePartials, analyzePartialsOptions } from '../../analysis/analyze-partials.js';
import {
  findFormants,
  findFormantsStream,
  formantOptions,
} from '../../analysis/formants/formants.js';
import { trackPitchOptions, trackPitchStream } from '../../analysis/pitch/track-pitch.js';
import { type Input, openInput } from '../../node/read/input.js';
import { audioOfInput } from '../../node/read/read-audio.js';
import { holdsSdif, partialsOfInput, trackOfInput } from '../../node/read/read-track.js';
import { trackFormatNamed } from '../../node/write/track-names.js';
import { measureFormatFor, writeFormants, writePitch } from '../../node/write/write-measures.js';
import { trackFormatFor, trackOutputOptions, writeTrack } from '../../node/write/write-track.js';
import type { AudioStream } from '../../src/audio.js';
import { SpecenvError } from '../../src/errors.js';
import { SNIFF_BYTES, sniffAudio } from '../../src/formats/audio/sniff.js';
import {
  choice,
  type Given,
  type OptionSet,
  parseOptions,
  pickOptions,
} from '../../src/options.js';
import { defineCommand, type Invocation } from '../command.js';
import { withProgress } from '../parts/progress.js';

const flags = {
  find: choice(['envelope', 'pitch', 'formants'], {
    about: 'what to measure',
    default: 'envelope',
  }),
  ...analyzeOptions,
  minHz: trackPitchOptions.minHz,
  maxHz: trackPitchOptions.maxHz,
  lookAheadMs: trackPitchOptions.lookAheadMs,
  ...formantOptions,
  rate: analyzePartialsOptions.sampleRate,
  throughPartials: analyzePartialsOptions.throughPartials,
  ...trackOutputOptions,
};

type Job = Invocation<typeof flags>;

/** Refuses a flag that would do nothing. */
function allowOnly({ options }: Job, task: string, ...sets: OptionSet[]): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || name === 'find' || sets.some((set) => name in set)) continue;
    throw new SpecenvError('bad-option', `\`${name}\` has no part in finding ${task}`);
  }
}

async function openSound(input: Input, { warn, progress }: Job): Promise<AudioStream> {
  return withProgress(await audioOfInput(input, { onWarning: warn }), progress);
}

async function findEnvelope(input: Input, job: Job): Promise<void> {
  const options = { ...job.options, onWarning: job.warn };
  const outputOptions = pickOptions(trackOutputOptions, options);
  if (await holdsSdif(input)) {
    const partialFlags = { ...analyzePartialsOptions, rate: flags.rate };
    allowOnly(job, 'the envelope of partials', partialFlags, trackOutputOptions);
    // The library refuses any method that does not take partials.
    const given = { ...options, sampleRate: options.rate } as Given<typeof analyzePartialsOptions>;
    const partials = await partialsOfInput(input);
    const track = analyzePartials(partials, pickOptions(analyzePartialsOptions, given));
    return writeTrack(job.output, track, outputOptions);
  }
  allowOnly(job, "a sound's envelope", analyzeOptions, trackOutputOptions);
  const track = analyzeStream(await openSound(input, job), pickOptions(analyzeOptions, options));
  return writeTrack(job.output, track, outputOptions);
}

async function findPitch(input: Input, job: Job): Promise<void> {
  allowOnly(job, 'pitch', trackPitchOptions);
  const options = pickOptions(trackPitchOptions, { ...job.options, onWarning: job.warn });
  return writePitch(job.output, trackPitchStream(await openSound(input, job), options));
}

async function findResonances(input: Input, job: Job): Promise<void> {
  const [path] = job.inputs;
  const settings = parseOptions(formantOptions, pickOptions(formantOptions, job.options));
  if ((path === '-' || trackFormatNamed(path)) && !sniffAudio(await input.peek(SNIFF_BYTES))) {
    allowOnly(job, "a track's formants", formantOptions);
    const track = await trackOfInput(input, { onWarning: job.warn });
    return writeFormants(job.output, [findFormants(track, settings)], settings.count);
  }
  allowOnly(job, 'formants', analyzeOptions, formantOptions);
  const options = { ...job.options, method: job.options.method ?? 'auto', onWarning: job.warn };
  const track = analyzeStream(await openSound(input, job), pickOptions(analyzeOptions, options));
  return writeFormants(job.output, findFormantsStream(track, settings), settings.count);
}

export const command = defineCommand({
  description:
    "Estimates a sound's spectral envelope, frame by frame or on average, or its pitch or formants.",
  inputs: {
    '<sound>': 'the audio file to analyse; or SDIF partials; or, for formants, a track',
  },
  output: {
    about: 'the track to write: .json, .sdif, .csv or .sptk; for pitch or formants, .csv or .json',
  },
  options: flags,
  examples: [
    'specenv analyze voice.wav -o voice.json --method auto',
    'specenv analyze voice.wav -o voice.sdif --method lpc --order 32 --lambda bark',
    'specenv analyze strings.wav -o tone.csv --method curve --average',
    'specenv analyze voice.wav -o pitch.csv --find pitch',
    'specenv analyze voice.wav -o formants.csv --find formants --count 3',
  ],
  notes:
    'The default method is auto for formants, and discrete-cepstrum for partials. The default hop for pitch is 5 ms.',
  batchExtension: '.json',
  async run(job) {
    const { find = 'envelope', trackFormat } = job.options;
    if (find === 'envelope') trackFormatFor(job.output, trackFormat);
    else measureFormatFor(job.output);
    const input = await openInput(job.inputs[0]);
    try {
      await { envelope: findEnvelope, pitch: findPitch, formants: findResonances }[find](
        input,
        job,
      );
    } finally {
      input.close();
    }
  },
});
