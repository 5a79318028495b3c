import { type BrowserWindow, screen, type Session } from 'electron';
import type { ConsoleGateway } from '../app/gateway.ts';
import { attachWindow } from './ipc-window.ts';
import { PAGE_URL } from './page.ts';
import { createWindow } from './window.ts';

/** Fills another display than the console's where there is one. Closing it ends nothing. */
export function openWallWindow(desk: BrowserWindow, gateway: ConsoleGateway, pageSession: Session): void {
  const wall = createWindow(pageSession);
  wall.on('closed', attachWindow(wall.webContents, gateway, { wall: true }).detach);
  // The application's menu acts on the console's own window. A window with none is given it again when it changes.
  wall.removeMenu();
  wall.on('focus', () => wall.removeMenu());
  const deskDisplay = screen.getDisplayMatching(desk.getBounds());
  const other = screen.getAllDisplays().find(({ id }) => id !== deskDisplay.id);
  if (other) wall.setBounds(other.workArea);
  wall.loadURL(PAGE_URL).catch(console.error);
}
