// The estimators that have a name.
import { burg } from './burg.js';
import { cepstrum } from './cepstrum.js';
import { curve } from './curve.js';
import { lpc } from './lpc.js';

export const METHODS = {
  lpc,
  burg,
  cepstrum,
  curve,
};

export type MethodName = keyof typeof METHODS;
