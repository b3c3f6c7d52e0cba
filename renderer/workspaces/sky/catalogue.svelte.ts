import type { Vector3 } from '../../../main/science/numerics/vectors.ts';
import type catalogueView from '../../../main/workbench/views/catalogue.view.ts';
import type { CatalogueRow, SortColumn } from '../../../main/workbench/views/catalogue.view.ts';
import type { SkyEdit } from '../../../main/workbench/views/skies/edits.ts';
import { openTask } from '../../forms/opening.svelte.ts';
import { raDecOf } from '../../pictures/sky/projections.ts';
import type { SkyScene } from '../../pictures/sky/scene.svelte.ts';
import { during } from '../../state/activities.svelte.ts';
import { freeProduct, stemOf } from '../../state/products.ts';
import { project } from '../../state/project.svelte.ts';
import { Saved } from '../../state/saved.svelte.ts';
import {
  chosenSource,
  currentEdits,
  currentSkyFile,
  editSky,
  setUpSettings,
} from '../../state/set-up.svelte.ts';
import { ViewResult } from '../../state/view-result.svelte.ts';

export const listing = new Saved<{ search: string; sortBy: SortColumn; isDescending: boolean }>(
  'catalogue',
  {
    search: '',
    sortBy: 'apparentFlux',
    isDescending: true,
  },
);

/** Rows are fetched this many at a time, with as many again on either side. */
const PAGE = 50;

/** The part of a scene's catalogue that is in view. Make one while setting up a component. */
export class Catalogue {
  /** The place of the first row in view. */
  first = $state(0);
  readonly result: ViewResult<typeof catalogueView>;

  constructor(scene: SkyScene) {
    this.result = new ViewResult('catalogue', () => {
      const { asked, horizon, beamFrame } = scene;
      if (!asked || !horizon || !beamFrame) return undefined;
      return {
        ...asked,
        ...listing.value,
        horizonAxes: horizon.axes,
        beamAxes: beamFrame.axes as [Vector3, Vector3, Vector3],
        start: Math.max(0, Math.floor(this.first / PAGE) - 1) * PAGE,
        count: 3 * PAGE,
        chosen: chosenSource.row,
      };
    });
  }
}

/** @param what completes "Undo …" */
export function editRow(what: string, { row, name }: CatalogueRow, change: SkyEdit): void {
  const edits = currentEdits();
  editSky(what, { ...edits, [row]: { original: name, ...edits[row], ...change } });
}

/** A point of 1 Jy with the usual synchrotron slope, where the beam is pointing. */
export function addSource({ beamFrame, asked }: SkyScene): void {
  if (!beamFrame || !asked) return;
  const edits = currentEdits();
  const row = Object.keys(edits).reduce((least, key) => Math.min(least, Number(key)), 0) - 1;
  const spectrum = { i: 1, referenceFrequency: asked.frequency, spectralIndex: -0.8 };
  editSky('adding a source', {
    ...edits,
    [row]: { name: `new_${-row}`, ...raDecOf(beamFrame.axes[2]), ...spectrum },
  });
  listing.set({ search: '' });
  chosenSource.row = row;
}

const SKY_FORMATS = {
  '.skyh5': 'skyh5',
  '.fits': 'WODEN FITS',
  '.yaml': 'WODEN YAML',
  '.txt': 'Text',
  '.osm': 'OSKAR',
  '.reg': 'ds9 regions',
};

export async function exportSky(): Promise<void> {
  const path = await during('Preparing the sky', currentSkyFile());
  const file = project.file(setUpSettings.value.catalogueId);
  const hasShapes =
    file?.summary?.kind === 'sky' && file.summary.shapes.point < file.summary.componentCount;
  const output = freeProduct(
    `${file ? stemOf(file) : 'bright'}-export`,
    hasShapes || path.endsWith('.fits') ? '.fits' : '.skyh5',
  );
  openTask(
    'sky convert',
    { inputs: [path], output },
    {
      title: 'Export the sky',
      explanation: 'Writes the catalogue, with your edits, to a new file of the project.',
      names: ['format', 'minFlux', 'maxFlux'],
      looks: {
        output: { label: 'New file', formats: SKY_FORMATS },
        format: {
          label: 'Dialect',
          placeholder: 'by the extension',
          hint: 'Text may be for pyuvsim, WODEN, WSClean or OSKAR',
        },
      },
    },
  );
}
