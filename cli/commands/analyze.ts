import { openInput } from '../../node/read/input.js';
import { trackFormatFor, voiceFormatFor } from '../../node/write/track-names.js';
import { measureFormatFor } from '../../node/write/write-measures.js';
import { defineCommand } from '../command.js';
import { analysisFlags, FINDERS } from '../parts/analyses.js';

const FORMAT_FOR = {
  envelope: trackFormatFor,
  pitch: measureFormatFor,
  formants: measureFormatFor,
  voice: voiceFormatFor,
};

export const command = defineCommand({
  description:
    "Estimates a sound's spectral envelope, frame by frame or on average, or its pitch or formants, or a whole voice.",
  inputs: {
    '<sound>': 'the audio file to analyse; or SDIF partials; or, for formants, a track',
  },
  output: {
    about:
      'the track to write: .json, .sdif, .csv, .npz or .sptk; for pitch or formants, .csv or .json; for a voice, .json, .sdif or .npz',
  },
  options: analysisFlags,
  examples: [
    'specenv analyze voice.wav -o voice.json --method auto',
    'specenv analyze voice.wav -o voice.sdif --method lpc --order 32 --lambda bark',
    'specenv analyze strings.wav -o tone.csv --method curve --average',
    'specenv analyze voice.wav -o pitch.csv --find pitch',
    'specenv analyze voice.wav -o formants.csv --find formants --count 3',
    'specenv analyze voice.wav -o singer.npz --find voice',
    'specenv analyze takes --out-dir pitch --find pitch --track-format csv',
  ],
  notes:
    'Formants are tracked from the sound itself, by robust prediction. With any other method or flag of an estimator they are those of its track, by auto unless another is named; an all-pole track gives its raw poles, whose columns may shift. The default method for partials is discrete-cepstrum. The default hop for pitch and formants is 5 ms.',
  batchExtension: (_input, { trackFormat = 'json' }) => `.${trackFormat}`,
  async run(job) {
    const { find = 'envelope', trackFormat } = job.options;
    FORMAT_FOR[find](job.output, trackFormat);
    const input = await openInput(job.inputs[0]);
    try {
      await FINDERS[find](input, job);
    } finally {
      input.close();
    }
  },
});
