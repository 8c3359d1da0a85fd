// A fast route stands in for a fragment's rules as we wrote them. So it must know when an override, or an edit to the
// finished config, has changed those.

import type { Configuration } from 'webpack';
import { fingerprint } from '../features/cache/fingerprint';
import type { Project } from '../kit/project';
import { isGroup, isRule, ownerOf } from '../kit/rules';

const asWritten = new WeakMap<Project, string>();

/** The one fragment whose rules a fast route passes by. That of scripts works from the final rules. */
const WATCHED = 'css';

const printOf = (rules: unknown[]): string =>
  rules
    .filter((rule) => isRule(rule) && ownerOf(rule)?.fragment === WATCHED && ownerOf(rule)!.rank === 'built-in')
    .map((rule) => fingerprint(rule))
    .join();

export function noteRules(project: Project, fragment: string, config: Configuration): Configuration {
  if (fragment === WATCHED) asWritten.set(project, printOf(config.module?.rules ?? []));
  return config;
}

export const styleRulesChanged = (project: Project, finalRules: unknown[]): boolean =>
  (asWritten.get(project) ?? '') !== printOf(finalRules.filter(isRule).find(isGroup)?.oneOf ?? []);
