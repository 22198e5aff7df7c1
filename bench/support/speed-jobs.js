// Each job: our call, its peers, and how the first peer's result compares with ours.
import FFT from 'fft.js';
import { analyze, createFilter, evaluate, filter } from '../../dist/index.js';
import { createSpectrum, forwardFft } from '../../dist/src/kernels/spectra/fft.js';
import { median, millisecondsOf } from './timing.js';
import { FRAMING, RATE } from './workload.js';

const TRANSFORMS = 20_000;
const BLOCK = 8192;
const MEL = { method: 'mel-cepstrum', lambda: 0.554 };

function agreement(ours, theirs) {
  let [signal, error] = [0, 0];
  for (let n = 0; n < Math.min(ours.length, theirs.length); n++) {
    signal += ours[n] ** 2;
    error += (ours[n] - theirs[n]) ** 2;
  }
  return `agrees to ${Math.min(320, 10 * Math.log10(signal / error)).toFixed(0)} dB`;
}

function peakDb(samples) {
  return 20 * Math.log10(samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0));
}

/** The median over frames of the rms difference in shape, from SPTK's frames of 33 numbers. */
function shapeGap(track, theirs, toCoefficients) {
  const hertz = Array.from({ length: 200 }, (_, i) => (i * RATE) / 400);
  const gaps = track.frames.slice(0, 500).map((frame, m) => {
    const other = {
      ...frame,
      coefficients: toCoefficients(Array.from(theirs.subarray(33 * m, 33 * m + 33))),
    };
    const [a, b] = [frame, other].map((one) => evaluate({ ...track, frames: [one] }, hertz));
    const gap = a.map((level, i) => level - b[i]);
    const mean = gap.reduce((x, y) => x + y) / gap.length;
    return Math.hypot(...gap.map((x) => x - mean)) / Math.sqrt(gap.length);
  });
  return `shapes agree to ${median(gaps).toFixed(2)} dB`;
}

/** Both MLSA filters against the exact response, by FFT, with the steepest frame held for a second. */
function mlsaAccuracy(noise, track, peers) {
  const steepness = ({ coefficients }) => Math.hypot(...coefficients.slice(1));
  const held = track.frames.reduce((a, b) => (steepness(b) > steepness(a) ? b : a));
  const second = { ...noise, channels: [noise.channels[0].subarray(0, RATE)] };
  const [exact, ours] = ['fft', 'mlsa'].map(
    (engine) => filter(second, { ...track, frames: [held] }, { engine }).channels[0],
  );
  peers.save('held.mc', Float32Array.from(new Array(200).fill(held.coefficients).flat()));
  peers.sptkFilter(`mlsadf -a ${track.lambda}`, 'held.mc').run();
  return `with the steepest frame held, it ${agreement(exact, peers.load('out.f32'))} with the exact filter, and ours ${agreement(exact, ours)}`;
}

export function libraryJobs(work, peers) {
  const analysis = (method) => () => analyze(work.voice, { ...FRAMING, method });
  const [samples] = work.noise.channels;
  const kept = [new Float64Array(BLOCK)];
  const filtering = (shape, options) => ({
    ours: () => filter(work.noise, shape, options).channels[0],
    streamed() {
      const processor = createFilter(shape, { sampleRate: RATE, channelCount: 1 }, options);
      for (let at = 0; at < samples.length; at += BLOCK)
        processor.process([samples.subarray(at, at + BLOCK)], kept);
    },
  });
  const againstSptk = (ours) => agreement(ours, peers.load('out.f32'));
  const againstScipy = (ours) => agreement(ours, peers.load('out.f64', Float64Array));
  let melTrack;
  const melCepstra = () => {
    if (melTrack) return melTrack;
    melTrack = analyze(work.voice, { ...FRAMING, ...MEL });
    peers.save(
      'track.mc',
      Float32Array.from(melTrack.frames.flatMap((frame) => frame.coefficients)),
    );
    return melTrack;
  };
  const block = samples.slice(0, 1024);
  const spectrum = createSpectrum(1024);
  const [peerFft, bins] = [new FFT(1024), new Float64Array(2048)];
  const transforms = (transform) => () => {
    for (let i = 0; i < TRANSFORMS; i++) transform();
  };
  return {
    'LPC analysis': {
      ours: analysis('lpc'),
      peers: [peers.sptkLpc, peers.praatLpc('autocorrelation')],
      compare: (track) => shapeGap(track, peers.load('out.f32'), (a) => a.slice(1).map((x) => -x)),
    },
    'Burg analysis': {
      ours: analysis('burg'),
      peers: [peers.praatLpc('burg')],
      compare: () => 'adds a Gaussian window and pre-emphasis',
    },
    'Cepstral analysis': {
      ours: analysis('cepstrum'),
      peers: [peers.sptkCepstrum],
      compare: (track) => shapeGap(track, peers.load('out.f32'), (c) => c),
    },
    'Mel-cepstral analysis': {
      ours: () => analyze(work.voice, { ...FRAMING, ...MEL }),
      rounds: 3,
      peers: [peers.sptkMelCepstrum(MEL.lambda)],
      compare: (track) => shapeGap(track, peers.load('out.f32'), (c) => c),
    },
    'Time-varying MLSA filter': {
      ours: () => filter(work.noise, melCepstra(), { engine: 'mlsa' }).channels[0],
      streamed: () => filtering(melCepstra(), { engine: 'mlsa' }).streamed(),
      rounds: 3,
      peers: [peers.sptkFilter(`mlsadf -a ${MEL.lambda}`, 'track.mc')],
      compare: (ours) => `${againstSptk(ours)}; ${mlsaAccuracy(work.noise, melCepstra(), peers)}`,
    },
    'Time-varying lattice': {
      ...filtering(work.reflections, { engine: 'lattice' }),
      peers: [peers.sptkFilter('ltcdf', 'track.k')],
      compare: againstSptk,
    },
    'Time-varying direct form': {
      ...filtering(work.track, { engine: 'direct' }),
      peers: [peers.sptkFilter('poledf', 'track.a')],
      compare: (ours) =>
        `glides the predictor instead, and peaks ${(peakDb(peers.load('out.f32')) - peakDb(ours)).toFixed(0)} dB higher`,
    },
    'Fixed direct form': {
      ...filtering(work.direct, { engine: 'direct' }),
      peers: [peers.scipy(work.direct, "signal.lfilter(f['b'], f['a'], x)")],
      compare: againstScipy,
    },
    '16 second-order sections': {
      ...filtering(work.sos, { engine: 'sos' }),
      peers: [
        peers.scipy(
          work.sos.sections.map(({ b0, b1, b2, a1, a2 }, i) => [
            ...[b0, b1, b2].map((b) => b * (i ? 1 : work.sos.gain)),
            1,
            a1,
            a2,
          ]),
          'signal.sosfilt(f, x)',
        ),
      ],
      compare: againstScipy,
    },
    '2,048-tap FFT convolution': {
      ...filtering(work.fir, { engine: 'fft' }),
      peers: [peers.scipy(work.fir.b, 'signal.oaconvolve(x, f)')],
      compare: againstScipy,
    },
    [`Real FFT of 1,024 points, ${TRANSFORMS.toLocaleString('en')} times`]: {
      ours: transforms(() => forwardFft(block, spectrum)),
      peers: [
        {
          name: 'fft.js',
          timed: 'the call alone',
          run: () => millisecondsOf(transforms(() => peerFft.realTransform(bins, block))),
        },
      ],
      compare: () =>
        agreement(
          spectrum.re,
          spectrum.re.map((_, k) => bins[2 * k]),
        ),
    },
  };
}
