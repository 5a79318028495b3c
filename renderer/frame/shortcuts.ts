import type { MenuAction } from '../../electron/protocol/workspace-requests.ts';

export interface MenuItem {
  action: MenuAction;
  name: string;
  shortcut?: string;
}

export const MENU: MenuItem[][] = [
  [
    { action: 'open-case', name: 'Open a case…', shortcut: 'Ctrl+O' },
    { action: 'connect', name: 'Connect to a plant…', shortcut: 'Ctrl+K' },
    { action: 'sign-in', name: 'Sign in or hand over…', shortcut: 'Ctrl+U' },
  ],
  [
    { action: 'open-journal', name: 'Open a journal…', shortcut: 'Ctrl+Shift+O' },
    { action: 'export-session', name: 'Export the session…', shortcut: 'Ctrl+E' },
    { action: 'save-journal-copy', name: 'Save a copy of the journal…' },
  ],
  [
    { action: 'show-overview', name: 'Overview', shortcut: 'Alt+1' },
    { action: 'show-tables', name: 'Tables', shortcut: 'Alt+2' },
    { action: 'show-events', name: 'Events and alarms', shortcut: 'Alt+3' },
    { action: 'show-link', name: 'Link', shortcut: 'Alt+4' },
    { action: 'show-sessions', name: 'Sessions', shortcut: 'Alt+5' },
    { action: 'show-trainer', name: 'Trainer', shortcut: 'Alt+6' },
    { action: 'show-settings', name: 'Settings', shortcut: 'Alt+7' },
    { action: 'show-help', name: 'Help', shortcut: 'F1' },
  ],
  [
    { action: 'open-wall', name: 'Open a wall display' },
    { action: 'toggle-theme', name: 'Light or dark', shortcut: 'Ctrl+D' },
    { action: 'toggle-sound', name: 'Mute or unmute alarms', shortcut: 'Ctrl+M' },
  ],
];

type Keystroke = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

export function actionFor({ key, code, ctrlKey, metaKey, altKey, shiftKey }: Keystroke): MenuAction | undefined {
  // Digits go by their place, since some layouts type another sign there.
  const name = /^Digit(\d)$/.exec(code)?.[1] ?? key.toUpperCase();
  const pressed = [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && 'Shift', name]
    .filter(Boolean)
    .join('+');
  return MENU.flat().find(({ shortcut }) => shortcut === pressed)?.action;
}

const FOCUSABLE = ':is(button, input, select, [tabindex="0"]):not(:disabled)';

/** F6 and Shift+F6 move the focus from area to area, so that a long table never stands between it and the proposal. */
export function moveBetweenAreas(event: KeyboardEvent): void {
  if (event.key !== 'F6') return;
  event.preventDefault();
  const areas = [...document.querySelectorAll('main > *')].filter((area) => area.querySelector(FOCUSABLE));
  const here = areas.findIndex((area) => area.contains(document.activeElement));
  const next = event.shiftKey ? Math.max(here, 0) - 1 : (here + 1) % areas.length;
  areas.at(next)?.querySelector<HTMLElement>(FOCUSABLE)?.focus();
}
