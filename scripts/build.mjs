// Builds an emptied dist/, so that a deleted source never ships. `--no-types` leaves out the declarations.
import { rmSync } from 'node:fs';
import { writeCore } from './build/core.mjs';
import { writeTypes } from './build/types.mjs';
import { writeVendored } from './build/vendor.mjs';

rmSync('dist', { recursive: true, force: true });
const types = process.argv.includes('--no-types') || writeTypes();
await writeCore(await writeVendored());
await types;
