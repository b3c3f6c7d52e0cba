import { BODIES, nameOfBody, type SkyPlace } from '../astrometry/bodies.ts';
import { angleBetween } from '../astrometry/station.ts';
import { DEGREE } from '../constants.ts';
import { InputError, type Place } from '../errors.ts';
import { unitVector, type Vector3 } from '../numerics/vectors.ts';
import { editDistance } from '../numerics/spelling.ts';

export interface KnownSource {
  name: string;
  aliases: string[];
  /** A flux standard, a compact source of the ICRF, or another source or field. */
  kind: 'flux' | 'compact' | 'other';
  raDeg: number;
  decDeg: number;
  /** At `fluxFrequency`. */
  fluxJy?: number;
  fluxFrequency?: number;
}

/** One spelling for "PKS B1934−638" and "1934-638", for "Cas-A" and "casa", for "3C 048" and "3c48". */
const keyOf = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[−–]/g, '-')
    .replace(/[\s_*]|(?<=[a-z])-/g, '')
    .replace(/^(pks|icrf|iers|qso)?b?(?=j?\d{4})/, '')
    .replace(/^(3c|ngc)0+/, '$1');

interface NamedPlace {
  name: string;
  place: SkyPlace;
}

export interface NearbySource extends KnownSource {
  separationDeg: number;
}

/** Sources by name and by place, with the Sun, the Moon and the planets. */
export class SourceCatalogue {
  readonly sources: KnownSource[];
  readonly #directions: Vector3[];
  readonly #byKey = new Map<string, NamedPlace[]>();

  constructor(sources: KnownSource[]) {
    this.sources = sources;
    this.#directions = sources.map(({ raDeg, decDeg }) =>
      unitVector(raDeg * DEGREE, decDeg * DEGREE),
    );
    for (const body of BODIES) {
      this.#byKey.set(body, [{ name: nameOfBody(body), place: { body } }]);
    }
    for (const { name, aliases, raDeg, decDeg } of sources) {
      for (const key of new Set([name, ...aliases].map(keyOf))) {
        this.#byKey.set(key, [...(this.#byKey.get(key) ?? []), { name, place: { raDeg, decDeg } }]);
      }
    }
  }

  has(name: string): boolean {
    return this.#byKey.has(keyOf(name));
  }

  /** Names that begin as typed, or else those a slip or two away. */
  suggest(typed: string, most = 8): string[] {
    const wanted = keyOf(typed).slice(0, 40);
    const slips = Math.min(2, Math.floor(wanted.length / 3));
    const rankOf = (key: string): number => {
      if (key.startsWith(wanted)) return Number(key !== wanted) / 2;
      return Math.abs(key.length - wanted.length) > slips ? Infinity : editDistance(wanted, key);
    };
    const ranked = [...this.#byKey]
      .map(([key, [{ name }]]) => ({
        name,
        rank: rankOf(key),
      }))
      .filter(({ rank }) => rank <= Math.max(0.5, slips))
      .sort((a, b) => a.rank - b.rank);
    return [...new Set(ranked.map(({ name }) => name))].slice(0, most);
  }

  lookUp(name: string, place?: Place): SkyPlace {
    const found = this.#byKey.get(keyOf(name)) ?? [];
    if (found.length === 1) return found[0].place;
    const near = found.length > 0 ? found.map((match) => match.name) : this.suggest(name, 3);
    const verdict = found.length > 0 ? 'fits several sources' : 'is not among the built-in names';
    const hint = near.length > 0 ? ` Did you mean ${near.join(' or ')}?` : '';
    const cause = `the target "${name.slice(0, 80)}" ${verdict}.${hint} Any source can be given by its ra and dec.`;
    throw new InputError(cause, place);
  }

  /** The nearest sources of a kind, other than one at the place itself. */
  nearest(raDeg: number, decDeg: number, kind: KnownSource['kind'], count: number): NearbySource[] {
    const centre = unitVector(raDeg * DEGREE, decDeg * DEGREE);
    const separations = this.#directions.map(
      (direction) => angleBetween(centre, direction) / DEGREE,
    );
    return [...this.sources.keys()]
      .filter((at) => this.sources[at].kind === kind && separations[at] > 1 / 60)
      .sort((a, b) => separations[a] - separations[b])
      .slice(0, count)
      .map((at) => ({ ...this.sources[at], separationDeg: separations[at] }));
  }
}
