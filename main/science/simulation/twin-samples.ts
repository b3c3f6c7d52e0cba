import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import { range } from '../numerics/indices.ts';
import { janskysPerKelvin } from '../sky/diffuse.ts';
import { allocateBlock, type VisibilityDataset } from '../visibilities/dataset.ts';
import { pathsRemoved, turnFringes } from '../visibilities/fringes.ts';
import type { PhaseCentre, VisibilityMetadata } from '../visibilities/metadata.ts';
import { withSiderealTimes } from '../visibilities/phase.ts';
import type { Polarization } from '../visibilities/polarization.ts';
import { POLARIZATION_BASES, toBasis } from '../visibilities/stokes.ts';
import { uvwFromAntennas } from '../visibilities/uvw.ts';
import { changeSamples, viewOf } from '../visibilities/view.ts';

/** The simulator stops the fringes of a direction. A near focus takes a little more path out. */
function focused(simulated: VisibilityDataset, table: EarthOrientationTable): VisibilityDataset {
  const { telescope, phaseCentres } = simulated.metadata;
  if (!phaseCentres.some(({ kind }) => kind === 'near_field')) return simulated;
  const rows = withSiderealTimes(simulated.metadata, table);
  const distant = phaseCentres.map((centre): PhaseCentre =>
    centre.kind === 'near_field' ? { ...centre, distanceParsec: undefined } : centre,
  );
  const [near, far] = [phaseCentres, distant].map((centres) => {
    const uvw = uvwFromAntennas({ telescope, rows, phaseCentres: centres });
    return pathsRemoved({ rows: { ...rows, uvw }, phaseCentres });
  });
  return turnFringes(
    simulated,
    near.map((w, row) => w - far[row]),
  );
}

/** Finds a polarization among the simulated ones, or among those that can be made from them. */
function polarizationFinder(
  simulated: VisibilityDataset,
): (name: Polarization) => { dataset: VisibilityDataset; place: number } {
  const views = [simulated];
  const holding = (name: Polarization): VisibilityDataset | undefined =>
    views.find(({ metadata }) => metadata.polarizations.includes(name));
  return (name) => {
    if (!holding(name)) views.push(...POLARIZATION_BASES.map((basis) => toBasis(simulated, basis)));
    const dataset = holding(name) ?? simulated;
    return { dataset, place: dataset.metadata.polarizations.indexOf(name) };
  };
}

/** Whether visibilities in Jy with I = xx + yy, in these polarizations, need {@link asObserved}. */
export function needsConversion(simulated: Polarization[], wanted: VisibilityMetadata): boolean {
  return (
    simulated.join() !== wanted.polarizations.join() ||
    wanted.windowPolarizations !== undefined ||
    wanted.polarizationConvention === 'avg' ||
    wanted.units === 'K str' ||
    wanted.phaseCentres.some(({ kind }) => kind === 'near_field')
  );
}

/** Simulated visibilities in the polarizations, Stokes convention and units of other metadata. */
export function asObserved(
  simulated: VisibilityDataset,
  wanted: VisibilityMetadata,
  table: EarthOrientationTable,
): VisibilityDataset {
  const { channels: band, windowPolarizations, polarizationConvention, units } = wanted;
  const find = polarizationFinder(focused(simulated, table));
  const nameAt = (channel: number, polarization: number): Polarization =>
    windowPolarizations?.[band.windowId[channel]] ?? wanted.polarizations[polarization];
  return viewOf(simulated, wanted, (request) => {
    const { rows, channels, polarizations, channelCount, polarizationCount } = request;
    const block = allocateBlock(request, simulated.precision);
    block.sampleCounts.fill(1);
    const read = new Map<VisibilityDataset, ReturnType<VisibilityDataset['read']>>();
    for (const cell of range(0, channelCount * polarizationCount)) {
      const index = Math.floor(cell / polarizationCount);
      const name = nameAt(channels[index], polarizations[cell % polarizationCount]);
      const { dataset, place } = find(name);
      const source = read.get(dataset) ?? dataset.read({ rows, channels });
      read.set(dataset, source);
      const factor =
        (polarizationConvention === 'avg' && !name.startsWith('p') ? 2 : 1) /
        (units === 'K str' ? janskysPerKelvin(band.frequency[channels[index]]) : 1);
      for (let row = 0; row < rows.length; row++) {
        const from = 2 * ((row * channelCount + index) * source.polarizationCount + place);
        const to = 2 * (row * channelCount * polarizationCount + cell);
        block.data[to] = factor * source.data[from];
        block.data[to + 1] = factor * source.data[from + 1];
      }
    }
    return block;
  });
}

/** With the flags and sample counts of a dataset on the same rows. */
export function withFlagsOf(twin: VisibilityDataset, data: VisibilityDataset): VisibilityDataset {
  return changeSamples(twin, twin.metadata, (block, request) => {
    const { flags, sampleCounts } = data.read(request);
    block.flags.set(flags);
    block.sampleCounts.set(sampleCounts);
  });
}
