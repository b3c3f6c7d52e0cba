import { DEGREE } from '../../science/constants.ts';
import { type Antenna, type Feed, FEED_NAMES, MOUNTS } from '../../science/telescopes/telescope.ts';
import type { FitsTable } from './table.ts';
import type { ColumnData } from './write-table.ts';

// The columns of an AIPS antenna table that calfits has borrowed.

const SIDES = ['A', 'B'] as const;

/** For each row, the feeds that it names. Angles are stored in degrees. */
export function readFeedColumns(table: FitsTable): (Feed[] | undefined)[] {
  const sides = SIDES.filter((side) => table.has(`POLTY${side}`) && table.has(`POLA${side}`)).map(
    (side) => ({ names: table.strings(`POLTY${side}`), angles: table.numbers(`POLA${side}`, 1) }),
  );
  return Array.from({ length: table.rowCount }, (_, row) => {
    const feeds = sides.flatMap(({ names, angles }): Feed[] => {
      const name = FEED_NAMES.find((known) => known === names[row].trim().toLowerCase());
      return name ? [{ name, angle: angles[row] * DEGREE }] : [];
    });
    return feeds.length > 0 ? feeds : undefined;
  });
}

/** Feed A is x or r, where there are two. */
export function feedColumns(antennas: Antenna[], side: (typeof SIDES)[number]): ColumnData[] {
  const feeds = antennas.map(({ feeds: own = [] }) =>
    own
      .toSorted((a, b) => FEED_NAMES.indexOf(a.name) - FEED_NAMES.indexOf(b.name))
      .at(SIDES.indexOf(side)),
  );
  const angles = feeds.map((feed) => (feed?.angle ?? 0) / DEGREE);
  return [
    {
      name: `POLTY${side}`,
      type: 'A',
      values: feeds.map((feed) => feed?.name.toUpperCase() ?? ''),
    },
    { name: `POLA${side}`, type: 'E', unit: 'DEGREES', values: angles },
  ];
}

export function mountColumn(antennas: Antenna[]): ColumnData {
  const values = antennas.map(({ mount }) => MOUNTS.indexOf(mount ?? 'other'));
  return { name: 'MNTSTA', type: 'J', values };
}
