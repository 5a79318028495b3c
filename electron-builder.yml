appId: org.mtdc.console
productName: MTDC Console
copyright: The MTDC Console authors
artifactName: ${name}-${version}-${os}-${arch}.${ext}
icon: resources/icon.png
directories:
  output: release

# better-sqlite3 ships one Node-API binary for each platform, which serves Node and Electron alike.
npmRebuild: false
electronLanguages: [en-US, en]
files:
  - dist
  - resources
  - '!dist/types'
  # The Nodes are for the command line alone, and SQLite's sources for compiling it.
  - '!node_modules/node-*{,/**}'
  - '!node_modules/better-sqlite3/{deps,src}{,/**}'
asarUnpack:
  - '**/*.node'
  # So that a user can copy a case, a link file or a schema to start from.
  - resources/*/**
extraResources:
  - { from: LICENSE, to: LICENSE.txt }
  - { from: dist/THIRD-PARTY-LICENSES.txt, to: THIRD-PARTY-LICENSES.txt }

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  grantFileProtocolExtraPrivileges: false
  # The console keeps no cookies, and this would ask for the keychain.
  enableCookieEncryption: false
  resetAdHocDarwinSignature: true

linux:
  target: [AppImage, tar.gz]
  executableName: mtdc-console
  category: Science
  syncDesktopName: true
# Its menu entry would otherwise pass --no-sandbox on every system.
appImage:
  executableArgs: []
win:
  target: [nsis, zip]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
mac:
  target: [{ target: dmg, arch: [arm64, x64] }]
  category: public.app-category.utilities
