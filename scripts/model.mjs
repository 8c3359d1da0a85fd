// The long run of test/features/cache/model.test.js. Usage: npm run test:model -- [SEED] [RUNS] [STEPS] [ENGINE]
// For the newest tools: MODEL_RUNS=10 MODEL_STEPS=50 npm run test:latest -- cache/model
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';

const [MODEL_SEED = '100', MODEL_RUNS = '40', MODEL_STEPS = '50', engine] = process.argv.slice(2);
const jest = createRequire(import.meta.url).resolve('jest/bin/jest');
const env = { ...process.env, MODEL_SEED, MODEL_RUNS, MODEL_STEPS, REQUIRE_BROWSER: '1' };
process.exitCode =
  spawnSync(process.execPath, [jest, 'cache/model', ...(engine ? ['--selectProjects', engine] : [])], {
    env,
    stdio: 'inherit',
  }).status ?? 1;
