// The twiddle tables of the two SIMD transforms, which differ only in their number of lanes.

/** The values in the table for a transform of `size` points. */
export function twiddleCount(size: number): number {
  return 1.25 * size;
}

/**
 * With w = e^(−4πj/N): wᵖ, w²ᵖ and w³ᵖ for p below N/8, then e^(−2πjk/N) / 2 for k below N/4.
 * Neighbours lie as a vector of real parts and then one of imaginary parts.
 */
export function fillTwiddles<Table extends Float32Array | Float64Array>(table: Table): Table {
  const size = table.length / twiddleCount(1);
  const lanes = 16 / table.BYTES_PER_ELEMENT;
  const place = (at: number, turn: number, scale: number): void => {
    table[at] = scale * Math.cos((2 * Math.PI * turn) / size);
    table[at + lanes] = -scale * Math.sin((2 * Math.PI * turn) / size);
  };
  for (let p = 0; p < size / 8; p++) {
    const lane = p % lanes;
    for (let i = 0; i < 3; i++) place(6 * (p - lane) + 2 * lanes * i + lane, 2 * p * (i + 1), 1);
  }
  for (let k = 0; k < size / 4; k++) place(0.75 * size + 2 * k - (k % lanes), k, 0.5);
  return table;
}
