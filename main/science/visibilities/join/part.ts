import { InputError } from '../../errors.ts';
import type { VisibilityDataset } from '../dataset.ts';
import type { VisibilityMetadata } from '../metadata.ts';

export interface Part extends VisibilityMetadata {
  /** What messages call it. */
  label: string;
}

/** A dataset, with its own index of each joined channel and polarization, or −1. */
export interface Member {
  dataset: VisibilityDataset;
  part: Part;
  channels: Int32Array;
  polarizations: Int32Array;
}

export function cannotJoin(first: Part, second: Part, reason: string): InputError {
  return new InputError(`${first.label} and ${second.label} cannot be joined: ${reason}`);
}
