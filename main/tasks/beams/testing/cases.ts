import { cpSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { z } from 'zod';
import { realData } from '../../../testing/folders.ts';
import beam from '../../beam.task.ts';
import { inlineJob } from '../../framework/inline-job.ts';
import { writeCase } from '../../simulation/testing/cases.ts';

export const fixturePath = (name: string) => join(import.meta.dirname, '..', 'fixtures', name);

export const fixture = (name: string): unknown =>
  JSON.parse(readFileSync(fixturePath(name), 'utf8'));

/** Entries of `beam_paths`, other lines of the configuration, and the channels. */
export interface BeamCase {
  beams: string[];
  settings?: string;
  frequencies?: number[];
}

const { site, time, cases } = fixture('cases.json') as {
  site: string;
  time: object;
  cases: Record<string, BeamCase>;
};

export const BEAM_CASES = cases;

/** The path of an obsparam with the beam files beside it. */
export function writeBeamCase({
  beams,
  settings = '',
  frequencies = [123e6, 140e6, 157e6],
}: BeamCase) {
  const entries = [0, 1, 2, 3].map((id) => `\n  ${id}: ${beams[id % beams.length]}`).join('');
  const obsparam = writeCase(
    {
      sources: { catalog: 'power-law.skyh5' },
      freq: { freq_array: frequencies, channel_width: 1e5 },
      time,
    },
    {
      'telescope.yaml': `${site}\n${settings}\nbeam_paths:${entries}\n`.replaceAll(
        'DATA',
        realData('beams'),
      ),
    },
  );
  cpSync(fixturePath('.'), dirname(obsparam), { recursive: true });
  return obsparam;
}

export const runBeam = async (given: z.input<typeof beam.parameters>, warnings?: string[]) =>
  beam.run(beam.parameters.parse(given), inlineJob({ warn: (message) => warnings?.push(message) }));
