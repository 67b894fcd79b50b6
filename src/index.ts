export type { Warning } from './support/warning';
