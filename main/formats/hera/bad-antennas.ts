import { InputError } from '../../science/errors.ts';
import type { AntennaFeed } from '../../science/flagging/rules.ts';
import { quoted, readText } from '../text/decode.ts';
import { parseFeed } from './feeds.ts';

/** `50`, `50x`, `50Jee`, or `5.0e+01` as NumPy saves it. */
export function parseAntennaFeed(text: string): AntennaFeed | undefined {
  const match = /^(\d+(?:\.\d*)?(?:e[+-]?\d+)?)([a-z]*)$/i.exec(text.trim());
  const antenna = Number(match?.[1]);
  if (!match || !Number.isSafeInteger(antenna)) return undefined;
  if (match[2] === '') return { antenna };
  const feed = parseFeed(match[2]);
  return feed && { antenna, feed };
}

/** Antenna numbers among spaces, commas, semicolons or lines, under any heading without numbers. */
export function readBadAntennas(file: string): AntennaFeed[] {
  const antennas: AntennaFeed[] = [];
  let heading: InputError | undefined;
  for (const [index, line] of readText(file).split('\n').entries()) {
    const words = line
      .replace(/#.*/, '')
      .split(/[\s,;|"'()[\]]+/)
      .filter(Boolean);
    const isHeading = antennas.length === 0 && words.length > 0 && !words.some(parseAntennaFeed);
    for (const [place, word] of words.entries()) {
      const [antenna, feed, last] = [parseAntennaFeed(word), parseFeed(word), antennas.at(-1)];
      if (antenna) antennas.push(antenna);
      else if (feed && last && !last.feed && place > 0) last.feed = feed;
      else {
        const cause = `expected an antenna number such as 50 or 50x, found ${quoted(word)}. Start a comment with #.`;
        const fault = new InputError(cause, { file, line: index + 1 });
        if (!isHeading || /\d/.test(word)) throw fault;
        heading ??= fault;
      }
    }
  }
  if (heading && antennas.length === 0) throw heading;
  return antennas;
}
