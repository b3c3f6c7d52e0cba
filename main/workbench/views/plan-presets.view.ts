import { z } from 'zod';
import { observatoryPresets } from '../../formats/presets/observatory.ts';
import { defineView } from './view.ts';

export default defineView({ parameters: z.object({}), compute: observatoryPresets });
