// Builds an emptied dist/, so that a deleted source never ships. `--no-types` leaves out the declarations.
import { rmSync } from 'node:fs';
import { writeModules } from './build/modules.mjs';
import { writeTypes } from './build/types.mjs';
import { writeVendored } from './build/vendor.mjs';

rmSync('dist', { recursive: true, force: true });
const types = process.argv.includes('--no-types') || writeTypes();
await writeModules(await writeVendored());
await types;
