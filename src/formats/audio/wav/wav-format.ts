// A WAV file's "fmt " chunk: the coding, channel count, sample rate, bytes a second, bytes in a
// packet and bits in a sample. The extensible form adds the bits in use, a mask of loudspeakers,
// and an identifier that opens with the true coding.
import { checkSignalFormat, type SignalFormat } from '../../../audio.js';
import type { Warn } from '../../../errors.js';
import { viewOf } from '../bytes.js';
import { type Codec, floatCodec, integerCodec } from '../codec.js';
import { damaged, unsupported } from '../refusal.js';
import { EXTENSIBLE } from './wav-header.js';

const PCM = 1;
const MS_ADPCM = 2;
const FLOAT = 3;
const A_LAW = 6;
const MU_LAW = 7;
const IMA_ADPCM = 0x11;
const OTHER_CODINGS: Record<number, string> = {
  49: 'GSM 6.10',
  64: 'G.721 ADPCM',
  80: 'MP2',
  85: 'MP3',
  255: 'AAC',
  353: 'WMA',
  8192: 'AC-3',
};

export interface WavFormat extends SignalFormat {
  codec: Codec;
  channelMask: number;
}

export async function readWavFormat(
  bytes: Uint8Array,
  littleEndian: boolean,
  name: string,
  warn: Warn,
): Promise<WavFormat> {
  const view = viewOf(bytes);
  const short = (at: number): number => view.getUint16(at, littleEndian);
  const long = (at: number): number => view.getUint32(at, littleEndian);
  const extensible = bytes.length >= 2 && short(0) === EXTENSIBLE;
  if (bytes.length < (extensible ? 40 : 16)) throw damaged(name, 'its fmt chunk is too short');
  const signal = { sampleRate: long(4), channelCount: short(2) };
  checkSignalFormat(signal);
  const { channelCount, sampleRate } = signal;
  // Big-endian writers disagree on whether the identifier's first field has two bytes or four.
  const coding = extensible ? short(24) || short(26) : short(0);
  const packetBytes = short(12);
  const bits = short(14);

  function linearCodec(): Codec {
    const least = Math.ceil(bits / 8);
    const slot = packetBytes / channelCount;
    // A wrong packet size is common, so it is believed only if the byte rate agrees.
    const padded = slot > least && Number.isInteger(slot) && long(8) === sampleRate * packetBytes;
    const width = padded ? slot : least;
    if (padded && !extensible) {
      const message = `${name} has ${bits}-bit samples in ${slot} bytes each; they are taken to fill the top bits`;
      warn({ code: 'assumed', message });
    }
    return (coding === FLOAT ? floatCodec : integerCodec)({
      channelCount,
      width,
      bits: Math.min((extensible && short(18)) || bits, bits),
      bigEndian: !littleEndian,
      unsigned: width === 1,
    });
  }

  async function pickCodec(): Promise<Codec> {
    if (coding === PCM || coding === FLOAT) return linearCodec();
    if (coding === A_LAW || coding === MU_LAW) {
      const { lawCodec } = await import('./wavefile-adapter.js');
      return lawCodec(coding === A_LAW ? 'A-law' : 'µ-law', channelCount);
    }
    if (coding !== IMA_ADPCM && coding !== MS_ADPCM) {
      const what = OTHER_CODINGS[coding] ?? `coding 0x${coding.toString(16)}`;
      throw unsupported(name, `a WAV file that holds ${what}`);
    }
    if (bits !== 4 && !extensible)
      throw unsupported(name, `a WAV file that holds ${bits}-bit ADPCM`);
    if (!littleEndian) throw unsupported(name, 'a big-endian WAV file that holds ADPCM');
    const { imaCodec, microsoftCodec } = await import('./adpcm.js');
    if (coding === IMA_ADPCM) return imaCodec(channelCount, packetBytes);
    const predictors: number[] = [];
    for (let at = 22; !extensible && at + 2 <= Math.min(bytes.length, 22 + 1024); at += 2) {
      predictors.push(view.getInt16(at, true));
    }
    return microsoftCodec(channelCount, packetBytes, predictors);
  }

  return { ...signal, codec: await pickCodec(), channelMask: extensible ? long(20) : 0 };
}
