import type { Chunk, Compilation, Module } from 'webpack';
import { memo } from '../shared/util';

export const STYLE_SOURCE_TYPES = ['css/mini-extract', 'css'];

/** Stylesheets that can share a file, since each follows the one before wherever either is used. */
export interface Run {
  modules: Module[];
  shared: boolean;
}

/** Cuts the styles of each lazy chunk that shares some with another into runs, in the order in which they were imported. */
export function findRuns({ chunks, chunkGraph }: Compilation, sourceTypes: string[]): Map<Chunk, Run[]> {
  const stylesOf = (chunk: Chunk): Module[] =>
    sourceTypes.flatMap((type) => [...(chunkGraph.getChunkModulesIterableBySourceType(chunk, type) ?? [])]);
  const styles = new Map([...chunks].filter((chunk) => !chunk.canBeInitial()).map((chunk) => [chunk, stylesOf(chunk)]));
  const lists = new Map<Module, Module[][]>();
  for (const list of styles.values()) for (const module of list) memo(lists, module, () => []).push(list);
  const isShared = (module: Module): boolean => lists.get(module)!.length > 1;
  const inseparable = (a: Module, b: Module): boolean =>
    lists.get(a)!.length === lists.get(b)!.length && lists.get(a)!.every((list) => list[list.indexOf(a) + 1] === b);

  const sharing = [...styles].filter(([, list]) => list.some(isShared));
  for (const [chunk, list] of sharing) {
    const [group] = chunk.groupsIterable;
    const positions = new Map(list.map((module) => [module, group?.getModulePostOrderIndex(module) ?? 0]));
    list.sort((a, b) => positions.get(a)! - positions.get(b)!);
  }
  const cut = (list: Module[]): Run[] => {
    const runs: Run[] = [];
    list.forEach((module, index) => {
      if (index && inseparable(list[index - 1]!, module)) runs.at(-1)!.modules.push(module);
      else runs.push({ modules: [module], shared: isShared(module) });
    });
    return runs;
  };
  return new Map(sharing.map(([chunk, list]) => [chunk, cut(list)]));
}
