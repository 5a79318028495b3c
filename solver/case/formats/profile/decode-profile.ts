import type { GridCase } from '../../case.ts';
import { decodeText } from '../decode-text.ts';
import { foldId, seriesOf } from './series.ts';

const HEAD_BYTES = 2 ** 16;
const CODE_PAGES = [
  ...[1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874].map((page) => `windows-${page}`),
  ...['macintosh', 'gbk', 'shift_jis', 'euc-kr', 'big5'],
];

/** A file does not say which code page it is in. The right one is that in which it spells the case's ids. */
export function decodeProfile(bytes: Uint8Array, grid: GridCase, file: string): string {
  const { text, codePage } = decodeText(bytes, file);
  if (!codePage) return text;
  const ids = [...new Set(seriesOf(grid).map(({ id }) => foldId(id)))].filter((id) => /[^ -~]/.test(id));
  const idsSpelt = CODE_PAGES.map((page) => {
    const head = foldId(new TextDecoder(page).decode(bytes.subarray(0, HEAD_BYTES)));
    return ids.filter((id) => head.includes(id)).length;
  });
  return decodeText(bytes, file, CODE_PAGES[idsSpelt.indexOf(Math.max(...idsSpelt))]).text;
}
