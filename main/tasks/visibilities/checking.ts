import { earthOrientation } from '../../formats/iers/table.ts';
import { knownTelescope } from '../../formats/known-telescopes.ts';
import { linearFeeds, type XOrientation } from '../../science/telescopes/telescope.ts';
import type { CheckContext } from '../../science/visibilities/check/rule.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';

/** What a dataset is checked against: Earth orientation, and what is known of its telescope. */
export function checkContextOf(
  { metadata }: VisibilityDataset,
  xOrientation?: XOrientation,
): CheckContext {
  const published = knownTelescope(metadata.telescope.name);
  const feeds = xOrientation ? linearFeeds(xOrientation) : published?.feeds;
  return { earthOrientation: earthOrientation(), known: { site: published?.site, feeds } };
}
