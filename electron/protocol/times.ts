// The screen, the journal and the commands all tell the time in UTC.

export function calendarDate(utcMs: number): string {
  return new Date(utcMs).toISOString().slice(0, 10);
}

export function clockTime(utcMs: number): string {
  return new Date(utcMs).toISOString().slice(11, 19);
}

export function dateTime(utcMs: number): string {
  return `${calendarDate(utcMs)} ${clockTime(utcMs)}`;
}

/** h:mm:ss, with as many hours as it takes. */
export function elapsedText(elapsedMs: number): string {
  return `${Math.floor(elapsedMs / 3_600_000)}${new Date(elapsedMs).toISOString().slice(13, 19)}`;
}
