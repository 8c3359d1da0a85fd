import { company } from '@example/preset';
import { createConfig } from 'webpack-prefab';

export default createConfig(company);
