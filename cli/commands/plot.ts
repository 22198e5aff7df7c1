import { basename, extname } from 'node:path';
import { openAny } from '../../node/read/open-any.js';
import { trackInputOptions } from '../../node/read/read-track.js';
import { writeWhole } from '../../node/write/output.js';
import { momentFinder } from '../../plots/moment.js';
import { momentOptions } from '../../plots/options.js';
import { sceneAround } from '../../plots/sources.js';
import { drawEnvelope, envelopePlotOptions } from '../../plots/views/envelope.js';
import { drawImpulse, impulsePlotOptions } from '../../plots/views/impulse.js';
import { drawResponse, responsePlotOptions } from '../../plots/views/response.js';
import { plotSpectrogram, SoundSpectrogram } from '../../plots/views/spectrogram.js';
import { spectrogramOptions } from '../../plots/views/spectrogram-picture.js';
import { drawZPlane } from '../../plots/views/z-plane.js';
import type { AudioStream } from '../../src/audio.js';
import type { TrackSource } from '../../src/envelope/track.js';
import { SpecenvError, shown } from '../../src/errors.js';
import type { Filter } from '../../src/filter/filter.js';
import { choice, type Given, parseOptions, pickOptions } from '../../src/options.js';
import type { VoiceSource } from '../../src/voice.js';
import { effectFilter } from '../../synthesis/effects/effect-filter.js';
import { designOf } from '../../synthesis/effects/effects.js';
import { listenToStream } from '../../workflows/excerpt.js';
import { defineCommand, type Invocation } from '../command.js';
import { EFFECT_NAMES, effectFlags, readEffectOptions } from '../parts/effect-flags.js';
import { withProgress } from '../parts/progress.js';

const VIEWS = {
  spectrogram: { takes: spectrogramOptions },
  envelope: { takes: envelopePlotOptions, draw: drawEnvelope },
  response: { takes: responsePlotOptions, draw: drawResponse },
  'z-plane': { takes: momentOptions, draw: drawZPlane },
  impulse: { takes: impulsePlotOptions, draw: drawImpulse },
};

type View = keyof typeof VIEWS;

const viewOptions = {
  ...spectrogramOptions,
  ...envelopePlotOptions,
  ...impulsePlotOptions,
  at: { ...momentOptions.at, about: 'the moment to draw, or to mark in a spectrogram' },
  title: { ...momentOptions.title, otherwise: "the file's name" },
  labels: { ...momentOptions.labels, otherwise: "the files' names, if there are several" },
};

// Every command calls `sampleRate` by the shorter name.
const { sampleRate: rateFlag, ...viewFlags } = viewOptions;

const options = {
  view: choice(Object.keys(VIEWS) as View[], {
    about: 'what to draw',
    otherwise: 'response for a filter, envelope with `at` or `method`, and otherwise spectrogram',
  }),
  ...viewFlags,
  rate: {
    ...rateFlag,
    about: 'the sample rate that filters and effects are drawn at',
    otherwise: "`trackRate`, the other files' rate, or 48000",
  },
  effect: choice(EFFECT_NAMES, { about: 'draw this effect, with the flags of the effect command' }),
  ...trackInputOptions,
};

const effectOnlyFlags = Object.fromEntries(
  Object.entries(effectFlags).filter(([flag]) => !(flag in options)),
);

type Run = Invocation<typeof options>;

interface Subjects {
  sound?: AudioStream;
  others: (TrackSource | Filter)[];
  /** The first voice, whose envelope is among the others. */
  voice?: VoiceSource | undefined;
  /** The sound's, if there is one, and then the others'. */
  names: string[];
}

function refuse(message: string): never {
  throw new SpecenvError('bad-option', message);
}

function filterRate({ options: { rate, trackRate } }: Run): number | undefined {
  return rate ?? trackRate;
}

