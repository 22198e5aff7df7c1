// The commands, each with its line in `--help`. Each name is a file in commands/.
export const SUMMARIES: Record<string, string> = {
  demo: 'write a page where each main ability plays before and after',
  cross: "make one sound talk with another's envelope",
  vocode: "change any sound's pitch, formants or length; tune or whisper a voice",
  synth: 'sound a stored voice, or a track with a melody',
  morph: "play one sound under an envelope between its own and another's",
  match: "give a recording another's average spectrum",
  analyze: "estimate a sound's envelopes, pitch, formants or whole voice",
  edit: 'change a track of envelopes',
  filter: 'apply a track or a filter file to a sound',
  effect: 'apply a classic IIR effect, a reverb or an impulse response',
  convert: 'convert audio, tracks and filter files',
  distance: 'measure how far apart the envelopes of two sounds or tracks are',
  compare: 'measure time-domain against FFT filtering',
  plot: 'draw a sound, a track or a filter as SVG',
  info: 'describe a sound, a track or a filter file',
  studio: 'open the live studio in a browser',
};
