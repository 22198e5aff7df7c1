// The page's end of the line to one processor. Every request settles, whatever becomes of the context.
import { SpecenvError, shown, type Warn } from '../../src/errors.js';
import type { Answer, Report, Request } from '../worklet/protocol.js';
import { checkOpen, holdRendering } from './context.js';

export class Line {
  private readonly waiting: ((answer: Answer | undefined) => void)[] = [];
  private ended = false;
  private readonly onStateChange = (): void => {
    if (this.context.state === 'closed') this.hangUp();
  };

  constructor(
    private readonly context: BaseAudioContext,
    private readonly port: MessagePort,
    onWarning: Warn,
  ) {
    // A listener leaves `onmessage` to the page.
    port.addEventListener('message', ({ data }: MessageEvent<Report | null>) => {
      if (data && 'warning' in data) onWarning(data.warning);
      else this.waiting.shift()?.(data ?? undefined);
    });
    port.start();
    context.addEventListener('statechange', this.onStateChange);
  }

  /** Resolves once the audio thread has obeyed: to its latency, or to nothing if it has gone. */
  async send(request: Request): Promise<number | undefined> {
    const { when = 0 } = request;
    if (!Number.isFinite(when)) {
      throw new SpecenvError(
        'bad-option',
        `\`when\` must be a number of seconds, not ${shown(when)}`,
      );
    }
    if (this.ended) return undefined;
    checkOpen(this.context);
    if (request.type === 'set') checkSendable(request.controls);
    this.port.postMessage(request);
    const answered = new Promise<Answer | undefined>((resolve) => this.waiting.push(resolve));
    holdRendering(this.context, answered);
    const answer = await answered;
    if (!answer || 'latency' in answer) return answer?.latency;
    throw new SpecenvError(answer.refusal.code, answer.refusal.message);
  }

  /** Stops the processor. Later requests do nothing. */
  end(): void {
    const close = (): void => {
      this.hangUp();
      this.port.close();
    };
    if (!this.ended) this.send({ type: 'dispose' }).then(close, close);
    this.ended = true;
  }

  private hangUp(): void {
    this.context.removeEventListener('statechange', this.onStateChange);
    for (const settle of this.waiting.splice(0)) settle(undefined);
  }
}

/** Refuses what holds code, which cannot be copied to another thread. */
export function checkSendable(values: object): void {
  for (const [name, value] of Object.entries(values)) {
    try {
      structuredClone(value);
    } catch (cause) {
      const rule = name === 'method' || name === 'engine' ? 'a name' : 'plain data';
      throw new SpecenvError(
        'bad-option',
        `a node's \`${name}\` must be ${rule}, because code cannot be sent to the audio thread`,
        { cause },
      );
    }
  }
}
