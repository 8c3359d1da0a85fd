import type { Compiler, Configuration } from 'webpack';
import type { Shape } from '../shared/schema';
import type { Project } from './project';

export interface BuiltInFragment<Options = object, Defaults = object> {
  /** `'opt-in'` is off until asked for; `'detected'` is on when package.json depends on a package of its name. */
  activation?: 'opt-in' | 'detected';
  /** A check for each option. */
  shape?: Shape<Options>;
  defaults?: Defaults;
  config(options: Options & Defaults, project: Project): Configuration;
}

/** `defineFragment<Options>()({ … })`: two calls, so that the type of `defaults` can be inferred. */
export const defineFragment =
  <Options = object>() =>
  <Defaults extends Partial<Options>>(
    fragment: BuiltInFragment<Options, Defaults>,
  ): BuiltInFragment<Options, Defaults> =>
    fragment;

/**
 * Sets what the user has left unset. A flag such as `--performance-hints` cannot reach into a value that is no object, so
 * such a value must not be in the config.
 */
export class LateDefaults {
  constructor(private readonly fill: (options: Compiler['options']) => void) {}

  apply({ options }: Compiler): void {
    this.fill(options);
  }
}
