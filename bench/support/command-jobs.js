// Whole commands beside their peers, start-up and files included on both sides.
import { fileURLToPath } from 'node:url';
import { millisecondsOf, shell, works } from './timing.js';

const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
export const PORTABLE = `--import 'data:text/javascript,WebAssembly.Module=undefined'`;
const PLAIN_LPC = '--method lpc --lambda 0 --engine lattice --order 32 --frame-size 1024 --hop 256';

/** The folder holds a minute of voice.wav and strings.wav, the first also at 44.1 kHz, and 3 s of each in short/. */
export function commandJobs(folder, peers) {
  const specenv =
    (line, flags = '') =>
    () =>
      shell(`'${process.execPath}' ${flags} '${COMMAND}' ${line}`, folder);
  const peer = (name, line) => ({
    name,
    timed: 'with start-up and files',
    run: () => millisecondsOf(() => shell(line, folder)),
  });
  let scripts = 0;
  const praat = (text, place = '') => {
    peers.save(`${place}job${++scripts}.praat`, `Read from file: "voice.wav"\n${text}`);
    return peer('Praat', `praat --run ${place}job${scripts}.praat`);
  };
  const job = (line, rivals, difference, rounds) => ({
    ours: specenv(line),
    portable: specenv(line, PORTABLE),
    peers: rivals,
    rounds,
    compare: () => difference,
  });
  const crossPeers = [peers.sptkCross, peers.praatCross, peers.csoundCross];
  const toLpc = `To LPC (autocorrelation): 32, ${512 / 48_000}, ${256 / 48_000}, 50`;
  const shortCross = `voice = ${toLpc}\nstrings = Read from file: "strings.wav"\n${toLpc}
    plusObject: strings\nFilter (inverse)\nplusObject: voice\nFilter: "yes"\nSave as WAV file: "peer.wav"`;
  const batch = (jobs) => specenv(`cross many strings.wav --out-dir jobs${jobs} --jobs ${jobs}`);
  return {
    '`cross`, defaults': job('cross voice.wav strings.wav -o out.wav', crossPeers, 'is plain LPC'),
    '`cross`, plain LPC': job(
      `cross voice.wav strings.wav -o out.wav ${PLAIN_LPC}`,
      crossPeers,
      'does not follow the loudness',
    ),
    '`cross`, 3 s': job(
      'cross short/voice.wav short/strings.wav -o out.wav',
      [praat(shortCross, 'short/')],
      'is plain LPC',
      15,
    ),
    '`vocode --pitch`': job(
      'vocode voice.wav --pitch 4 -o out.wav',
      [praat('Change gender: 75, 600, 1, 220, 1, 1\nSave as WAV file: "peer.wav"')],
      'overlap-adds periods',
    ),
    '`vocode --excitation spectral`': job(
      'vocode strings.wav --pitch 4 --excitation spectral -o out.wav',
      [peer('Rubber Band', 'rubberband -q -3 --formant --pitch 4 strings.wav peer.wav')],
      'runs its R3 engine, with formants kept',
      3,
    ),
    '`analyze --find formants`': job(
      'analyze voice.wav --find formants -o out.json',
      [praat('To Formant (burg): 0.005, 5, 5500, 0.025, 50')],
      'finds no path, and writes no file',
    ),
    '`analyze --find pitch`': job(
      'analyze voice.wav --find pitch -o out.json',
      [praat('To Pitch: 0.005, 50, 1100')],
      'writes no file',
    ),
    '`effect reverb`': job(
      'effect reverb voice.wav -o out.wav',
      [peer('sox', 'sox voice.wav peer.wav reverb')],
      'has no early reflections',
    ),
    '`convert --rate 48000`': job(
      'convert 44k-voice.wav --rate 48000 -o out.wav',
      [peer('sox', 'sox 44k-voice.wav peer.wav rate -v 48000')],
      'has a steeper filter, and dithers',
      15,
    ),
    '`morph`': job('morph voice.wav strings.wav -o out.wav', [], '', 3),
    '40 files with `--jobs 2`': {
      ours: batch(2),
      rounds: 3,
      peers: [{ ...peer('`--jobs 1`'), run: () => millisecondsOf(batch(1)) }],
      compare: () =>
        works(`diff -r '${folder}/jobs1' '${folder}/jobs2'`) ? 'writes the same bytes' : 'differs',
    },
  };
}
