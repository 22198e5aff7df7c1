// The public face of a processor: it knows its rate, and refuses blocks of the wrong shape, which
// it would otherwise pass over in silence. The checks make no garbage, and never look at samples.
import type { Samples } from '../../audio.js';
import { SpecenvError, shown } from '../../errors.js';
import type { Processor } from './processor.js';

function checkBlock(
  name: string,
  block: readonly Samples[],
  channels: number,
  least: number,
): void {
  for (let c = 0; c < channels; c++) {
    const length = typeof block?.[c] === 'object' ? block[c]?.length : undefined;
    if (length !== undefined && length >= least) continue;
    let fault = `has room for ${length} samples in channel ${c + 1}, but ${least} are needed`;
    if (length === undefined) {
      const found = Array.isArray(block) && c > 0 ? `${c}` : shown(block);
      fault = `must be a list of ${channels}, with an array for each channel as in [samples], not ${found}`;
    }
    throw new SpecenvError('bad-audio', `the processor's ${name} ${fault}`);
  }
}

/** An array of integers would round every sample to silence. */
function checkFloats(output: readonly Samples[], channels: number): void {
  for (let c = 0; c < channels; c++) {
    const type: string | undefined = output[c][Symbol.toStringTag];
    if (type === undefined || type === 'Float32Array' || type === 'Float64Array') continue;
    throw new SpecenvError('bad-audio', `the processor's output must be floats, not a ${type}`);
  }
}

/** What every `create…` function hands out. `sampleRate` is that of the input. */
export function guarded<Made extends Processor>(
  processor: Made,
  sampleRate: number | undefined,
): Made {
  const { process, flush } = processor;
  const checked: Pick<Processor, 'sampleRate' | 'process' | 'flush'> = {
    sampleRate,
    process(input, output, given) {
      const length = given ?? input?.[0]?.length ?? 0;
      if (!Number.isInteger(length) || length < 0) {
        throw new SpecenvError('bad-audio', `a block cannot have ${shown(length)} samples`);
      }
      checkBlock('input', input, processor.inputChannels, length);
      checkBlock('output', output, processor.outputChannels, processor.ratio ? 0 : length);
      checkFloats(output, processor.outputChannels);
      const written = process.call(processor, input, output, length);
      // How much a stretch gives is known only afterwards.
      checkBlock('output', output, processor.outputChannels, written);
      return written;
    },
    flush(output) {
      checkBlock('output', output, processor.outputChannels, 0);
      return flush.call(processor, output);
    },
  };
  return Object.assign(processor, checked);
}
