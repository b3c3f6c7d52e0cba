import { expect, test } from 'vitest';
import { hasRealData, realData } from '../../testing/folders.ts';
import { summariseFile } from './summary.ts';

test.skipIf(!hasRealData).each([
  [['sky', 'fhd_catalog.sav'], { kind: 'sky', format: 'fhd-catalogue' }],
  [['fhd', 'fhd_vis_data', 'vis_data', '1061316296_flags.sav'], { kind: 'visibilities' }],
  [['fhd', 'fhd_cal_data', 'calibration', '1061316296_cal.sav'], { kind: 'gains' }],
])("info tells FHD's save files apart: %j", (parts, expected) => {
  expect(summariseFile(realData(...parts))).toMatchObject(expected);
});
