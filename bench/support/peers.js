// The same jobs in SPTK, Praat, SciPy and Csound. Each peer's `run` returns its time in ms.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { millisecondsOf, shell, works } from './timing.js';

const PYTHON = ['python3', '/usr/bin/python3'].find((python) =>
  works(`${python} -c 'import scipy'`),
);

export const INSTALLED = {
  SPTK: works('command -v sptk'),
  Praat: works('command -v praat'),
  SciPy: Boolean(PYTHON),
  Csound: works('command -v csound'),
};

export function peersIn(folder) {
  const save = (name, data) => writeFileSync(join(folder, name), data);
  const load = (name, Type = Float32Array) =>
    new Type(new Uint8Array(readFileSync(join(folder, name))).buffer);
  const whole = (name, line) => ({
    name,
    timed: 'with start-up and files',
    run: () => millisecondsOf(() => shell(line, folder)),
  });
  const inside = (name, line) => ({
    name,
    timed: 'the call alone',
    run: () => Number(shell(line, folder)),
  });
  let scripts = 0;
  const script = (text, extension) => {
    save(`${++scripts}.${extension}`, text);
    return `${scripts}.${extension}`;
  };
  const frames = (file) => `sptk frame -l 1024 -p 256 ${file} | sptk window -l 1024 -w 2`;
  const lpc = (file) => `${frames(file)} | sptk lpc -l 1024 -m 32`;
  // Praat's Gaussian window is twice as long as the length that it is given.
  const toLpc = (method) => `To LPC (${method}): 32, ${512 / 48_000}, ${256 / 48_000}, 50`;
  const praat = (text) => `praat --run ${script(text, 'praat')}`;

  return {
    save,
    load,
    sptkLpc: whole('SPTK', `${lpc('voice.f32')} > out.f32`),
    sptkCepstrum: whole('SPTK', `${frames('voice.f32')} | sptk fftcep -l 1024 -m 32 > out.f32`),
    sptkMelCepstrum: (lambda) =>
      whole('SPTK', `${frames('voice.f32')} | sptk mcep -l 1024 -m 32 -a ${lambda} > out.f32`),
    sptkFilter: (tool, coefficients) =>
      whole('SPTK', `sptk ${tool} -m 32 -p 256 ${coefficients} noise.f32 > out.f32`),
    // The inverse filter's taps come ready made, which favours SPTK.
    sptkCross: whole(
      'SPTK',
      `${lpc('voice.f32')} | sptk lpc2par -m 32 > voice.k & ${lpc('strings.f32')} > strings.a; wait
       sptk zerodf -m 32 -p 256 strings.b strings.f32 | sptk ltcdf -m 32 -p 256 voice.k > out.f32`,
    ),
    praatLpc: (method) =>
      inside(
        'Praat',
        praat(
          `Read from file: "voice.wav"\nstopwatch\n${toLpc(method)}\ntime = stopwatch\nwriteInfo: 1000 * time`,
        ),
      ),
    praatCross: whole(
      'Praat',
      praat(`Read from file: "voice.wav"
        voice = ${toLpc('autocorrelation')}
        strings = Read from file: "strings.wav"
        ${toLpc('autocorrelation')}
        plusObject: strings
        Filter (inverse)
        plusObject: voice
        Filter: "yes"
        Scale peak: 0.9
        Save as WAV file: "peer.wav"`),
    ),
    csoundCross: whole(
      'Csound',
      `csound -d -m0 -W -o peer.wav ${script(
        `sr = 48000\nksmps = 64\n0dbfs = 1\ngiHann ftgen 1, 0, 1024, 20, 2\ninstr 1
         aVoice diskin2 "voice.wav"\naStrings diskin2 "strings.wav"
         aOut lpcfilter aStrings, aVoice, 1, 256, 1024, 32, 1\nout aOut\nendin\n`,
        'orc',
      )} ${script('i1 0 60\n', 'sco')}`,
    ),
    scipy(filter, call) {
      const text = [
        'import time, numpy as np',
        'from scipy import signal',
        `f = ${JSON.stringify(filter)}`,
        "x = np.fromfile('noise.f64')",
        'for warm in (False, True):',
        '    start = time.perf_counter()',
        `    y = ${call}`,
        'print(1000 * (time.perf_counter() - start))',
        "y[:len(x)].tofile('out.f64')",
      ];
      return inside('SciPy', `${PYTHON} ${script(text.join('\n'), 'py')}`);
    },
  };
}
