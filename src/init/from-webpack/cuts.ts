// What is taken out of an old config's text. One text serves every script, so a part goes only if all of them can do without it.

import type { NodePath } from '@babel/core';
import { isPlainObject } from '../../shared/schema';
import type { Edit } from '../../shared/util';
import { outcomesOf, type Notes } from '../source/notes';
import { isConditional, removing, replacing } from '../source/parse';
import { isRead } from '../source/sweep';

/** Code that picks a rule or a plugin out of its list, and would then get another. */
const PICKS_FROM_LIST = /\.(?:rules|plugins|oneOf)[!?]?\s*(?:\[|\.(?:find|findIndex|splice|slice|shift|pop|at)\()/;

/** The cuts that one config of one run asks for. */
export class Cuts {
  /** The text that takes each place, which is empty for one that goes. */
  readonly asked = new Map<NodePath, string>();
  private readonly dropped = new Set<unknown>();

  constructor(
    private readonly notes: Notes,
    private readonly config: unknown,
    private readonly refused: Set<NodePath>,
    /** Cuts only what would keep the build from starting. */
    readonly cautious: boolean,
  ) {}

  /** `always` is for a key whose value moves to the options, where no condition can follow it. */
  canTake(owner: unknown, key: string, always = false): boolean {
    const places = this.notes.settersOf(owner, key).map(({ whole }) => whole);
    const isFree = (place: NodePath): boolean =>
      !this.refused.has(place) &&
      (place.isObjectMember() || place.key === 'expression') &&
      !(always && isConditional(place));
    return places.length > 0 && places.every(isFree) && !isRead(this.notes.source, key);
  }

  /** Takes a key out, or gives it another text. Says whether it could. */
  take(owner: unknown, key: string, text = ''): boolean {
    const places = this.notes.settersOf(owner, key).map(({ whole }) => whole);
    if (!this.canTake(owner, key) || (text && !places.every((each) => each.isObjectMember()))) return false;
    for (const place of places) this.asked.set(place, text);
    return true;
  }

  canDrop(value: unknown, always = false): boolean {
    const places = this.notes.outcomesWith(value);
    const isFree = (place: NodePath): boolean => !this.refused.has(place) && !(always && isConditional(place));
    return !this.cautious && places.length > 0 && places.every(isFree) && !PICKS_FROM_LIST.test(this.notes.source.text);
  }

  /** Takes a rule or a plugin out of its list. Says whether it could. */
  drop(value: unknown): boolean {
    if (!this.canDrop(value)) return false;
    this.dropped.add(value);
    for (const place of this.notes.outcomesWith(value)) this.asked.set(place, '');
    return true;
  }

  isDropped = (value: unknown): boolean => this.dropped.has(value);

  /** What this config has from the text, and keeps. */
  private kept(value = this.config, seen = new Set<unknown>()): NodePath[] {
    if (this.dropped.has(value) || seen.has(value)) return [];
    const own = this.notes.outcomesWith(value);
    if (!isPlainObject(value) && !Array.isArray(value)) return own;
    seen.add(value);
    const members = this.notes.settersOf(value).map(({ whole }) => whole);
    const inner = Object.values(value).flatMap((each) => (each === undefined ? [] : this.kept(each, seen)));
    return [...own, ...members.filter((each) => !this.asked.has(each)), ...inner];
  }

  /** The places that these do not agree on. */
  static disputed(all: Cuts[], { items }: Notes): NodePath[] {
    const kept = new Set(all.flatMap((cuts) => cuts.kept()));
    const asked = new Map(all.flatMap((cuts) => [...cuts.asked]));
    return [...asked].flatMap(([place, text]) => {
      const differs = all.some((cuts) => (cuts.asked.get(place) ?? text) !== text);
      const siblingStays = items.has(place) && outcomesOf(items.get(place)!).some((each) => !asked.has(each));
      return kept.has(place) || differs || siblingStays ? place : [];
    });
  }

  static edits(all: Cuts[], { source, items }: Notes): Edit[] {
    return [...new Map(all.flatMap((cuts) => [...cuts.asked]))].map(([place, text]) => {
      if (text) return replacing(place, text);
      return removing(source, items.get(place) ?? (place.key === 'expression' ? place.parentPath! : place));
    });
  }
}
