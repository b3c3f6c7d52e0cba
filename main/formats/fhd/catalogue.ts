import { DEGREE } from '../../science/constants.ts';
import type { Component, Stokes } from '../../science/sky/component.ts';
import { icrsConverter, type ToIcrs } from '../../science/sky/frames.ts';
import type { FileProbe } from '../files/access.ts';
import { IdlSaveFile, isIdlSave, withIdlSave } from '../idl/save-file.ts';
import type { IdlValue } from '../idl/value.ts';
import type { SkyReader } from '../sky-reader.ts';
import { SKY_VALUES } from '../sky-values.ts';

// Positions are FK5 degrees and frequencies are in megahertz. An extended source is its points.

const VARIABLES = ['catalog', 'source_array'];

function componentOf(list: IdlValue, at: number, name: string, toIcrs: ToIcrs): Component {
  const [raDeg, decDeg, megahertz, spectralIndex] = ['ra', 'dec', 'freq', 'alpha'].map((field) =>
    list.field(field, at).number(),
  );
  if (
    !SKY_VALUES.ra.accepts(raDeg) ||
    !SKY_VALUES.dec.accepts(decDeg) ||
    !(megahertz > 0 || spectralIndex === 0)
  ) {
    throw list.fault(
      `expected a position and a frequency for source ${name}, found ${raDeg}°, ${decDeg}° and ${megahertz} MHz.`,
    );
  }
  const flux = list.field('flux', at);
  return {
    name,
    ...toIcrs(raDeg * DEGREE, decDeg * DEGREE),
    stokes: ['i', 'q', 'u', 'v'].map((part) => flux.optionalField(part)?.number() ?? 0) as Stokes,
    referenceFrequency: megahertz * 1e6,
    spectralIndex,
  };
}

function* readFhdCatalogue(path: string): Generator<Component> {
  const file = new IdlSaveFile(path);
  try {
    const list = file.variable(...VARIABLES);
    const toIcrs = icrsConverter({ frame: 'fk5' });
    const seen = new Set<number>();
    for (let at = 0; at < list.count; at++) {
      const id = list.field('id', at).number();
      const source = seen.has(id) ? `${id}-${at}` : String(id);
      seen.add(id);
      const parts = list.optionalField('extend', at);
      if (!parts) yield componentOf(list, at, source, toIcrs);
      for (let part = 0; parts && part < parts.count; part++) {
        yield { ...componentOf(parts, part, `${source}_${part + 1}`, toIcrs), source };
      }
    }
  } finally {
    file.close();
  }
}

export const isFhdCatalogue = ({ path, head }: FileProbe): boolean =>
  isIdlSave(head) &&
  withIdlSave(path, (file) => file.names().some((name) => VARIABLES.includes(name)));

export const fhdCatalogueReader: SkyReader = {
  format: 'fhd-catalogue',
  recognises: isFhdCatalogue,
  read: readFhdCatalogue,
};
