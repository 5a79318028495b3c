export interface ElementRef {
  kind: 'bus' | 'line' | 'converter' | 'generator' | 'load';
  id: string;
}
