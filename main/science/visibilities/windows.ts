import { indicesWhere } from '../numerics/indices.ts';
import type { VisibilityDataset } from './dataset.ts';
import { joinVisibilities } from './join/join.ts';
import { inAipsOrder, polarizationsHeld } from './polarization.ts';
import { pickSamples, recorded, viewOf } from './view.ts';

/**
 * Turns windows that each hold a polarization of their own into an ordinary polarization axis.
 * Windows at the same frequencies become one, and what none holds is flagged.
 */
export function toOrdinaryWindows(source: VisibilityDataset): VisibilityDataset {
  const { windowPolarizations, channels, history } = source.metadata;
  if (!windowPolarizations) return source;
  const names = inAipsOrder(polarizationsHeld(source.metadata));
  const parts = names.map((name) => {
    const own = indicesWhere(
      channels.windowId.length,
      (channel) => windowPolarizations[channels.windowId[channel]] === name,
    );
    const part = pickSamples(source, { channels: own });
    return viewOf(part, {
      ...part.metadata,
      polarizations: [name],
      windowPolarizations: undefined,
    });
  });
  const joined = joinVisibilities(parts, { names: names.map((name) => `the ${name} windows`) });
  const ordinary = viewOf(source, { ...joined.metadata, history }, (request) =>
    joined.read(request),
  );
  return recorded(ordinary, "Moved the windows' polarizations to an axis of their own");
}
