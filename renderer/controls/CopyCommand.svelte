<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Terminal from '@lucide/svelte/icons/terminal';
  import { attempt } from '../state/notices.svelte.ts';
  import Button from './Button.svelte';

  const { command }: { command: () => string | Promise<string> } = $props();

  const CONFIRMATION_MS = 2500;
  let isCopied = $state(false);

  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(await command());
    isCopied = true;
    setTimeout(() => (isCopied = false), CONFIRMATION_MS);
  }
</script>

<Button
  label={isCopied ? 'Copied' : 'Copy as command'}
  icon={isCopied ? Check : Terminal}
  onclick={() => attempt(copy)}
/>
