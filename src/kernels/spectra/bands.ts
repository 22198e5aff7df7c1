// Between values at FFT bins and values at the centres of triangular bands.
import { KERNELS } from '../compiled/bands.js';
import { simd } from '../machine.js';

export interface BandTable {
  /** The first bin at or above each centre, and then the number of bins. */
  starts: Float64Array;
  /** How far each bin is from the centre below it to the centre above; 0 outside the centres. */
  shares: Float64Array;
}

type Name = 'bandSums' | 'bandSpread';
type Kernels = Record<
  Name,
  (starts: number, bands: number, shares: number, values: number, out: number) => void
>;

function ran(
  name: Name,
  { starts, shares }: BandTable,
  values: Float64Array,
  out: Float64Array,
): boolean {
  const machine = simd<Kernels>(KERNELS);
  if (!machine) return false;
  const result = machine.reserve(out.length);
  const kernel = name === 'bandSums' ? machine.run.bandSums : machine.run.bandSpread;
  kernel(machine.put(starts), starts.length - 1, machine.put(shares), machine.put(values), result);
  machine.take(result, out);
  return true;
}

/** Each bin's value is shared between the centres on either side of it. */
export function bandSums(table: BandTable, values: Float64Array, out: Float64Array): void {
  if (ran('bandSums', table, values, out)) return;
  const { starts, shares } = table;
  out.fill(0);
  for (let k = 0, band = 0; k < values.length; k++) {
    while (k >= starts[band + 1]) band++;
    out[band] += values[k] * (1 - shares[k]);
    if (shares[k]) out[band + 1] += values[k] * shares[k];
  }
}

/** Straight lines between the centres, held beyond them. */
export function bandSpread(table: BandTable, values: Float64Array, out: Float64Array): void {
  if (ran('bandSpread', table, values, out)) return;
  const { starts, shares } = table;
  for (let k = 0, band = 0; k < out.length; k++) {
    while (k >= starts[band + 1]) band++;
    out[k] = values[band] + (shares[k] && shares[k] * (values[band + 1] - values[band]));
  }
}
