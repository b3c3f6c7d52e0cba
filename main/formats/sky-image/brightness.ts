import { DEGREE } from '../../science/constants.ts';
import { beamSolidAngle } from '../../science/imaging/image.ts';
import { listedSpectrum, type Spectrum, type Stokes } from '../../science/sky/component.ts';
import { fromTemperature } from '../../science/sky/diffuse.ts';
import type { FitsHeader } from '../fits/header.ts';
import { MAP_UNITS, type SkyOptions } from '../sky-reader.ts';

/** Turns a pixel's values, one set for each frequency, into its spectrum. */
export type Brightness = (values: Stokes[], solidAngle: () => number) => Spectrum;

const UNIT = /^(m|M|u)?(jy|k)(?:_?rj)?(?:(?:\/|\s*\/\s*|[ .])(pix(?:el)?|beam|sr)(?:-1)?)?$/i;

function prefixOf(prefix: string | undefined, per: string | undefined): number {
  if (prefix === 'M' && per === 'sr') return 1e6;
  return prefix === undefined ? 1 : prefix.toLowerCase() === 'm' ? 1e-3 : 1e-6;
}

function beamArea(header: FitsHeader): number {
  const [major, minor] = ['BMAJ', 'BMIN'].map((key) => (header.optionalNumber(key) ?? 0) * DEGREE);
  if (major > 0 && minor > 0) return beamSolidAngle({ major, minor });
  throw header.fault(
    'janskys a beam need BMAJ and BMIN. For a model of CLEAN components, give the map unit as Jy/pixel.',
  );
}

/**
 * With one frequency the flux is flat, unless the options give a spectral index. With several, it
 * follows a spline.
 *
 * @param planeArea that of a pixel, in the plane in which the restoring beam is measured
 */
export function brightnessOf(
  header: FitsHeader,
  {
    unit: stated,
    frequencies,
    planeArea,
  }: { unit?: string; frequencies: number[]; planeArea: number },
  { mapUnit, spectralIndex = 0 }: SkyOptions,
): Brightness {
  const unit = mapUnit ?? stated?.trim().replace(/^kelvins?$/i, 'K');
  const [, prefix, base, typedPer] = (UNIT.exec(unit ?? '') ?? []) as Partial<string[]>;
  if (!base)
    throw header.fault(
      `expected a unit among ${MAP_UNITS.join(', ')}, found ${unit || 'none'}. Give the map unit.`,
    );
  const [isTemperature, per] = [base.toUpperCase() === 'K', typedPer?.toLowerCase()];
  if ((isTemperature || spectralIndex !== 0) && !(frequencies[0] > 0)) {
    throw header.fault(
      'a temperature or a spectral index needs a frequency, and the file has none. Give the reference frequency.',
    );
  }
  const factor = prefixOf(prefix, per) * (per === 'beam' ? planeArea / beamArea(header) : 1);
  return (values, solidAngle) => {
    const scale = factor * (isTemperature || per === 'sr' ? solidAngle() : 1);
    const scaled = values.map(([i, q, u, v]): Stokes => [
      i * scale,
      q * scale,
      u * scale,
      v * scale,
    ]);
    const spectrum =
      scaled.length > 1
        ? listedSpectrum(
            'spline',
            scaled.map((stokes, at) => [frequencies[at], ...stokes]),
          )
        : { stokes: scaled[0], referenceFrequency: frequencies[0], spectralIndex: 0 };
    const inJanskys = isTemperature ? fromTemperature(spectrum) : spectrum;
    if (scaled.length === 1) inJanskys.spectralIndex = spectralIndex;
    return inJanskys;
  };
}

const HERTZ: Partial<Record<string, number>> = { '': 1, hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9 };

export const hertzPer = (unit = ''): number => Number(HERTZ[unit.trim().toLowerCase()]);

/** Zero if the header does not say. A small number with no unit may not be hertz, so it is passed over. */
export function statedFrequency(header: FitsHeader): number {
  const stated = header.get('FREQ') ?? header.get('RESTFRQ') ?? header.get('RESTFREQ') ?? '';
  if (typeof stated === 'object') return 0;
  const [, value, unit] = /^([\d.e+]+)\s*([kmg]?hz)?$/i.exec(String(stated)) ?? [];
  const hertz = Number(value) * hertzPer(unit);
  return hertz >= 1e6 ? hertz : 0;
}
