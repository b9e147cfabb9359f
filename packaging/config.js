// For electron-builder, which "npm run dist" runs in this folder.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { manifest, out, root } from '../scripts/project.js';

const { name, productName, desktopName, version, description, license } = manifest;
const electron = JSON.parse(readFileSync(join(root, 'node_modules/electron/package.json'), 'utf8'));
const author = 'The Moraine authors';

/** @type {import('electron-builder').Configuration} */
export default {
  appId: desktopName.replace(/\.desktop$/, ''),
  productName,
  electronVersion: electron.version,
  extraMetadata: {
    name,
    productName,
    desktopName,
    version,
    description,
    license,
    author: { name: author },
    main: 'main/index.js',
  },
  directories: { output: join(root, 'dist'), buildResources: '.' },
  artifactName: '${productName}-${version}-${os}-${arch}.${ext}',
  publish: null,
  icon: 'icon.png',

  files: [
    'package.json',
    ...['main', 'preload', 'renderer'].map((part) => ({
      from: join(out, part),
      to: part,
      filter: ['**', '!.*'],
    })),
  ],
  extraResources: [
    { from: join(out, 'examples'), to: 'examples' },
    ...['LICENSE', 'THIRD-PARTY-NOTICES.md'].map((file) => ({ from: join(root, file), to: file })),
  ],
  // The bundles hold every package that they use, so there are no node_modules to collect.
  beforeBuild: () => false,
  electronLanguages: ['en-US', 'en'],

  fileAssociations: [
    {
      ext: 'moraine',
      name: 'Moraine project',
      description: 'Moraine project',
      mimeType: 'application/x-moraine',
      role: 'Editor',
      rank: 'Owner',
    },
  ],

  electronFuses: {
    runAsNode: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    grantFileProtocolExtraPrivileges: false,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    // The app keeps no cookies, and on macOS encrypting them would ask for the keychain.
    enableCookieEncryption: false,
    // Flipping fuses breaks the signature without which an unsigned build does not start on Apple silicon.
    resetAdHocDarwinSignature: true,
  },

  linux: {
    target: ['deb', 'AppImage'],
    // "moraine" is the command, which npm installs.
    executableName: 'moraine-studio',
    syncDesktopName: true,
    category: 'Graphics;3DGraphics',
    maintainer: author,
  },
  // A .deb is refused unless package.json has a homepage, but an empty one will do.
  deb: { recommends: ['ffmpeg'], packageCategory: 'graphics' },
  // The default is --no-sandbox.
  appImage: { executableArgs: [] },

  mac: {
    target: [{ target: 'dmg', arch: ['arm64', 'x64'] }],
    category: 'public.app-category.graphics-design',
    minimumSystemVersion: '13.0',
    darkModeSupport: true,
  },

  win: { target: [{ target: 'nsis', arch: ['x64', 'arm64'] }] },
  // electron-builder documents file associations only for an installation for all users.
  nsis: { oneClick: false, perMachine: true, allowToChangeInstallationDirectory: true },
};
