import type { Database } from 'better-sqlite3';
import { unusedPath } from './file-names.ts';
import { entries } from './migrations/001-entries.ts';
import { economicViews } from './migrations/002-economics.ts';

/** "MTDC", in the file's header. */
export const APPLICATION_ID = 0x4d544443;

/** The format of a file is the number of these that it has had. */
export const MIGRATIONS: readonly string[] = [entries, economicViews];

export function formatOf(db: Database): number {
  return db.pragma('user_version', { simple: true }) as number;
}

/** Copies a file that is about to be migrated to `<name>.format-<n>.sqlite` beside it. */
export function backUp(db: Database): void {
  db.prepare('VACUUM INTO ?').run(unusedPath(`${db.name}.format-${formatOf(db)}.sqlite`));
}

/** All of the migrations that the file lacks, or none. */
export function migrate(db: Database, migrations = MIGRATIONS): void {
  const due = migrations.slice(formatOf(db));
  if (due.length === 0) return;
  db.transaction(() => {
    for (const sql of due) db.exec(sql);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${migrations.length}`);
  }).immediate();
}
