<!-- @component Adds layers that need no drawing: antennas, band edges, the Sun and files. -->
<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import type { FlagLayer } from '../../../../main/science/flagging/layers.ts';
  import type { AntennaFeed } from '../../../../main/science/flagging/rules.ts';
  import type { ImportedLayers } from '../../../../main/workbench/views/flag-import.view.ts';
  import Button from '../../../controls/Button.svelte';
  import Field from '../../../controls/Field.svelte';
  import Section from '../../../controls/Section.svelte';
  import {
    counted,
    type Notation,
    numberAndUnit,
    optional,
    wholeNumber,
  } from '../../../notation/numbers.ts';
  import { choosePaths } from '../../../shell/choosing.svelte.ts';
  import { offerCommands } from '../../../shell/commands.svelte.ts';
  import { fetchView } from '../../../state/api.ts';
  import { antennaOf } from '../../../state/baselines.ts';
  import { addLayers } from '../../../state/flag-layers.svelte.ts';
  import { attempt, notices } from '../../../state/notices.svelte.ts';
  import type { TabProps } from '../tabs.ts';
  import { antennaLayer, antennaList } from './drawing.ts';
  import { settings } from './settings.ts';

  const { focus, dataset }: TabProps = $props();

  const channelCount = wholeNumber(1, 1_000_000);
  const elevation: Notation<number> = {
    parse(text) {
      const [degrees, unit] = numberAndUnit(text) ?? [NaN, ''];
      if (Math.abs(degrees) <= 90 && /^(°|deg)?$/.test(unit)) return degrees;
      throw new Error('Expected an elevation from −90° to 90°.');
    },
    format: (degrees) => `${degrees}°`,
  };

  function flagAntennas(antennas: AntennaFeed[]): void {
    const { outline } = focus;
    const absent = antennas.find(({ antenna }) => outline && !antennaOf(outline, antenna)?.hasData);
    if (absent) throw new Error(`Antenna ${absent.antenna} has no data.`);
    if (antennas.length > 0) addLayers(dataset, antennaLayer(antennas));
  }

  function edgeLayer(): FlagLayer {
    const { edgeChannels: channels, edgePeriod } = settings.value;
    const reason = `Band edges, ${counted(channels, 'channel')}${edgePeriod ? ` of every ${edgePeriod}` : ''}`;
    return { reason, rules: [{ kind: 'band-edges', channels, period: edgePeriod ?? undefined }] };
  }

  function sunLayer(): FlagLayer {
    const { sunElevationDeg: elevationDeg } = settings.value;
    return { reason: `Sun above ${elevationDeg}°`, rules: [{ kind: 'sun', elevationDeg }] };
  }

  async function importFlags(): Promise<void> {
    const target = dataset;
    const files = await choosePaths({ title: 'Import flags', kind: 'files' });
    if (files.length === 0) return;
    const { layers, warnings } = (await fetchView('flag-import', {
      paths: target.paths,
      files,
    })) as ImportedLayers;
    if (warnings.length > 0) notices.add(warnings.join('\n'), 'warning');
    addLayers(target, ...layers);
  }

  offerCommands(() => [{ title: 'Import flags…', run: importFlags }]);
</script>

<Section title="Known flags">
  <Button
    label="Import flags…"
    title="UVFlag, a-priori YAML, ant_metrics or a list of bad antennas"
    icon={FolderOpen}
    onclick={() => attempt(importFlags)}
  />
  <Field
    label="Antennas"
    value={[]}
    notation={antennaList}
    placeholder="0, 2, 50x"
    onchange={flagAntennas}
  />
  <Field {...settings.control('Edge channels', 'edgeChannels')} notation={channelCount} />
  <Field
    {...settings.control('Of every', 'edgePeriod')}
    notation={optional(channelCount)}
    placeholder="spectral window"
  />
  <Field {...settings.control('Sun above', 'sunElevationDeg')} notation={elevation} />
  <div class="cluster">
    <Button label="Flag band edges" onclick={() => addLayers(dataset, edgeLayer())} />
    <Button label="Flag Sun up" onclick={() => addLayers(dataset, sunLayer())} />
  </div>
</Section>
