// The four reverberators under one name. Each has a wet response of about unit energy.

import { type Design, perChannel, resident } from '../design.js';
import { AllpassReverb } from './allpass.js';
import { CombRoom } from './comb-room.js';
import { checkReverb, reverbOptions } from './options.js';
import { Room } from './room.js';
import { CLASSIC, Schroeder } from './schroeder.js';
import { Waveguide } from './waveguide.js';

const BODIES = { room: CombRoom, waveguide: Waveguide };
/** A waveguide's lines are the room itself. */
const GEOMETRY = ['roomMeters', 'sourceMeters', 'listenerMeters'];

export const reverb: Design<typeof reverbOptions> = {
  about: "a room of combs or of waveguides, Schroeder's reverberator, or five allpasses",
  options: reverbOptions,
  fixed: ['design', 'channels', 'oscillatory'],
  alsoFixed: ({ design }) => (design === 'waveguide' ? GEOMETRY : []),
  check: checkReverb,
  create(settings, format) {
    const { sampleRate } = format;
    const { design, channels: channelCount = format.channelCount } = settings;
    return resident(channelCount, (space) => {
      if (design === 'allpass')
        return perChannel(channelCount, () => new AllpassReverb(sampleRate, space));
      if (design === 'schroeder')
        return perChannel(channelCount, () => new Schroeder(CLASSIC, sampleRate, space));
      const body = new BODIES[design](settings, { sampleRate, channelCount }, space);
      return new Room(body, format, channelCount);
    });
  },
};
