import { z } from 'zod';
import {
  COLUMN_ROLES,
  GLEAM_SPECTRA,
  MAP_UNITS,
  type SkyOptions,
} from '../../formats/sky-reader.ts';
import { UsageError } from '../../science/errors.ts';
import { SPECTRAL_BASES } from '../../science/sky/spectral-forms.ts';

export const readingParameters = z.object({
  columns: z
    .array(z.string())
    .optional()
    .describe(
      `A table's columns, as ROLE=TITLE or ROLE=TITLE:UNIT. Roles: ${COLUMN_ROLES.join(', ')}`,
    ),
  fluxFrequencies: z
    .array(z.number().positive())
    .optional()
    .describe('The frequency of each flux column, in Hz'),
  table: z.string().optional().describe('Which table of a VOTable or FITS file'),
  frame: z
    .enum(['icrs', 'fk5', 'fk4', 'galactic'])
    .optional()
    .describe('The frame of a table or a map, in place of what it says'),
  referenceFrequency: z
    .number()
    .positive()
    .optional()
    .describe('Of a table or a map that gives none, in Hz'),
  spectralIndex: z
    .number()
    .optional()
    .describe('Of the flux of a map, or of table rows that have none'),
  spectralBase: z
    .enum(SPECTRAL_BASES)
    .optional()
    .describe('What several spectral indices mean; log unless given'),
  spectralType: z
    .enum(GLEAM_SPECTRA)
    .optional()
    .describe("Which of GLEAM's fluxes; subband unless given"),
  mapUnit: z
    .enum(MAP_UNITS)
    .optional()
    .describe('The unit of an image or a map, in place of what it says'),
});

export function skyOptionsOf(parameters: z.output<typeof readingParameters>): SkyOptions {
  const columns: SkyOptions['columns'] = {};
  for (const given of parameters.columns ?? []) {
    const role = COLUMN_ROLES.find((known) => given.toLowerCase().startsWith(`${known}=`));
    if (!role)
      throw new UsageError(
        `--columns: expected ROLE=TITLE with a role among ${COLUMN_ROLES.join(', ')}; found "${given}".`,
      );
    const title = given.slice(role.length + 1);
    columns[role] = title === '' ? [] : [...(columns[role] ?? []), title];
  }
  return { ...parameters, columns, frame: parameters.frame && { frame: parameters.frame } };
}
