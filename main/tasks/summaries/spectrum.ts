import { isDelaySpectrum, readSpectrumHeader } from '../../formats/delay-spectrum/file.ts';
import type { SpectrumHeader } from '../../formats/delay-spectrum/file.ts';
import type { FileProbe } from '../../formats/files/access.ts';
import { withHdf5 } from '../../formats/hdf5/file.ts';
import { counted, formatFrequency, labelled, span } from '../framework/wording.ts';

export interface SpectrumSummary extends Omit<SpectrumHeader, 'groups'> {
  kind: 'delay-spectrum';
  format: 'delay-spectrum';
  groupCount: number;
  baselineCount: number;
}

export function describeSpectrum({ groups, ...header }: SpectrumHeader): SpectrumSummary {
  return {
    kind: 'delay-spectrum',
    format: 'delay-spectrum',
    ...header,
    groupCount: groups.length,
    baselineCount: groups.reduce((sum, { baselineCount }) => sum + baselineCount, 0),
  };
}

export function summariseSpectrum(probe: FileProbe): SpectrumSummary | undefined {
  if (!isDelaySpectrum(probe)) return undefined;
  return describeSpectrum(withHdf5(probe.path, 'read', readSpectrumHeader));
}

export function reportSpectrum(summary: SpectrumSummary): string {
  const groups = counted(summary.groupCount, 'redundant group');
  return labelled([
    ['Format', summary.format],
    ['Telescope', summary.telescope],
    ['Baselines', `${summary.baselineCount} in ${groups}`],
    ['Products', summary.datasetCount > 1 ? 'between two datasets' : 'within one dataset'],
    ['Times', String(summary.timeCount)],
    ['Polarizations', summary.polarizations.join(', ')],
    ...summary.windows.map((window, index): [string, string] => [
      `Window ${index}`,
      `${window.channelCount} channels, ${span(window.frequencyRange, formatFrequency)}, z = ${window.redshift.toFixed(3)}`,
    ]),
    ['Taper', summary.taper],
    ['Units', `${summary.powerUnit}, with k in ${summary.kUnit}`],
  ]);
}
