// The engines that run an all-pole recursion: the direct form, and the two lattices.
import { glidingDirect } from '../../src/kernels/filters/direct.js';
import { lattice as runLattice } from '../../src/kernels/filters/lattice.js';
import type { Engine, EngineSetup, Recursion } from './engine.js';
import { latticeToPast, pastToLattice } from './lattice-state.js';
import { piecesOf } from './ring-out.js';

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
