import { defineConfig } from 'vitest/config';
import base from './vitest.config.ts';

/** Tests against programs that we did not write. They need Debian's mbpoll, python3-pymodbus and ngspice. */
export default defineConfig({ test: { ...base.test, include: ['test/**/*.peer.ts'] } });
