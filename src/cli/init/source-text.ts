import { dirname, resolve } from 'node:path';
import { relativePath } from '../../shared/util';
import type { Evaluated } from './evaluate';
import { Lift, Stuck, type Destination } from './lift';
import type { ConfigFile, Origin } from './origins';
import type { Format } from './plan';
import { Code, importOf, sameText, type Declaration } from './print';

/** Lifts expressions out of old configs, with the declarations that they need, for a file at the project's root. */
export class SourceText implements Destination {
  /** The text behind each top-level name of the new file. */
  private readonly taken = new Map(['createConfig', 'merge', 'env', 'argv'].map((name) => [name, '']));
  /** The run whose values are being lifted. */
  run!: Evaluated;

  constructor(
    readonly root: string,
    readonly format: Format,
    /** Gives the path that a file will have. */
    private readonly moved: (file: string) => string,
  ) {}

  /** Nothing where it leans on a variable that cannot come along. */
  of(origin: Origin): Code | undefined {
    const lift = new Lift(this, origin);
    try {
      const text = lift.render(origin.path);
      const { node } = origin.path;
      const method =
        node.type === 'ObjectMethod' && `${node.async ? 'async ' : ''}function ${text.slice(text.indexOf('('))}`;
      return new Code(method || text, lift.needs, lift.readsFlags);
    } catch (error) {
      if (error instanceof Stuck) return undefined;
      throw error;
    }
  }

  /** A name for a declaration, which is the wanted one unless that has another meaning. */
  claim(wanted: string, text: string): string {
    for (let count = 1; ; count++) {
      const name = count > 1 ? wanted + count : wanted;
      if (!this.taken.has(name)) this.taken.set(name, sameText(text));
      if (this.taken.get(name) === sameText(text)) return name;
    }
  }

  /** Code that uses one package, by a name that `write` is given. */
  using(wanted: string, from: string, write: (name: string) => string, member?: string): Code {
    const declare = (name: string): Declaration =>
      importOf(
        this.format,
        member ? `{ ${name === member ? name : `${member}${this.format === 'cjs' ? ':' : ' as'} ${name}`} }` : name,
        from,
      );
    const name = this.claim(wanted, declare(wanted).text);
    return new Code(write(name), [declare(name)]);
  }

  request(from: ConfigFile, request: string): string {
    const path = relativePath(this.root, this.moved(resolve(dirname(from.path), request)));
    return path.startsWith('../') ? path : `./${path}`;
  }
}
