// The controls that reshape a track while a filter runs it.
import { movable } from '../../src/control/contour.js';
import { formantOption } from '../../src/envelope/formant-shift.js';
import { real, type Settings } from '../../src/options.js';
import { warpOption } from './shaper.js';

export const filterControls = {
  formant: formantOption(),
  warp: movable(warpOption),
  depth: movable(
    real({
      about:
        'multiplies the envelope in dB about its own level: 0 is flat, and above 1 exaggerates',
      min: 0,
      max: 2,
      default: 1,
    }),
  ),
  mix: movable(
    real({ about: 'the share of the result; the rest is the input', min: 0, max: 1, default: 1 }),
  ),
};

export type FilterControlSettings = Settings<typeof filterControls>;
