import { closeSync, openSync, writeFileSync } from 'node:fs';
import { onFile } from '../files/access.ts';

const CHARACTERS_PER_WRITE = 2 ** 16;

export function writePieces(path: string, pieces: Iterable<string>): void {
  const descriptor = onFile(path, () => openSync(path, 'w'));
  try {
    let pending = '';
    for (const piece of pieces) {
      pending += piece;
      if (pending.length < CHARACTERS_PER_WRITE) continue;
      writeFileSync(descriptor, pending);
      pending = '';
    }
    writeFileSync(descriptor, pending);
  } finally {
    closeSync(descriptor);
  }
}

/** An angle in some unit, without the last digits that radians add to a round number. */
export const inUnits = (radians: number, unit: number): number =>
  Math.round((radians / unit) * 1e12) / 1e12;

/** With a point, since NumPy takes 0 for an integer and YAML 1.1 takes 1e-7 for text. */
export function float(value: number): string {
  const text = String(value);
  return text.includes('.') ? text : text.replace(/e|$/, '.0$&');
}
