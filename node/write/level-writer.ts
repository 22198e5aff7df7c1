// Writes a stream's samples to a file at one gain, although that gain depends on a peak which is
// known only at the end. Each block is written at the gain that the peak so far calls for, and what
// rounding took from each sample goes to a scratch file, as one byte. At the end, the blocks from
// before the last change of gain are rebuilt from the two and rounded afresh, in place. So nothing
// is held in memory, no sample is in effect rounded twice, and a file that fits is written once.
import { allocateChannels, type Samples } from '../../src/audio.js';
import { floatCodec, integerCodec } from '../../src/formats/audio/codec.js';
import type { SampleEncoder } from '../../src/formats/audio/sample-encoder.js';
import { addRemainders } from '../../src/kernels/samples/pcm.js';
import type { ScratchFile } from './scratch-file.js';

export class LevelWriter {
  peak = 0;
  private readonly start: number;
  private readonly bytes: Uint8Array;
  private readonly remainders: Int8Array;
  /** Each gain that has been used, and the first block that has it. */
  private readonly gains: { gain: number; from: number }[] = [];
  private blockCount = 0;

  /** The samples follow whatever `file` holds already. */
  constructor(
    private readonly encoder: SampleEncoder,
    private readonly channelCount: number,
    private readonly file: ScratchFile,
    private readonly remainderFile: ScratchFile,
  ) {
    this.start = file.size;
    this.bytes = new Uint8Array(encoder.blockLength * encoder.stride);
    this.remainders = new Int8Array(encoder.blockLength * channelCount);
  }

  /** Every block but the last must have the encoder's block length. */
  async write(block: Samples[], peak: number): Promise<void> {
    const { encoder, remainders } = this;
    this.peak = Math.max(this.peak, peak);
    const gain = encoder.gainFor(this.peak);
    if (gain !== this.gains.at(-1)?.gain) this.gains.push({ gain, from: this.blockCount });
    this.blockCount++;
    await this.file.write(encoder.encode(block, gain, this.bytes, remainders));
    if (!encoder.isFloat) await this.remainderFile.write(new Uint8Array(remainders.buffer));
  }

  /** Brings every block to the last gain. */
  async finish(): Promise<void> {
    const { encoder, channelCount, gains, bytes, remainders } = this;
    if (gains.length < 2) return;
    const width = encoder.stride / channelCount;
    const codec = (encoder.isFloat ? floatCodec : integerCodec)({ channelCount, width });
    const block = allocateChannels(channelCount, encoder.blockLength);
    const last = gains[gains.length - 1].gain;
    for (let run = 0; run < gains.length - 1; run++) {
      for (let index = gains[run].from; index < gains[run + 1].from; index++) {
        const position = this.start + index * bytes.length;
        codec.decode(this.file.read(bytes, position), block);
        if (!encoder.isFloat) {
          this.remainderFile.read(new Uint8Array(remainders.buffer), index * remainders.length);
          addRemainders(remainders, width, block);
        }
        await this.file.write(encoder.encode(block, last / gains[run].gain, bytes), position);
      }
    }
  }
}
