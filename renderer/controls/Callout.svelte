<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';

  const { tone, text }: { tone: 'warning' | 'danger'; text: string } = $props();
</script>

<p class={tone} role={tone === 'danger' ? 'alert' : 'status'}>
  <TriangleAlert size={16} aria-hidden="true" />{text}
</p>

<style>
  p {
    display: flex;
    gap: 8px;
    padding: 8px 10px;
    border-radius: var(--radius);
    font-size: 12px;
    white-space: pre-line;
    overflow-wrap: anywhere;
  }

  .warning {
    background: var(--warning-wash);
    color: var(--warning);
  }

  .danger {
    background: var(--danger-wash);
    color: var(--danger);
  }
</style>
