import * as fs from 'node:fs';
import { PICTURE_FILE, planPicture } from '../../scripts/plan-picture';

test('docs/plan.svg is current; npx tsx scripts/plan-picture.ts redraws it', () => {
  expect(fs.readFileSync(PICTURE_FILE, 'utf8')).toBe(planPicture());
});
