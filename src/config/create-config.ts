import type { Configuration } from 'webpack';
import { merge } from 'webpack-merge';
import { assertBundler } from '../engine/right-bundler';
import type { Engine } from '../engine/types';
import { readCommandLine } from '../kit/command-line';
import { groupRules } from '../kit/rules';
import { assemble } from './assemble';
import { baseConfig } from './base';
import { layersFor, markPlugins } from './hosted';
import { resolveOptions } from './layers';
import type { Options } from './options';
import { createProject } from './resolve-project';

/** Layers in, config out. The engine and the command line come from the caller. */
export function configFor(engine: Engine, layers: Options[], commandLine = readCommandLine()): Configuration {
  assertBundler(engine.name, commandLine.bundler);
  const settings = resolveOptions(layersFor(commandLine.host, layers), commandLine);
  const project = createProject(settings, engine);
  const fragments = assemble(settings, project);
  return groupRules(merge(markPlugins(baseConfig(settings, project)), ...fragments));
}
