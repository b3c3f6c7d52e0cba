import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { earthOrientation } from '../../main/formats/iers/table.ts';
import type { SkyPlace } from '../../main/science/astrometry/bodies.ts';
import { elevationGrid, type TimeGrid } from '../../main/science/astrometry/elevation-grid.ts';
import { siteFromGeodetic } from '../../main/science/astrometry/site.ts';
import { stationAt } from '../../main/science/astrometry/station.ts';
import { DEGREE } from '../../main/science/constants.ts';
import { measure } from './measure.ts';

const [input, output] = process.argv.slice(2);
const { site, grid, places } = JSON.parse(readFileSync(input, 'utf8')) as {
  site: number[];
  grid: TimeGrid;
  places: SkyPlace[];
};
const station = stationAt(siteFromGeodetic(site[0] * DEGREE, site[1] * DEGREE, site[2]));

let rows: Float64Array[] = [];
await measure(() => (rows = elevationGrid(places, station, grid, earthOrientation())));
writeFileSync(output, '');
for (const row of rows) appendFileSync(output, new Uint8Array(row.buffer));
