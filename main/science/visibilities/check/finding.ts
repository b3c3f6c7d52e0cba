export const FINDING_CODES = [
  'site-off-earth',
  'site-unexpected',
  'antennas-off-earth',
  'antennas-far-from-site',
  'unknown-feed-orientation',
  'duplicate-rows',
  'baselines-both-ways',
  'integration-not-positive',
  'channels-not-positive',
  'earth-orientation-missing',
  'lst-mismatch',
  'apparent-place-mismatch',
  'auto-uvw-not-zero',
  'uvw-flipped',
  'uvw-mismatch',
  'complex-autos',
  'not-finite-unflagged',
  'bad-sample-counts',
  'all-flagged',
] as const;

export type FindingCode = (typeof FINDING_CODES)[number];

/** An error makes results wrong, a warning may, and a note is only worth knowing. */
export type Severity = 'error' | 'warning' | 'note';

export interface Finding<Code extends string = FindingCode> {
  code: Code;
  severity: Severity;
  /** What was found. */
  message: string;
  /** The likely cause. */
  cause: string;
  /** What the repair would do, if there is one. */
  repair?: string;
}
