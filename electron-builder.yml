# Run "npm run build" first, on the system that the package is for: the addon is not cross-compiled.
appId: org.fringeworks.desktop
productName: Fringeworks
directories:
  buildResources: assets/icons
  output: release
files:
  - assets/**
  - bin/**
  - dist/{main,native,renderer}/**
  # Electron brings its own Node, and the bundle holds every package but SQLite and the pool.
  - '!node_modules/node-{bin-darwin,darwin,linux,win}-*/**'
  - '!node_modules/{@hono,commander,hono,minipass,minizlib,node-addon-api,yaml,zod}/**/!(LICENSE*)'
  - '!node_modules/better-sqlite3/{deps,src}/**'
# Worker threads and addons load from real files. They look upwards from themselves for
# package.json, and from there for the bundle's chunks, the assets and the packages.
asarUnpack:
  - package.json
  - assets/**
  - bin/**
  - dist/**
  - node_modules/**
# Both addons use Node-API, so the same binaries serve Node and Electron.
npmRebuild: false
fileAssociations:
  - { ext: uvh5, name: UVH5 visibilities, mimeType: application/x-uvh5, role: Viewer }
  - { ext: uvfits, name: UVFITS visibilities, mimeType: application/x-uvfits, role: Viewer }
  - { ext: calfits, name: calfits gains, mimeType: application/x-calfits, role: Viewer }
  - { ext: calh5, name: CalH5 gains, mimeType: application/x-calh5, role: Viewer }
  - { ext: skyh5, name: skyh5 sky model, mimeType: application/x-skyh5, role: Viewer }
linux:
  target: [AppImage, deb]
  icon: assets/icons/icon.png
  category: Science;Astronomy
  maintainer: The Fringeworks authors
mac:
  target: dmg
  icon: assets/icons/icon.png
  category: public.app-category.education
win:
  target: nsis
  icon: assets/icons/icon.png
nsis:
  oneClick: false
  # Windows registers file associations only for an installation that serves every user.
  perMachine: true
  allowToChangeInstallationDirectory: true
