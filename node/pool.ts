// Tasks shared out among worker threads, each of which takes the next when it is free.
import { parentPort, Worker } from 'node:worker_threads';
import { holdTemporary, observeTemporaries, releaseTemporary } from './write/temporaries.js';

type Message<Result> = { result: Result } | { path: string; held: boolean };

/** In a worker: answers each task that the pool sends. */
export function serveTasks<Task, Result>(run: (task: Task) => Promise<Result>): void {
  const post = (message: Message<Result>): void => parentPort?.postMessage(message);
  observeTemporaries((path, held) => post({ path, held }));
  parentPort?.on('message', async (task: Task) => post({ result: await run(task) }));
}

function ask<Result>(worker: Worker, task: unknown): Promise<Result> {
  return new Promise<Result>((resolve, reject) => {
    worker.removeAllListeners('error').on('error', reject);
    worker.removeAllListeners('message').on('message', (message: Message<Result>) => {
      if ('result' in message) resolve(message.result);
      else (message.held ? holdTemporary : releaseTemporary)(message.path);
    });
    worker.postMessage(task);
  });
}

/** `done` gets each result, or the error that ended a thread, which is then replaced. */
export async function runOnThreads<Task, Result>(
  script: URL,
  threads: number,
  tasks: readonly Task[],
  done: (task: Task, result: Result | Error) => void,
): Promise<void> {
  let next = 0;
  async function work(): Promise<void> {
    let worker: Worker | undefined;
    while (next < tasks.length) {
      const task = tasks[next++];
      worker ??= new Worker(script);
      const result = await ask<Result>(worker, task).catch((error: Error) => error);
      if (result instanceof Error) worker = undefined;
      done(task, result);
    }
    await worker?.terminate();
  }
  await Promise.all(Array.from({ length: threads }, work));
}
