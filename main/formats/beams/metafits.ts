import type { Beam } from '../../science/beams/beam.ts';
import type { Interval } from '../../science/beams/spectral-axis.ts';
import { DEAD_DELAY, DIPOLE_COUNT } from '../../science/beams/tile.ts';
import { ignoreWarnings, InputError } from '../../science/errors.ts';
import type { Instrument } from '../../science/simulation/observation.ts';
import { range } from '../../science/numerics/indices.ts';
import type { Metafits, Tile } from '../mwa/metafits.ts';
import { openedFiles } from './files.ts';
import { modelBeam } from './models.ts';
import type { BeamOptions } from './options.ts';

/** A header says 32 throughout for an observation that is thought bad, but its tiles still tell. */
export function commandedDelays({ delays, tiles, observationId }: Metafits): number[] {
  const lists = [delays, ...tiles.flatMap(({ x, y }) => [x.delays, y.delays])];
  const found = Array.from(
    range(0, DIPOLE_COUNT),
    (dipole) => lists.find((own) => own[dipole] < DEAD_DELAY)?.[dipole] ?? DEAD_DELAY,
  );
  if (found.some((delay) => delay < DEAD_DELAY)) return found;
  throw new InputError(
    `The metafits of observation ${observationId} gives no dipole a delay, so it has no beam.`,
  );
}

/** 0 for each dead dipole and 1 for the rest, east-west first. */
export const dipoleAmplitudes = ({ x, y }: Tile): number[] =>
  [x, y].flatMap(({ delays }) =>
    Array.from(range(0, DIPOLE_COUNT), (dipole) => Number(delays[dipole] !== DEAD_DELAY)),
  );

export interface TileBeamOptions extends Pick<
  BeamOptions,
  'coefficients' | 'frequencyInterpolation' | 'xOrientation'
> {
  model: 'mwa-fee' | 'mwa-analytic';
  /** Whether each tile lacks the dipoles that are marked dead. Otherwise all tiles are whole. */
  deadDipoles?: boolean;
  /** Only the coefficients needed within this are read. */
  band?: Interval;
}

/** The beams of an observation's tiles, in their order. Tiles that are alike share one. */
export function tileBeams(
  metafits: Metafits,
  options: TileBeamOptions,
): Omit<Instrument, 'telescope'> {
  const reading = { warn: ignoreWarnings, band: options.band, ...openedFiles() };
  const delays = commandedDelays(metafits);
  const beams: Beam[] = [];
  const keys: string[] = [];
  const beamOfAntenna = Int32Array.from(metafits.tiles, (tile) => {
    const amplitudes = options.deadDipoles ? dipoleAmplitudes(tile) : undefined;
    const known = keys.indexOf(String(amplitudes));
    if (known >= 0) return known;
    keys.push(String(amplitudes));
    return beams.push(modelBeam(options.model, { ...options, delays, amplitudes }, reading)) - 1;
  });
  return { beams, beamOfAntenna };
}
