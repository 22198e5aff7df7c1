// One long file on two cores. A worker runs the same command as the leader of a relay, and writes nothing.
import { Worker } from 'node:worker_threads';
import { createRelayMemory, SharedRelay } from '../../node/shared-relay.js';
import type { Relay } from '../../src/dsp/streaming/relay.js';
import { SpecenvError, type Warning } from '../../src/errors.js';
import type { OptionSet } from '../../src/options.js';
import type { Command, Invocation } from '../command.js';
import { loadCommand } from '../load-command.js';
import { describeFailure } from '../terminal/failure.js';
import type { Outcome } from './job.js';

export interface Lead extends Pick<Invocation<OptionSet>, 'inputs' | 'output' | 'options'> {
  name: string;
  memory: SharedArrayBuffer;
}

/** On the worker. Some warnings and faults are known only to the earlier stages. */
export async function lead({ name, memory, ...job }: Lead): Promise<Outcome> {
  const warnings: Warning[] = [];
  const relay = new SharedRelay(memory, true);
  const quiet = { warn: (warning: Warning) => warnings.push(warning), tell() {}, progress() {} };
  try {
    await (await loadCommand(name)).run({ ...job, ...quiet, offer: () => relay, leads: true });
    return { warnings };
  } catch (error) {
    return { warnings, failure: describeFailure(error) };
  } finally {
    relay.end();
  }
}

export async function follow(
  name: string,
  command: Command,
  invocation: Invocation<OptionSet>,
): Promise<void> {
  const { inputs, output, options } = invocation;
  const said = new Set<string>();
  let worker: Worker | undefined;
  let outcome: Promise<Outcome | undefined> | undefined;
  let relay: SharedRelay | undefined;
  function offer(): Relay {
    const workerData: Lead = { name, inputs, output, options, memory: createRelayMemory() };
    const started = new Worker(new URL('./worker.js', import.meta.url), { workerData });
    worker = started;
    outcome = new Promise((done) => {
      started.on('message', done).on('error', () => done(undefined));
    });
    relay = new SharedRelay(workerData.memory, false);
    return relay;
  }
  function warn(warning: Warning): void {
    said.add(warning.message);
    invocation.warn(warning);
  }
  try {
    await command.run({ ...invocation, offer, warn });
    for (const warning of (await outcome)?.warnings ?? [])
      if (!said.has(warning.message)) warn(warning);
  } catch (error) {
    const failure = relay?.abandoned && (await outcome)?.failure;
    if (!failure) throw error;
    throw new SpecenvError(failure.exitCode === 2 ? 'bad-option' : 'bad-audio', failure.message);
  } finally {
    worker?.unref();
    void worker?.terminate();
  }
}
