import { openAny } from '../../node/read/open-any.js';
import { trackInputOptions } from '../../node/read/read-track.js';
import { pickOptions } from '../../src/options.js';
import { defineCommand } from '../command.js';
import { conversionOptions, convertEnvelopes, convertSound } from '../parts/convert/envelopes.js';

export const command = defineCommand({
  description:
    "Converts a sound to WAV or to another rate, and a track or a filter to another kind, layout or file format. The input is recognised by its content, and the output's extension picks its format.",
  inputs: { '<input>': 'a sound, a track or a WaveWarp filter, or - for standard input' },
  output: { about: 'the file to write, or - for standard output' },
  options: conversionOptions,
  batchExtension: '.wav',
  notes: `Outputs:
  .wav                       a sound, or the impulse response of an envelope or a filter
  .json .csv .sdif .sptk     a track
  any other name             a WaveWarp filter, in the layout that \`to\` names

With \`outDir\` each result is a .wav, or a track if \`trackFormat\` is given.
A folder stands for the sounds in it.`,
  examples: [
    'specenv convert take.flac -o take.wav --rate 48000 --format pcm24',
    'specenv convert takes --out-dir resampled --rate 16000',
    'specenv convert voice.json -o voice.sdif',
    'specenv convert voice.json -o mel.csv --to cepstrum --order 24 --lambda mel',
    'specenv convert voice.json -o filter.txt --to wavewarp-sos --at 0.5',
    'specenv convert filter.txt -o envelope.json --track-rate 44100',
  ],
  async run(invocation) {
    const { inputs, options, warn: onWarning } = invocation;
    // A typed curve is in Hz, so it can be read at the rate that is wanted. SPTK's frames cannot.
    const trackRate = options.trackRate ?? (options.sptkKind ? undefined : options.rate);
    const reading = { ...pickOptions(trackInputOptions, options), trackRate, onWarning };
    const { format, value } = await openAny(inputs[0], reading);
    if (format === 'audio') await convertSound(value, invocation).finally(value.close);
    else await convertEnvelopes(value, invocation);
  },
});
