import { readFileSync } from 'node:fs';
import { installedPath } from '../../../native/installation.ts';
import { type KnownSource, SourceCatalogue } from '../../science/planning/known-sources.ts';

/** See assets/targets/ORIGIN.md. */
type Row = [string[], KnownSource['kind'], number, number, number?, number?];

let catalogue: SourceCatalogue | undefined;

export function knownSources(): SourceCatalogue {
  if (catalogue) return catalogue;
  const rows = JSON.parse(
    readFileSync(installedPath('assets', 'targets', 'sources.json'), 'utf8'),
  ) as Row[];
  const sources = rows.map(([[name, ...aliases], kind, raDeg, decDeg, fluxJy, fluxFrequency]) => ({
    name,
    aliases,
    kind,
    raDeg,
    decDeg,
    fluxJy,
    fluxFrequency,
  }));
  return (catalogue = new SourceCatalogue(sources));
}
