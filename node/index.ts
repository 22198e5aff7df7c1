// The `specenv/node` entry: files.

export {
  type AudioFileStream,
  openAudio,
  type ReadAudioOptions,
  readAudio,
} from './read/read-audio.js';
export { readMelody, readMidi } from './read/read-melody.js';
export { openTrack, readFilter, readPartials, readTrack } from './read/read-track.js';
export { openVoice, readVoice } from './read/read-voice.js';
export { writeAudio } from './write/write-audio.js';
export { writeFilter, writeTrack } from './write/write-track.js';
export { writeVoice } from './write/write-voice.js';
