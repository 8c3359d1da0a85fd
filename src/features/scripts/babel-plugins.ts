/** Lets Babel read TypeScript and JSX whether or not the config has their presets. SWC finishes what is left. */
export const syntax = (_babel: unknown, { typescript, jsx }: { typescript: boolean; jsx: boolean }): object => ({
  name: 'webpack-prefab-syntax',
  manipulateOptions(_options: object, parser: { plugins: unknown[] }): void {
    parser.plugins.push(...(typescript ? ['typescript'] : []), ...(jsx ? ['jsx'] : []));
  },
});

interface Program {
  node: { sourceType: string };
  scope: { hasBinding(name: string): boolean };
  traverse(visitor: object): void;
  unshiftContainer(key: string, node: object): void;
}

/** Babel's React preset writes `React.createElement` unless it is told otherwise, in a file that may not import React. */
export const provideReact = ({ template }: { template: { statement: { ast(code: string): object } } }): object => ({
  name: 'webpack-prefab-react',
  visitor: {
    Program: {
      exit(program: Program): void {
        let needed = false;
        program.traverse({
          // What a plugin has written has no place in the source.
          Identifier: ({ node }: { node: { name: string; loc?: unknown } }) =>
            void (needed ||= node.name === 'React' && !node.loc),
        });
        if (!needed || program.scope.hasBinding('React')) return;
        const esm = program.node.sourceType === 'module';
        program.unshiftContainer(
          'body',
          template.statement.ast(esm ? "import React from 'react';" : "var React = require('react');"),
        );
      },
    },
  },
});
