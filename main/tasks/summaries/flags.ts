import { openUvflag } from '../../formats/uvflag/read.ts';
import { isoFromJd } from '../../science/astrometry/time.ts';
import { extent } from '../../science/numerics/indices.ts';
import { timeAxis } from '../../science/visibilities/axes.ts';
import { formatFrequency, labelled, span } from '../framework/wording.ts';

export interface FlagSummary {
  kind: 'flags';
  format: 'uvflag';
  type: string;
  mode: 'flag' | 'metric';
  telescope: string | null;
  timeCount: number;
  channelCount: number;
  polarizations: string[];
  start: string;
  end: string;
  frequencyRange: [number, number];
}

export function summariseFlags(path: string): FlagSummary {
  const table = openUvflag(path);
  table.close();
  const { type, mode, telescope, timeJd, channels, polarizations } = table.header;
  const [start, end] = extent(timeJd).map(isoFromJd);
  return {
    kind: 'flags',
    format: 'uvflag',
    type,
    mode,
    telescope: telescope?.name ?? null,
    timeCount: timeAxis({ timeJd }).values.length,
    channelCount: channels.frequency.length,
    polarizations: polarizations.map((names) => names.join('+')),
    start,
    end,
    frequencyRange: extent(channels.frequency),
  };
}

export function reportFlags(summary: FlagSummary): string {
  return labelled([
    ['Format', `${summary.format} (${summary.type}, ${summary.mode})`],
    ['Telescope', summary.telescope ?? 'not given'],
    ['Times', `${summary.timeCount}, ${summary.start} to ${summary.end}`],
    ['Channels', `${summary.channelCount}, ${span(summary.frequencyRange, formatFrequency)}`],
    ['Polarizations', summary.polarizations.join(', ')],
  ]);
}
