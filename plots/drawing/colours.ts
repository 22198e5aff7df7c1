// Colours that colour-blind readers can tell apart, and that keep their order in grey.

/** Okabe and Ito's palette, without its yellow, which is faint on white. */
export const SERIES_COLOURS = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#cc79a7',
  '#e69f00',
  '#56b4e9',
  '#000000',
] as const;

export const INK = '#222222';
export const FAINT = '#b0b0b0';
export const GRID = '#e6e6e6';

/** Nine even steps along Smith and van der Walt's magma (CC0), whose lightness only rises. */
const MAGMA = [
  0x000004, 0x1c1044, 0x4f127b, 0x812581, 0xb5367a, 0xe55064, 0xfb8761, 0xfec287, 0xfcfdbf,
];

/** Red, green and blue for each of `count` levels, from the quietest to the loudest. */
export function levelColours(count = 256): Uint8Array {
  return Uint8Array.from({ length: 3 * count }, (_, i) => {
    const along = (Math.floor(i / 3) * (MAGMA.length - 1)) / (count - 1);
    const below = Math.min(Math.floor(along), MAGMA.length - 2);
    const [from, to] = [below, below + 1].map((at) => (MAGMA[at] >> (16 - 8 * (i % 3))) & 255);
    return Math.round(from + (along - below) * (to - from));
  });
}
