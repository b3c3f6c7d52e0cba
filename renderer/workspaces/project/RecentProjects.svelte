<script lang="ts">
  import Button from '../../controls/Button.svelte';
  import Panel from '../../controls/Panel.svelte';
  import { openDemo, openProject } from '../../shell/project-actions.ts';
  import { call } from '../../state/api.ts';
  import { messageOf } from '../../state/notices.svelte.ts';
  import { project } from '../../state/project.svelte.ts';

  const recent = call('GET /api/recent');
</script>

<Panel title="Recent projects">
  {#snippet actions()}
    <Button label="Demo" look="link" onclick={openDemo} />
  {/snippet}
  <ul>
    {#await recent then projects}
      {#each projects as { folder, name } (folder)}
        <li>
          <button
            class="choice"
            aria-current={folder === project.folder}
            title={folder}
            onclick={() => openProject(folder)}
          >
            <span class="truncated">{name}</span>
            <small class="muted truncated">{folder}</small>
          </button>
        </li>
      {/each}
    {:catch error}
      <li class="muted">{messageOf(error)}</li>
    {/await}
  </ul>
</Panel>

<style>
  ul {
    padding: 0 4px 4px;
  }

  button {
    display: grid;
    gap: 0;
    font-weight: 500;
  }

  small {
    font-size: var(--small);
    font-weight: 400;
  }
</style>
