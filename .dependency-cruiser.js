// The direction of imports, as docs/architecture.md describes it.

/** In each list, a folder imports only those before it. */
const LAYERS = {
  solver: ['numerics', 'case', 'model', 'certificate', 'analysis', 'problems', 'advice', 'study'],
  'solver/analysis': ['power-flow', 'contingency', 'estimation'],
  'solver/problems': [
    'dispatch',
    'paper',
    'switching',
    'export',
    'margin',
    'security',
    'emergency',
    'ramp',
    'transition',
  ],
};

const layerRules = Object.entries(LAYERS).flatMap(([parent, folders]) =>
  folders.slice(0, -1).map((folder, at) => ({
    name: `${parent}/${folder} imports only the folders before it`,
    severity: 'error',
    from: { path: `^${parent}/${folder}/` },
    to: { path: `^${parent}/(${folders.slice(at + 1).join('|')})/` },
  })),
);

export default {
  forbidden: [
    ...layerRules,
    { name: 'no import cycle', severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'the certificate shares no equation with what it checks',
      severity: 'error',
      from: { path: '^solver/certificate/' },
      to: { path: '^solver/(model|numerics)/' },
    },
    { name: 'every import is found', severity: 'error', from: {}, to: { path: '^\\.', couldNotResolve: true } },
  ],
  options: { tsPreCompilationDeps: true, exclude: 'node_modules|kernel-binary' },
};
