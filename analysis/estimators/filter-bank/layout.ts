// The bands and frames of the filter bank, which its estimator and cross-synthesis share.

/** Narrower bands add about 0.01 of clarity, but blur the pitch of some carriers under a low voice. */
export const NARROWEST_HZ = 70;
/** Higher up, formants are wider, and bands grow to this share of their frequency. */
const RELATIVE_WIDTH = 0.03;
/** Longer frames let the speaker's pitch through, and shorter ones blur the formants. */
export const FRAME_SECONDS = 0.021;
/** The fewest at which a Hann window's square adds up to a constant. */
export const HOPS_IN_FRAME = 3;

export function bankCentres(sampleRate: number): number[] {
  const centres = [];
  for (let hz = 0; hz < sampleRate / 2; hz += Math.hypot(NARROWEST_HZ, RELATIVE_WIDTH * hz)) {
    centres.push(hz);
  }
  return centres;
}

export function bankFrameSize(sampleRate: number, seconds = FRAME_SECONDS): number {
  return HOPS_IN_FRAME * Math.floor((seconds * sampleRate) / HOPS_IN_FRAME);
}
