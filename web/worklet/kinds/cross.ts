import {
  type CrossOptions,
  crossControls,
  crossSettings,
  modelOption,
} from '../../../workflows/cross/options.js';
import { createCrossSynthesizer } from '../../../workflows/cross/synthesizer.js';
import type { NodeKind } from '../kind.js';

export const kind: NodeKind = {
  name: 'specenv-cross',
  sideInput: 0,
  mainInput: 1,
  controls: crossControls,
  create(format, options: CrossOptions) {
    const live = options.live ?? !modelOption(crossSettings(options));
    return createCrossSynthesizer(format, { ...options, live });
  },
};
