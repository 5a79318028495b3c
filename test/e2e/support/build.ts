import { execFileSync } from 'node:child_process';
import { projectPath } from '../../support/cases.ts';

/** Nothing needs building with MTDC_RENDERER, when the console runs from source, or with MTDC_BUILT, when dist is current. */
export default function build(): void {
  if (!process.env.MTDC_RENDERER && !process.env.MTDC_BUILT)
    execFileSync(process.execPath, [projectPath('scripts/build.ts')], { stdio: 'inherit' });
}
