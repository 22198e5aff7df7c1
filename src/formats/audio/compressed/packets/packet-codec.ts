// A coding whose packets a container, Ogg or WebM, hands over one by one.
import type { SignalFormat } from '../../../../audio.js';

export interface PacketDecoder {
  /** The channels, in WAV's order. It throws on a packet that it cannot decode. */
  decode(packets: Uint8Array[]): readonly Float32Array[];
  free(): void;
}

export interface PacketCodec extends SignalFormat {
  name: string;
  /** How many packets of an Ogg stream come before the sound. The second holds the comments. */
  headerCount: number;
  /** Where the comments begin in that packet. */
  commentsAt: number;
  /** How many samples at the start are the encoder's warming up. */
  preSkip: number;
  /** Whether the channels are for the usual loudspeakers. */
  surround: boolean;
  start(headers: Uint8Array[]): Promise<PacketDecoder>;
}
