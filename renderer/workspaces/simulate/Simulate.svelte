<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import type costView from '../../../main/workbench/views/simulation-cost.view.ts';
  import Button from '../../controls/Button.svelte';
  import Callout from '../../controls/Callout.svelte';
  import CopyCommand from '../../controls/CopyCommand.svelte';
  import Field from '../../controls/Field.svelte';
  import type { Option } from '../../controls/options.ts';
  import Section from '../../controls/Section.svelte';
  import Select from '../../controls/Select.svelte';
  import { VISIBILITY_FORMATS } from '../../forms/derive/data-looks.ts';
  import { counted, decimal, type Notation, optional, words } from '../../notation/numbers.ts';
  import { bytes, duration } from '../../notation/quantities.ts';
  import ArrayLayout from '../../pictures/array/ArrayLayout.svelte';
  import { SkyScene } from '../../pictures/sky/scene.svelte.ts';
  import SkyPlot from '../../pictures/sky/SkyPlot.svelte';
  import { offerCommands } from '../../shell/commands.svelte.ts';
  import Workspace from '../../shell/Workspace.svelte';
  import { during } from '../../state/activities.svelte.ts';
  import { call } from '../../state/api.ts';
  import { Focus } from '../../state/focus.svelte.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import { project } from '../../state/project.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import {
    currentSetUp,
    type SetUpSettings,
    setUpSettings as settings,
  } from '../../state/set-up.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import Outcome from './Outcome.svelte';
  import SetUpForm from './SetUpForm.svelte';

  const PRECISIONS: Option<'single' | 'double'>[] = [
    { value: 'single', label: 'Single' },
    { value: 'double', label: 'Double' },
  ];

  const METHODS: Option<SetUpSettings['method']>[] = [
    { value: 'auto', label: 'The quicker' },
    { value: 'direct', label: 'Direct sum' },
    { value: 'nufft', label: 'Non-uniform FFT' },
  ];
  const SMEARINGS: Option<SetUpSettings['smearing']>[] = [
    { value: null, label: 'As set up' },
    { value: 'none', label: 'None' },
    { value: 'time', label: 'In time' },
    { value: 'bandwidth', label: 'In frequency' },
    { value: 'both', label: 'In both' },
  ];
  const POLARIMETRIES: Option<SetUpSettings['polarimetry']>[] = [
    { value: null, label: 'As set up' },
    { value: 'iau', label: 'IAU' },
    { value: 'pyuvsim', label: 'As pyuvsim' },
  ];
  const FORMATS = Object.entries(VISIBILITY_FORMATS).map(([value, label]) => ({
    value: value as SetUpSettings['extension'],
    label,
  }));
  const TOLERANCE: Notation<number> = {
    parse(text) {
      const tolerance = decimal.parse(text);
      if (tolerance >= 1e-10 && tolerance <= 1e-2) return tolerance;
      throw new Error('Expected a share of the apparent flux, from 1e-10 to 0.01.');
    },
    format: (tolerance) => tolerance.toExponential(),
  };

  const focus = new Focus(() => ({ setUp: currentSetUp() }));
  const scene = new SkyScene(focus, () => focus.timeJd);
  const cost = new ViewResult<typeof costView>('simulation-cost', () => ({
    setUp: currentSetUp(),
    precision: settings.value.precision,
    smearing: settings.value.smearing ?? undefined,
  }));
  const body = $derived.by(() => {
    const { name, extension, savesGains, precision, method, tolerance, smearing, polarimetry } =
      settings.value;
    const setUp = currentSetUp();
    const chosen = {
      precision,
      method,
      smearing,
      polarimetry,
      tolerance: method === 'direct' ? null : tolerance,
    };
    return {
      name,
      setUp,
      extension,
      savesGains: savesGains && 'corruptions' in setUp && setUp.corruptions !== undefined,
      parameters: Object.fromEntries(Object.entries(chosen).filter(([, value]) => value !== null)),
    };
  });
  const latest = $derived(project.runs.find(({ task }) => task === 'simulate'));
  let isStarting = $state(false);

  const size = $derived.by(() => {
    const { outline } = focus;
    if (!outline || !scene.map) return '';
    return [
      counted(outline.baselines.length / 2, 'baseline'),
      counted(outline.timeJd.length, 'time'),
      counted(outline.frequency.length, 'channel'),
      counted(outline.polarizations.length, 'polarization'),
      counted(scene.map.sourceCount, 'source'),
    ].join(' × ');
  });

  /** With no dataset chosen, the other workspaces show the newest, which will be this one. */
  async function start(): Promise<void> {
    if (isStarting || cost.error) return;
    isStarting = true;
    await during('Preparing', call('POST /api/simulations', { body })).finally(
      () => (isStarting = false),
    );
    selection.set({ datasetId: null, showsSetUp: false });
  }

  async function command(): Promise<string> {
    return (await call('POST /api/simulations/command', { body })).command;
  }

  offerCommands(() => [
    { title: 'Run the simulation', keys: 'Mod+Enter', run: () => attempt(start) },
  ]);
