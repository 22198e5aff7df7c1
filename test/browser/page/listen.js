// Runs in the page: asks the test for work, and sends each answer with the next request.
import * as tools from './tools.js';
import { pack, unpack } from './wire.js';

for (let answer = {}; ; ) {
  const response = await fetch('/next', { method: 'POST', body: pack(answer) });
  const { go, script, data } = unpack(await response.text());
  if (go) {
    location.replace(go);
    break;
  }
  try {
    answer = { value: await (await import(script)).default(tools, data) };
  } catch (error) {
    answer = { error: `${error.name} ${error.code}: ${error.message}` };
  }
}
