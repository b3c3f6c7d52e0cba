import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '../../../science/errors.ts';
import { scratchFolder } from '../../../testing/folders.ts';

function cardOffsets(bytes: Buffer) {
  const starts = Array.from({ length: bytes.length / 80 }, (_, card) => 80 * card);
  return starts.filter((at) => /^[A-Z][\w -]{7}= /.test(bytes.toString('latin1', at, at + 10)));
}

function setValue(bytes: Buffer, card: number, value: string) {
  bytes.write(value.padEnd(70), card + 10, 'latin1');
}

/** A copy of a file in which the first card of each name has another value. */
export function withCards(path: string, values: Record<string, string>) {
  const bytes = readFileSync(path);
  for (const [name, value] of Object.entries(values)) {
    const card = cardOffsets(bytes).find(
      (at) => bytes.toString('latin1', at, at + 8) === name.padEnd(8),
    );
    setValue(bytes, card!, value);
  }
  const copy = join(scratchFolder(), 'changed.fits');
  writeFileSync(copy, bytes);
  return copy;
}

const WRONG_VALUES = [
  '0',
  '-1',
  '1',
  '7',
  '1.5',
  '2000000000',
  '1E300',
  "'x'",
  "''",
  'T',
  '',
  'NaN',
  '(1, 2)',
];

/** Cuts a file, overwrites bytes and changes keywords: it must be read, or refused by name. */
export function expectExplainedDamage(
  path: string,
  open: (path: string) => { read(): unknown; close(): void },
) {
  const whole = readFileSync(path);
  const copy = join(scratchFolder(), 'damaged');
  const place = fc.nat(whole.length - 1);
  const cards = cardOffsets(whole.subarray(0, whole.length - (whole.length % 80)));
  const changes = [
    place.map((length) => whole.subarray(0, length)),
    fc.array(fc.tuple(place, fc.nat(255)), { minLength: 1, maxLength: 20 }).map((changed) => {
      const bytes = Buffer.from(whole);
      for (const [at, value] of changed) bytes[at] = value;
      return bytes;
    }),
    fc.tuple(fc.constantFrom(...cards), fc.constantFrom(...WRONG_VALUES)).map(([card, value]) => {
      const bytes = Buffer.from(whole);
      setValue(bytes, card, value);
      return bytes;
    }),
  ];
  let refusals = 0;
  const property = fc.property(fc.oneof(...changes), (bytes) => {
    writeFileSync(copy, bytes);
    let dataset;
    try {
      (dataset = open(copy)).read();
    } catch (error) {
      if (!(error instanceof InputError && error.message.startsWith(copy))) throw error;
      refusals++;
    } finally {
      dataset?.close();
    }
  });
  fc.assert(property, {
    numRuns: Number(process.env.FRINGEWORKS_DAMAGE_RUNS ?? 200),
    endOnFailure: true,
  });
  expect(refusals).toBeGreaterThan(20);
}

export const hasFitsverify = spawnSync('fitsverify').error === undefined;

/** What NASA's checker finds wrong with a file: errors, and warnings. */
export function fitsverify(path: string) {
  const { stdout, stderr } = spawnSync('fitsverify', [path], { encoding: 'latin1' });
  return (stdout + stderr).match(/\*\*\* (Error|Warning):.*/g) ?? [];
}
