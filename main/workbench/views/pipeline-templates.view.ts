import { z } from 'zod';
import { inlineJob } from '../../tasks/framework/inline-job.ts';
import templateTask from '../../tasks/pipeline-template.task.ts';
import { defineView } from './view.ts';

export default defineView({
  parameters: z.object({}),
  compute: async () => (await templateTask.run({}, inlineJob())).templates,
});
