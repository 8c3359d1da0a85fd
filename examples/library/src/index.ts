export { Badge } from './Badge';
export { plural } from './plural';
