// The `specenv/node` entry: files.

export { type AudioFileStream, openAudio, type ReadAudioOptions, readAudio } from './read-audio.js';
export { openTrack, readFilter, readPartials, readTrack } from './read-track.js';
export { writeAudio } from './write-audio.js';
export { writeFilter, writeTrack } from './write-track.js';
