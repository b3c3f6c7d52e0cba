<script lang="ts">
  import type { ProjectFile, Run } from '../../../main/workbench/api/types.ts';
  import { freeProduct, stemOf } from '../../state/products.ts';
  import { TaskForm } from '../task-form.svelte.ts';
  import TaskSheet from '../TaskSheet.svelte';
  import { dataLooks } from './data-looks.ts';
  import { type DataSummary, type Operation, readingOptions } from './operations.ts';

  interface Props {
    file: ProjectFile;
    summary: DataSummary;
    operation: Operation;
    onclose: () => void;
    onmade: (run: Run) => void;
  }

  const { file, summary, operation, ...events }: Props = $props();

  const form = new TaskForm(
    () => operation.task,
    () => ({
      ...(operation.names.includes('first')
        ? { first: file.paths.length === 1 ? file.paths[0] : undefined }
        : { inputs: file.paths }),
      output: freeProduct(
        `${stemOf(file)}-${operation.suffix}`,
        summary.kind === 'gains' ? '.calh5' : '.uvh5',
      ),
      ...operation.defaults?.(summary),
    }),
  );

  const groups = $derived([
    { names: operation.names },
    { title: 'More', names: operation.more ?? [] },
    {
      title: 'Reading',
      names: readingOptions(summary).filter((name) => !operation.names.includes(name)),
    },
  ]);
</script>

<TaskSheet
  {form}
  explanation={operation.explanation}
  {groups}
  looks={dataLooks(summary)}
  {...events}
/>
