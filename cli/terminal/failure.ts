// How an error reaches the user: one or two plain lines and an exit code, never a stack trace.
import { withFlagNames } from './flags.js';

export interface Failure {
  message: string;
  exitCode: number;
}

export function describeFailure(error: unknown): Failure {
  const { code, message = String(error), stack } = Object(error) as NodeJS.ErrnoException;
  // Whoever was reading has all that they wanted.
  if (code === 'EPIPE') return { message: '', exitCode: 0 };
  const text = process.env.SPECENV_DEBUG ? `${stack}` : withFlagNames(message);
  return { message: text, exitCode: code === 'bad-option' ? 2 : 1 };
}
