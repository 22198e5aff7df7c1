// What `analyze` can find. Each loads its readers and writers only when it is asked for.
import { analyzeOptions, analyzeStream } from '../../analysis/analyze.js';
import { analyzePartials, analyzePartialsOptions } from '../../analysis/analyze-partials.js';
import { warnOfFrame } from '../../analysis/formants/doubts.js';
import {
  findFormants,
  findFormantsStream,
  formantOptions,
} from '../../analysis/formants/formants.js';
import {
  trackFormantsOptions,
  trackFormantsStream,
} from '../../analysis/formants/track-formants.js';
import { trackPitchOptions, trackPitchStream } from '../../analysis/pitch/track-pitch.js';
import type { Input } from '../../node/read/input.js';
import { audioOfInput } from '../../node/read/read-audio.js';
import { trackFormatNamed, voiceFormatFor } from '../../node/write/track-names.js';
import { writeFormants, writePitch } from '../../node/write/write-measures.js';
import type { AudioStream } from '../../src/audio.js';
import { SpecenvError } from '../../src/errors.js';
import { SNIFF_BYTES, sniffAudio } from '../../src/formats/audio/sniff.js';
import { isSdif } from '../../src/formats/tracks/sdif/container.js';
import { trackOutputOptions } from '../../src/formats/tracks/track-options.js';
import { voiceOutputOptions } from '../../src/formats/voices/voice-options.js';
import {
  choice,
  type Given,
  type OptionSet,
  parseOptions,
  pickOptions,
} from '../../src/options.js';
import type { Invocation } from '../command.js';
import { withProgress } from './progress.js';

/** The same options under one heading of the help. */
function grouped<Set extends OptionSet>(group: string, set: Set): Set {
  const entries = Object.entries(set).map(([name, declared]) => [name, { ...declared, group }]);
  return Object.fromEntries(entries);
}

export const analysisFlags = {
  find: choice(['envelope', 'pitch', 'formants', 'voice'], {
    about: 'what to measure; a voice is its pitch, envelope and aperiodicity, which synth sounds',
    default: 'envelope',
  }),
  ...grouped('Pitch and voice', trackPitchOptions),
  ...analyzeOptions,
  ...grouped('Formants', formantOptions),
  ...grouped('Partials', {
    rate: analyzePartialsOptions.sampleRate,
    throughPartials: analyzePartialsOptions.throughPartials,
  }),
  ...trackOutputOptions,
  trackFormat: {
    ...trackOutputOptions.trackFormat,
    about: 'the file format to write; pitch and formants take csv or json',
  },
  framePeriodMs: { ...voiceOutputOptions.framePeriodMs, group: 'Pitch and voice' },
};

type Job = Invocation<typeof analysisFlags>;

/** Refuses a flag that would do nothing. */
function allowOnly({ options }: Job, task: string, ...sets: OptionSet[]): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || name === 'find' || name === 'trackFormat') continue;
    if (sets.some((set) => name in set)) continue;
    throw new SpecenvError('bad-option', `\`${name}\` has no part in finding ${task}`);
  }
}

async function openSound(input: Input, { warn, progress }: Job): Promise<AudioStream> {
  return withProgress(await audioOfInput(input, { onWarning: warn }), progress);
}

async function findEnvelope(input: Input, job: Job): Promise<void> {
  const options = { ...job.options, onWarning: job.warn };
  const outputOptions = pickOptions(trackOutputOptions, options);
  const { writeTrack } = await import('../../node/write/write-track.js');
  if (isSdif(await input.peek(SNIFF_BYTES))) {
    const partialFlags = { ...analyzePartialsOptions, rate: analysisFlags.rate };
    allowOnly(job, 'the envelope of partials', partialFlags, trackOutputOptions);
    // The library refuses any method that does not take partials.
    const given = { ...options, sampleRate: options.rate } as Given<typeof analyzePartialsOptions>;
    const { partialsOfInput } = await import('../../node/read/read-track.js');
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
  const frames = trackPitchStream(await openSound(input, job), options);
  return writePitch(job.output, frames, job.options.trackFormat);
}

async function findResonances(input: Input, job: Job): Promise<void> {
  const [path] = job.inputs;
  const { trackFormat } = job.options;
  const options = { ...job.options, onWarning: job.warn };
  const settings = parseOptions(formantOptions, pickOptions(formantOptions, options));
  if ((path === '-' || trackFormatNamed(path)) && !sniffAudio(await input.peek(SNIFF_BYTES))) {
    allowOnly(job, "a track's formants", formantOptions);
    const { trackOfInput } = await import('../../node/read/read-track.js');
    const track = await trackOfInput(input, { onWarning: job.warn });
    return writeFormants(job.output, [findFormants(track, settings)], settings.count, trackFormat);
  }
  allowOnly(job, 'formants', analyzeOptions, formantOptions);
  const sound = await openSound(input, job);
  // Any flag that only an estimator has asks for the formants of that estimator's track. The tracker's
  // own method is robust, so naming that alone asks for nothing else.
  const estimates = Object.entries(job.options).some(
    ([name, value]) =>
      value !== undefined &&
      name in analyzeOptions &&
      !(name in trackFormantsOptions) &&
      !(name === 'method' && value === 'robust'),
  );
  if (!estimates) {
    const frames = trackFormantsStream(sound, pickOptions(trackFormantsOptions, options));
    return writeFormants(job.output, frames, settings.count, trackFormat);
  }
  const method = options.method ?? 'auto';
  if (options.frameSize) warnOfFrame(options.frameSize, sound.sampleRate, job.warn);
  const track = analyzeStream(sound, pickOptions(analyzeOptions, { ...options, method }));
  return writeFormants(
    job.output,
    findFormantsStream(track, settings),
    settings.count,
    trackFormat,
  );
}

async function findVoice(input: Input, job: Job): Promise<void> {
  const { analyzeVoiceOptions, analyzeVoiceStream } = await import(
    '../../analysis/voice/analyze-voice.js'
  );
  const { writeVoice } = await import('../../node/write/write-voice.js');
  allowOnly(job, 'a voice', analyzeVoiceOptions, voiceOutputOptions);
  const { output, options, warn: onWarning } = job;
  const sound = await openSound(input, job);
  const voice = analyzeVoiceStream(
    sound,
    pickOptions(analyzeVoiceOptions, { ...options, onWarning }),
  );
  const trackFormat = voiceFormatFor(output, options.trackFormat);
  return writeVoice(output, voice, {
    trackFormat,
    framePeriodMs: options.framePeriodMs,
    onWarning,
  });
}

export const FINDERS = {
  envelope: findEnvelope,
  pitch: findPitch,
  formants: findResonances,
  voice: findVoice,
};
