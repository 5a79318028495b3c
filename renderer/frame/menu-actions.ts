import type { MenuAction } from '../../electron/protocol/workspace-requests.ts';
import { useMute } from '../alarms/use-mute.ts';
import { useJournalStore } from '../replay/journal-store.ts';
import { useCommandStore } from '../stores/commands.ts';
import { useLiveStore } from '../stores/live.ts';
import { type Page, useNavigationStore } from '../stores/navigation.ts';
import { usePreferenceStore } from '../stores/preferences.ts';
import { useScreenStore } from '../stores/screen.ts';
import { actionFor } from './shortcuts.ts';

/** Carries out the actions of the desktop's menu and, in a browser, of the same shortcuts. */
export function useMenuActions(): (action: MenuAction) => void {
  const live = useLiveStore();
  const screen = useScreenStore();
  const journal = useJournalStore();
  const commands = useCommandStore();
  const navigation = useNavigationStore();
  const preferences = usePreferenceStore();

  const show = (page: Page, then?: () => unknown) => (): void => {
    navigation.page = page;
    then?.();
  };
  const actions: Record<MenuAction, () => unknown> = {
    'open-case': () => (navigation.dialog = 'open-case'),
    connect: () => (navigation.dialog = 'connect'),
    'sign-in': commands.askForName,
    'open-journal': show('sessions', journal.choose),
    'export-session': show('sessions', () => journal.offerExport(screen.source)),
    'save-journal-copy': show('sessions', journal.saveCopy),
    'show-overview': show('overview'),
    'show-tables': show('tables'),
    'show-events': show('events'),
    'show-link': show('link'),
    'show-sessions': show('sessions'),
    'show-trainer': show('trainer'),
    'show-settings': show('settings'),
    'show-help': show('help'),
    'open-wall': () =>
      live.view?.host === 'desktop'
        ? live.ask('open-wall', {})
        : open(`${location.search}&wall`, '_blank', 'popup,noopener,width=1600,height=900'),
    'toggle-theme': preferences.toggleTheme,
    'toggle-sound': useMute().toggle,
  };

  function perform(action: MenuAction): void {
    // Leaving a dialog by a shortcut would lose what was typed in it.
    if (action.startsWith('toggle-') || !document.querySelector('dialog[open]')) actions[action]();
  }

  live.onMenu(perform);
  addEventListener('keydown', (event) => {
    // Filling in a form by itself, a browser sends key events that have no key.
    const action = event.key && live.view?.host !== 'desktop' && actionFor(event);
    if (!action) return;
    event.preventDefault();
    if (!event.repeat) perform(action);
  });
  return perform;
}
