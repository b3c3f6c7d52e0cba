import type { AntennaFeed } from '../../science/flagging/rules.ts';

const FEEDS = ['x', 'y', 'e', 'n', 'r', 'l'] as const;

/** Reads HERA's names for a feed: `x`, `Jxx`, `e`, `Jee` and the like. */
export function parseFeed(text: string): AntennaFeed['feed'] {
  const letter = /^j?([a-z])\1?$/.exec(text.trim().toLowerCase())?.[1];
  return FEEDS.find((feed) => feed === letter);
}
