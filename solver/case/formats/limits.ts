/** Input beyond these is refused. Each is far above any real grid or profile; docs/formats.md lists them. */
export const LIMITS = {
  jsonMegabytes: 16,
  matlabMegabytes: 64,
  profileMegabytes: 256,
  workbookMegabytes: 64,
  workbookCells: 10_000_000,
  nesting: 32,
  jsonObjects: 100_000,
  jsonEntries: 100_000,
  buses: 5_000,
  elementsOfOneKind: 20_000,
  termsOfOneCost: 1_000,
  matlabTableEntries: 2_000_000,
  profileRows: 5_000_000,
  profileRowLength: 1_000_000,
  profileValues: 50_000_000,
  idLength: 100,
} as const;

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}
