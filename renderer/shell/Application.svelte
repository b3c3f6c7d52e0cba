<script lang="ts">
  import { onMount } from 'svelte';
  import Button from '../controls/Button.svelte';
  import FormDialog from '../forms/FormDialog.svelte';
  import { openedForm } from '../forms/opening.svelte.ts';
  import { messageOf } from '../state/notices.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import { loadTasks } from '../state/tasks.svelte.ts';
  import { theme } from '../state/theme.svelte.ts';
  import { pendingChoice } from './choosing.svelte.ts';
  import CommandPalette from './CommandPalette.svelte';
  import { commandPalette, runShortcut } from './commands.svelte.ts';
  import DropTarget from './DropTarget.svelte';
  import EmptyState from './EmptyState.svelte';
  import FilePicker from './FilePicker.svelte';
  import Navigation from './Navigation.svelte';
  import Notices from './Notices.svelte';
  import StatusBar from './StatusBar.svelte';
  import { currentWorkspace } from './workspaces.ts';

  const workspace = $derived(currentWorkspace());
  const opened = $derived(openedForm());
  const choice = $derived(pendingChoice());

  onMount(() => project.connect());
  onMount(loadTasks);

  $effect(() => {
    document.documentElement.style.colorScheme = theme.scheme;
    document.title = project.name ? `${project.name} – Fringeworks` : 'Fringeworks';
  });
</script>

<svelte:window onkeydown={runShortcut} />

{#snippet failure(error: unknown)}
  <main>
    <EmptyState title="{workspace.title} could not be shown" text={messageOf(error)}>
      <Button label="Reload" look="primary" onclick={() => location.reload()} />
    </EmptyState>
  </main>
{/snippet}

<div>
  {#if project.isReady}
    <Navigation />
    {#key workspace}
      {#await workspace.load()}
        <main aria-busy="true"></main>
      {:then { default: Content }}
        <svelte:boundary failed={failure}><Content /></svelte:boundary>
      {:catch error}
        {@render failure(error)}
      {/await}
    {/key}
  {/if}
  <StatusBar />
</div>
<Notices />
<DropTarget />
{#if commandPalette.isOpen}<CommandPalette />{/if}
{#if opened}{#key opened}<FormDialog {opened} />{/key}{/if}
{#if choice}<FilePicker {...choice} />{/if}

<style>
  div {
    display: grid;
    grid-template: minmax(0, 1fr) 30px / 152px minmax(0, 1fr);
    height: 100vh;
    min-width: 960px;
    min-height: 540px;

    > :global(footer) {
      grid-area: 2 / 2;
    }
  }
</style>
