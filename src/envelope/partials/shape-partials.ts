// Applies a track to a list of partials: source and filter, without a waveform.
import { SpecenvError, shown } from '../../errors.js';
import { type Given, parseOptions, toggle } from '../../options.js';
import { checkTrack } from '../check.js';
import { Cursor } from '../cursor.js';
import { layoutOf } from '../envelope.js';
import { Sampler } from '../sampler.js';
import type { TrackSource } from '../track.js';
import type { Partials } from './partials.js';

export const shapePartialsOptions = {
  replace: toggle("sets each amplitude to the envelope's, rather than multiplying by it"),
};

/** How an envelope acts on partials. */
export type ShapePartialsOptions = Given<typeof shapePartialsOptions>;

function refuse(message: string): never {
  throw new SpecenvError('bad-track', message);
}

export function checkPartials(partials: Partials): void {
  if (!Array.isArray(partials?.frames) || partials.frames.length === 0) {
    refuse('partials must be { frames }, with at least one frame of { time, partials }');
  }
  partials.frames.forEach((frame, m) => {
    if (!Number.isFinite(frame?.time) || frame.time <= partials.frames[m - 1]?.time) {
      refuse(`frame ${m}: times must be numbers that rise, unlike ${shown(frame?.time)}`);
    }
    if (!Array.isArray(frame.partials)) refuse(`frame ${m}: it needs a list of partials`);
    for (const partial of frame.partials) {
      const { frequencyHz, amplitude, phase = 0 } = partial ?? {};
      if (frequencyHz >= 0 && [frequencyHz, amplitude, phase].every(Number.isFinite)) continue;
      refuse(
        `frame ${m}: a partial needs a frequencyHz of 0 or more, an amplitude and perhaps a phase, not ${shown([frequencyHz, amplitude, partial?.phase])}`,
      );
    }
  });
}

/** The same partials, each scaled by the track's amplitude at its own time and frequency. */
export function shapePartials(
  partials: Partials,
  track: TrackSource,
  options?: ShapePartialsOptions,
): Partials {
  const { replace } = parseOptions(shapePartialsOptions, options);
  checkPartials(partials);
  const layout = layoutOf(track, checkTrack(track).size);
  const cursor = new Cursor(track.frames, layout);
  const most = partials.frames.reduce((count, frame) => Math.max(count, frame.partials.length), 1);
  const [frequencies, levels] = [new Float64Array(most), new Float64Array(most)];
  const sampler = new Sampler(layout, frequencies);
  const frames = partials.frames.map(({ time, partials: list }) => {
    frequencies.set(list.map((partial) => partial.frequencyHz));
    sampler.tune(frequencies);
    sampler.logMagnitudes(cursor.at(time), levels);
    const shaped = list.map((partial, i) => ({
      ...partial,
      amplitude: (replace ? 1 : partial.amplitude) * Math.exp(levels[i]),
    }));
    return { time, partials: shaped };
  });
  return { ...partials, frames };
}
