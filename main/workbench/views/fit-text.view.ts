import { z } from 'zod';
import { formatModelFile } from '../../formats/model-file/write.ts';
import { fitModelSchema } from './fitting/model.ts';
import { defineView } from './view.ts';

export default defineView({
  parameters: z.object({ model: fitModelSchema }),
  compute: ({ model }) => formatModelFile(model),
});
