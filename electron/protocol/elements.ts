export interface ElementRef {
  kind: 'bus' | 'line' | 'converter' | 'generator' | 'load';
  id: string;
}

/** The case's list of each kind. */
export const LISTS = {
  bus: 'buses',
  line: 'lines',
  converter: 'converters',
  generator: 'generators',
  load: 'loads',
} as const;
