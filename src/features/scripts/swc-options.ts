import { dirname, join } from 'node:path';
import type { Options as SwcOptions } from '@swc/core';
import type { TsConfigJson } from 'get-tsconfig';
import { oldestVersions } from '../../shared/targets';

const SWC_NAMES: Record<string, string> = {
  and_chr: 'chrome',
  and_ff: 'firefox',
  ios_saf: 'ios',
  op_mob: 'opera_mobile',
};
const KNOWN = /^(?:chrome|edge|firefox|safari|ios|opera|opera_mobile|samsung|android|ie|node) \d/;

/** Versions by engine, as SWC and Babel take them. With none that they know, they assume the oldest. */
export function engineTargets(targets: readonly string[]): Record<string, string> {
  const renamed = targets.map((target) => target.replace(/^\w+/, (name) => SWC_NAMES[name] ?? name).replace(/-.*/, ''));
  return Object.fromEntries(oldestVersions(renamed.filter((target) => KNOWN.test(target))));
}

export interface FileSettings {
  /** The extension, or the `lang` of a Vue block. */
  language: string;
  esm: boolean;
  development: boolean;
  refresh: boolean;
  targets: Record<string, string>;
  /** The version of core-js to inject from. */
  coreJs: string | undefined;
  tsconfig: TsConfigJson.CompilerOptions;
}

export function swcOptions({
  language,
  esm,
  development,
  refresh,
  targets,
  coreJs,
  tsconfig,
}: FileSettings): SwcOptions {
  const typescript = language.includes('ts');
  const legacyDecorator = Boolean(tsconfig.experimentalDecorators);
  // TypeScript's own default follows the target; without one, fields are standard.
  const defineFields = tsconfig.useDefineForClassFields ?? !/^es(?:[356]|201\d|202[01])$/i.test(tsconfig.target ?? '');
  const jsx = tsconfig.jsx?.toLowerCase() ?? '';
  // Where TypeScript leaves JSX to us, a factory still says how it is meant.
  const classic =
    jsx === 'react' || (Boolean(tsconfig.jsxFactory) && !tsconfig.jsxImportSource && !jsx.startsWith('react-jsx'));
  return {
    swcrc: false,
    configFile: false,
    // In a script, SWC adds its helpers with require(), which keeps a CommonJS file one.
    isModule: esm || 'unknown',
    env: { targets, ...(coreJs && { mode: 'usage', coreJs }) },
    jsc: {
      parser: typescript
        ? { syntax: 'typescript', tsx: language === 'tsx', decorators: true }
        : {
            syntax: 'ecmascript',
            jsx: true,
            decorators: true,
            decoratorsBeforeExport: true,
            autoAccessors: true,
            allowReturnOutsideFunction: true,
            explicitResourceManagement: true,
          },
      externalHelpers: true,
      experimental: { keepImportAttributes: true },
      transform: {
        legacyDecorator,
        ...(legacyDecorator
          ? { decoratorMetadata: Boolean(tsconfig.emitDecoratorMetadata) }
          : { decoratorVersion: '2023-11' as '2022-03' }),
        useDefineForClassFields: !typescript || defineFields,
        verbatimModuleSyntax: Boolean(tsconfig.verbatimModuleSyntax),
        react: {
          ...(classic
            ? { runtime: 'classic', pragma: tsconfig.jsxFactory, pragmaFrag: tsconfig.jsxFragmentFactory }
            : { runtime: 'automatic', importSource: tsconfig.jsxImportSource }),
          development: development && (!classic || refresh),
          refresh,
          throwIfNamespace: false,
        },
      },
    },
  };
}

/** SWC's imports name packages that the project need not depend on, so these aliases lead to the right copies. */
export const compilerAliases = (coreJsFolder?: string): Record<string, string> => ({
  '@swc/helpers/_': join(dirname(require.resolve('@swc/helpers/package.json')), 'esm'),
  ...(coreJsFolder && { 'core-js/modules': join(coreJsFolder, 'modules') }),
});
