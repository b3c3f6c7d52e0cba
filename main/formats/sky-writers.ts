import { extname } from 'node:path';
import { UsageError, type Warn } from '../science/errors.ts';
import { type Component, entriesOf, isMeasured } from '../science/sky/component.ts';
import { type Capacity, sampled, simplified } from '../science/sky/simplify.ts';
import { isListed } from '../science/sky/sky-model.ts';
import { regionLines } from './ds9/regions.ts';
import { oskarLines } from './oskar/sky.ts';
import { textCatalogueLines } from './pyuvsim/catalogue.ts';
import { type SharedEntries, writeSkyh5 } from './skyh5/write.ts';
import { writePieces } from './text/writing.ts';
import { wodenTextPieces } from './woden/text.ts';
import { writeWodenFits } from './woden/write-fits.ts';
import { wodenYamlPieces } from './woden/write-yaml.ts';
import { wscleanLines } from './wsclean/list.ts';

/** A stream that can be read more than once, as a format that starts with its counts needs. */
export type Components = () => Iterable<Component>;

interface SkyWriter {
  title: string;
  /** The first format with an extension is the one that it means. */
  extensions: string[];
  /** Absent for a drawing, which takes any component as it is. */
  capacity?: Capacity;
  write(path: string, components: Components, warn: Warn, entries?: SharedEntries): void;
}

const WODEN: Capacity = {
  gaussians: true,
  shapelets: true,
  polarization: true,
  sources: true,
  lists: 'list',
};

const WRITERS = {
  skyh5: {
    title: 'skyh5',
    extensions: ['.skyh5'],
    capacity: { polarization: true, sources: true, lists: 'spline' },
    write: (path, components, warn, entries) => writeSkyh5(path, components, entries, warn),
  },
  'woden-fits': {
    title: 'WODEN FITS',
    extensions: ['.fits'],
    capacity: { ...WODEN, curvatureTerms: 1, rotationMeasure: true },
    write: writeWodenFits,
  },
  'woden-yaml': {
    title: 'WODEN YAML',
    extensions: ['.yaml', '.yml'],
    capacity: { ...WODEN, curvatureTerms: 1 },
    write: (path, components, warn) => writePieces(path, wodenYamlPieces(components(), warn)),
  },
  pyuvsim: {
    title: 'pyuvsim text',
    extensions: ['.txt'],
    capacity: { lists: 'samples' },
    write: (path, components, _, entries) =>
      writePieces(path, textCatalogueLines(components(), entries?.frequencies)),
  },
  'woden-text': {
    title: 'WODEN text',
    extensions: ['.txt'],
    capacity: WODEN,
    write: (path, components) => writePieces(path, wodenTextPieces(components())),
  },
  wsclean: {
    title: "WSClean's list",
    extensions: ['.txt'],
    capacity: { gaussians: true, curvatureTerms: Infinity, polynomials: true },
    write: (path, components) => writePieces(path, wscleanLines(components())),
  },
  oskar: {
    title: 'OSKAR text',
    extensions: ['.osm', '.txt'],
    capacity: { gaussians: true, polarization: true, rotationMeasure: true },
    write: (path, components) => writePieces(path, oskarLines(components())),
  },
  ds9: {
    title: 'ds9 regions',
    extensions: ['.reg'],
    write: (path, components) => writePieces(path, regionLines(components())),
  },
} satisfies Record<string, SkyWriter>;

export type SkyFormat = keyof typeof WRITERS;

export const SKY_FORMATS: Record<SkyFormat, SkyWriter> = WRITERS;
export const SKY_FORMAT_NAMES = Object.keys(WRITERS) as SkyFormat[];

export function skyFormatFor(file: string): SkyFormat {
  const extension = extname(file).toLowerCase();
  const format = SKY_FORMAT_NAMES.find((name) => SKY_FORMATS[name].extensions.includes(extension));
  if (format) return format;
  const known = new Set(Object.values(SKY_FORMATS).flatMap(({ extensions }) => extensions));
  throw new UsageError(`expected an output name ending in one of ${[...known].join(', ')}.`, {
    file,
  });
}

/** pyradiosky's formats list fluxes only at frequencies that all components share. */
function sharedEntries(components: Iterable<Component>): SharedEntries | undefined {
  let shared: SharedEntries | undefined;
  for (const component of components) {
    if (!isListed(component.form)) return undefined;
    const frequencies = entriesOf(component).map(([frequency]) => frequency);
    const first = (shared ??= { frequencies, interpolates: true });
    if (
      frequencies.length !== first.frequencies.length ||
      frequencies.some((hertz, at) => hertz !== first.frequencies[at])
    )
      return undefined;
    first.interpolates &&= component.form !== 'samples';
  }
  return shared;
}

/**
 * Writes a sky, and warns of each thing that the format could not hold.
 *
 * @param frequencies if given, every spectrum is written as a list at these
 * @returns how many components were written
 */
export function writeSky(
  path: string,
  format: SkyFormat,
  components: Components,
  warn: Warn,
  frequencies?: number[],
): number {
  const writer = SKY_FORMATS[format];
  let { capacity } = writer;
  if (frequencies && !capacity?.lists)
    throw new UsageError(`${writer.title} cannot list fluxes by frequency.`);
  let entries: SharedEntries | undefined;
  if (capacity?.lists && capacity.lists !== 'list') {
    entries = frequencies
      ? { frequencies: frequencies.toSorted((a, b) => a - b), interpolates: false }
      : sharedEntries(components());
    if (!entries) capacity = { ...capacity, lists: undefined };
  }
  const losses = new Map<string, number>();
  const note = (loss: string): void => void losses.set(loss, (losses.get(loss) ?? 0) + 1);
  let count = 0;
  function* held(): Generator<Component> {
    losses.clear();
    count = 0;
    for (const component of components()) {
      if (capacity && !isMeasured(component)) {
        note('those whose flux or spectral index is missing were left out');
        continue;
      }
      count++;
      yield capacity
        ? simplified(frequencies ? sampled(component, frequencies) : component, capacity, note)
        : component;
    }
  }
  writer.write(path, held, warn, entries);
  for (const [loss, times] of losses) {
    warn(
      `In ${writer.title}, ${loss} (${times.toLocaleString('en-US')} component${times === 1 ? '' : 's'}).`,
    );
  }
  return count;
}
