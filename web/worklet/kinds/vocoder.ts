import { type VocoderOptions, vocoderControls } from '../../../workflows/vocoder/options.js';
import { createVocoder } from '../../../workflows/vocoder/vocoder.js';
import type { NodeKind } from '../kind.js';

/** A higher floor shortens the vocoder's windows, and with them its latency. */
const LIVE_MIN_HZ = 70;

export const kind: NodeKind = {
  name: 'specenv-vocoder',
  mainInput: 0,
  controls: vocoderControls,
  create(format, options: VocoderOptions) {
    if (options.excitation === 'spectral') return createVocoder(format, options);
    const { lookAheadMs = 0, minHz = LIVE_MIN_HZ } = options;
    return createVocoder(format, { ...options, lookAheadMs, minHz });
  },
};
