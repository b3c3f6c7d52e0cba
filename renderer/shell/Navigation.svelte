<script lang="ts">
  import Moon from '@lucide/svelte/icons/moon';
  import Redo2 from '@lucide/svelte/icons/redo-2';
  import Search from '@lucide/svelte/icons/search';
  import Sun from '@lucide/svelte/icons/sun';
  import Undo2 from '@lucide/svelte/icons/undo-2';
  import Button from '../controls/Button.svelte';
  import { history } from '../state/history.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import { theme } from '../state/theme.svelte.ts';
  import { commandPalette, describeKeys } from './commands.svelte.ts';
  import mark from './mark.svg';
  import { currentWorkspace, goTo, GROUPS, workspaces } from './workspaces.ts';

  const groups = GROUPS.map((title) => ({
    title,
    members: workspaces.filter(({ group }) => group === title),
  })).filter(({ members }) => members.length > 0);
</script>

<nav aria-label="Workspaces">
  <header>
    <img src={mark} alt="" width="28" height="28" />
    <strong>Fringeworks</strong>
    <span class="muted truncated" title={project.folder}>{project.name}</span>
  </header>
  <div class="groups">
    {#each groups as { title, members }, index (title)}
      {#if index > 0}<p class="eyebrow">{title}</p>{/if}
      {#each members as workspace (workspace.name)}
        <button
          class="choice"
          aria-current={workspace === currentWorkspace() ? 'page' : undefined}
          onclick={() => goTo(workspace.name)}
        >
          <workspace.icon size={16} aria-hidden="true" />{workspace.title}
        </button>
      {/each}
    {/each}
  </div>
  <footer>
    <Button
      label="Commands ({describeKeys('Mod+K')})"
      icon={Search}
      look="icon"
      onclick={() => (commandPalette.isOpen = true)}
    />
    <Button
      label="Undo {history.done[0]?.name ?? ''}"
      icon={Undo2}
      look="icon"
      disabled={history.done.length === 0}
      onclick={history.undo}
    />
    <Button
      label="Redo {history.undone[0]?.name ?? ''}"
      icon={Redo2}
      look="icon"
      disabled={history.undone.length === 0}
      onclick={history.redo}
    />
    <Button
      label={theme.scheme === 'dark' ? 'Light theme' : 'Dark theme'}
      icon={theme.scheme === 'dark' ? Sun : Moon}
      look="icon"
      onclick={theme.toggle}
    />
  </footer>
</nav>

<style>
  nav {
    display: flex;
    flex-direction: column;
    grid-row: 1 / -1;
    min-height: 0;
    border-right: 1px solid var(--rule);
    background: var(--chrome);
  }

  header {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: center;
    gap: 0 9px;
    padding: 9px 12px 12px;
    line-height: 1.2;
  }

  img {
    grid-row: span 2;
  }

  header span {
    font-size: var(--small);
  }

  .groups {
    flex: 1;
    padding: 0 8px;
    overflow-y: auto;
    font-weight: 500;
  }

  p {
    margin: 14px 9px 4px;
  }

  footer {
    display: flex;
    justify-content: space-between;
    padding: 6px 12px;
  }
</style>
