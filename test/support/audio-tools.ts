// Other programs that read audio, to hold ours against.
import { execSync } from 'node:child_process';
import { noise, sine } from './signals.js';

export const FFMPEG = 'ffmpeg -v error -y';
const SOUNDFILE =
  'import soundfile, sys; sys.stdout.buffer.write(soundfile.SoundFile(sys.argv[1]).buffer_read(dtype="float64"))';

/** A shell in a folder, and each program's reading of a file there, interleaved. */
export function toolsIn(folder) {
  const shell = (line) => execSync(line, { cwd: folder, stdio: 'pipe', maxBuffer: 2 ** 28 });
  const floats = (bytes) => new Float64Array(new Uint8Array(bytes).buffer);
  const READERS = {
    ffmpeg: (file) => floats(shell(`${FFMPEG} -i '${file}' -f f64le -`)),
    libopus: (file) =>
      floats(shell(`${FFMPEG} -c:a libopus -request_sample_fmt flt -i '${file}' -f f64le -`)),
    sox: (file) => floats(shell(`sox -D '${file}' -t f64 -`)),
    libsndfile: (file) => floats(shell(`/usr/bin/python3 -c '${SOUNDFILE}' '${file}'`)),
  };

  return { shell, READERS };
}

export const interleave = ({ channels }) =>
  Float64Array.from(
    { length: channels.length * channels[0].length },
    (_, i) => channels[i % channels.length][Math.floor(i / channels.length)],
  );

export function sound(channelCount, length = 30_001) {
  const channel = (_, c) => {
    const hiss = noise(length, c + 1, 0.01);
    return sine(length, 100 + 170 * c, 44_100, 0.4).map((x, n) => x + hiss[n]);
  };
  return { sampleRate: 44_100, channels: Array.from({ length: channelCount }, channel) };
}
