import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openGains } from '../../formats/gain-formats.ts';
import { TURN } from '../../science/constants.ts';
import { scratchFolder } from '../../testing/folders.ts';
import type { Job } from '../framework/task.ts';
import { convertGains, reportGainConversion } from './convert.ts';

const fixture = (name: string) => join(import.meta.dirname, '../../formats/fixtures/gains', name);

const job = { output: (path) => path, addInput() {}, progress() {}, warn() {} } as unknown as Job;

test("delays become gains on another file's channels, are selected, and are inverted", () => {
  const output = join(scratchFolder(), 'gains.calh5');
  const inputs = [fixture('delay.calfits')];
  const parameters = {
    inputs,
    output,
    channelsFrom: fixture('sky.calh5'),
    gainConvention: 'multiply',
  } as const;
  const result = convertGains(parameters, { antennas: [0], channels: [[1, 3]] }, job);
  expect(reportGainConversion(result)).toBe(
    `Wrote ${output}: gains for 1 antenna, 3 times, 2 channels and xx, yy.`,
  );
  const [delays, gains] = [openGains(inputs), openGains(output)];
  const phase = TURN * delays.read().values[0] * 150.1e6;
  expect([...gains.read().values.subarray(0, 2)]).toEqual([
    expect.closeTo(Math.cos(phase), 12),
    expect.closeTo(Math.sin(phase), 12),
  ]);
  expect(gains.metadata.convention).toBe('multiply');
  delays.close();
  gains.close();
});
