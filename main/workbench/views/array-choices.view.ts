import { z } from 'zod';
import { observatoryPresets } from '../../formats/presets/observatory.ts';
import { patternSettings } from '../../science/telescopes/generators.ts';
import { defineView } from './view.ts';

export default defineView({
  parameters: z.object({}),
  compute: () => ({ presets: observatoryPresets(), pattern: patternSettings.parse({}) }),
});
