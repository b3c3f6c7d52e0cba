import { extname, resolve } from 'node:path';
import {
  SKY_FORMAT_NAMES,
  type SkyFormat,
  skyFormatFor,
  writeSky,
} from '../../formats/sky-writers.ts';
import { ARCSECOND, DEGREE } from '../../science/constants.ts';
import { UsageError } from '../../science/errors.ts';
import type { Component } from '../../science/sky/component.ts';
import { NOMINAL_FREQUENCY } from '../../science/sky/sky-model.ts';
import type { Source, SourceFit } from '../../science/sources/finder.ts';
import type { Job } from '../framework/task.ts';
import { type BeamDescription, describeBeam } from '../summaries/image.ts';
import { writeCsv } from '../vlbi/csv.ts';
import { z } from 'zod';

export const formatParameter = z
  .enum(['csv', ...SKY_FORMAT_NAMES])
  .optional()
  .describe("the list's format, where its name does not say");

/** Errors are one standard deviation. */
interface FitDescription extends BeamDescription {
  fittedPeakJy: number;
  peakErrorJy: number;
  /** Along a great circle. */
  raErrorArcsec: number;
  decErrorArcsec: number;
  fluxErrorJy: number;
  majorErrorArcsec: number;
  minorErrorArcsec: number;
  positionAngleErrorDeg: number;
  deconvolvedMajorArcsec: number;
  deconvolvedMinorArcsec: number;
  deconvolvedPositionAngleDeg: number;
  isResolved: boolean;
}

/** Pixels count from 0, and rows from the bottom. */
export interface ListedSource extends Partial<FitDescription> {
  name: string;
  raDeg: number;
  decDeg: number;
  peakJy: number;
  /** Integrated. */
  fluxJy?: number;
  noiseJy: number;
  column: number;
  row: number;
  peakColumn: number;
  peakRow: number;
  barycentreColumn: number;
  barycentreRow: number;
  pixelCount: number;
  isBlended: boolean;
}

function describeFit(fit: SourceFit): Partial<FitDescription> {
  const { amplitude, errors, flux } = fit;
  const deconvolved = fit.deconvolved && describeBeam(fit.deconvolved);
  return {
    fittedPeakJy: amplitude,
    peakErrorJy: Math.abs(amplitude) * errors.amplitude,
    raErrorArcsec: errors.east / ARCSECOND,
    decErrorArcsec: errors.north / ARCSECOND,
    fluxErrorJy: flux && Math.abs(flux) * errors.flux,
    ...describeBeam(fit.ellipse),
    majorErrorArcsec: errors.major / ARCSECOND,
    minorErrorArcsec: errors.minor / ARCSECOND,
    positionAngleErrorDeg: errors.positionAngle / DEGREE,
    deconvolvedMajorArcsec: deconvolved?.majorArcsec,
    deconvolvedMinorArcsec: deconvolved?.minorArcsec,
    deconvolvedPositionAngleDeg: deconvolved?.positionAngleDeg,
    isResolved: deconvolved && fit.isResolved,
  };
}

export const sourceName = (place: number): string => `source_${place + 1}`;

export function listSource(source: Source, place: number, isPerPixel: boolean): ListedSource {
  const { centre, peakPixel, barycentre, fit } = source;
  return {
    name: sourceName(place),
    raDeg: source.ra / DEGREE,
    decDeg: source.dec / DEGREE,
    peakJy: source.peak,
    fluxJy: isPerPixel ? source.sum : fit?.flux,
    noiseJy: source.noise,
    column: centre[0],
    row: centre[1],
    peakColumn: peakPixel[0],
    peakRow: peakPixel[1],
    barycentreColumn: barycentre[0],
    barycentreRow: barycentre[1],
    pixelCount: source.pixelCount,
    isBlended: source.isBlended,
    ...(fit && describeFit(fit)),
  };
}

/** A Gaussian if it is resolved, and otherwise a point. Its spectrum is flat. */
export function componentOf(
  source: Source,
  place: number,
  frequency: number,
  isPerPixel: boolean,
): Component {
  const { ra, dec, fit } = source;
  const shape = fit?.isResolved ? fit.deconvolved : undefined;
  const flux = isPerPixel ? source.sum : shape ? fit?.flux : fit?.amplitude;
  return {
    name: sourceName(place),
    ra,
    dec,
    stokes: [flux ?? source.peak, 0, 0, 0],
    referenceFrequency: frequency || NOMINAL_FREQUENCY,
    spectralIndex: 0,
    ellipse: shape && [shape.major, shape.minor, shape.positionAngle],
  };
}

type Row = Record<string, string | number | boolean | undefined>;

function writeRows(path: string, rows: Row[]): void {
  const titles = new Set(['name', 'raDeg', 'decDeg']);
  for (const row of rows) for (const title of Object.keys(row)) titles.add(title);
  const cellOf = (value: Row[string]): string | number | undefined =>
    typeof value === 'boolean' ? String(value) : Number.isNaN(value) ? undefined : value;
  writeCsv(
    path,
    [...titles],
    rows.map((row) => [...titles].map((title) => cellOf(row[title]))),
  );
}

function formatOf(output: string): SkyFormat | 'csv' {
  if (extname(output).toLowerCase() === '.csv') return 'csv';
  try {
    return skyFormatFor(output);
  } catch {
    const cause =
      'expected a name ending in .csv, .reg, .skyh5, .fits, .yaml, .txt or .osm, or else --format.';
    throw new UsageError(cause, { file: output });
  }
}

/** Claims the file at once, and gives the function that writes it as a table or as a sky. */
export function listOutput(
  given: { output?: string; format?: SkyFormat | 'csv' },
  job: Job,
): (rows: object[], components: Component[]) => string | undefined {
  if (!given.output) return () => undefined;
  const [output, format] = [resolve(given.output), given.format ?? formatOf(given.output)];
  const temporary = job.output(output);
  return (rows, components) => {
    if (format === 'csv') writeRows(temporary, rows as Row[]);
    else writeSky(temporary, format, () => components, job.warn);
    return output;
  };
}

const MOST_REPORTED = 20;

/** The first rows of a list, in columns. */
export function reportList(titles: string[], rows: string[][]): string {
  if (rows.length === 0) return '';
  const shown = [titles, ...rows.slice(0, MOST_REPORTED)];
  const widths = titles.map((_, at) => Math.max(...shown.map((row) => row[at].length)));
  const lines = shown.map((row) => row.map((cell, at) => cell.padStart(widths[at])).join('  '));
  const more = rows.length > MOST_REPORTED ? `\nAnd ${rows.length - MOST_REPORTED} more.` : '';
  return `\n\n${lines.join('\n')}${more}`;
}

export const figures = (value: number | undefined, count = 4): string =>
  value === undefined || !Number.isFinite(value) ? '-' : String(Number(value.toPrecision(count)));
