// Reports the files of a run that fail. A cause that is no fault of any one file, such as a bad
// option or a missing carrier, would be the same for all of them, so it is held and given once.
import { SpecenvError } from '../../src/errors.js';
import type { Failure } from '../terminal/failure.js';

export class Failures {
  count = 0;
  /** Whether an option was the cause of any. */
  misused = false;
  private readonly held = new Map<string, { inputs: string[]; exitCode: number }>();

  constructor(private readonly tell: (message: string) => void) {}

  add(input: string, output: string, { message, exitCode }: Failure): void {
    this.count++;
    this.misused ||= exitCode === 2;
    const cause = exitCode === 2 ? message.replace(`${input}: `, '') : message;
    if (cause.includes(input)) this.tell(`specenv: ${cause}`);
    else if (cause.includes(output)) this.tell(`specenv: ${input}: ${cause}`);
    else if (this.held.has(cause)) this.held.get(cause)?.inputs.push(input);
    else this.held.set(cause, { inputs: [input], exitCode });
  }

  /** Gives what has been held, and throws it if it is why all `total` files failed. */
  finish(total: number): void {
    for (const [cause, { inputs, exitCode }] of this.held) {
      if (inputs.length === total && (total > 1 || exitCode === 2))
        throw new SpecenvError(exitCode === 2 ? 'bad-option' : 'bad-file', cause);
      this.tell(`specenv: ${inputs.sort().join(', ')}: ${cause}`);
    }
  }
}
