// What a table of times may leave unsaid.
import { choice, type Given, warningOptions } from '../../options.js';

export const melodyInputOptions = {
  decimalMark: choice(['point', 'comma'], {
    about: 'the decimal mark of a table',
    otherwise: 'as its numbers show',
  }),
  ...warningOptions,
};

/** What settles the things that a melody's file leaves unsaid. */
export type MelodyInputOptions = Given<typeof melodyInputOptions>;
