import type { Command } from 'commander';
import { type GridCase, hasAcNetwork } from '../../solver/case/case.ts';
import { formatCase } from '../../solver/case/formats/format-case.ts';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { checkJsonSyntax } from '../../solver/case/formats/json-syntax.ts';
import { LIMITS } from '../../solver/case/formats/limits.ts';
import { MEGABYTE } from '../files/read-bytes.ts';
import { isMatlabFile, readCaseWithNotes } from '../files/read-case.ts';
import { keepCopyIfDifferent, writeFileAtomically } from '../files/write-file.ts';
import { type CaseFlags, dcOnlyOption } from './case-inputs.ts';

export function register(program: Command): void {
  program
    .command('import')
    .description("turn another tool's grid into a case file, and say what was assumed and left out")
    .argument('<file>', 'a PowerModelsACDC file or the DC file of a MatACDC case (.m), or a pandapower network (.json)')
    .addOption(dcOnlyOption())
    .option('-o, --output <case>', 'write the case here instead of to standard output')
    .action((file: string, { output, dcOnly }: CaseFlags & { output?: string }) => {
      if (!isMatlabFile(file) && !/\.json$/i.test(file)) {
        throw new InputError(
          file,
          undefined,
          'import reads MatACDC and PowerModelsACDC files, whose names end in .m, and pandapower networks in .json',
        );
      }
      if (output !== undefined && isMatlabFile(output)) {
        throw new InputError(output, undefined, 'a case file is JSON, and would not be read under a name ending in .m');
      }
      const { grid, notes } = readCaseWithNotes(file, { dcOnly });
      const text = formatCase(grid);
      checkReadable(text, file);
      const copy = output === undefined ? undefined : keepCopyIfDifferent(output, text);
      if (output === undefined) process.stdout.write(text);
      else writeFileAtomically(output, text);
      console.error([`Imported ${grid.name} (${countsOf(grid)}).`, ...notes].join('\n'));
      if (copy) console.error(`Replaced ${output}, which was different. What it held is now in ${copy}.`);
    });
}

/** The limits on a .m file allow for a case whose text is beyond those on a case file. */
function checkReadable(text: string, file: string): void {
  const place = 'as a case file';
  if (Buffer.byteLength(text) > LIMITS.jsonMegabytes * MEGABYTE) {
    throw new InputError(file, place, `it would be beyond the limit of ${LIMITS.jsonMegabytes} MB`);
  }
  checkJsonSyntax(text, `${file}, ${place}`);
}

function countsOf(grid: GridCase): string {
  const { buses, lines, converters, acBuses = [], acBranches = [], acGenerators = [] } = grid;
  const dc = `buses: ${buses.length}, lines: ${lines.length}, converters: ${converters.length}`;
  const ac = `AC buses: ${acBuses.length}, branches: ${acBranches.length}, generators: ${acGenerators.length}`;
  return hasAcNetwork(grid) ? `${dc}; ${ac}` : dc;
}
