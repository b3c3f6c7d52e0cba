import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { commandLine, shellWord } from './command-line.ts';
import { inputArgument, outputOption, parseParameters } from './parameters.ts';
import { defineTask } from './task.ts';

const task = defineTask({
  name: 'point',
  summary: '',
  example: '',
  parameters: z.object({
    output: outputOption(''),
    input: inputArgument(''),
    decDeg: z.number().min(-90).optional(),
    weight: z.enum(['natural', 'uniform']).default('natural'),
    autos: z.boolean().default(true),
  }),
  run: () => ({}),
  report: () => '',
});

test('a run is written as the shortest command that repeats it', () => {
  const given = {
    input: 'my night.uvh5',
    output: 'a.fits',
    decDeg: -30,
    weight: 'natural',
    autos: false,
  };
  expect(commandLine(task, given)).toBe(
    "fringeworks point 'my night.uvh5' -o a.fits --dec-deg=-30 --no-autos",
  );
});

test.skipIf(process.platform === 'win32')('any text reaches a program as it was', () => {
  const texts = fc.sample(fc.string({ unit: fc.constantFrom(...'a $\'"`\\*;~\né()#') }), 200);
  const printed = execFileSync('sh', ['-c', `printf '%s\\0' ${texts.map(shellWord).join(' ')}`]);
  expect(printed.toString().split('\0').slice(0, -1)).toEqual(texts);
});

test('faults in parameters are named by their flags', () => {
  const given = { input: 'a', output: 'b' };
  expect(() => parseParameters(task, { input: 'a' })).toThrow('--output is required.');
  expect(() => parseParameters(task, { ...given, decDeg: -95 })).toThrow(
    /--dec-deg: .*-90; found -95/,
  );
  expect(() => parseParameters(task, { ...given, wieght: 1 })).toThrow('has no parameter "wieght"');
});
