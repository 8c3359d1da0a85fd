// `webpack-prefab/mix`, which takes the place of `laravel-mix` in a Mix file.

import { mix } from './api';

export = mix;
