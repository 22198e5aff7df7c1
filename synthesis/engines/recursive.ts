// The engines that run an all-pole recursion: the direct form, and the two lattices.
import { type Envelope, SILENCE } from '../../src/envelope/envelope.js';
import { glidingDirect } from '../../src/kernels/filters/direct.js';
import { createGlide } from '../../src/kernels/filters/glide.js';
import { lattice as runLattice } from '../../src/kernels/filters/lattice.js';
import type { Engine, EngineSetup, PieceFilter, Recursion } from './engine.js';
import { latticeToPast, pastToLattice } from './lattice-state.js';
import { ringOut } from './ring-out.js';

/** A zero gain silences a filter, and counts as −200 dB where it must be divided by. */
export function gainOf({ gain }: Envelope, inverse: boolean): number {
  return inverse ? gain || SILENCE : gain;
}

function piecesOf(recursion: Recursion, setup: EngineSetup): PieceFilter {
  const glide = createGlide(setup.layout.size);
  const state = new Float64Array(setup.layout.size);
  return ringOut(
    {
      load(envelope) {
        glide.k.set(envelope.values);
        glide.gain = gainOf(envelope, setup.inverse);
      },
      run: (block, count) => recursion(glide, state, block, block, 0, count),
      reset: () => state.fill(0),
    },
    setup,
  );
}

/** A direct form bursts where its resonances sharpen steeply, so a lattice takes those stretches. */
function directForm(setup: EngineSetup): Recursion {
  const standIn = latticeForm(setup);
  const work = new Float64Array(setup.layout.size);
  return (glide, state, input, output, at, count) => {
    if (!glide.steep) return glidingDirect(setup.inverse, glide, state, input, output, at, count);
    pastToLattice(glide, glide.offset * glide.step, state, work);
    standIn(glide, state, input, output, at, count);
    latticeToPast(glide, Math.min(1, (glide.offset + count) * glide.step), state);
  };
}

function latticeForm({ layout, inverse }: EngineSetup): Recursion {
  const shape = { lambda: layout.lambda, inverse };
  return (glide, state, input, output, at, count) =>
    runLattice(shape, glide, state, input, output, at, count);
}

export const direct: Engine = {
  takes: 'all-pole',
  recursion: directForm,
  pieces: (setup) => piecesOf(directForm(setup), setup),
};

export const lattice: Engine = {
  takes: 'all-pole',
  recursion: latticeForm,
  pieces: (setup) => piecesOf(latticeForm(setup), setup),
};

export const warpedLattice: Engine = {
  takes: 'warped-all-pole',
  recursion: latticeForm,
  pieces: lattice.pieces,
};
