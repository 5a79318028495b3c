export interface Token {
  kind: 'word' | 'text' | 'mark' | 'comment';
  text: string;
  line: number;
}

const TOKEN = new RegExp(
  [
    /(?<blockMark>^[^\S\n]*[%#][{}][^\S\n]*$)/,
    /[^\S\n]+/,
    /(?<continuation>\.\.\.[^\n]*\n?)/,
    /(?<comment>[%#][^\n]*)/,
    // Straight after a value, a quote is the transpose operator.
    /(?<text>(?<![\w.)\]}])(?:'[^'\n]*'){1,100}|"[^"\n]*")/,
    /(?<word>(?:[<>~=]=|[^\s%#'"()[\]{};,=.]|\.(?!\.\.)){1,1000})/,
    /(?<mark>[^])/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gm',
);
const KINDS = ['word', 'mark', 'text', 'comment'] as const;

/** MATLAB source cut into pieces, in one pass. A line's end is the mark "\n". Block comments are dropped. */
export function* tokensOf(source: string): Generator<Token> {
  let line = 1;
  let openBlocks = 0;
  for (const { 0: text, groups = {} } of source.replace(/\r\n?/g, '\n').matchAll(TOKEN)) {
    const kind = KINDS.find((name) => groups[name] !== undefined);
    if (groups.blockMark) openBlocks = Math.max(0, openBlocks + (text.includes('{') ? 1 : -1));
    else if (kind && openBlocks === 0) yield { kind, text, line };
    if (text.endsWith('\n')) line++;
  }
}
