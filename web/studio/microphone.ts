// The microphone, which is recorded while it is open so that the take can become the modulator.
import { SpecenvError } from '../../src/errors.js';

export interface Microphone {
  stream: MediaStream;
  /** Gives the take, which is empty if there was no time for any. */
  close(): Promise<Blob>;
}

export async function openMicrophone(): Promise<Microphone> {
  const audio = { noiseSuppression: false, autoGainControl: false };
  const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((cause: Error) => {
    throw new SpecenvError('io', `the microphone could not be opened: ${cause.message}`, { cause });
  });
  const recorder = new MediaRecorder(stream, { audioBitsPerSecond: 256_000 });
  const take = new Promise<Blob>((resolve) => {
    recorder.ondataavailable = ({ data }) => resolve(data);
  });
  recorder.start();
  return {
    stream,
    close() {
      if (recorder.state !== 'inactive') recorder.stop();
      for (const track of stream.getTracks()) track.stop();
      return take;
    },
  };
}
