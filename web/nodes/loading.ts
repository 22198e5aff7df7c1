// Constructs a worklet node, after loading its script if the context does not have it yet.
import { SpecenvError, shown } from '../../src/errors.js';
import { checkOpen, type Home } from './context.js';

/** Gives the text of a worklet's script. */
export type Script = () => string | Promise<string>;

export interface Wanted {
  name: string;
  script: Script;
  url: string | URL | undefined;
  options: AudioWorkletNodeOptions;
}

/** Nodes take turns, so that one that is given `workletUrl` loads it for those that follow. */
const turns = new WeakMap<AudioWorklet, Promise<unknown>>();

export function wrongScript(url: Wanted['url'], cause?: unknown): SpecenvError {
  const advice = url
    ? `\`workletUrl\` ${shown(String(url))} must serve this version's specenv/worklet.js`
    : "if the page's security policy forbids blob: scripts, give `workletUrl`";
  return new SpecenvError('io', `the worklet could not be loaded: ${advice}`, { cause });
}

async function addModule(worklet: AudioWorklet, { url, script }: Wanted): Promise<void> {
  if (url) return worklet.addModule(String(url));
  const blob = URL.createObjectURL(new Blob([await script()], { type: 'text/javascript' }));
  await worklet.addModule(blob).finally(() => URL.revokeObjectURL(blob));
}

async function loadAndConstruct(home: Home, wanted: Wanted): Promise<AudioWorkletNode> {
  const { name, options, url } = wanted;
  checkOpen(home.context);
  try {
    return home.construct(name, options);
  } catch {
    // Failing is the only way in which a context says that it does not know a name.
  }
  try {
    await addModule(home.context.audioWorklet, wanted);
    return home.construct(name, options);
  } catch (cause) {
    checkOpen(home.context);
    throw wrongScript(url, cause);
  }
}

export function constructNode(home: Home, wanted: Wanted): Promise<AudioWorkletNode> {
  const { audioWorklet } = home.context;
  if (!audioWorklet) {
    throw new SpecenvError(
      'io',
      'there is no AudioWorklet here: the page must come from https or from localhost',
    );
  }
  const attempt = (): Promise<AudioWorkletNode> => loadAndConstruct(home, wanted);
  const node = (turns.get(audioWorklet) ?? Promise.resolve()).then(attempt, attempt);
  turns.set(audioWorklet, node);
  return node;
}
