import type { CelestialFrame } from '../../science/astrometry/frames.ts';
import { isHealpixGrid, pixelArea, pixelCount } from '../../science/numerics/healpix.ts';
import type { Component, Stokes } from '../../science/sky/component.ts';
import { pixelMaker } from '../../science/sky/diffuse.ts';
import type { DiffuseGrid } from '../../science/sky/sky-model.ts';
import { fluxFrequenciesOf } from '../catalogue-table/components.ts';
import { fitsCatalogueTable } from '../catalogue-table/fits.ts';
import { namedColumn } from '../catalogue-table/mapping.ts';
import type { Hdu } from '../fits/file.ts';
import type { FitsHeader } from '../fits/header.ts';
import { FitsTable, type RowRange } from '../fits/table.ts';
import type { SkyContext } from '../sky-reader.ts';
import { brightnessOf, statedFrequency } from './brightness.ts';

/** HEALPix marks a pixel with no data as −1.6375e30. */
const UNSEEN_BELOW = -1e30;
const PIXELS_PER_READ = 2 ** 14;

export const isHealpixMap = ({ kind, header }: Hdu): boolean =>
  kind === 'table' && header.has('NSIDE') && header.has('ORDERING');

function frameOf(header: FitsHeader): CelestialFrame {
  const system = header.optionalText('COORDSYS') ?? '';
  if (/^G/i.test(system)) return { frame: 'galactic' };
  if (/^(C|Q|EQ|ICRS)/i.test(system)) return { frame: 'icrs' };
  throw header.fault(
    `expected COORDSYS to be C or G, found ${system || 'none'}. If the map is equatorial or galactic, give its frame.`,
  );
}

function gridOf(header: FitsHeader, frame = frameOf(header)): DiffuseGrid {
  const [nside, ordering] = [header.count('NSIDE'), header.text('ORDERING')];
  const order = /^ring/i.test(ordering) ? 'ring' : /^nest/i.test(ordering) ? 'nested' : undefined;
  if (order && isHealpixGrid({ nside, order })) return { nside, order, frame };
  throw header.fault(`expected a HEALPix grid, found NSIDE = ${nside} in ${ordering} order.`);
}

/** Reads Stokes I from the first column, or from those that the options name. */
export function* readHealpixMap(hdu: Hdu, context: SkyContext): Generator<Component> {
  const { header } = hdu;
  const [table, heading] = [new FitsTable(hdu), fitsCatalogueTable(hdu)];
  const grid = gridOf(header, context.frame);
  const isPartial = /^explicit/i.test(header.optionalText('INDXSCHM') ?? '');
  const maps = heading.columns.slice(isPartial ? 1 : 0);
  if (maps.length === 0) throw header.fault('expected a column of pixel values, found none.');
  const fluxes = context.columns?.flux?.map((title) => namedColumn(heading, title)) ?? [maps[0]];
  if (!context.columns?.flux && maps.length > 1) {
    context.warn(
      `${hdu.file.path}: only "${maps[0].title}" is read of ${maps.length} maps, as Stokes I.`,
    );
  }
  const { repeat } = table.column(fluxes[0].title);
  const [total, area] = [pixelCount(grid.nside), pixelArea(grid.nside)];
  if (!isPartial && repeat * table.rowCount !== total) {
    throw header.fault(
      `expected ${total} pixels for NSIDE = ${grid.nside}, found ${repeat * table.rowCount}.`,
    );
  }
  const frequencies =
    fluxes.length > 1
      ? fluxFrequenciesOf(heading, fluxes, context.fluxFrequencies)
      : [context.referenceFrequency ?? statedFrequency(header)];
  const unit = fluxes[0].unit || header.optionalText('BUNIT');
  const brightness = brightnessOf(header, { unit, frequencies, planeArea: area }, context);
  const pixel = pixelMaker(grid);
  const step = Math.ceil(PIXELS_PER_READ / repeat);
  for (let start = 0; start < table.rowCount; start += step) {
    const rows: RowRange = [start, Math.min(table.rowCount, start + step)];
    const indices = isPartial ? table.numbers(heading.columns[0].title, repeat, rows) : undefined;
    const columns = fluxes.map(({ title }) => table.numbers(title, repeat, rows));
    for (let at = 0; at < columns[0].length; at++) {
      const index = indices?.[at] ?? start * repeat + at;
      if (!(Number.isInteger(index) && index >= 0 && index < total))
        throw header.fault(`expected pixels below ${total}, found ${index}.`);
      const values = columns.map((column): Stokes => [
        column[at] > UNSEEN_BELOW ? column[at] : NaN,
        0,
        0,
        0,
      ]);
      if (values.some(([value]) => !Number.isNaN(value)))
        yield pixel(
          index,
          brightness(values, () => area),
        );
    }
  }
}
