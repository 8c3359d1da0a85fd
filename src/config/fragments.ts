import type { Fragment } from '../kit/context';
import { isCall, type FragmentDefinition } from '../kit/fragment';
import { overlay } from '../shared/overlay';
import { fail, isSlipFor, nearest } from '../shared/schema';
import type { Folding } from './fold';
import type { Placed } from './layers';
import { builtIns, DETECTED, OPT_IN } from './registry';
import { checkOptions } from './validate';

/** What the layers have said of one fragment. */
export interface FragmentState {
  /** A fragment that only `fragments` makes has none. */
  definition?: FragmentDefinition;
  /** The last `true` or `false`. */
  switched?: boolean;
  /** Over the defaults. */
  options: object;
  configured?: boolean;
  changedByUser?: boolean;
  /** In order. Each gets what the one before made. */
  overrides: Exclude<Fragment, false>[];
  /** Set by `fragments: { NAME: false }`. Later overrides still count, and start from nothing. */
  dropped?: boolean;
}

const stateFor = (definition?: FragmentDefinition): FragmentState => ({
  definition,
  options: overlay({}, definition?.defaults ?? {}),
  overrides: [],
});

/** The built-in fragments, then the others as the layers first name them. That is the order in which they run. */
export class Fragments {
  readonly states = new Map([...builtIns].map(([name, definition]) => [name, stateFor(definition)]));
  readonly warnings: string[] = [];

  /** `parts` has those of other envs too, so that a name means the same in all. */
  constructor(
    parts: Placed[],
    private readonly folding: Folding,
  ) {
    const entries = parts.flatMap(({ options }) => Object.entries(options.fragments ?? {}));
    for (const [name, value] of entries) {
      if (isCall(value)) this.define(name, value.prefabDefinition);
      else if (value && !this.states.has(name)) this.states.set(name, stateFor());
    }
    for (const [name, value] of entries) if (value === false && !this.states.has(name)) this.refuseDrop(name);
    for (const [name, { definition }] of this.states) {
      const meant = definition ? undefined : [...builtIns.keys()].find((known) => isSlipFor(name, known));
      if (meant)
        this.warnings.push(
          `createConfig: "fragments.${name}" adds a new fragment. Did you mean "fragments.${meant}"? If not, rename it, or make it with defineFragment.`,
        );
    }
  }

  private define(name: string, definition: FragmentDefinition): void {
    const known = this.states.get(name)?.definition;
    if (builtIns.has(name))
      fail(`"${name}" is a built-in fragment. Give yours another name, or change ours with "fragments.${name}".`);
    if (known && known !== definition)
      fail(`two different fragments are named "${name}". Rename one, or see that its package is installed only once.`);
    this.states.set(name, stateFor(definition));
  }

  private refuseDrop(name: string): never {
    const known = [...this.states.keys()];
    const guess = nearest(name, known);
    const hint = guess ? `Did you mean "fragments.${guess}"?` : `The fragments are: ${known.join(', ')}.`;
    fail(`"fragments.${name}" is false, but there is no such fragment. ${hint}`);
  }

  add({ options, place }: Placed, byUser: boolean): void {
    for (const [name, value] of Object.entries(options) as [string, boolean | object | undefined][])
      if (builtIns.has(name) && value !== undefined) this.set(name, value, place, byUser);
    for (const [name, value] of Object.entries(options.fragments ?? {})) {
      if (isCall(value)) this.set(name, value.given, place, byUser);
      else if (value !== undefined) this.override(name, value as Fragment, place);
    }
  }

  private set(name: string, value: boolean | object, place: string, byUser: boolean): void {
    const state = this.states.get(name)!;
    if (typeof value === 'boolean') {
      Object.assign(state, { switched: value, dropped: false });
      this.folding.origins.set(name, [place]);
    } else {
      state.options = this.folding.fold(state.options, value, name, place);
      state.configured = true;
      state.changedByUser ||= byUser;
    }
  }

  private override(name: string, fragment: Fragment, place: string): void {
    const state = this.states.get(name)!;
    const { origins } = this.folding;
    origins.set(`fragments.${name}`, [...((fragment && origins.get(`fragments.${name}`)) || []), place]);
    state.changedByUser = true;
    if (fragment) state.overrides.push(fragment);
    else Object.assign(state, { overrides: [], switched: false, dropped: state.dropped || state.switched !== false });
  }

  /** `dependencies` are those of package.json. */
  isOn(name: string, dependencies: string[]): boolean {
    const state = this.states.get(name);
    if (!state?.definition) return Boolean(state?.overrides.length);
    const byDefault = DETECTED.includes(name) ? dependencies.includes(name) : !OPT_IN.includes(name);
    return state.switched ?? (state.configured || (builtIns.has(name) && byDefault));
  }

  /** A fragment's options over its defaults, as its schema gives them back. */
  optionsOf<T extends object = object>(name: string): T {
    const { definition, options } = this.states.get(name)!;
    return (definition ? checkOptions(definition, options) : options) as T;
  }
}
