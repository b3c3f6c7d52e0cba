import { framePositionAngle } from '../../science/astrometry/apparent-place.ts';
import { observerAt } from '../../science/astrometry/horizon.ts';
import { siderealTimes } from '../../science/astrometry/sidereal-time.ts';
import type { Site } from '../../science/astrometry/site.ts';
import { dot, subtract, unitVector, type Vector3 } from '../../science/numerics/vectors.ts';
import { type ApparentPlace, apparentPlaceOf } from '../../science/visibilities/apparent-places.ts';
import { antennasWithData } from '../../science/visibilities/axes.ts';
import type { PhaseCentre, VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { earthOrientation } from '../iers/table.ts';
import { readKeywords } from './keywords.ts';
import { readPhaseCentres } from './phase-centres.ts';
import { readStoredPositions, type SiteContext } from './positions.ts';
import { readTelescope } from './read-telescope.ts';
import type { RowTable } from './rows.ts';
import type { Integration, Scan } from './scan.ts';
import type { VariableStream } from './stream.ts';
import { Variables } from './variables.ts';
import { channelsOf } from './windows.ts';

/** The file's own apparent place is the one that its uvw were computed from. */
function placeOf(
  integration: Integration,
  centre: PhaseCentre,
  lst: number,
  site: Site,
): ApparentPlace {
  const { apparentRa: ra, apparentDec: dec, centreJd } = integration;
  if (ra === undefined || dec === undefined || !('frame' in centre)) {
    return apparentPlaceOf(centre, centreJd, lst, site, earthOrientation());
  }
  const angle =
    integration.framePositionAngle ??
    framePositionAngle({ ra, dec }, centre, observerAt(site, centreJd, earthOrientation()));
  return { ra, dec, framePositionAngle: angle };
}

function pointRows({ rows, integrations }: RowTable, centres: PhaseCentre[], site: Site): void {
  const byName = new Map(centres.map((centre) => [centre.name, centre]));
  // A file may repeat an integration's variables in every record.
  const latest = new Map<number, { integration: Integration; place: ApparentPlace }>();
  const isSame = (a: Integration, b: Integration): boolean =>
    a.source === b.source &&
    a.apparentRa === b.apparentRa &&
    a.apparentDec === b.apparentDec &&
    a.framePositionAngle === b.framePositionAngle;
  rows.lst = siderealTimes(rows.timeJd, site.longitude, earthOrientation());
  integrations.forEach((integration, row) => {
    const centre = byName.get(integration.source) ?? centres[0];
    let known = latest.get(integration.centreJd);
    if (!known || !isSame(known.integration, integration)) {
      known = { integration, place: placeOf(integration, centre, rows.lst[row], site) };
      latest.set(integration.centreJd, known);
    }
    rows.phaseCentreId[row] = centre.id;
    rows.apparentRa[row] = known.place.ra;
    rows.apparentDec[row] = known.place.dec;
    rows.framePositionAngle[row] = known.place.framePositionAngle;
  });
}

/** Older files hold only u and v. As in MIRIAD, w = b·ŝ from the file's own LST and apparent place. */
function completeUvw({ rows, integrations }: RowTable, positions: Vector3[] = []): void {
  integrations.forEach(({ lst, apparentRa, apparentDec }, row) => {
    if (!Number.isNaN(rows.uvw[3 * row + 2])) return;
    const [from, to] = [positions.at(rows.antenna1[row]), positions.at(rows.antenna2[row])];
    const isKnown =
      from && to && lst !== undefined && apparentRa !== undefined && apparentDec !== undefined;
    rows.uvw[3 * row + 2] = isKnown
      ? dot(subtract(to, from), unitVector(apparentRa - lst, apparentDec))
      : 0;
  });
}

export function readMetadata(
  stream: VariableStream,
  scan: Scan,
  table: RowTable,
  context: SiteContext & { projected?: boolean },
): VisibilityMetadata {
  const variables = new Variables(stream, 'first');
  // Where the antennas are given twice, the later positions are the corrected ones.
  const latest = new Variables(stream, 'current');
  const telescope = readTelescope(latest, antennasWithData(table.rows), context);
  const phaseCentres = readPhaseCentres(scan.spectra.integration, variables, context);
  pointRows(table, phaseCentres, telescope.site);
  completeUvw(table, readStoredPositions(latest));
  const units = variables.text('visunits')?.toLowerCase();
  const convention = variables.text('polconv');
  return {
    telescope,
    rows: table.rows,
    channels: channelsOf(scan.windows, scan.channelCount),
    polarizations: scan.polarizations,
    phaseCentres,
    units: (['Jy', 'K str'] as const).find((known) => known.toLowerCase() === units) ?? 'uncalib',
    polarizationConvention: convention === 'sum' || convention === 'avg' ? convention : undefined,
    history: stream.items.text('history') ?? '',
    keywords: readKeywords(stream),
    timeKeeping: {
      referenceDate: variables.text('rdate'),
      timeSystem: variables.text('timesys'),
      gst0Deg: variables.optionalNumber('gst0'),
      earthRotationDegPerDay: variables.optionalNumber('degpdy'),
      ut1MinusUtc: variables.optionalNumber('dut1'),
    },
  };
}
