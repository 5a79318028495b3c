import { InvalidArgumentError, type Command } from 'commander';
import { counted } from '../../solver/case/wording.ts';
import { withJournal } from '../journal/reader.ts';
import { describeFinding, type Verification } from '../protocol/replay.ts';
import { printJson } from './output.ts';

export function register(program: Command): void {
  program
    .command('verify')
    .description('check that no entry of a journal was edited, removed or reordered')
    .argument('<journal>', 'journal file')
    .option('--hash <hash>', 'a hash noted earlier, which the chain must still hold', sha256)
    .option('--json', 'print the result as JSON')
    .action(async (path: string, { hash, json }: { hash?: string; json?: boolean }) => {
      const verification = await withJournal(path, (reader) => reader.verify(hash));
      if (json) printJson(verification);
      else console.log(inWords(path, verification));
      if (!verification.ok) process.exitCode = 1;
    });
}

function sha256(text: string): string {
  if (!/^[0-9a-f]{64}$/i.test(text.trim())) throw new InvalidArgumentError('It must be 64 hexadecimal digits.');
  return text.trim();
}

function inWords(path: string, { ok, sessions, entries, headHash, findings, moreFindings }: Verification): string {
  const size = `${entries} entries in ${counted(sessions, 'session')}`;
  if (ok) return `${path} is intact: ${size}.\nLast hash: ${headHash}`;
  const lines = [...findings.map(describeFinding), ...(moreFindings > 0 ? [`And ${moreFindings} more.`] : [])];
  return [`${path} is NOT intact: ${size}.`, ...lines].join('\n  ');
}
