<!-- @component Adds targets by name or coordinates, from a pasted list or from a file. -->
<script lang="ts">
  import type namesView from '../../../../main/workbench/views/plan-names.view.ts';
  import Button from '../../../controls/Button.svelte';
  import Callout from '../../../controls/Callout.svelte';
  import Dialog from '../../../controls/Dialog.svelte';
  import Labelled from '../../../controls/Labelled.svelte';
  import { choosePaths } from '../../../shell/choosing.svelte.ts';
  import { attempt, messageOf } from '../../../state/notices.svelte.ts';
  import { ViewResult } from '../../../state/view-result.svelte.ts';
  import { addTargetsFrom } from '../targets.ts';

  const id = $props.id();
  const EXAMPLE = 'name, ra, dec, duration\nField 1, 03:22:41.7, -37:12:30, 2 h';

  let line = $state<{ text: string; fault?: string }>({ text: '' });
  let list = $state<{ text: string; fault?: string }>();

  const suggestions = new ViewResult<typeof namesView>('plan-names', () =>
    line.text.trim().length > 1 ? { typed: line.text } : undefined,
  );

  async function addLine(): Promise<void> {
    if (line.text.trim() === '') return;
    try {
      await addTargetsFrom('line', line.text);
      line = { text: '' };
    } catch (error) {
      line.fault = messageOf(error).replace(/^As typed: (.)/, (_, first) => first.toUpperCase());
    }
  }

  async function addList(text: string): Promise<void> {
    try {
      await addTargetsFrom('list', text);
      list = undefined;
    } catch (error) {
      list = { text, fault: messageOf(error) };
    }
  }

  async function addFile(): Promise<void> {
    const [path] = await choosePaths({ title: 'Choose a list of targets', kind: 'files' });
    if (path) await addTargetsFrom('file', path);
  }

  /** A field would join the lines of a list. */
  function onpaste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData('text') ?? '';
    if (!/[\r\n]/.test(text.trim())) return;
    event.preventDefault();
    list = { text };
  }
</script>

<Labelled {id} label="Add" fault={line.fault}>
  <input
    {id}
    type="text"
    list="{id}-names"
    autocomplete="off"
    spellcheck="false"
    placeholder="A name, or RA and Dec"
    bind:value={() => line.text, (text) => (line = { text })}
    aria-invalid={Boolean(line.fault)}
    aria-describedby={line.fault && `${id}-fault`}
    onkeydown={({ key }) => key === 'Enter' && addLine()}
    {onpaste}
  />
</Labelled>
<datalist id="{id}-names">
  {#each suggestions.value ?? [] as name (name)}<option value={name}></option>{/each}
</datalist>
<div class="cluster">
  <Button label="Paste a list…" look="link" onclick={() => (list = { text: '' })} />
  <Button label="From a file…" look="link" onclick={() => attempt(addFile)} />
</div>

{#if list}
  {@const { text, fault } = list}
  <Dialog title="Paste a list of targets" onclose={() => (list = undefined)}>
    <p class="muted">A name or two coordinates on each line, or a table with a header.</p>
    <textarea
      aria-label="List of targets"
      rows="10"
      spellcheck="false"
      placeholder={EXAMPLE}
      bind:value={() => text, (typed) => (list = { text: typed })}></textarea>
    {#if fault}<Callout tone="danger" text={fault} />{/if}
    <div class="cluster">
      <Button label="Add the targets" look="primary" onclick={() => addList(text)} />
      <Button label="Cancel" onclick={() => (list = undefined)} />
    </div>
  </Dialog>
{/if}

<style>
  .cluster {
    justify-content: end;
  }

  textarea {
    padding: 8px;
    border: 1px solid var(--outline);
    border-radius: var(--radius);
    background: var(--raised);
    color: inherit;
    font: var(--small) / 1.55 var(--mono);
    resize: vertical;
  }
</style>
