import type { Configuration } from 'webpack';
import type { Project } from '../../kit/project';
import { WorkersPlugin } from './plugin';

export const workersConfig = ({ kind, serve, enabled, engine }: Project): Configuration =>
  kind === 'app' ? { plugins: [new WorkersPlugin(serve && !enabled('html'), engine)] } : {};
