// The parts of meyda that descriptors.ts uses. The package has no types at these paths.
declare module 'meyda/dist/node/featureExtractors.js' {
  interface Spectrum {
    ampSpectrum: Float64Array;
    bufferSize: number;
    barkScale: Float32Array;
    melFilterBank: number[][];
  }
  const extractors: {
    mfcc(spectrum: Spectrum): number[];
    spectralCentroid(spectrum: Spectrum): number;
    spectralFlatness(spectrum: Spectrum): number;
    loudness(spectrum: Spectrum): { total: number };
  };
  export default extractors;
}

declare module 'meyda/dist/node/utilities.js' {
  const utilities: {
    createBarkScale(length: number, sampleRate: number, bufferSize: number): Float32Array;
    createMelFilterBank(bands: number, sampleRate: number, bufferSize: number): number[][];
  };
  export default utilities;
}
