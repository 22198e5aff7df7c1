// An effect that stands still, as a filter value: from its transfer function where that has few
// enough poles, and otherwise from its impulse response.
import { isContour } from '../../src/control/contour.js';
import { SpecenvError } from '../../src/errors.js';
import type { Filter } from '../../src/filter/filter.js';
import { degree } from '../../src/filter/stages.js';
import { checkSampleRate, MAX_ALL_POLE_ORDER, MAX_FIR_TAPS } from '../../src/limits.js';
import { parseOptions } from '../../src/options.js';
import { createEffect, designOf, type EffectName, type EffectOptions } from './effects.js';

const BLOCK = 8192;

/** The filter that an effect is, mix included, from a mono input to its first output channel. */
export function effectFilter<Name extends EffectName>(
  name: Name,
  sampleRate: number,
  options?: EffectOptions<Name>,
): Filter {
  const design = designOf(name);
  checkSampleRate(sampleRate);
  const format = { sampleRate, channelCount: 1 };
  const settings = parseOptions(design.options, options);
  design.check?.(settings, format);
  if (settings.depthOctaves && settings.rateHz) {
    throw new SpecenvError(
      'bad-option',
      `${name} moves, so it is no fixed filter; set \`depthOctaves\` to 0 to hold it still`,
    );
  }
  const { mix } = settings;
  if (isContour(mix)) throw new SpecenvError('bad-option', 'a `mix` that moves is no fixed filter');
  const wet = design.transfer?.(settings, sampleRate);
  if (wet && degree(wet.a) <= MAX_ALL_POLE_ORDER) {
    const b = wet.b.map((value, i) => mix * value + (1 - mix) * wet.a[i]);
    b.length = degree(b) + 1;
    return degree(wet.a) ? { form: 'direct', b, a: wet.a } : { form: 'fir', b };
  }

  const processor = createEffect(name, format, options);
  const output = Array.from({ length: processor.outputChannels }, () => new Float64Array(BLOCK));
  const b: number[] = [];
  let count = processor.process([Float64Array.of(1)], output);
  for (; count > 0; count = processor.flush(output)) {
    for (let n = 0; n < count; n++) b.push(output[0][n]);
    if (b.length - processor.latency <= MAX_FIR_TAPS) continue;
    throw new SpecenvError(
      'limit',
      `${name} rings for longer than the limit of ${MAX_FIR_TAPS} taps; cut it short with \`tailSeconds\``,
    );
  }
  return { form: 'fir', b: b.slice(processor.latency) };
}
