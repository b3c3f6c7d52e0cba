<!-- @component This plan, A, beside another, B, on the same scales. -->
<script lang="ts">
  import type synthesisView from '../../../../main/workbench/views/plan-synthesis.view.ts';
  import Button from '../../../controls/Button.svelte';
  import type { Option } from '../../../controls/options.ts';
  import Segmented from '../../../controls/Segmented.svelte';
  import Select from '../../../controls/Select.svelte';
  import EmptyState from '../../../shell/EmptyState.svelte';
  import { ViewResult } from '../../../state/view-result.svelte.ts';
  import Grid from '../Grid.svelte';
  import { plans, titleOf, view } from '../plans.svelte.ts';
  import type { PlanScene } from '../scene.svelte.ts';
  import { beamColours } from './colours.ts';
  import FigureTable from './FigureTable.svelte';
  import ImagePlot from './ImagePlot.svelte';
  import TracksPlot from './TracksPlot.svelte';

  const { scene }: { scene: PlanScene } = $props();

  const PICTURES: Option<typeof view.value.comparing>[] = [
    { value: 'beam', label: 'Beam' },
    { value: 'uv', label: 'uv tracks' },
  ];

  /** Pictures that differ more than this in size are each shown whole. */
  const MOST_RATIO = 6;

  const others = $derived(
    plans.all
      .map((plan, value) => ({ value, label: titleOf(plan), plan }))
      .filter(({ value }) => value !== plans.index),
  );
  const other = $derived(others.find(({ value }) => value === view.value.compared) ?? others.at(0));

  /** The chosen target, or the first of a plan that lacks it. */
  const results = [() => other && plans.current, () => other?.plan].map(
    (planOf) =>
      new ViewResult<typeof synthesisView>('plan-synthesis', () => {
        const plan = planOf();
        const target =
          plan?.targets.find(({ name }) => name === plans.target?.name) ?? plan?.targets[0];
        return plan && target && { plan, target: target.name };
      }),
  );
  const sides = $derived(
    results.map(({ value, isBusy, error }, at) => ({
      letter: 'AB'[at],
      synthesis: value,
      busy: isBusy,
      message: (at === 0 ? scene.message : undefined) ?? error,
    })),
  );
  const found = $derived(sides.flatMap(({ synthesis }) => synthesis ?? []));

  function shared(sizes: number[], choose: typeof Math.max): number | undefined {
    const isAlike = Math.max(...sizes) < MOST_RATIO * Math.min(...sizes);
    return sizes.length > 0 && isAlike ? choose(...sizes) : undefined;
  }

  const longest = $derived(found.map(({ performance }) => performance.longestBaselineWavelengths));
  const widths = $derived(found.map(({ beam }) => (beam.size / 2 - 1) * beam.cell));
</script>

{#snippet pictureChooser()}
  <Segmented
    label="Picture"
    value={view.value.comparing}
    options={PICTURES}
    onchange={(comparing) => view.set({ comparing })}
  />
{/snippet}

{#snippet planChooser()}
  <Select
    compact
    label="The other plan"
    value={other?.value ?? 0}
    options={others}
    onchange={(compared) => view.set({ compared })}
  />
{/snippet}

{#if other}
  <Grid template="'b a' minmax(0, 1fr) 'c a' minmax(0, 1fr) / minmax(0, 1fr) minmax(0, 1fr)">
    <FigureTable
      busy={sides.some(({ busy }) => busy)}
      columns={sides.map(({ letter, synthesis }) => ({
        heading: `${letter}: ${synthesis?.target ?? ''}`,
        synthesis,
      }))}
    />
    {#each sides as { letter, synthesis, ...status } (letter)}
      {@const actions = letter === 'A' ? pictureChooser : planChooser}
      {#if view.value.comparing === 'uv'}
        <TracksPlot
          title="{letter}: uv tracks"
          reach={shared(longest, Math.max)}
          {synthesis}
          {actions}
          {...status}
        />
      {:else}
        <ImagePlot
          title="{letter}: beam"
          picture={synthesis?.beam}
          colour={beamColours(found)}
          reach={shared(widths, Math.min)}
          {actions}
          {...status}
        />
      {/if}
    {/each}
  </Grid>
{:else}
  <EmptyState
    title="Comparing needs a second plan"
    text="Make a copy, then change its telescope, band or weighting to see the two side by side."
  >
    <Button label="Duplicate this plan" look="primary" onclick={() => plans.add(plans.current)} />
  </EmptyState>
{/if}
