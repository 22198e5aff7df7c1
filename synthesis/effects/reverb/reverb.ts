// The three reverberators under one name. Each has a wet response of about unit energy.

import { type Design, perChannel } from '../design.js';
import { AllpassReverb } from './allpass.js';
import { checkReverb, reverbOptions } from './options.js';
import { Room } from './room.js';
import { CLASSIC, Schroeder } from './schroeder.js';

export const reverb: Design<typeof reverbOptions> = {
  about: "a room, Schroeder's reverberator, or five allpasses",
  options: reverbOptions,
  fixed: ['design', 'channels', 'oscillatory'],
  check: checkReverb,
  create(settings, format) {
    if (settings.design === 'room') return new Room(settings, format);
    const { sampleRate, channelCount } = format;
    return perChannel(channelCount, () =>
      settings.design === 'allpass'
        ? new AllpassReverb(sampleRate)
        : new Schroeder(CLASSIC, sampleRate),
    );
  },
};