async function openSubjects(run: Run): Promise<Subjects> {
  const { effect } = run.options;
  const sampleRate = filterRate(run);
  const subjects: Subjects = { others: [], names: [] };
  let rate: number | undefined;
  for (const path of run.inputs) {
    const trackRate = run.options.trackRate ?? sampleRate ?? rate;
    const reading = { ...pickOptions(trackInputOptions, run.options), trackRate };
    const { name, format, value, voice } = await openAny(path, { ...reading, onWarning: run.warn });
    if (format !== 'audio') subjects.others.push(value);
    else if (subjects.names.length === 0) subjects.sound = withProgress(value, run.progress);
    else refuse(`only the first file may be a sound: analyze ${name} first`);
    if (format !== 'wavewarp') rate ??= value.sampleRate;
    subjects.voice ??= voice;
    subjects.names.push(basename(name));
  }
  if (effect) {
    // A flag that the views share, such as `at`, goes to the effect only if it has one.
    const flags = Object.entries(run.options).filter(
      ([flag]) => flag in effectOnlyFlags || flag in designOf(effect).options,
    );
    const effectRate = sampleRate ?? rate ?? 48_000;
    const settings = await readEffectOptions(
      effect,
      { ...run, options: Object.fromEntries(flags) },
      effectRate,
    );
    subjects.others.push(effectFilter(effect, effectRate, settings));
    subjects.names.push(effect);
  }
  return subjects;
}

function usualView({ sound, others, names }: Subjects, { at, method }: Run['options']): View {
  if (!sound && others.every((other) => 'form' in other)) return 'response';
  const [first] = others;
  const fixed =
    first && 'frames' in first && Array.isArray(first.frames) && first.frames.length === 1;
  return at !== undefined || method || fixed || names.length > 1 ? 'envelope' : 'spectrogram';
}

/** A flag that would do nothing is more likely a mistake than a wish. */
function refuseIdleFlags(given: Run['options'], view: View, hasSound: boolean): void {
  for (const flag of Object.keys(given)) {
    if (flag in effectOnlyFlags && !given.effect) refuse(`\`${flag}\` needs \`effect\``);
    const name = flag === 'rate' ? 'sampleRate' : flag;
    if (name in viewOptions && !(name in VIEWS[view].takes)) {
      refuse(`the ${view} \`view\` has no \`${flag}\``);
    }
    if (
      !hasSound &&
      ['method', 'order', 'frameSize', 'window', 'lambda', 'channel'].includes(flag)
    ) {
      refuse(`\`${flag}\` is for analysing a sound, and there is none`);
    }
  }
}

async function draw(
  subjects: Subjects,
  view: View,
  given: Given<typeof viewOptions>,
): Promise<string> {
  const { sound, others, names } = subjects;
  if (view === 'spectrogram') {
    if (names.length > 1) refuse(`a spectrogram shows one file, not ${names.length}`);
    const asked = pickOptions(spectrogramOptions, given);
    if (!sound) return plotSpectrogram(subjects.voice ?? (others[0] as TrackSource), asked);
    return listenToStream(
      sound,
      new SoundSpectrogram(sound, parseOptions(spectrogramOptions, asked)),
    );
  }
  const labels = given.labels ?? (names.length > 1 ? names.slice(sound ? 1 : 0) : undefined);
  const settings = parseOptions(viewOptions, { ...given, labels });
  const moment = sound && (await listenToStream(sound, momentFinder(sound, settings)));
  return VIEWS[view].draw(sceneAround(moment, others, settings), settings);
}

export const command = defineCommand({
  description:
    'Draws a sound, a track, a voice, a filter file or an effect as SVG. Every view but the spectrogram lays several files over each other.',
  inputs: { '[file...]': 'a sound, tracks, voices or filter files, or - for standard input' },
  output: { about: 'the SVG file to write, or - for standard output' },
  options: { ...options, ...effectOnlyFlags },
  examples: [
    'specenv plot voice.wav --pitch --formants --to-hz 5000 -o voice.svg',
    'specenv plot voice.wav --view envelope --at 0.5 --method lpc,cepstrum -o frame.svg',
    'specenv plot voice.json --view z-plane --at 0.5 -o poles.svg',
    'specenv plot --effect iir-comb --delay-ms 1 --gain 0.8 -o comb.svg',
  ],
  async run(run) {
    const { inputs, output, warn: onWarning } = run;
    if (!/^(\.svg)?$/i.test(extname(output))) {
      refuse(`a plot is SVG, so its name must end in .svg, not ${shown(extname(output))}`);
    }
    if (inputs.length === 0 && !run.options.effect) refuse('give a file to draw, or an `effect`');
    const subjects = await openSubjects(run);
    const view = run.options.view ?? usualView(subjects, run.options);
    refuseIdleFlags(run.options, view, subjects.sound !== undefined);
    const title = run.options.title ?? subjects.names.join(', ');
    const sampleRate = filterRate(run);
    const given = { ...pickOptions(viewFlags, run.options), sampleRate, title, onWarning };
    await writeWhole(output, await draw(subjects, view, given));
  },
});
