import { InputError } from '../../science/errors.ts';
import type { AntennaFeed } from '../../science/flagging/rules.ts';
import { probeFile } from '../files/access.ts';
import { type Hdf5File, isHdf5, withHdf5 } from '../hdf5/file.ts';
import { quoted } from '../text/decode.ts';
import { readJson } from '../flag-layers/json.ts';
import { parseFeed } from './feeds.ts';

/** The verdicts of hera_qm's `ant_metrics`. */
export interface HeraAntennaMetrics {
  excluded: AntennaFeed[];
  dead: AntennaFeed[];
  crossed: AntennaFeed[];
  /** The last value of each metric, by its name, such as `corr` or `meanVij`. */
  metrics: Record<string, (AntennaFeed & { value: number })[]>;
}

/** A Python tuple such as `(50, 'x')` or `(np.int64(50), u'Jee')`. */
const PAIR = String.raw`[([]\s*(?:np\.int\d+\()?(\d+)L?\)?\s*,\s*(?:np\.str_\()?[ub]?\\?['"](\w+)\\?['"]\)?\s*[)\]]`;

function antennaFeedOf(file: string, number: string | number, name: string): AntennaFeed {
  const feed = parseFeed(name);
  if (!feed)
    throw new InputError(`expected a feed such as x or Jee, found ${quoted(name)}.`, { file });
  return { antenna: Number(number), feed };
}

/** Values are Python's `repr` inside strings, or JSON that nests them. Nothing is evaluated. */
function fromJson(file: string): HeraAntennaMetrics {
  const root = readJson(file);
  if (typeof root !== 'object' || root === null || !('xants' in root)) {
    throw new InputError('expected ant_metrics, with the key "xants"; found other JSON.', { file });
  }
  const textOf = (key: string): string => {
    const value = (root as Record<string, unknown>)[key] ?? [];
    return typeof value === 'string' ? value : JSON.stringify(value);
  };
  const listOf = (key: string): AntennaFeed[] => {
    const text = textOf(key);
    if (/[^\s,[\]"]/.test(text.replace(new RegExp(PAIR, 'g'), ''))) {
      throw new InputError(`expected pairs such as (50, 'x'), found ${quoted(text)}.`, {
        file,
        part: key,
      });
    }
    return [...text.matchAll(new RegExp(PAIR, 'g'))].map(([, number, feed]) =>
      antennaFeedOf(file, number, feed),
    );
  };
  const valuePattern = new RegExp(String.raw`${PAIR}"?\s*:\s*"?(?:np\.float\d+\()?([-+.\w]+)`, 'g');
  const metrics = [...textOf('final_metrics').matchAll(/['"](\w+)['"]\s*:\s*"?\{([^{}]*)\}/g)].map(
    ([, name, body]) => {
      const values = [...body.matchAll(valuePattern)];
      return [
        name,
        values.map(([, number, feed, value]) => ({
          ...antennaFeedOf(file, number, feed),
          value: Number(value),
        })),
      ] as const;
    },
  );
  return {
    excluded: listOf('xants'),
    dead: listOf('dead_ants'),
    crossed: listOf('crossed_ants'),
    metrics: Object.fromEntries(metrics),
  };
}

function fromHdf5(file: Hdf5File): HeraAntennaMetrics {
  if (!file.has('Metrics/xants'))
    throw file.fault(undefined, 'expected ant_metrics, with Metrics/xants; found other HDF5.');
  const listOf = (key: string): AntennaFeed[] => {
    const path = `Metrics/${key}`;
    if (!file.hasValue(path) || file.describe(path).shape?.includes(0)) return [];
    const { fields } = file.describe(path);
    if (fields.length !== 2)
      throw file.fault(path, 'expected pairs of an antenna and a feed, found other values.');
    const feeds = file.readStrings({ path, field: fields[1] });
    return Array.from(file.readIntegers({ path, field: fields[0] }), (number, at) =>
      antennaFeedOf(file.path, number, feeds[at]),
    );
  };
  const groupsIn = (path: string): string[] =>
    file.kind(path) === 'group' ? file.members(path) : [];
  const valuesIn = (path: string): HeraAntennaMetrics['metrics'][string] =>
    groupsIn(path).flatMap((key) => {
      const pair = new RegExp(PAIR).exec(key);
      return pair
        ? [
            {
              ...antennaFeedOf(file.path, pair[1], pair[2]),
              value: file.readNumber(`${path}/${key}`),
            },
          ]
        : [];
    });
  const names = groupsIn('Metrics/final_metrics').filter((name) => name !== 'key_order');
  const metrics = Object.fromEntries(
    names.map((name) => [name, valuesIn(`Metrics/final_metrics/${name}`)]),
  );
  return {
    excluded: listOf('xants'),
    dead: listOf('dead_ants'),
    crossed: listOf('crossed_ants'),
    metrics,
  };
}

/** Reads the JSON or the HDF5 form. */
export function readAntennaMetrics(path: string): HeraAntennaMetrics {
  return isHdf5(probeFile(path)) ? withHdf5(path, 'read', fromHdf5) : fromJson(path);
}
