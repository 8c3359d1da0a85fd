// Runs in a process of its own, in the scratch copy, since reading an old config runs it.

import { fromEncore } from './from-encore/plan';
import { fromMix } from './from-mix/plan';
import { fromNothing } from './fresh/from-nothing';
import { fromReactScripts } from './from-react-scripts/plan';
import { fromWebpack } from './from-webpack/plan';
import { fromWpScripts } from './from-wp-scripts/plan';
import type { Bundler, Plan, Site } from './plan';
import { readSite } from './read/site';

export type Answer = { plan: Plan } | { error: string };

async function makePlan(site: Site): Promise<Plan> {
  // An app that still starts with react-scripts may have a webpack config for something else.
  const stillReactScripts = /react-scripts|craco|rewired/.test(site.json.scripts?.build ?? '');
  return (
    (stillReactScripts ? fromReactScripts(site) : undefined) ??
    fromWpScripts(site) ??
    (await fromMix(site)) ??
    (await fromEncore(site)) ??
    (await fromWebpack(site)) ??
    fromReactScripts(site) ??
    fromNothing(site)
  );
}

export async function run(bundler: Bundler): Promise<void> {
  // A config that waits for nothing would otherwise end the process in silence.
  setInterval(() => {}, 1000);
  const answer = await makePlan(readSite(process.cwd(), bundler)).then(
    (plan): Answer => ({ plan }),
    (error: Error): Answer => ({ error: error.message }),
  );
  process.send!(answer, () => process.exit());
}
