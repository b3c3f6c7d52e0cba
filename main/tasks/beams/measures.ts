import type { Beam } from '../../science/beams/beam.ts';
import { measureBeam } from '../../science/beams/measures.ts';
import { DEGREE } from '../../science/constants.ts';
import { formatFrequency } from '../framework/wording.ts';

/** A beam's response to unpolarized power at one frequency. */
export interface MeasuredBeam {
  frequency: number;
  solidAngleSr: number;
  squaredSolidAngleSr: number;
  halfPowerWidthDeg: number;
  peak: { azimuthDeg: number; elevationDeg: number; power: number };
}

export function measured(beam: Beam, frequency: number): MeasuredBeam {
  const { solidAngle, squaredSolidAngle, halfPowerWidth, peak } = measureBeam(beam, frequency);
  return {
    frequency,
    solidAngleSr: solidAngle,
    squaredSolidAngleSr: squaredSolidAngle,
    halfPowerWidthDeg: halfPowerWidth / DEGREE,
    peak: {
      azimuthDeg: peak.azimuth / DEGREE,
      elevationDeg: peak.elevation / DEGREE,
      power: peak.power,
    },
  };
}

export function measureLines(measures: MeasuredBeam): [string, string][] {
  const { frequency, solidAngleSr, squaredSolidAngleSr, halfPowerWidthDeg, peak } = measures;
  const place = `azimuth ${peak.azimuthDeg.toFixed(1)}°, elevation ${peak.elevationDeg.toFixed(1)}°`;
  return [
    ['Measured at', formatFrequency(frequency)],
    [
      'Solid angle',
      `${solidAngleSr.toPrecision(5)} sr; of the square, ${squaredSolidAngleSr.toPrecision(5)} sr`,
    ],
    ['Half-power width', `${halfPowerWidthDeg.toPrecision(4)}°`],
    ['Peak', peak.elevationDeg > 89.95 ? 'at the zenith' : place],
  ];
}
