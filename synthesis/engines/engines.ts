// The engines that have a name.
import { fft } from './fft.js';
import { fir } from './fir.js';
import { direct, lattice, warpedLattice } from './recursive.js';

export const ENGINES = {
  fft,
  fir,
  direct,
  lattice,
  'warped-lattice': warpedLattice,
};

export type EngineName = keyof typeof ENGINES;
