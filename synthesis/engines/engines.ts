// The engines that have a name.
import { fft } from './fft.js';
import { fir } from './fir.js';
import { mlsa } from './mlsa/mlsa.js';
import { direct, lattice, warpedLattice } from './recursive.js';
import { sos } from './sos.js';

export const ENGINES = {
  fft,
  fir,
  direct,
  sos,
  lattice,
  'warped-lattice': warpedLattice,
  mlsa,
};

export type EngineName = keyof typeof ENGINES;
