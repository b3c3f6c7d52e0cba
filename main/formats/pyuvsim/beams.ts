import type { Beam, BeamPattern } from '../../science/beams/beam.ts';
import type { Warn } from '../../science/errors.ts';
import {
  type Feed,
  FEED_NAMES,
  linearFeeds,
  MOUNTS,
  parseXOrientation,
} from '../../science/telescopes/telescope.ts';
import type { YamlValue } from '../text/yaml.ts';
import { type BeamContext, readFileEntry } from './beam-files.ts';
import { MODEL_TYPES, readModelEntry } from './beam-models.ts';

/** pyuvdata's classes, by the type that the older spelling gives them. */
export const CLASSES = {
  uniform: 'UniformBeam',
  airy: 'AiryBeam',
  gaussian: 'GaussianBeam',
  short_dipole: 'ShortDipoleBeam',
} as const;

type BeamType = keyof typeof CLASSES;

const TYPES = Object.keys(CLASSES) as BeamType[];
const FEED_KEYS = ['feed_array', 'feed_angle', 'x_orientation', 'mount_type', 'include_cross_pols'];
const SHAPE_KEYS: Record<BeamType, string[]> = {
  uniform: [],
  airy: ['diameter'],
  gaussian: ['diameter', 'sigma', 'sigma_type', 'spectral_index', 'reference_frequency'],
  short_dipole: [],
};

/** Finds one of a beam's options. */
type Options = (key: string) => YamlValue | undefined;

function optionsOf(entry: YamlValue): Options {
  return (key) => (entry.kind === 'mapping' ? entry.get(key) : undefined);
}

function typeOf(entry: YamlValue): BeamType {
  const isScalar = entry.kind === 'scalar';
  const type = isScalar ? entry : entry.get('type');
  if (type) return type.choice(TYPES, `one of ${[...TYPES, ...MODEL_TYPES].join(', ')}`);
  const name = entry.require('class');
  const lastPart = name.text().split('.').at(-1)?.toLowerCase();
  const known = TYPES.find((candidate) => CLASSES[candidate].toLowerCase() === lastPart);
  if (known) return known;
  throw name.mismatch(`one of ${Object.values(CLASSES).join(', ')}`);
}

function readGaussian(entry: YamlValue, option: Options, warn: Warn): BeamPattern {
  const [sigma, diameter] = [option('sigma'), option('diameter')];
  if (diameter && !sigma) {
    const unused = option('spectral_index');
    if (unused?.number('a number')) warn(unused.remark('this has no effect beside a diameter.'));
    return { kind: 'gaussian-dish', diameter: diameter.positive('metres') };
  }
  if (!sigma || diameter) {
    throw entry.fault(
      `expected either a sigma or a diameter, found ${sigma ? 'both' : 'neither'}.`,
    );
  }
  const isOfPower = option('sigma_type')?.choice(['efield', 'power']) === 'power';
  const spectralIndex = option('spectral_index')?.number('a number') ?? 0;
  const reference = spectralIndex ? entry.require('reference_frequency') : undefined;
  return {
    kind: 'gaussian',
    sigma: sigma.positive('radians') * (isOfPower ? Math.SQRT2 : 1),
    referenceFrequency: reference?.positive('hertz') ?? 1,
    spectralIndex,
  };
}

function readPattern(type: BeamType, entry: YamlValue, option: Options, warn: Warn): BeamPattern {
  if (type === 'uniform') return { kind: 'uniform' };
  if (type === 'short_dipole') return { kind: 'short-dipole' };
  if (type === 'gaussian') return readGaussian(entry, option, warn);
  const diameter = option('diameter');
  if (!diameter) throw entry.fault('expected a diameter in metres for this Airy beam.');
  return { kind: 'airy', diameter: diameter.positive('metres') };
}

function readFeeds(type: BeamType | undefined, option: Options): Feed[] {
  const orientation = option('x_orientation');
  const xPoints = parseXOrientation(orientation?.text() ?? 'east');
  if (orientation && !xPoints) throw orientation.mismatch('east or north');
  const [x, y] = linearFeeds(xPoints ?? 'east');
  const [east, north] = linearFeeds('east');
  const known = {
    x,
    y,
    e: east,
    n: north,
    r: { name: 'r', angle: 0 },
    l: { name: 'l', angle: 0 },
  } as const;
  const allowed = type === 'short_dipole' ? (['x', 'y'] as const) : FEED_NAMES;
  const listed = option('feed_array');
  const feeds = listed?.items().map((item): Feed => known[item.choice([...allowed, 'e', 'n'])]) ?? [
    x,
    y,
  ];
  if (listed && !/^(x|y|xy|yx|r|l|rl|lr)$/.test(feeds.map(({ name }) => name).join(''))) {
    throw listed.fault('expected one feed, or the pair x and y, or the pair r and l.');
  }
  const angles = option('feed_angle');
  if (!angles) return feeds;
  const radians = angles.items().map((item) => item.number('radians'));
  if (radians.length !== feeds.length) {
    throw angles.fault(
      `expected an angle for each of ${feeds.length} feeds, found ${radians.length}.`,
    );
  }
  return feeds.map(({ name }, feed) => ({ name, angle: radians[feed] }));
}

export function readFeedsAndMount(
  entry: YamlValue,
  type?: BeamType,
): Pick<Beam, 'feeds' | 'mount'> {
  const option = optionsOf(entry);
  return { feeds: readFeeds(type, option), mount: option('mount_type')?.choice(MOUNTS) ?? 'fixed' };
}

/**
 * Reads an entry of `beam_paths`: a tagged `!AnalyticBeam` or `!UVBeam`, a mapping with a `type`
 * or a `filename`, or either of those alone. The untagged ones may take their sigma or diameter from
 * the whole configuration.
 */
export function readBeam(entry: YamlValue, context: BeamContext): Beam {
  const { configuration, warn } = context;
  const beam = readModelEntry(entry, context) ?? readFileEntry(entry, context);
  if (beam) return beam;
  const type = typeOf(entry);
  const own = optionsOf(entry);
  const inheritsSize = !entry.tag && !own('sigma') && !own('diameter');
  const option: Options = (key) =>
    inheritsSize && /^(sigma|diameter)$/.test(key) ? configuration.get(key) : own(key);
  if (entry.kind === 'mapping') {
    entry.warnOfOtherKeys(['class', 'type', ...SHAPE_KEYS[type], ...FEED_KEYS], warn);
  }
  return { ...readPattern(type, entry, option, warn), ...readFeedsAndMount(entry, type) };
}

/** Python's YAML takes a number with an exponent for text unless it has a point too. */
export const yamlFloat = (value: number): string =>
  String(value).replace(/^(-?\d+)(e|$)/, '$1.0$2');
