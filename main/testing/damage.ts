import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { InputError } from '../science/errors.ts';

const anyDamage = fc.record({
  file: fc.noBias(fc.nat()),
  place: fc.noBias(fc.nat()),
  // No bytes means that the file ends here.
  bytes: fc.constantFrom(
    [],
    [0],
    [1],
    [0xff],
    [0x7f, 0xff, 0xff, 0xff],
    [0, 0, 0, 0],
    [0x40],
    [0x80, 0, 0, 0],
    [0x7f, 0xf8],
  ),
});

/** Damages one file at a time, in seeded ways. Reading must then succeed or say what is wrong. */
export function expectOnlyInputErrors(
  files: string[],
  read: () => unknown,
  numRuns = Number(process.env.FRINGEWORKS_DAMAGE_RUNS ?? 120),
) {
  fc.assert(
    fc.property(anyDamage, ({ file, place, bytes }) => {
      const path = files[file % files.length];
      const original = readFileSync(path);
      const at = place % original.length;
      const damaged = Buffer.from(bytes.length > 0 ? original : original.subarray(0, at));
      Buffer.from(bytes).copy(damaged, bytes.length > 1 ? at - (at % 4) : at);
      writeFileSync(path, damaged);
      try {
        read();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      } finally {
        writeFileSync(path, original);
      }
    }),
    { numRuns, endOnFailure: true },
  );
}
