// Writes pipelines/data, the synthetic files that the tutorial and the shipped pipelines read.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../shared/folders.js';
import { SYNTHETIC_FILES } from './files.js';

const FOLDER = join(ROOT, 'pipelines/data');

mkdirSync(join(FOLDER, 'desk'), { recursive: true });
for (const [name, content] of Object.entries(SYNTHETIC_FILES)) writeFileSync(join(FOLDER, name), content());
