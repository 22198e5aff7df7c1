import { openAny } from '../../node/read/open-any.js';
import { meansSptk, trackInputOptions } from '../../src/formats/tracks/track-options.js';
import { pickOptions } from '../../src/options.js';
import { defineCommand } from '../command.js';
import { conversionOptions, refuseFlags } from '../parts/convert/options.js';
import { convertSound } from '../parts/convert/sound.js';

export const command = defineCommand({
  description:
    "Converts a sound to another format or rate, and a track, a voice or a filter to another kind, layout or file format. The input is recognised by its content, and the output's extension picks its format.",
  inputs: {
    '<input>':
      "a sound, a track, a voice, a filter or an equaliser's file, or - for standard input",
  },
  output: { about: 'the file to write, or - for standard output' },
  options: conversionOptions,
  batchExtension: (_input, { to, trackFormat }) => {
    if (trackFormat) return `.${trackFormat}`;
    return /^(?:wavewarp|graphic)/.test(String(to)) ? '.txt' : '.wav';
  },
  notes: `Outputs:
  .wav .flac .aiff .ogg         a sound, or the impulse response of an envelope or a filter
  .mp3 .m4a and other sounds    the same, through ffmpeg
  .json .csv .sdif .npz .sptk   a track; .json, .sdif and .npz also hold a voice
  any other name                a WaveWarp filter or a GraphicEQ line, as \`to\` says

With \`outDir\` each result is a .wav, or a track if \`trackFormat\` is given.
A folder stands for the sounds in it.`,
  examples: [
    'specenv convert take.flac -o take.wav --rate 48000 --format pcm24',
    'specenv convert takes --out-dir resampled --rate 16000',
    'specenv convert voice.json -o voice.sdif',
    'specenv convert voice.json -o mel.csv --to cepstrum --order 24 --lambda mel',
    'specenv convert voice.json -o filter.txt --to wavewarp-sos --at 0.5',
    'specenv convert voice.json -o eq.txt --to graphic-eq --at 0.5',
    'specenv convert filter.txt -o envelope.json --track-rate 44100',
  ],
  async run(job) {
    const { inputs, options, warn: onWarning } = job;
    // A typed curve is in Hz, so it can be read at the rate that is wanted. SPTK's frames cannot.
    const trackRate = options.trackRate ?? (meansSptk(options) ? undefined : options.rate);
    const reading = { ...pickOptions(trackInputOptions, options), trackRate, onWarning };
    const opened = await openAny(inputs[0], reading);
    if (opened.format === 'audio')
      return convertSound(opened.value, job).finally(opened.value.close);
    if (opened.voice) {
      const { convertVoice } = await import('../parts/convert/voice.js');
      return convertVoice(opened.voice, job);
    }
    refuseFlags(options, ['part'], 'anything but a voice');
    const { convertEnvelopes } = await import('../parts/convert/envelopes.js');
    return convertEnvelopes(opened.value, job, opened.filter);
  },
});
