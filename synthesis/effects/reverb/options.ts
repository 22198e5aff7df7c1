// The options of `reverb`, and the room that they describe.

import type { SignalFormat } from '../../../src/audio.js';
import { SpecenvError, shown } from '../../../src/errors.js';
import { MAX_CHANNELS } from '../../../src/limits.js';
import {
  choice,
  integer,
  type Option,
  option,
  real,
  type Settings,
  toggle,
} from '../../../src/options.js';
import { isListOf, isWithin } from '../../../src/predicates.js';
import { commonOptions } from '../design.js';
import type { Geometry } from './image-sources.js';

export const LONGEST_SIDE_METERS = 100;
export const DEFAULT_DAMPING = 0.4;
const DEFAULT_ROOM = [9, 13, 4];
/** As shares of the sides, chosen so that no two reflections arrive together. */
const DEFAULT_SOURCE = [0.42, 0.71, 0.38];
const DEFAULT_LISTENER = [0.55, 0.33, 0.43];

function triple(about: string, min: number, otherwise: string): Option<number[] | undefined> {
  const meters = isWithin(min, LONGEST_SIDE_METERS);
  const rule = `three numbers from ${min} to ${LONGEST_SIDE_METERS} m`;
  return option(isListOf(meters, 3, 3), { about, rule, syntax: 'list', otherwise });
}

const roomOptions = {
  damping: real({
    about: 'how much sooner the treble dies away',
    min: 0,
    max: 1,
    otherwise: String(DEFAULT_DAMPING),
  }),
  distance: real({
    about: 'how many times further off the source seems: quieter, duller and wetter',
    min: 1,
    max: 100,
    otherwise: '1',
  }),
  roomMeters: triple("the room's width, length and height", 1, DEFAULT_ROOM.join()),
  sourceMeters: triple('where the source is, from one corner', 0, 'towards the front'),
  listenerMeters: triple('where the listener is, from that corner', 0, 'towards the back'),
  channels: integer({
    about: 'how many channels the room gives',
    min: 1,
    max: MAX_CHANNELS,
    otherwise: 'as many as the input has',
  }),
  oscillatory: toggle('add an allpass whose echoes follow a damped sinusoid'),
};

export const reverbOptions = {
  design: choice(['room', 'schroeder', 'allpass', 'waveguide'], {
    about: 'the reverberator',
    default: 'room',
  }),
  rt60: real({
    about: 'the time that the sound takes to fall by 60 dB',
    unit: 's',
    min: 0.1,
    max: 100,
    default: 1.5,
  }),
  ...roomOptions,
  ...commonOptions(0.3),
};

export type ReverbSettings = Settings<typeof reverbOptions>;

export function geometryOf(settings: ReverbSettings): Geometry {
  const size = settings.roomMeters ?? DEFAULT_ROOM;
  const within = (shares: number[]): number[] => shares.map((share, axis) => share * size[axis]);
  return {
    size,
    source: settings.sourceMeters ?? within(DEFAULT_SOURCE),
    listener: settings.listenerMeters ?? within(DEFAULT_LISTENER),
  };
}

function refuse(message: string): never {
  throw new SpecenvError('bad-option', message);
}

export function checkReverb(settings: ReverbSettings, { channelCount }: SignalFormat): void {
  const { design, channels = channelCount } = settings;
  for (const [name, value] of Object.entries(settings)) {
    if (design === 'room' || !(name in roomOptions) || value === undefined || value === false)
      continue;
    if (design === 'waveguide' && name !== 'oscillatory') continue;
    refuse(`\`${name}\` applies to the room design, not to ${design}`);
  }
  if (channels < channelCount) {
    refuse(`\`channels\` must be at least the input's ${channelCount}, not ${channels}`);
  }
  const { size } = geometryOf(settings);
  for (const name of ['sourceMeters', 'listenerMeters'] as const) {
    if (!settings[name]?.some((meters, axis) => meters > size[axis])) continue;
    refuse(
      `\`${name}\` must be inside the room of ${size.join(' × ')} m, not ${shown(settings[name])}`,
    );
  }
}
