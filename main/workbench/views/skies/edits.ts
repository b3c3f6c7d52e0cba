import { z } from 'zod';
import { range } from '../../../science/numerics/indices.ts';
import type { Ragged } from '../../../science/sky/columns.ts';
import {
  ENTRY_LENGTH,
  isListed,
  selectSources,
  type SkyModel,
  SPECTRAL_FORMS,
} from '../../../science/sky/sky-model.ts';

const number = z.number().optional();

const edit = z.object({
  /** The name that the file gave the row, which tells if the file has changed since. */
  original: z.string().optional(),
  isRemoved: z.boolean().optional(),
  name: z.string().min(1).optional(),
  ra: number,
  dec: number,
  i: number,
  q: number,
  u: number,
  v: number,
  referenceFrequency: number,
  spectralIndex: number,
  major: number,
  minor: number,
  positionAngle: number,
});

/** By row: a file's are counted from 0, and added ones from −1 downwards. */
export const skyEdits = z.record(z.string().regex(/^-?\d+$/), edit);

export type SkyEdit = z.output<typeof edit>;
export type SkyEdits = z.output<typeof skyEdits>;

export interface EditedSky {
  sky: SkyModel;
  /** The row that each component is, as edits count them. */
  rows: Int32Array;
  warnings: string[];
}

/** With so many more components at its end, all blank. */
function lengthened(sky: SkyModel, count: number): SkyModel {
  const longer = <Column extends Float64Array | Uint8Array | Int32Array>(
    column: Column,
    width = 1,
    blank = 0,
  ): Column => {
    const Kind = column.constructor as new (length: number) => Column;
    const result = new Kind(column.length + width * count);
    result.fill(blank, column.length).set(column);
    return result;
  };
  const rows = (ragged?: Ragged): Ragged | undefined =>
    ragged && { ...ragged, starts: longer(ragged.starts, 1, ragged.starts.at(-1)) };
  const blanks = new Array<string>(count).fill('');
  return {
    names: sky.names.concat(blanks),
    sourceNames: sky.sourceNames?.concat(blanks),
    ra: longer(sky.ra),
    dec: longer(sky.dec),
    stokes: longer(sky.stokes, 4),
    referenceFrequency: longer(sky.referenceFrequency),
    spectralIndex: longer(sky.spectralIndex),
    forms: sky.forms && longer(sky.forms),
    terms: rows(sky.terms),
    rotationMeasure: sky.rotationMeasure && longer(sky.rotationMeasure),
    ellipses: sky.ellipses && longer(sky.ellipses, 3),
    shapelets: rows(sky.shapelets),
  };
}

/** A listed or polynomial spectrum keeps its shape when its flux is changed. */
function scaleTerms({ forms, terms }: SkyModel, at: number, factor: number): void {
  const form = forms && SPECTRAL_FORMS[forms[at]];
  if (!terms || form === 'logarithmic' || !Number.isFinite(factor)) return;
  const values = terms.values.subarray(terms.starts[at], terms.starts[at + 1]);
  values.forEach((value, term) => {
    if (!isListed(form) || term % ENTRY_LENGTH === 1) values[term] = value * factor;
  });
}

function change(sky: SkyModel, at: number, given: SkyEdit): void {
  const put = (column: Float64Array, ...values: (number | undefined)[]): void =>
    values.forEach((value, part) => {
      if (value !== undefined) column[values.length * at + part] = value;
    });
  if (given.name) {
    if (sky.sourceNames?.[at] === sky.names[at]) sky.sourceNames[at] = given.name;
    sky.names[at] = given.name;
  }
  if (given.i !== undefined) scaleTerms(sky, at, given.i / sky.stokes[4 * at]);
  put(sky.ra, given.ra);
  put(sky.dec, given.dec);
  put(sky.stokes, given.i, given.q, given.u, given.v);
  put(sky.referenceFrequency, given.referenceFrequency);
  put(sky.spectralIndex, given.spectralIndex);
  if (given.major || given.minor) sky.ellipses ??= new Float64Array(3 * sky.names.length);
  if (sky.ellipses) put(sky.ellipses, given.major, given.minor, given.positionAngle);
}

/** A copy with the edits made. The sky that is given is left as it is. */
export function editedSky(base: SkyModel, edits: SkyEdits = {}): EditedSky {
  const all = Object.entries(edits).map(([row, given]) => ({ row: Number(row), ...given }));
  const fitting = all.filter(({ row, original }) => row < 0 || base.names[row] === original);
  const stale = all.length - fitting.length;
  const warnings =
    stale > 0
      ? [`The catalogue's file has changed, so ${stale} of its edits no longer apply.`]
      : [];
  if (fitting.length === 0) return { sky: base, rows: range(0, base.names.length), warnings };
  const byRow = new Map(fitting.map((given) => [given.row, given]));
  const kept = range(0, base.names.length).filter((row) => !byRow.get(row)?.isRemoved);
  const added = fitting.filter(({ row, isRemoved }) => row < 0 && !isRemoved).map(({ row }) => row);
  const rows = new Int32Array(kept.length + added.length);
  rows.set(kept);
  rows.set(added, kept.length);
  const copy = selectSources(base, kept);
  const sky = added.length > 0 ? lengthened(copy, added.length) : copy;
  rows.forEach((row, at) => {
    const given = byRow.get(row);
    if (given) change(sky, at, given);
  });
  return { sky, rows, warnings };
}
