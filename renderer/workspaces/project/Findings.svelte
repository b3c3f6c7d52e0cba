<!-- @component What the check on import found. A repair writes a new file beside the products. -->
<script lang="ts">
  import type { ProjectFile } from '../../../main/workbench/api/types.ts';
  import Badge, { type Tone } from '../../controls/Badge.svelte';
  import Button from '../../controls/Button.svelte';
  import Section from '../../controls/Section.svelte';
  import { call } from '../../state/api.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import { holdsVisibilities, project } from '../../state/project.svelte.ts';

  const { file }: { file: ProjectFile } = $props();

  const TONES: Record<string, Tone> = { error: 'danger', warning: 'warning', note: 'muted' };

  function mend(code: string, xOrientation?: string): void {
    const runNumber = (project.runs[0]?.id ?? 0) + 1;
    const stem = file.name.replace(/\.[a-z]\w*$/i, '').replace(/[\\/]/g, '-');
    const output = `products/${stem}-repaired-${runNumber}.uvh5`;
    const parameters = { inputs: file.paths, repair: [code], output, xOrientation };
    attempt(() => call('POST /api/runs', { body: { task: 'check', parameters } }));
  }
</script>

{#if file.findings.length > 0}
  <Section title="Checks">
    {#each file.findings as { code, severity, message, cause, repair }, index (index)}
      <article>
        <p><Badge text={severity} tone={TONES[severity]} /> {message}</p>
        <p class="muted">{cause} {repair}</p>
        {#if holdsVisibilities(file) && file.state !== 'missing'}
          {#if repair}
            <Button label="Repair in a copy" onclick={() => mend(code)} />
          {:else if code === 'unknown-feed-orientation'}
            <Button label="Copy with x to the east" onclick={() => mend(code, 'east')} />
            <Button label="Copy with x to the north" onclick={() => mend(code, 'north')} />
          {/if}
        {/if}
      </article>
    {/each}
  </Section>
{/if}

<style>
  article {
    display: grid;
    justify-items: start;
    gap: 5px;
    margin-bottom: 8px;
    font-size: 12px;
    overflow-wrap: anywhere;
  }
</style>
