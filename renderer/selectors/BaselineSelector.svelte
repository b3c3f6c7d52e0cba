<script lang="ts">
  import ArrowLeftRight from '@lucide/svelte/icons/arrow-left-right';
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Button from '../controls/Button.svelte';
  import { optionsOf } from '../controls/options.ts';
  import Select from '../controls/Select.svelte';
  import { offerCommands } from '../shell/commands.svelte.ts';
  import { partnersOf } from '../state/baselines.ts';
  import type { Focus } from '../state/focus.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import { Stepper } from './stepping.svelte.ts';

  const { focus }: { focus: Focus } = $props();

  const { outline, baseline } = $derived(focus);
  const [first, second] = $derived(baseline ?? [0, 0]);
  const firsts = $derived([...new Set(outline?.baselines.toSorted())]);
  const seconds = $derived(outline ? partnersOf(outline, first) : []);

  function chooseFirst(antenna: number): void {
    const partners = outline ? partnersOf(outline, antenna) : [];
    selection.set({ baseline: [antenna, partners.includes(second) ? second : partners[0]] });
  }

  const stepper = new Stepper(() => focus);
  const step = (by: number): void => stepper.step(by);
  const reverse = (): void => selection.set({ baseline: [second, first] });

  offerCommands(() => [
    { title: 'Next baseline', keys: ']', run: () => step(1) },
    { title: 'Previous baseline', keys: '[', run: () => step(-1) },
    ...(stepper.groupCount > 1
      ? [
          { title: 'Next redundant group', keys: '}', run: () => stepper.stepGroup(1) },
          { title: 'Previous redundant group', keys: '{', run: () => stepper.stepGroup(-1) },
        ]
      : []),
    { title: 'Reverse the baseline', run: reverse },
  ]);
</script>

{#if baseline}
  <div role="group" aria-label="Baseline">
    <span class="muted">Baseline</span>
    <Select
      label="First antenna"
      compact
      value={first}
      options={optionsOf(firsts)}
      onchange={chooseFirst}
    />
    <Button label="Reverse the baseline" icon={ArrowLeftRight} look="icon" onclick={reverse} />
    <Select
      label="Second antenna"
      compact
      value={second}
      options={optionsOf(seconds)}
      onchange={(antenna) => selection.set({ baseline: [first, antenna] })}
    />
    <Button label="Previous baseline" icon={ChevronLeft} look="icon" onclick={() => step(-1)} />
    <Button label="Next baseline" icon={ChevronRight} look="icon" onclick={() => step(1)} />
  </div>
{/if}

<style>
  div {
    display: flex;
    flex: none;
    align-items: center;
    gap: 2px;
  }

  span {
    margin: 0 4px;
    font-size: 12px;
  }
</style>
