import { z } from 'zod';
import { formatModelFile } from '../../formats/model-file/write.ts';
import { fitModelSchema } from './fitting/model.ts';
import { writeNamedByText } from './subjects/named-by-text.ts';
import { defineView } from './view.ts';

export default defineView({
  parameters: z.object({ model: fitModelSchema, folder: z.string().min(1) }),
  compute: ({ model, folder }) => writeNamedByText(folder, 'model', formatModelFile(model)),
});
