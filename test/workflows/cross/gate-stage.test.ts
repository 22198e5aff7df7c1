import { expect, it, vi } from 'vitest';
import { GateStage } from '../../../workflows/cross/stages/gate-stage.js';

it('aims each step once, in a stream that has run for weeks', () => {
  const parts = { source: {}, controls: { gate: 0 } };
  const stage = new GateStage({ sampleRate: 48000, channelCount: 1 }, parts, 960);
  const step = 24;
  const first = 2 ** 31 + 5;
  let expected = first;
  stage.position = first * step;
  const aim = vi.spyOn(stage, 'aim').mockImplementation((index) => {
    expect(index).toBe(expected++);
    stage.gain.aim(1);
  });
  stage.run(new Float64Array(5 * step), [new Float64Array(5 * step)], 5 * step);
  expect(aim).toHaveBeenCalledTimes(5);
});
