import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onFile } from '../../formats/files/access.ts';
import type { Marker } from '../../science/flagging/rules.ts';
import { shapeOf } from '../../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';

/** Each baseline's own flags, kept on disk at a bit a sample until they are written out. */
export interface CandidateStore {
  /** @param flags [channel][polarization] */
  put(row: number, flags: Uint8Array): void;
  mark: Marker;
  close(): void;
}

export function candidateStore(metadata: VisibilityMetadata): CandidateStore {
  const { rowCount, channelCount, polarizationCount: depth } = shapeOf(metadata);
  const folder = onFile(tmpdir(), () => mkdtempSync(join(tmpdir(), 'fringeworks-flags-')));
  const descriptor = openSync(join(folder, 'candidates'), 'w+');
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  // Where an open file can lose its name, not even a killed process leaves it behind.
  if (process.platform !== 'win32') remove();
  const bits = new Uint8Array(Math.ceil((channelCount * depth) / 8));
  const isStored = new Uint8Array(rowCount);
  return {
    put(row, flags) {
      bits.fill(0);
      for (let at = flags.indexOf(1); at >= 0; at = flags.indexOf(1, at + 1)) {
        bits[at >> 3] |= 1 << (at & 7);
        isStored[row] = 1;
      }
      if (isStored[row])
        onFile(folder, () => writeSync(descriptor, bits, 0, bits.length, row * bits.length));
    },
    mark({ rows, channels, polarizations }, flags) {
      rows.forEach((row, place) => {
        if (!isStored[row]) return;
        readSync(descriptor, bits, 0, bits.length, row * bits.length);
        let to = place * channels.length * polarizations.length;
        for (const channel of channels) {
          for (let offset = 0; offset < polarizations.length; offset++, to++) {
            const at = channel * depth + polarizations[offset];
            flags[to] |= (bits[at >> 3] >> (at & 7)) & 1;
          }
        }
      });
    },
    close() {
      closeSync(descriptor);
      remove();
    },
  };
}
