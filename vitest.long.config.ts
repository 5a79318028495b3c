import { defineConfig } from 'vitest/config';
import base, { LONG_RUNS } from './vitest.config.ts';

export default defineConfig({ test: { ...base.test, include: LONG_RUNS, exclude: [] } });
