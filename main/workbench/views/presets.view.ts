import { z } from 'zod';
import { TELESCOPE_PRESETS, telescopePreset } from '../../formats/presets/presets.ts';
import { defineView } from './view.ts';

export default defineView({
  parameters: z.object({}),
  compute: () =>
    TELESCOPE_PRESETS.map((name) => {
      const { title, telescope, element, sampling } = telescopePreset(name);
      const { site, antennas } = telescope;
      return { name, title, site, element, sampling, antennaCount: antennas.length };
    }),
});
