import { app, Menu, shell, type MenuItemConstructorOptions as Item } from 'electron';
import { dataFolder } from '../locations.ts';
import type { MenuAction, SessionFiles, Workspace } from '../protocol/workspace-requests.ts';

export interface MenuTargets {
  /** For the screen to carry out. */
  act(action: MenuAction): void;
  open(files: SessionFiles): void;
}

const SEPARATOR: Item = { type: 'separator' };

export function buildMenu({ bundled, recent }: Workspace, { act, open }: MenuTargets): Menu {
  const isMac = process.platform === 'darwin';

  function item(label: string, action: MenuAction, accelerator?: string): Item {
    return { id: action, label, accelerator, click: () => act(action) };
  }

  function cases(label: string, choices: Workspace['recent']): Item {
    // A single & would be taken for a mnemonic.
    const submenu = choices.map(({ title, files }) => ({
      label: title.replaceAll('&', '&&'),
      click: () => open(files),
    }));
    return { label, enabled: choices.length > 0, submenu };
  }

  const file: Item[] = [
    item('&Open case…', 'open-case', 'CmdOrCtrl+O'),
    cases('Open &recent', recent),
    cases('Open &bundled scenario', bundled),
    item('&Connect to a plant…', 'connect', 'CmdOrCtrl+K'),
    SEPARATOR,
    item('Open &journal…', 'open-journal', 'CmdOrCtrl+Shift+O'),
    item('&Export session…', 'export-session', 'CmdOrCtrl+E'),
    item('&Save a copy of the journal…', 'save-journal-copy'),
    { label: 'Show &data folder', click: () => void shell.openPath(dataFolder()) },
    SEPARATOR,
    item('Sign &in…', 'sign-in', 'CmdOrCtrl+U'),
    SEPARATOR,
    { role: 'quit', accelerator: 'CmdOrCtrl+Q' },
  ];
  const view: Item[] = [
    item('&Overview', 'show-overview', 'Alt+1'),
    item('&Tables', 'show-tables', 'Alt+2'),
    item('&Events', 'show-events', 'Alt+3'),
    item('&Link', 'show-link', 'Alt+4'),
    item('&Sessions', 'show-sessions', 'Alt+5'),
    item('T&rainer', 'show-trainer', 'Alt+6'),
    item('Settin&gs', 'show-settings', 'Alt+7'),
    SEPARATOR,
    item('Open a &wall display', 'open-wall'),
    item('Light or &dark', 'toggle-theme', 'CmdOrCtrl+D'),
    // Cmd+M minimises a window on macOS.
    item('&Mute or unmute alarms', 'toggle-sound', 'Ctrl+M'),
    SEPARATOR,
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'resetZoom' },
    { role: 'togglefullscreen' },
    { role: 'reload', label: 'Reload the screen' },
  ];
  const help: Item[] = [
    item('&Symbols and shortcuts', 'show-help', 'F1'),
    { label: `&About ${app.name}`, click: () => app.showAboutPanel() },
  ];

  return Menu.buildFromTemplate([
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    { label: '&File', submenu: file },
    { role: 'editMenu' },
    { label: '&View', submenu: view },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    { label: '&Help', role: 'help', submenu: help },
  ]);
}
