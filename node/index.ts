// The `specenv/node` entry: files.
export { readAudio } from './read-audio.js';
export { writeAudio } from './write-audio.js';
