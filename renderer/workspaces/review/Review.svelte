<script lang="ts">
  import Button from '../../controls/Button.svelte';
  import SubjectSelector from '../../selectors/SubjectSelector.svelte';
  import { offerCommands } from '../../shell/commands.svelte.ts';
  import EmptyState from '../../shell/EmptyState.svelte';
  import { relink } from '../../shell/project-actions.ts';
  import Workspace from '../../shell/Workspace.svelte';
  import { datasetSubject, Focus } from '../../state/focus.svelte.ts';
  import { messageOf } from '../../state/notices.svelte.ts';
  import { selectedDataset } from '../../state/selection.svelte.ts';
  import { currentTab, goToTab, tabs } from './tabs.ts';

  const dataset = $derived(selectedDataset());
  const isReadable = $derived(dataset !== undefined && dataset.state !== 'missing');
  const focus = new Focus(() => (isReadable ? datasetSubject() : undefined));
  const tab = $derived(currentTab());

  offerCommands(() =>
    tabs.map(({ name, title }) => ({ title: `Review: ${title}`, run: () => goToTab(name) })),
  );
</script>

{#if dataset && isReadable}
  {#await tab.load()}
    <main aria-busy="true"></main>
  {:then { default: Content }}
    <Content {focus} {dataset} />
  {:catch error}
    <main>
      <EmptyState title="{tab.title} could not be shown" text={messageOf(error)}>
        <Button label="Reload" look="primary" onclick={() => location.reload()} />
      </EmptyState>
    </main>
  {/await}
{:else}
  <Workspace>
    {#snippet toolbar()}
      {#if dataset}<SubjectSelector />{/if}
    {/snippet}
    {#if dataset}
      <EmptyState title="{dataset.name} is missing" text="It was last at {dataset.paths[0]}.">
        <Button label="Find it…" look="primary" onclick={() => relink(dataset)} />
      </EmptyState>
    {:else}
      <EmptyState
        title="Review needs visibilities"
        text="Drop a data file anywhere on this window to see the waterfall of any of its baselines."
      />
    {/if}
  </Workspace>
{/if}
