import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { release } from 'node:os';
import { dirname, join } from 'node:path';
import type { Blocked } from './electron-binary.ts';

// What the operating system must offer for a window.

/** Darwin 22 is macOS 13. */
const LEAST_DARWIN = 22;
const SANDBOX_FAILURE = /No usable sandbox|SUID sandbox helper|Failed to move to new namespace/;
/** Ubuntu sets this from 24.04 on. */
const APPARMOR_SWITCH = '/proc/sys/kernel/apparmor_restrict_unprivileged_userns';

export function blockedBySystem(platform = process.platform, kernel = release()): Blocked | undefined {
  if (platform !== 'darwin' || parseInt(kernel) >= LEAST_DARWIN) return undefined;
  return { blockingReason: 'The window needs macOS 13 or later' };
}

/** If Chromium's log says that its sandbox was forbidden. The remedy needs root, and is the user's to apply. */
export function blockedBySandbox(
  log: string,
  executable: string,
  byAppArmor = isAppArmorStrict(),
): Blocked | undefined {
  if (!SANDBOX_FAILURE.test(log)) return undefined;
  const path = realpathSync(executable);
  const helper = shellWord(join(dirname(path), 'chrome-sandbox'));
  const profile = `abi <abi/4.0>, profile mtdc-console "${path}" flags=(unconfined) { userns, }`;
  const commands = byAppArmor
    ? [
        `echo ${shellWord(profile)} | sudo tee /etc/apparmor.d/mtdc-console`,
        'sudo apparmor_parser --replace /etc/apparmor.d/mtdc-console',
      ]
    : [`sudo chown root ${helper}`, `sudo chmod 4755 ${helper}`];
  return {
    blockingReason: `${byAppArmor ? 'AppArmor' : 'This system'} forbids the user namespaces that Chromium's sandbox needs`,
    remedy: [
      'For a window that keeps its sandbox, allow it for this one program:',
      ...commands.map((command) => `  ${command}`),
      '"mtdc console --no-sandbox" also opens a window, but gives that protection up.',
    ].join('\n'),
  };
}

function isAppArmorStrict(): boolean {
  return existsSync(APPARMOR_SWITCH) && readFileSync(APPARMOR_SWITCH, 'utf8').trim() === '1';
}

function shellWord(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}
