import { ARCSECOND } from '../../constants.ts';

export const MICROARCSECOND = ARCSECOND / 1e6;

/** Both `length` (on the sky) and `angle` (a direction or phase) are held in radians. */
export type Unit = 'length' | 'angle' | 'flux' | 'none';

/** A field that takes numbers or slots. */
export interface ParameterDescription {
  name: string;
  summary: string;
  /** `pixels` is a vector with `perPixel` numbers for each of a raster's pixels. */
  shape: 'scalar' | 'vector' | 'pixels';
  perPixel?: number;
  /** Another vector of this part, which must be as long. */
  sameLengthAs?: string;
  /** The most numbers that a vector may hold. */
  longest?: number;
  unit: Unit;
  /** The least and greatest values that mean anything. */
  domain: readonly [number, number];
  /** Whether the ends of the domain are themselves left out. */
  isOpen?: boolean;
  /** A good first value for each number, at the scale of M87. */
  initial: number;
  /** A good span for a slider or a first prior. */
  range: readonly [number, number];
  /** If left out it has no effect, or takes the value that the summary gives. */
  isOptional?: boolean;
}

/** A field that is fixed for a whole fit. */
export type SettingDescription = { name: string; summary: string; isOptional?: boolean } & (
  | { type: 'count'; domain: readonly [number, number]; initial: number }
  | { type: 'choice'; choices: readonly string[]; initial: string }
);

export interface PartDescription {
  title: string;
  summary: string;
  family: 'shape' | 'template' | 'raster' | 'modifier' | 'combination';
  parameters: readonly ParameterDescription[];
  settings: readonly SettingDescription[];
  /** The fields that hold other models. Only `models` holds a list. */
  children: readonly string[];
}

type Range = readonly [number, number];
const ANY: Range = [-Infinity, Infinity];

export function number(
  name: string,
  summary: string,
  initial: number,
  range: Range,
  domain = ANY,
): ParameterDescription {
  return { name, summary, shape: 'scalar', unit: 'none', domain, initial, range };
}

export const fraction = (name: string, summary: string, initial: number): ParameterDescription =>
  number(name, summary, initial, [0, 1], [0, 1]);

export function size(name: string, summary: string, initialMicro: number): ParameterDescription {
  const initial = initialMicro * MICROARCSECOND;
  const range: Range = [initial / 20, 2.5 * initial];
  return { ...number(name, summary, initial, range, [0, Infinity]), unit: 'length' };
}

export function offset(name: string, summary: string, initialMicro = 0): ParameterDescription {
  const range: Range = [-60 * MICROARCSECOND, 60 * MICROARCSECOND];
  return { ...number(name, summary, initialMicro * MICROARCSECOND, range), unit: 'length' };
}

export const angle = (name: string, summary: string): ParameterDescription => ({
  ...number(name, summary, 0, [-Math.PI, Math.PI]),
  unit: 'angle',
});

export const flux = (name: string, summary: string, initial: number): ParameterDescription => ({
  ...number(name, summary, initial, [0, 2 * initial]),
  unit: 'flux',
});

export const optional = (parameter: ParameterDescription): ParameterDescription => ({
  ...parameter,
  isOptional: true,
});

export const open = (parameter: ParameterDescription): ParameterDescription => ({
  ...parameter,
  isOpen: true,
});

export const vector = (
  parameter: ParameterDescription,
  sameLengthAs?: string,
): ParameterDescription => ({ ...parameter, shape: 'vector', sameLengthAs });

export function describer(family: PartDescription['family'], children: string[] = []) {
  return (
    title: string,
    summary: string,
    parameters: ParameterDescription[] = [],
    settings: SettingDescription[] = [],
  ): PartDescription => ({ title, summary, family, parameters, settings, children });
}