</script>

<Workspace columns="5fr 6fr" rows="5fr 4fr">
  {#snippet toolbar()}
    <span class="muted truncated">{size}</span>
  {/snippet}

  <SkyPlot {scene} extent="all" />
  <ArrayLayout {focus} cameraKey="simulate-camera" />
  <Outcome run={latest} />

  {#snippet inspector()}
    <SetUpForm {focus} fault={cost.error} />
    <Section title="Summing">
      <Select {...settings.control('Smearing', 'smearing')} options={SMEARINGS} />
      <Select {...settings.control('Polarimetry', 'polarimetry')} options={POLARIMETRIES} />
      <Select {...settings.control('Method', 'method')} options={METHODS} />
      {#if settings.value.method !== 'direct'}
        <Field
          {...settings.control('Tolerance', 'tolerance')}
          notation={optional(TOLERANCE)}
          placeholder={settings.value.precision === 'single' ? '1e-5' : '1e-9'}
        />
      {/if}
    </Section>
    <Section title="Output">
      <Field {...settings.control('Name', 'name')} notation={words} />
      <Select {...settings.control('Format', 'extension')} options={FORMATS} />
      <Select {...settings.control('Precision', 'precision')} options={PRECISIONS} />
      {#each cost.value?.warnings ?? [] as text, index (index)}
        <Callout tone="warning" {text} />
      {/each}
    </Section>
  {/snippet}

  {#snippet actions()}
    {#if cost.value}
      {@const { seconds, memoryBytes, outputBytes } = cost.value}
      <dl aria-label="Estimated cost" aria-busy={cost.isBusy}>
        <dt class="muted">Takes about</dt>
        <dd>{duration.format(Math.max(1, seconds), seconds < 10 ? 1 : 2)}</dd>
        <dt class="muted">Memory</dt>
        <dd>{bytes.format(memoryBytes, 2)}</dd>
        <dt class="muted">File</dt>
        <dd>{bytes.format(outputBytes, 2)}</dd>
      </dl>
    {:else if cost.error && !focus.error}
      <Callout tone="danger" text={cost.error} />
    {/if}
    <div>
      <Button
        label="Run"
        icon={Play}
        look="primary"
        disabled={!cost.value || isStarting}
        onclick={() => attempt(start)}
      />
      <CopyCommand {command} />
    </div>
  {/snippet}
</Workspace>

<style>
  dl {
    display: grid;
    grid-auto-flow: column;
    grid-template-rows: auto auto;
    line-height: 1.3;
  }

  dt {
    font-size: var(--small);
  }

  dd {
    font-size: 15px;
    font-weight: 600;
  }

  div {
    display: grid;
    grid-template-columns: 1fr 156px;
    gap: 6px;
  }
</style>
