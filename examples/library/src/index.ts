export { Badge } from './Badge';
export { Counter, type CounterProps } from './Counter';
export { Noun } from './noun';
