import type { Configuration } from 'webpack';
import { merge } from 'webpack-merge';
import { assertBundler } from '../engine/right-bundler';
import type { Engine } from '../engine/types';
import { readCommandLine } from '../kit/command-line';
import { groupRules } from '../kit/rules';
import { asConfigError } from '../shared/errors';
import { assertPeers } from '../shared/peers';
import { assemble } from './assemble';
import { baseConfig } from './base';
import { layersFor, markPlugins } from './hosted';
import { flattenLayers } from './layers';
import type { Layer } from './options';
import { createProject } from './resolve-project';
import { resolveSettings } from './settings';
import { validateLayer } from './validate';

/** Layers in, config out. The engine and the command line come from the caller. */
export function configFor(engine: Engine, layers: Layer[], commandLine = readCommandLine()): Configuration {
  try {
    assertBundler(engine.name, commandLine.bundler);
    if (engine.name === 'rspack') assertPeers(process.cwd(), 'webpack-prefab/rspack', ['@rspack/core']);
    layers.forEach(validateLayer);
    const settings = resolveSettings(layersFor(commandLine.host, flattenLayers(layers)), commandLine);
    const project = createProject(settings, engine);
    const fragments = assemble(settings, project);
    // Most modules are scripts, and each rule that one passes costs time. Only `assets.include` may want a script first.
    const { include } = settings.fragments.optionsOf('assets') as { include?: unknown };
    return groupRules(merge(markPlugins(baseConfig(settings, project)), ...fragments), include ? undefined : 'scripts');
  } catch (error) {
    throw asConfigError(error);
  }
}
