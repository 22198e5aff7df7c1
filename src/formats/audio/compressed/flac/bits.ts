// FLAC's bit stream, highest bit first. In a Rice code with parameter k, a residual r is folded to
// u = 2r, or −2r − 1 if it is negative, and written as ⌊u / 2ᵏ⌋ zeros, a one, and u's lowest k bits.

/** The most bits that one 32-bit word is sure to hold, wherever in a byte they start. */
const SURE_BITS = 25;

/** Past the end it reads zeros: look at `overrun` afterwards. */
export class BitReader {
  constructor(
    private readonly bytes: Uint8Array,
    /** In bits. */
    public position: number,
  ) {}

  get overrun(): boolean {
    return this.position > 8 * this.bytes.length;
  }

  unsigned(count: number): number {
    if (count > SURE_BITS) return this.unsigned(count - 16) * 65_536 + this.unsigned(16);
    const value = count && this.word() >>> (32 - count);
    this.position += count;
    return value;
  }

  signed(count: number): number {
    if (count > SURE_BITS) return this.signed(count - 16) * 65_536 + this.unsigned(16);
    const value = count && this.word() >> (32 - count);
    this.position += count;
    return value;
  }

  /** The count of zeros before the next one. */
  unary(): number {
    const start = this.position;
    while (this.word() === 0 && !this.overrun) this.position += SURE_BITS;
    this.position += Math.clz32(this.word()) + 1;
    return this.position - start - 1;
  }

  rice(k: number, out: Float64Array, from: number, to: number): void {
    for (let n = from; n < to; n++) {
      const word = this.word();
      const zeros = Math.clz32(word);
      let folded: number;
      if (zeros + 1 + k <= SURE_BITS) {
        folded = ((zeros - 1) << k) + (word >>> (31 - zeros - k));
        this.position += zeros + 1 + k;
      } else folded = (this.unary() << k) | this.unsigned(k);
      out[n] = (folded >>> 1) ^ -(folded & 1);
    }
  }

  private word(): number {
    const { bytes, position } = this;
    const at = position >>> 3;
    const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
    return word << (position & 7);
  }
}

export class BitWriter {
  readonly bytes: Uint8Array;
  /** Whole bytes written. */
  length = 0;
  private held = 0;
  private heldCount = 0;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
  }

  /** The lowest `count` bits of a value, up to 32. */
  put(count: number, value: number): void {
    if (count >= SURE_BITS) {
      this.put(count - 16, value >> 16);
      this.put(16, value);
      return;
    }
    this.held = (this.held << count) | (value & ((1 << count) - 1));
    for (this.heldCount += count; this.heldCount >= 8; ) {
      this.heldCount -= 8;
      this.bytes[this.length++] = this.held >>> this.heldCount;
    }
  }

  /** Takes residuals that have been folded. */
  rice(k: number, folded: Int32Array, from: number, to: number): void {
    const one = 1 << k;
    for (let n = from; n < to; n++) {
      let zeros = folded[n] >>> k;
      for (; zeros > 0 && zeros + k >= SURE_BITS - 1; zeros -= Math.min(zeros, 16))
        this.put(Math.min(zeros, 16), 0);
      this.put(zeros + 1 + k, one | (folded[n] & (one - 1)));
    }
  }

  /** Fills the last byte with zeros. */
  align(): void {
    this.put(-this.heldCount & 7, 0);
  }
}
