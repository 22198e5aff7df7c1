// ASCII text with many numbers in it, written straight to bytes. For a number with few decimals
// that is several times as fast as making a string of each.

const POWERS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7];
/** Room for the longest number that `String` gives. */
const LONGEST = 32;

export class DecimalWriter {
  private bytes = new Uint8Array(65_536);
  private length = 0;

  text(ascii: string): void {
    this.reserve(ascii.length);
    const { bytes, length } = this;
    for (let i = 0; i < ascii.length; i++) bytes[length + i] = ascii.charCodeAt(i);
    this.length += ascii.length;
  }

  /** To at most 7 decimals, with no zeros after the last that counts. */
  rounded(value: number, decimals: number): void {
    const scaled = Math.round(Math.abs(value) * POWERS[decimals]);
    if (!(scaled < 2 ** 31)) return this.text(String(Number(value.toFixed(decimals))));
    this.reserve(LONGEST);
    const { bytes } = this;
    let digits = scaled | 0;
    let places = decimals;
    for (; places > 0 && digits % 10 === 0; places--) digits = (digits / 10) | 0;
    if (value < 0 && digits > 0) bytes[this.length++] = 45;
    let count = 1;
    for (let rest = digits; rest >= 10; rest = (rest / 10) | 0) count++;
    const start = this.length;
    this.length += places > 0 ? Math.max(count, places + 1) + 1 : count;
    const point = places > 0 ? this.length - places - 1 : -1;
    for (let at = this.length - 1; at >= start; at--) {
      if (at === point) bytes[at--] = 46;
      const higher = (digits / 10) | 0;
      bytes[at] = 48 + digits - 10 * higher;
      digits = higher;
    }
  }

  /** So that it reads back as the same number. */
  exact(value: number): void {
    if (Math.round(100 * value) / 100 === value) this.rounded(value, 2);
    else this.text(JSON.stringify(value));
  }

  /** What has been written since the last call. */
  take(): Uint8Array {
    const written = this.bytes.slice(0, this.length);
    this.length = 0;
    return written;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}
