// iXML repeats a file's rate and bit depth, and counts some times in its samples. Those are kept
// true. Its time stamp has a rate of its own, and so stays as it is.
import type { Ixml } from '../audio-file.js';

const field = (name: string): RegExp => RegExp(`(<${name}>\\s*)(\\d+)(\\s*</${name}>)`, 'g');

/** A count of 64 bits, whose halves are two fields side by side in either order. */
function scaleHalves(text: string, name: string, ratio: number): string {
  const half = `<${name}_(?:LOW|HIGH)>\\s*\\d+\\s*</${name}_(?:LOW|HIGH)>`;
  return text.replace(RegExp(`${half}(?:\\s*${half})?`, 'g'), (pair) => {
    const [low, high] = [field(`${name}_LOW`), field(`${name}_HIGH`)];
    const numberIn = (pattern: RegExp): number => Number([...pair.matchAll(pattern)][0]?.[2] ?? 0);
    const count = Math.round((numberIn(low) + numberIn(high) * 2 ** 32) * ratio);
    return pair
      .replace(low, (_, open, __, close) => `${open}${count % 2 ** 32}${close}`)
      .replace(high, (_, open, __, close) => `${open}${Math.floor(count / 2 ** 32)}${close}`);
  });
}

export function ixmlText(ixml: Ixml, sampleRate: number, bits: number): string {
  const ratio = sampleRate / ixml.sampleRate;
  const changes: Record<string, (old: number) => number> = {
    FILE_SAMPLE_RATE: () => sampleRate,
    AUDIO_BIT_DEPTH: () => bits,
    SYNC_POINT_EVENT_DURATION: (old) => Math.round(old * ratio),
  };
  let { text } = ixml;
  for (const [name, change] of Object.entries(changes))
    text = text.replace(field(name), (_, open, old, close) => open + change(Number(old)) + close);
  if (ratio === 1) return text;
  return scaleHalves(scaleHalves(text, 'BWF_TIME_REFERENCE', ratio), 'SYNC_POINT', ratio);
}
